"""A problem in the numbers of the compact models: stops, vehicle types and usable legs.

Places are numbered from 0 in the order of the matrices: depots, then customers.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from ...instances import Customer, Item, Problem, Vehicle
from .rounding import Number, Scales

Arc = tuple[int, int]


class Leg(NamedTuple):
    """`length` is the true one; `distance` is the same as it counts against a range."""

    length: float
    distance: Number
    duration: Number
    has_road: bool = True


_NOT_DRIVEN = Leg(0.0, 0, 0)


class Piece(NamedTuple):
    """One piece for the customer at `place`. `size` is (across, along) when it is not turned.

    `burden` is its weight on the axles, with its share of the customer's own.
    """

    name: str
    place: int
    item: Item
    size: tuple[Number, Number]
    may_rotate: bool
    burden: Number

    def least(self, axis: int) -> Number:
        """The smallest side that it can show along `axis`."""
        return min(self.size) if self.may_rotate else self.size[axis]


class Stop(NamedTuple):
    """A customer. Without a window, `due` is a time that no route reaches.

    `loose` is the burden of a customer without items, which acts at the middle of the floor.
    """

    customer: Customer
    ready: Number
    due: Number
    service: Number
    weight: Number
    area: Number
    pieces: tuple[Piece, ...]
    loose: Number

    @property
    def burden(self) -> Number:
        """The weight of all its goods on the axles."""
        return self.loose + sum(piece.burden for piece in self.pieces)

    @property
    def has_goods(self) -> bool:
        """Whether anything is aboard for it, so that the axles' limits hold on the way there."""
        return bool(self.pieces or (self.customer.weight and not self.customer.items))


class VehicleType(NamedTuple):
    """A vehicle type, with the places that it may serve and the arcs that it may drive.

    It may be out from `open` to `close`. An open route too ends with an arc to the depot.
    """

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

    @property
    def forbids_gaps(self) -> bool:
        """Whether each piece must stand against the front wall or another piece."""
        return self.vehicle.axles is not None and not self.vehicle.axles.gaps

    @property
    def allows_gaps(self) -> bool:
        """Whether it has axles, for whose sake a piece may stand anywhere along the floor."""
        return self.vehicle.axles is not None and self.vehicle.axles.gaps


@dataclass(frozen=True)
class Network:
    """`pairs` are the customers that may share a vehicle, each pair once.

    Up to `most_missing` customers without a prize may be left out.
    """

    problem: Problem
    scales: Scales
    stops: Mapping[int, Stop]
    kinds: tuple[VehicleType, ...]
    legs: Mapping[Arc, Leg]
    pairs: tuple[Arc, ...] = ()
    most_missing: int = 0

    def leg(self, kind: VehicleType, arc: Arc) -> Leg:
        """The arc as this type drives it."""
        return self.legs[arc] if kind.vehicle.returns or arc[1] != kind.depot else _NOT_DRIVEN

    def cost(self, kind: VehicleType, arc: Arc) -> float:
        """What this type pays for the arc. The fixed cost falls on leaving the depot."""
        fixed = kind.vehicle.fixed_cost if arc[0] == kind.depot else 0.0
        return fixed + kind.vehicle.distance_cost * self.leg(kind, arc).length

    @cached_property
    def optional(self) -> dict[int, float]:
        """The customers that may be left out, and what that costs."""
        prizes = ((place, stop.customer.prize) for place, stop in self.stops.items())
        return {i: prize or 0.0 for i, prize in prizes if prize is not None or self.most_missing}

    @property
    def without_prize(self) -> list[int]:
        """The customers that count as missing if they are left out."""
        return [place for place, stop in self.stops.items() if stop.customer.prize is None]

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
        limits += [vehicle.close for vehicle in self.problem.vehicles]
        return any(limit is not None for limit in limits)

    def is_reversible(self, kind: VehicleType) -> bool:
        """Whether each route of this type is as good driven backwards, with its load mirrored."""
        return kind.vehicle.returns and kind.vehicle.axles is None and self._is_symmetric

    @cached_property
    def _is_symmetric(self) -> bool:
        return not self.is_timed and all(
            (leg.length, leg.has_road) == (self.legs[j, i].length, self.legs[j, i].has_road)
            for (i, j), leg in self.legs.items()
        )

    def piece_pairs(self) -> Iterator[tuple[Piece, Piece]]:
        """The pieces that may share a floor, each pair once."""
        for stop in self.stops.values():
            yield from combinations(stop.pieces, 2)
        for i, j in self.pairs:
            yield from ((p, q) for p in self.stops[i].pieces for q in self.stops[j].pieces)

    def vehicles_needed(self, places: Iterable[int], spare: int = 0) -> int:
        """No fewer vehicles can carry the weight and area of all but `spare` of these customers."""
        stops = [self.stops[place] for place in places]
        if (served := len(stops) - spare) <= 0:
            return 0
        needs: list[tuple[list[Number], list[Number | None]]] = [
            ([stop.weight for stop in stops], [kind.max_weight for kind in self.kinds]),
            ([stop.area for stop in stops], [kind.area for kind in self.kinds]),
        ]
        counts = [1]
        for amounts, limits in needs:
            if None not in limits:
                total = sum(sorted(amounts)[:served])
                counts.append(min((-(-total // limit) for limit in limits if limit), default=1))
        return max(counts)

    @property
    def fewest_vehicles(self) -> int:
        """No plan has fewer routes."""
        return self.vehicles_needed(self.without_prize, self.most_missing)
