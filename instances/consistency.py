"""Checks that span several fields of a problem."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Protocol

from .entities import Customer, Depot, Place, Travel, Vehicle, sizes_of, weights_of
from .limits import MAX_DIGITS, MAX_ENTRIES, MAX_MAGNITUDE, MAX_PIECES
from .values import unit_of

Path = tuple[str | int, ...]
Finding = tuple[Path, str]


class Parts(Protocol):
    """The fields of a problem that these checks read."""

    @property
    def travel(self) -> Travel: ...
    @property
    def depots(self) -> tuple[Depot, ...]: ...
    @property
    def vehicles(self) -> tuple[Vehicle, ...]: ...
    @property
    def customers(self) -> tuple[Customer, ...]: ...


class InconsistentError(ValueError):
    """Fields that are each valid contradict each other."""

    def __init__(self, findings: list[Finding]) -> None:
        super().__init__("; ".join(f"{'.'.join(map(str, at))}: {text}" for at, text in findings))
        self.findings = findings


def find_inconsistencies(problem: Parts) -> Iterator[Finding]:
    """Every contradiction in `problem`, each with the path of the field to mend."""
    for check in (_ids, _vehicles, _axles, _access, _windows, _positions, _matrices, _limits):
        yield from check(problem)


def _places(problem: Parts) -> Iterator[tuple[Path, Place]]:
    yield from ((("depots", i), depot) for i, depot in enumerate(problem.depots))
    yield from ((("customers", i), customer) for i, customer in enumerate(problem.customers))


def _repeats(kind: str, ids: Iterable[tuple[Path, str]]) -> Iterator[Finding]:
    seen: set[str] = set()
    for path, name in ids:
        if name in seen:
            yield (*path, "id"), f"the id {name!r} is used twice; give each {kind} its own"
        seen.add(name)


def _ids(problem: Parts) -> Iterator[Finding]:
    yield from _repeats("depot and customer", ((at, place.id) for at, place in _places(problem)))
    yield from _repeats(
        "vehicle", ((("vehicles", i), v.id) for i, v in enumerate(problem.vehicles))
    )
    items = (
        (("customers", i, "items", k), item.id)
        for i, customer in enumerate(problem.customers)
        for k, item in enumerate(customer.items)
    )
    yield from _repeats("item", items)


def _vehicles(problem: Parts) -> Iterator[Finding]:
    depots = {depot.id for depot in problem.depots}
    has_items = any(customer.items for customer in problem.customers)
    for i, vehicle in enumerate(problem.vehicles):
        if vehicle.depot not in depots:
            known = ", ".join(sorted(depots)[:10])
            yield (
                ("vehicles", i, "depot"),
                f"there is no depot {vehicle.depot!r}; use one of {known}",
            )
        sides = {"length": vehicle.length, "width": vehicle.width}
        for side, size in sides.items():
            if size is None and (has_items or vehicle.axles or any(sides.values())):
                yield ("vehicles", i, side), f"the floor's {side} is missing"


def _axles(problem: Parts) -> Iterator[Finding]:
    for i, vehicle in enumerate(problem.vehicles):
        if (axles := vehicle.axles) is None:
            continue
        at = "vehicles", i, "axles"
        if (axles.drive is None) != (axles.kingpin is None):
            absent = "drive" if axles.drive is None else "kingpin"
            yield (*at, absent), "is missing: a semi-trailer has both a drive axle and a kingpin"
        for (ahead, first), (name, axle) in pairwise(axles.named.items()):
            if axle.y <= first.y:
                yield (*at, name, "y"), f"the {name} axle must be behind the {ahead} axle"
        if axles.kingpin is not None and axles.kingpin >= axles.rear.y:
            yield (*at, "kingpin"), "the kingpin must be ahead of the rear axle"
        for name, axle in axles.named.items():
            if axle.min is not None and axle.max is not None and axle.min > axle.max:
                yield (*at, name, "min"), "the least load is above the greatest"


def _access(problem: Parts) -> Iterator[Finding]:
    types = {vehicle.id for vehicle in problem.vehicles}
    for i, customer in enumerate(problem.customers):
        for name in customer.vehicles or ():
            if name not in types:
                known = ", ".join(sorted(types)[:10])
                message = f"there is no vehicle type {name!r}; use any of {known}"
                yield ("customers", i, "vehicles"), message


def _windows(problem: Parts) -> Iterator[Finding]:
    for i, vehicle in enumerate(problem.vehicles):
        if vehicle.close is not None and vehicle.close < (vehicle.open or 0):
            yield ("vehicles", i, "close"), "the shift ends before it starts"
    for i, depot in enumerate(problem.depots):
        if depot.close is not None and depot.close < depot.open:
            yield ("depots", i, "close"), "the depot closes before it opens"
    for i, customer in enumerate(problem.customers):
        if customer.due is not None and customer.due < customer.ready:
            yield ("customers", i, "due"), "the window ends before it starts"


def _positions(problem: Parts) -> Iterator[Finding]:
    first_kind = None
    for path, place in _places(problem):
        given = [name for name in ("x", "y", "lat", "lon") if getattr(place, name) is not None]
        if not given:
            if problem.travel.distances is None:
                yield path, "no position; give x and y, or lat and lon, or a distance matrix"
        elif given not in (["x", "y"], ["lat", "lon"]):
            yield path, f"found {', '.join(given)}; give either x and y, or lat and lon"
        elif given != (first_kind := first_kind or given):
            yield (
                path,
                f"has {' and '.join(given)}, but other places have {' and '.join(first_kind)}",
            )


def _matrices(problem: Parts) -> Iterator[Finding]:
    size = len(problem.depots) + len(problem.customers)
    expected = f"expected {size}, one for each depot and then each customer"
    for name in ("distances", "durations"):
        matrix = getattr(problem.travel, name)
        if matrix is None:
            continue
        if len(matrix) != size:
            yield ("travel", name), f"has {len(matrix)} rows; {expected}"
            continue
        for i, row in enumerate(matrix):
            if len(row) != size:
                yield ("travel", name, i), f"has {len(row)} values; {expected}"


def oversized(fields: Mapping[str, object]) -> Iterator[Finding]:
    """The lists with too many entries. Readers ask this before they validate any entry."""
    for table, most in MAX_ENTRIES.items():
        entries = fields.get(table)
        if isinstance(entries, list | tuple) and len(entries) > most:
            yield (table,), f"has {len(entries):,} entries; the limit is {most:,}"
    if (pieces := _num_pieces(fields.get("customers"))) > MAX_PIECES:
        yield ("customers",), f"{pieces:,} pieces; the limit is {MAX_PIECES:,}"


def _num_pieces(customers: object) -> int:
    """The pieces of customers that are still plain values, and may be of any shape."""
    lists = (customer.get("items") for customer in _objects(customers))
    quantities = (item.get("quantity", 1) for items in lists for item in _objects(items))
    numbers = (q for q in quantities if isinstance(q, int | float | Decimal))
    return sum(int(number) for number in numbers if 0 < number <= MAX_MAGNITUDE)


def _objects(entries: object) -> Iterator[dict[str, object]]:
    return (e for e in (entries if isinstance(entries, list) else ()) if isinstance(e, dict))


def _limits(problem: Parts) -> Iterator[Finding]:
    yield from oversized({table: getattr(problem, table) for table in MAX_ENTRIES})
    pieces = sum(item.quantity for customer in problem.customers for item in customer.items)
    if pieces > MAX_PIECES:
        yield ("customers",), f"{pieces:,} pieces; the limit is {MAX_PIECES:,}"
    sizes = sizes_of(problem.vehicles, problem.customers)
    weights = weights_of(problem.vehicles, problem.customers)
    for kind, values in (("sizes", sizes), ("weights", weights)):
        unit = unit_of(values)
        if values and max(values) > unit * 10**MAX_DIGITS:
            span = f"{kind} up to {max(values)} in steps of {unit}"
            yield ("customers",), f"{span} need over {MAX_DIGITS} digits; round the finest ones"
