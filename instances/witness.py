"""A plain, valid plan for the generator to set windows and fleets around. It is not a good one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice, pairwise, permutations

from .entities import Customer, Depot, Item, Place, Rules, Travel, Vehicle
from .errors import input_error
from .plan import Placement

_MAX_ORDERS = 120
_CUSTOMERS_PER_SECTOR = 6


def point_of(place: Place) -> tuple[float, float]:
    """The position of a place on the plane."""
    assert place.x is not None and place.y is not None
    return place.x, place.y


@dataclass(frozen=True)
class _Floor:
    """Pieces pushed in from the door as far as they go, so the last in is the first out.

    `shelves` holds, from the left wall on, where each shelf starts and how far back it reaches.
    """

    vehicle: Vehicle
    rules: Rules
    shelves: tuple[tuple[Decimal, Decimal], ...] = ((Decimal(0), Decimal(0)),)
    load: tuple[Placement, ...] = ()

    def with_goods(self, customer: Customer) -> "_Floor | None":
        pieces = [item for item in customer.items for _ in range(item.quantity)]
        pieces.sort(key=lambda item: -item.length * item.width)
        # A loaded floor that refuses the goods only ends a tour; an empty one must take them.
        for order in islice(permutations(pieces), 1 if self.load else _MAX_ORDERS):
            floor: _Floor | None = self
            for item in order:
                floor = floor and floor._with_piece(item)
            if floor:
                return floor
        return None

    def _with_piece(self, item: Item) -> "_Floor | None":
        spot = min(self._spots(item), default=None)
        if spot is None:
            return None
        rear, x, y, right, is_turned = spot
        beside = next(reach for start, reach in reversed(self.shelves) if start <= right)
        others = [shelf for shelf in self.shelves if not x <= shelf[0] <= right]
        return replace(
            self,
            shelves=tuple(sorted([*others, (x, rear), (right, beside)])),
            load=(*self.load, Placement(item=item.id, x=x, y=y, rotated=is_turned)),
        )

    def _spots(self, item: Item) -> Iterator[tuple[Decimal, Decimal, Decimal, Decimal, bool]]:
        assert self.vehicle.width and self.vehicle.length, "a problem with items has floors"
        for is_turned in (False, True) if item.may_rotate(self.rules) else (False,):
            across, along = (item.length, item.width) if is_turned else (item.width, item.length)
            for x, _ in self.shelves:
                right = x + across
                y = max(reach for start, reach in self.shelves if x <= start < right)
                if right <= self.vehicle.width and y + along <= self.vehicle.length:
                    yield y + along, x, y, right, is_turned


@dataclass(frozen=True)
class Tour:
    """Customers in order of delivery, the minute at which each is served, and their load."""

    customers: tuple[Customer, ...]
    starts: tuple[float, ...]
    floor: _Floor


def tours_from(
    depot: Depot, vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, travel: Travel
) -> Iterator[Tour]:
    """Sweep around the depot, and take a new vehicle whenever the next customer does not fit."""
    empty = tour = Tour((), (), _Floor(vehicle, rules))
    for customer in _swept(depot, customers):
        longer = _extended(tour, customer, depot, travel)
        if longer is None and tour.customers:
            yield tour
            longer = _extended(empty, customer, depot, travel)
        if longer is None:
            message = "found no way to serve it, even with a vehicle of its own; check its goods"
            raise input_error("the base instance", message, f"customer {customer.id}")
        tour = longer
    if tour.customers:
        yield tour


def _swept(depot: Depot, customers: Sequence[Customer]) -> Iterator[Customer]:
    """Sector by sector, and outwards in each."""
    x, y = point_of(depot)
    around = sorted(customers, key=lambda c: math.atan2(point_of(c)[1] - y, point_of(c)[0] - x))
    for first in range(0, len(around), _CUSTOMERS_PER_SECTOR):
        sector = around[first : first + _CUSTOMERS_PER_SECTOR]
        yield from sorted(sector, key=lambda c: math.dist(point_of(c), (x, y)))


def _extended(tour: Tour, customer: Customer, depot: Depot, travel: Travel) -> Tour | None:
    """The tour with `customer` loaded last and so served first, if that breaks no rule."""
    customers, vehicle = (customer, *tour.customers), tour.floor.vehicle
    # Rounding lengthens a leg by half a unit at most.
    margin = 0.5 if travel.rounding.startswith("nearest") else 0.0
    points = map(point_of, (depot, *customers, depot))
    legs = [math.dist(a, b) + margin for a, b in pairwise(points)]
    clock, starts = depot.open, []
    for stop, leg in zip(customers, legs, strict=False):
        starts.append(clock + 60 * leg / travel.speed)
        clock = starts[-1] + stop.service
    back = clock + 60 * legs[-1] / travel.speed
    limits = (
        (sum(stop.total_weight for stop in customers), vehicle.max_weight),
        (sum(legs), vehicle.max_distance),
        (back - depot.open, vehicle.max_duration),
        (back, depot.close),
    )
    if any(limit is not None and used > limit for used, limit in limits):
        return None
    floor = tour.floor.with_goods(customer)
    return None if floor is None else Tour(customers, tuple(starts), floor)
