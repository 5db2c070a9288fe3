"""Why a route cannot be loaded: who is in conflict, and whether the order is to blame."""

from time import monotonic
from typing import Literal

from ...instances import Loading, Plan, Route
from ...verify import Violation, audit
from ..floor_decision import decide
from .lookup import Lookup

_CAUSES: dict[str, tuple[Literal["goods", "order"] | None, str]] = {
    "fits": ("order", "The goods fit on the floor, but cannot come out in this order of stops."),
    "impossible": ("goods", "The goods do not fit on the floor at all, in any order."),
    "unknown": (None, "Whether the goods would fit in another order was not settled in time."),
}


def explain(lookup: Lookup, route: Route, number: int, seconds: float) -> Violation:
    """The violation of a route that is proven unloadable."""
    deadline, rules = monotonic() + seconds, lookup.problem.rules
    vehicle, customers = lookup.floor_of(route)
    if vehicle.axles:
        vehicle = vehicle.model_copy(update={"axles": None})
        if (loading := decide(vehicle, customers, rules, seconds / 3)).status != "impossible":
            return _by_axles(lookup, route, number, loading)
    free = rules.model_copy(update={"unloading": "free"})
    cause, why = _CAUSES[
        "impossible" if rules == free else decide(vehicle, customers, free, seconds / 3).status
    ]

    # Drop each customer without whom the rest is still proven not to load, the smallest first.
    conflict, is_minimal = [customer for customer in customers if customer.items], True
    by_area = sorted(conflict, key=lambda c: sum(i.length * i.width * i.quantity for i in c.items))
    for k, customer in enumerate(by_area):
        if (left := deadline - monotonic()) < -0.5:
            is_minimal = False
            break
        rest = [other for other in conflict if other is not customer]
        status = decide(
            vehicle, rest, rules, max(0.0, left) * min(1, 2 / (len(by_area) - k))
        ).status
        conflict = rest if status == "impossible" else conflict
        is_minimal &= status != "unknown"

    names = tuple(customer.id for customer in conflict)
    if len(names) == 1:
        who = f"The goods of customer {names[0]} alone are too much for vehicle type {vehicle.id}."
    elif is_minimal:
        who = (
            f"Customers {', '.join(names)} are in conflict: without any one "
            "of them, the others load."
        )
    else:
        who = f"Customers {', '.join(names)} are in conflict, and perhaps fewer."
    items = tuple(item.id for customer in conflict for item in customer.items)
    return Violation(
        "unloadable",
        f"Route {number} cannot be loaded. {why} {who}",
        number,
        names,
        items,
        cause=cause,
    )


def _by_axles(lookup: Lookup, route: Route, number: int, loading: Loading) -> Violation:
    """All the stops are named: a route with one less need not load any better."""
    names = tuple(customer.id for customer in lookup.floor_of(route)[1])
    if loading.status != "fits":
        why = "Whether the floor or the axles are to blame was not settled in time."
        return Violation("unloadable", f"Route {number} cannot be loaded. {why}", number, names)
    loaded = Route(vehicle=route.vehicle, stops=names, load=loading.load)
    broken = [
        v for v in audit(lookup.problem, Plan(routes=(loaded,))).violations if v.rule == "axle"
    ]
    message = (
        f"Route {number} cannot be loaded. The goods fit on the floor, but every load overloads an "
        "axle, or leaves one under its minimum."
    )
    if broken:
        worst = max(broken, key=lambda violation: violation.amount or 0)
        message += f" In one such load, {worst.message.partition(': ')[2]}"
    return Violation("unloadable", message, number, names, cause="axles")
