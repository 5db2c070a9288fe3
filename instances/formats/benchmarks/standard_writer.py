"""Writing the standard 2L-CVRP text. Node 0 is the depot, and customers keep their order."""

from collections.abc import Iterator
from decimal import Decimal

from ...errors import Fault
from ...problem import Problem
from ...values import plain
from .coverage import number_text, unheld

_TITLE = "2L-CVRP text"
_HELD = ("x", "y", "depot", "count", "max_weight", "length", "width", "weight", "items", "quantity")
_VARIANT = ("unloading", "rotation", "rounding")
_TIMING = ("speed", "durations")  # They mean nothing without times, which are refused.


def refusals(problem: Problem) -> Iterator[Fault]:
    """The data that the format has no place for."""
    for table in ("depots", "vehicles"):
        if (count := len(getattr(problem, table))) > 1:
            what = "depot" if table == "depots" else "vehicle type"
            yield Fault(table, f"{_TITLE} holds one {what}, not {count}; use JSON")
    yield from unheld(problem, (*_HELD, *_VARIANT, *_TIMING), _TITLE)


def unstated(problem: Problem) -> Iterator[Fault]:
    """The variant, which users of this format agree on outside the file."""
    if problem.rules.unloading != "lifo":
        yield Fault("rules", f"{_TITLE} cannot state free unloading (--unloading lifo drops it)")
    if problem.rules.rotation:
        yield Fault("rules", f"{_TITLE} cannot state rotation (--no-rotation drops it)")
    if problem.travel.rounding != "none":
        yield Fault("travel", f"{_TITLE} cannot state a rounding (--rounding none drops it)")


def text(problem: Problem) -> str:
    """A limit that the problem lacks is written as one that cannot bind."""
    (vehicle,), customers = problem.vehicles, problem.customers
    weights = [Decimal(0), *(customer.total_weight for customer in customers)]
    pieces = [[], *([i for i in c.items for _ in range(i.quantity)] for c in customers)]
    capacity = sum(weights, Decimal(0)) if vehicle.max_weight is None else vehicle.max_weight
    limits = capacity, vehicle.length or Decimal(1), vehicle.width or Decimal(1)
    lines = [
        f"Instance: {'_'.join(problem.name.split()) or 'unnamed'}",
        "Class:  0",
        f"{len(customers):5} --- number of customers (no depot)",
        f"{len(customers) if vehicle.count is None else vehicle.count:5} --- number of vehicles",
        f"{sum(map(len, pieces)):5} --- number of items",
        "Capacity - height - width of vehicles",
        _row(*map(plain, limits)),
        "Node - x - y - demand",
    ]
    for node, (place, weight) in enumerate(zip(problem.places, weights, strict=True)):
        lines.append(
            _row(node, number_text(place.x or 0), number_text(place.y or 0), plain(weight))
        )
    lines.append("Node - number of items - h - w for each item")
    for node, items in enumerate(pieces):
        sides = (plain(side) for item in items for side in (item.length, item.width))
        lines.append(_row(node, len(items), *sides))
    return "\n".join(lines) + "\n"


def _row(*cells: object) -> str:
    return " ".join(f"{cell!s:>5}" for cell in cells)
