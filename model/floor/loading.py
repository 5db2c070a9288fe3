"""Exact loading of one route: it fits, it is proven impossible, or the time ran out."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from time import monotonic
from typing import Literal

from ...instances import Customer, Item, Loading, Placement, Rules, Vehicle
from ...instances.entities import sizes_of
from ...instances.values import unit_of
from ...runtime.units import from_units, in_units
from . import bounds
from .geometry import ACROSS, ALONG, Floor, Piece, Shape, Spot, coarsen, merge_stops, tighten
from .greedy import load_greedily


def load_exactly(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, time_limit: float
) -> Loading:
    """Place the items of `customers`, given in order of delivery, on the vehicle's floor.

    Weight is not looked at. Several threads may call this at once; each uses one core.
    """
    deadline = monotonic() + time_limit
    if not any(customer.items for customer in customers):
        return Loading("fits")
    if vehicle.width is None or vehicle.length is None:
        return Loading("impossible")
    unit = unit_of(sizes_of((), customers))
    size = in_units(vehicle.width, unit), in_units(vehicle.length, unit)
    items: list[Item] = []
    pieces: list[Piece] = []
    for stop, customer in enumerate(customers):
        for item in customer.items:
            shapes = _shapes(item, rules, unit, size)
            if not shapes:
                return Loading("impossible")
            items += [item] * item.quantity
            pieces += [Piece(stop if rules.unloading == "lifo" else 0, shapes)] * item.quantity
    floor = merge_stops(Floor(size, tuple(pieces)))
    spots = _decide(floor, deadline)
    if isinstance(spots, str):
        return Loading(spots)
    load = (
        Placement(
            item=item.id,
            x=from_units(spot.x, unit),
            y=from_units(spot.y, unit),
            rotated=piece.shapes[spot.shape][ACROSS] != in_units(item.width, unit),
        )
        for item, piece, spot in zip(items, pieces, _dealt(floor, spots), strict=True)
    )
    return Loading("fits", tuple(load))


def _shapes(item: Item, rules: Rules, unit: Decimal, size: Shape) -> tuple[Shape, ...]:
    shape = in_units(item.width, unit), in_units(item.length, unit)
    shapes = {shape, (shape[ALONG], shape[ACROSS])} if item.may_rotate(rules) else {shape}
    return tuple(sorted(s for s in shapes if s[ACROSS] <= size[ACROSS] and s[ALONG] <= size[ALONG]))


def _decide(floor: Floor, deadline: float) -> list[Spot] | Literal["impossible", "unknown"]:
    """The cheapest test first."""
    if bounds.exceeds_area(floor):
        return "impossible"
    if (greedy := load_greedily(floor, deadline)) is not None:
        return greedy
    floor, (dx, dy) = coarsen(floor)
    floor = tighten(floor)
    heads, tails = bounds.margins(floor)
    if bounds.exceeds_chains(floor, heads, tails) or bounds.exceeds_scaled_area(floor):
        return "impossible"
    if monotonic() >= deadline:
        return "unknown"
    from .cpsat_search import search  # OR-Tools is slow to import.

    spots = search(floor, heads, tails, deadline)
    return spots if isinstance(spots, str) else [Spot(x * dx, y * dy, k) for x, y, k in spots]


def _dealt(floor: Floor, spots: Sequence[Spot]) -> list[Spot]:
    """Of equal pieces, those delivered first get the spots nearest the door."""
    free = defaultdict(list)
    for piece, spot in sorted(zip(floor.pieces, spots, strict=True), key=lambda at: at[1].y):
        free[piece].append(spot)
    return [free[piece].pop() for piece in floor.pieces]
