"""Exact loading of one route: it fits, it is proven impossible, or the time ran out."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from time import monotonic
from typing import Literal

from ...instances import Customer, Item, Loading, Placement, Rules, Vehicle
from ...instances.entities import sizes_of
from ...instances.values import EXACT, unit_of
from ...runtime.units import from_units, in_units
from . import bounds
from .geometry import (
    ACROSS,
    Floor,
    Outcome,
    Piece,
    Spot,
    coarsen,
    merge_stops,
    pushed_forward,
    shapes_of,
    tighten,
)
from .greedy import load_greedily
from .moment_sweep import is_unbalanced
from .moments import Balance, Position, balance_of, is_out_of_reach

_QUICK_WORK = 10_000  # of the compiled search: about what the bounds, in Python, would take
_MOST_WORK = 1_000_000  # the compiled search cannot be interrupted, and this takes 0.3 s


def load_exactly(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, time_limit: float
) -> Loading:
    """Place the items of `customers`, given in order of delivery, on the vehicle's floor.

    Weight matters only to axles. Several threads may call this at once; each uses one core.
    """
    deadline = monotonic() + time_limit
    if not vehicle.axles and not any(customer.items for customer in customers):
        return Loading("fits")
    if vehicle.width is None or vehicle.length is None:
        return Loading("impossible")
    unit = unit_of(sizes_of([vehicle] if vehicle.axles else (), customers))
    size = in_units(vehicle.width, unit), in_units(vehicle.length, unit)
    items: list[Item] = []
    pieces: list[Piece] = []
    for stop, customer in enumerate(customers):
        for item in customer.items:
            shapes = shapes_of(item, rules, unit, size)
            if not shapes:
                return Loading("impossible")
            items += [item] * item.quantity
            pieces += [Piece(stop if rules.unloading == "lifo" else 0, shapes)] * item.quantity
    floor = Floor(size, tuple(pieces))
    spots: Sequence[Spot | Position] | Literal["impossible", "unknown"] = (
        _balanced(balance_of(vehicle, customers, floor, unit), deadline)
        if vehicle.axles
        else _fitted(floor, deadline)
    )
    if isinstance(spots, str):
        return Loading(spots)
    load = (
        Placement(
            item=item.id,
            x=_size(at.x, unit),
            y=_size(at.y, unit),
            rotated=piece.shapes[at.shape][ACROSS] != in_units(item.width, unit),
        )
        for item, piece, at in zip(items, pieces, spots, strict=True)
    )
    return Loading("fits", tuple(load))


def _size(units: int | Fraction, unit: Decimal) -> Decimal:
    """Positions are halved or rounded to decimals, so this is exact."""
    return EXACT.divide(from_units(units.numerator, unit), units.denominator)


def _fitted(floor: Floor, deadline: float) -> Outcome:
    merged = merge_stops(floor)
    spots = _decide(merged, deadline)
    return spots if isinstance(spots, str) else _dealt(merged, spots)


def _balanced(
    balance: Balance, deadline: float
) -> list[Position] | Literal["impossible", "unknown"]:
    """The cheapest test first. A failure of the geometry alone is one here too."""
    floor = balance.floor
    if bounds.exceeds_area(floor) or is_out_of_reach(balance):
        return "impossible"
    spots = _fitted(floor, (monotonic() + deadline) / 2)
    if spots == "impossible":
        return "impossible"
    if not isinstance(spots, str):
        load = [Position(Fraction(x), Fraction(y), k) for x, y, k in pushed_forward(floor, spots)]
        if balance.holds(load):
            return load
    if is_unbalanced(balance):
        return "impossible"
    if monotonic() >= deadline or not floor.pieces:
        return "unknown"
    from . import axle_search

    return axle_search.search(balance, deadline)


def _decide(floor: Floor, deadline: float) -> Outcome:
    """The cheapest test first."""
    if bounds.exceeds_area(floor):
        return "impossible"
    if (greedy := load_greedily(floor, deadline)) is not None:
        return greedy
    floor, (dx, dy) = coarsen(floor)
    spots = _search(floor, deadline - monotonic())
    return spots if isinstance(spots, str) else [Spot(x * dx, y * dy, k) for x, y, k in spots]


def _search(floor: Floor, seconds: float) -> Outcome:
    if seconds <= 0:
        return "impossible" if bounds.is_refuted(tighten(floor)) else "unknown"
    # Numba and OR-Tools are slow to import, and the one-time compilation is not on the clock.
    from . import compiled_search

    compiled_search.warm_up()
    deadline, work = monotonic() + seconds, seconds * compiled_search.WORK_PER_SECOND
    if (outcome := compiled_search.search(floor, int(min(work, _QUICK_WORK)))) != "unknown":
        return outcome
    if bounds.is_refuted(floor := tighten(floor)):
        return "impossible"
    outcome = compiled_search.search(floor, int(min(work / 2, _MOST_WORK)))
    if outcome != "unknown" or monotonic() >= deadline:
        return outcome
    from . import cpsat_search

    return cpsat_search.search(floor, deadline)


def _dealt(floor: Floor, spots: Sequence[Spot]) -> list[Spot]:
    """Of equal pieces, those delivered first get the spots nearest the door."""
    free = defaultdict(list)
    for piece, spot in sorted(zip(floor.pieces, spots, strict=True), key=lambda at: at[1].y):
        free[piece].append(spot)
    return [free[piece].pop() for piece in floor.pieces]
