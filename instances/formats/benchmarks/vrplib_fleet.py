"""The vehicles of a VRPLIB file as types, and the customers that each type may serve."""

from collections import Counter
from itertools import groupby
from typing import Any

from ...errors import input_error
from .vrplib_layout import Layout

_COSTS = {"fixed_cost": "vehicles_fixed_cost", "distance_cost": "vehicles_unit_distance_cost"}

Access = dict[str, frozenset[int]]
"""The nodes that each type may serve, counted from 0. It is empty if all may serve all."""


def has_vehicle_costs(layout: Layout) -> bool:
    """Whether the file states what a vehicle costs."""
    return any(name in layout.values for name in _COSTS.values())


def vehicle_types(
    layout: Layout, depots: dict[int, int], source: str
) -> tuple[list[dict[str, Any]], Access]:
    """Equal vehicles in a row make one type, so that a solution's route k still finds vehicle k."""

    def vehicle(k: int) -> dict[str, Any]:
        home = layout.at("vehicles_depot", k) or next(iter(depots)) + 1
        if home - 1 not in depots:
            raise input_error(source, f"node {home:g} is no depot", f"vehicle {k + 1}")
        costs = {field: layout.at(name, k) for field, name in _COSTS.items()}
        return {
            "depot": depots[home - 1],
            "max_weight": layout.at("capacity", k),
            "max_distance": layout.at("vehicles_max_distance", k),
            # Classic files limit the distance and the service times together.
            "max_duration": layout.at("vehicles_max_duration", k) or layout.values.get("distance"),
            **{field: cost for field, cost in costs.items() if cost is not None},
            "clients": layout.at("vehicles_allowed_clients", k),
        }

    fleet, seen = layout.values.get("vehicles"), Counter[int]()
    if fleet is not None and len(depots) > 1 and "vehicles_depot" not in layout.values:
        raise input_error(
            source, "VEHICLES_DEPOT_SECTION is missing: say where each vehicle stands"
        )
    kinds: list[tuple[dict[str, Any], int | None]]
    if fleet is None:
        kinds = [({**vehicle(0), "depot": depot}, None) for depot in depots.values()]
    else:
        kinds = [(kind, len(list(run))) for kind, run in groupby(map(vehicle, range(int(fleet))))]
    types, access = [], {}
    for kind, count in kinds:
        seen[depot := kind["depot"]] += 1
        name = f"V{depot}" + f"-{seen[depot]}" * (seen[depot] > 1)
        if (clients := kind.pop("clients")) is not None:
            access[name] = clients
        types.append({**kind, "id": name, "depot": f"D{depot}", "count": count})
    return types, access
