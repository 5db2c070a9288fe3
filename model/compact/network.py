"""A problem in the numbers of the compact models: stops, vehicle types and usable legs.

Places are numbered from 0 in the order of the matrices: depots, then customers.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from ...instances import Customer, Item, Problem, Vehicle
from .rounding import Number, Scales

Arc = tuple[int, int]


class Leg(NamedTuple):
    """`cost` is the true length; `distance` is the same as it counts against a range."""

    cost: float
    distance: Number
    duration: Number


class Piece(NamedTuple):
    """One piece for the customer at `place`. `size` is (across, along) when it is not turned."""

    name: str
    place: int
    item: Item
    size: tuple[Number, Number]
    may_rotate: bool

    def least(self, axis: int) -> Number:
        """The smallest side that it can show along `axis`."""
        return min(self.size) if self.may_rotate else self.size[axis]


class Stop(NamedTuple):
    """A customer. Without a window, `due` is a time that no route reaches."""

    customer: Customer
    ready: Number
    due: Number
    service: Number
    weight: Number
    area: Number
    pieces: tuple[Piece, ...]


class VehicleType(NamedTuple):
    """A vehicle type, with the places that it may serve and the arcs that it may drive."""

    vehicle: Vehicle
    depot: int
    open: Number
    close: Number
    size: tuple[Number, Number]
    area: Number
    max_weight: Number | None
    max_distance: Number | None
    max_duration: Number | None
    places: tuple[int, ...] = ()
    arcs: tuple[Arc, ...] = ()

    @property
    def fleet_size(self) -> int:
        """The most vehicles of this type that a plan can use."""
        count = self.vehicle.count
        return len(self.places) if count is None else min(count, len(self.places))


@dataclass(frozen=True)
class Network:
    """`pairs` are the customers that may share a vehicle, each pair once."""

    problem: Problem
    scales: Scales
    stops: Mapping[int, Stop]
    kinds: tuple[VehicleType, ...]
    legs: Mapping[Arc, Leg]
    pairs: tuple[Arc, ...] = ()

    @property
    def pieces(self) -> list[Piece]:
        """Every piece of every stop."""
        return [piece for stop in self.stops.values() for piece in stop.pieces]

    @property
    def is_timed(self) -> bool:
        """Whether any rule on time can be broken."""
        limits = [customer.due for customer in self.problem.customers]
        limits += [depot.close for depot in self.problem.depots]
        limits += [vehicle.max_duration for vehicle in self.problem.vehicles]
        return any(limit is not None for limit in limits)

    @property
    def is_reversible(self) -> bool:
        """Whether each route is as good driven backwards, with its load mirrored."""
        is_symmetric = all(leg.cost == self.legs[j, i].cost for (i, j), leg in self.legs.items())
        return is_symmetric and not self.is_timed

    def piece_pairs(self) -> Iterator[tuple[Piece, Piece]]:
        """The pieces that may share a floor, each pair once."""
        for stop in self.stops.values():
            yield from combinations(stop.pieces, 2)
        for i, j in self.pairs:
            yield from ((p, q) for p in self.stops[i].pieces for q in self.stops[j].pieces)

    def vehicles_needed(self, places: Iterable[int]) -> int:
        """No fewer vehicles can carry these customers' weight and area."""
        stops = [self.stops[place] for place in places]
        needs: list[tuple[Number, list[Number | None]]] = [
            (sum(stop.weight for stop in stops), [kind.max_weight for kind in self.kinds]),
            (sum(stop.area for stop in stops), [kind.area for kind in self.kinds]),
        ]
        counts = [1]
        for total, limits in needs:
            if None not in limits:
                counts.append(min((-(-total // limit) for limit in limits if limit), default=1))
        return max(counts)
