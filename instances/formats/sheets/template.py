"""An instance as the sheets of a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...problem import Problem
from ..native import INSTANCE, MOMENTS, instance_fields
from .access import TypeLists
from .axle_columns import flattened
from .columns import DEPOTS, ORDERS, VEHICLES, Schema
from .matrices import MATRICES, NO_ROAD

# Columns that are only read: what they say is written in others.
_OTHER_LAYOUTS = (
    *("order", "date", "line_weight", "speed", "open_route"),
    *("pallet_type", "euro_pallets", "industrial_pallets", "half_pallets"),
)


def sheets_of(problem: Problem) -> dict[str, Iterable[Sequence[Any]]]:
    """The tables, with every column, so that they serve as a template too."""
    fields, travel = instance_fields(problem), problem.travel
    on_globe = any(place.lat is not None for place in problem.places)
    unused = {*_OTHER_LAYOUTS, *(("x", "y") if on_globe else ("lat", "lon"))}
    timed = [
        place[key]
        for place in (*fields["depots"], *fields["vehicles"], *fields["customers"])
        for key in MOMENTS
        if key in place
    ]
    has_minutes = any(not isinstance(moment, str) for moment in timed)

    def rows(schema: Schema, entries: Iterable[dict[str, Any]]) -> Iterator[Sequence[Any]]:
        keys = [key for key in schema if key not in unused and not schema[key].parts]
        in_minutes = ("duration", "moment") if has_minutes else ("duration",)
        yield [key.replace("_", " ") + " (min)" * (schema[key].kind in in_minutes) for key in keys]
        yield from ([entry.get(key) for key in keys] for entry in entries)

    # A blank among distance costs would look like an oversight.
    usual = {"distance_cost": 1} if any(v.distance_cost != 1 for v in problem.vehicles) else {}
    vehicles = (usual | v | flattened(v.get("axles", {})) for v in fields["vehicles"])
    lists = TypeLists({vehicle.id: [vehicle.id] for vehicle in problem.vehicles})
    orders = (
        {
            **customer,
            "customer": customer["id"],
            "customer_weight": customer.get("weight"),
            "weight": None,
            "vehicles": lists.text(customer["vehicles"]) if "vehicles" in customer else None,
            **item,
            "name": customer.get("name"),
            "note": customer.get("note"),
            "item_name": item.get("name"),
            "item_note": item.get("note"),
            "item": item.get("id"),
        }
        for customer in fields["customers"]
        for item in customer.get("items") or [{}]
    )
    settings = {
        "format": INSTANCE,
        "name": problem.name,
        **fields["rules"],
        **travel.model_dump(exclude=set(MATRICES)),
    }
    sheets: dict[str, Iterable[Sequence[Any]]] = {
        "depots": rows(DEPOTS, fields["depots"]),
        "vehicles": rows(VEHICLES, vehicles),
        "orders": rows(ORDERS, orders),
        "settings": [("setting", "value"), *settings.items()],
    }
    ids = [place.id for place in problem.places]
    for name in MATRICES:
        if matrix := getattr(travel, name):
            sheets[name] = [
                ("from / to", *ids),
                *(
                    (start, *(NO_ROAD if leg is None else leg for leg in row))
                    for start, row in zip(ids, matrix, strict=True)
                ),
            ]
    return sheets
