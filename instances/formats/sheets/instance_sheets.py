"""An instance as tables: depots, vehicles and orders, with optional settings and matrices."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from ...consistency import Path
from ...errors import Fault
from ...problem import Problem
from ..document import Document
from ..native import INSTANCE, MOMENTS, instance_fields
from .columns import DEPOTS, ORDERS, VEHICLES, Column, Kind, Schema
from .entries import Converter, Entry
from .grids import Grid
from .settings_sheets import read_matrix, read_settings
from .tables import find_table, sort_grids

_SCHEMAS = {"depots": DEPOTS, "vehicles": VEHICLES, "orders": ORDERS}
_MATRICES: dict[str, Kind] = {"distances": "distance", "durations": "duration"}
_SETTINGS: Schema = {
    "format": Column("name"),
    "name": Column("name", "instance"),
    "unloading": Column("name"),
    "rotation": Column("flag"),
    "speed": Column("number", "average speed"),
    "rounding": Column("name"),
    "detour": Column("number", "detour factor"),
}
_CUSTOMER_KEYS = ("x", "y", "lat", "lon", "ready", "due", "service", "customer_weight")
_ITEM_KEYS = ("length", "width", "quantity", "weight", "rotatable", "fragile")


def parse(grids: Iterable[Grid], source: str) -> Document:
    """The sheets of a workbook or the files of a folder."""
    document = Document(
        source, {"depots": [], "vehicles": [], "customers": [], "rules": {}, "travel": {}}
    )
    found = sort_grids(grids, [*_SCHEMAS, "settings", *_MATRICES], document)
    for name in _SCHEMAS:
        if name not in found:
            document.faults.append(Fault("", f"has no sheet or CSV file named {name}"))
    tables = [
        table
        for name, schema in _SCHEMAS.items()
        if name in found and (table := find_table(found[name], schema, document))
    ]
    if len(tables) < len(_SCHEMAS):
        document.stop_on_faults()
    converter = Converter(tables, document)
    depots, vehicles, orders = (list(converter.entries(table)) for table in tables)
    document.fields["has_clock_times"] = converter.has_clock_times
    for name, table in zip(("depots", "vehicles", "customers"), tables, strict=True):
        document.places[name,] = table.grid.label

    for entry in depots:
        _add(document, "depots", entry.values, entry)
    for entry in vehicles:
        only_depot = {"depot": depots[0].values.get("id")} if len(depots) == 1 else {}
        _add(document, "vehicles", only_depot | entry.values, entry)
    _add_orders(document, orders)
    if "settings" in found:
        _add_settings(document, found["settings"])
    ids = [
        place.get("id", "") for place in document.fields["depots"] + document.fields["customers"]
    ]
    for name, kind in _MATRICES.items():
        if name in found and (matrix := read_matrix(found[name], kind, ids, converter, document)):
            document.fields["travel"][name] = matrix
        elif name in found:
            document.stop_on_faults()
    return document


def _add(document: Document, table: str, values: dict[str, Any], entry: Entry) -> Path:
    path = document.append(table, values, entry.where)
    document.unread |= {(*path, key) for key in entry.unread}
    return path


def _add_orders(document: Document, orders: Sequence[Entry]) -> None:
    """A customer's own cells may be repeated on all its rows or given on just one."""
    customers: dict[str, list[Entry]] = {}
    for entry in orders:
        if "customer" in entry.values:
            customers.setdefault(entry.values["customer"], []).append(entry)
        elif "customer" not in entry.unread:
            document.faults.append(
                Fault(f"{entry.where}, customer", "is empty; name the customer on every row")
            )
    for name, entries in customers.items():
        customer: dict[str, Any] = {"id": name, "items": []}
        path = _add(document, "customers", customer, entries[0])
        for entry in entries:
            for key in _CUSTOMER_KEYS:
                if (
                    key in entry.values
                    and customer.setdefault(key, entry.values[key]) != entry.values[key]
                ):
                    message = f"differs from an earlier row of customer {name!r}; make them agree"
                    document.faults.append(Fault(f"{entry.where}, {key}", message))
        loose = [_add_line(document, path, customer, entry) for entry in entries]
        own = customer.pop("customer_weight", Decimal(0))
        least = min(own, *loose)
        # A negative part must reach the validation, not vanish in the sum.
        customer["weight"] = least if least < 0 else sum(filter(None, loose), own)


def _add_line(document: Document, path: Path, customer: dict[str, Any], entry: Entry) -> Decimal:
    """Add a row's item, if it has one. Returns the weight that goes to the customer instead."""
    values = entry.values
    if "weight" in values and "line_weight" in values:
        document.faults.append(
            Fault(entry.where, "has a weight per piece and one for the line; keep one")
        )
    loose = Decimal(f"{values.get('line_weight', 0):.15g}")
    if {"item", "length", "width"}.isdisjoint(values.keys() | entry.unread):
        return loose + Decimal(f"{values.get('weight', 0) * values.get('quantity', 1):.15g}")
    item = {key: values[key] for key in _ITEM_KEYS if key in values}
    item["id"] = values.get("item", f"{customer['id']}-{len(customer['items']) + 1}")
    item_path = (*path, "items", len(customer["items"]))
    document.places[item_path] = entry.where
    document.unread |= {(*item_path, key) for key in entry.unread}
    customer["items"].append(item)
    return loose


def _add_settings(document: Document, grid: Grid) -> None:
    for key, value, where in read_settings(grid, _SETTINGS, document):
        if key == "name":
            document.fields[key] = value
        elif key != "format":
            group = "rules" if key in ("unloading", "rotation") else "travel"
            document.fields[group][key] = value.lower() if isinstance(value, str) else value
            document.places[group, key] = where
        elif value != INSTANCE:
            document.faults.append(
                Fault(where, f"found {value!r}; this version reads {INSTANCE!r}")
            )


def sheets_of(problem: Problem) -> dict[str, Iterable[Sequence[Any]]]:
    """The tables, with every column, so that they serve as a template too."""
    fields, travel = instance_fields(problem), problem.travel
    unused = {"line_weight"} | (
        {"x", "y"} if any(p.lat is not None for p in problem.places) else {"lat", "lon"}
    )
    timed = [
        place[key]
        for place in (*fields["depots"], *fields["customers"])
        for key in MOMENTS
        if key in place
    ]
    has_minutes = any(not isinstance(moment, str) for moment in timed)

    def rows(schema: Schema, entries: Iterable[dict[str, Any]]) -> Iterator[Sequence[Any]]:
        keys = [key for key in schema if key not in unused]
        in_minutes = ("duration", "moment") if has_minutes else ("duration",)
        yield [key.replace("_", " ") + " (min)" * (schema[key].kind in in_minutes) for key in keys]
        yield from ([entry.get(key) for key in keys] for entry in entries)

    orders = (
        {
            **customer,
            "customer": customer["id"],
            "customer_weight": customer.get("weight"),
            "weight": None,
            **item,
            "item": item.get("id"),
        }
        for customer in fields["customers"]
        for item in customer.get("items") or [{}]
    )
    settings = {
        "format": INSTANCE,
        "name": problem.name,
        **fields["rules"],
        **travel.model_dump(exclude=set(_MATRICES)),
    }
    sheets: dict[str, Iterable[Sequence[Any]]] = {
        "depots": rows(DEPOTS, fields["depots"]),
        "vehicles": rows(VEHICLES, fields["vehicles"]),
        "orders": rows(ORDERS, orders),
        "settings": [("setting", "value"), *settings.items()],
    }
    ids = [place.id for place in problem.places]
    for name in _MATRICES:
        if matrix := getattr(travel, name):
            sheets[name] = [
                ("from / to", *ids),
                *((start, *row) for start, row in zip(ids, matrix, strict=True)),
            ]
    return sheets
