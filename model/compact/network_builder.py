"""From a problem to its network: amounts in steps, without what no route can use."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from math import gcd, inf, lcm
from typing import NamedTuple

from ...instances import Customer, Item, Problem, Vehicle
from ...instances.entities import sizes_of
from ...instances.values import unit_of
from ...runtime.shifts import shift_of
from ...runtime.statics import piece_weights
from .network import Arc, Leg, Network, Piece, Stop, VehicleType
from .rounding import Number, Scale, Scales

_BURDEN_RESOLUTION = 1 << 16
"""Burdens are multiplied by positions, so they get fewer steps than other weights may."""


class Way(NamedTuple):
    """A leg in the problem's own units."""

    distance: float
    duration: float
    has_road: bool = True


def network_of(problem: Problem, resolution: int | None, most_missing: int = 0) -> Network:
    """The whole problem, in at most `resolution` steps of each quantity, or else exactly.

    Rounded, it is a relaxation: it admits every valid plan, and perhaps a few more.
    """
    from ...runtime.matrices import distance_matrix, duration_matrix  # NumPy is slow to import.

    matrix = distance_matrix(problem)
    distances, durations = matrix.tolist(), duration_matrix(problem, matrix).tolist()
    customers = dict(enumerate(problem.customers, len(problem.depots)))
    legs = {
        (i, j): Way(distances[i][j], durations[i][j]) if distances[i][j] < inf else Way(0, 0, False)
        for i, j in permutations(range(len(distances)), 2)
        if i in customers or j in customers
    }
    horizon = horizon_of(problem, customers, legs)
    depots = {depot.id: depot for depot in problem.depots}
    horizon = min(horizon, max(shift_of(v, depots[v.depot])[1] for v in problem.vehicles) + 1)
    scales = _scales(problem, horizon, resolution)
    vehicles = [vehicle for vehicle in problem.vehicles if vehicle.count != 0]
    network = _pruned(measure(problem, scales, horizon, customers, vehicles, legs))
    return replace(network, most_missing=most_missing)


def horizon_of(
    problem: Problem, customers: Mapping[int, Customer], legs: Mapping[Arc, Way]
) -> float:
    """A time by which every route over these legs has ended, unless it waits for no reason."""
    longest: dict[int, float] = {}
    for (_, j), way in legs.items():
        longest[j] = max(longest.get(j, 0), way.duration)
    starts = [depot.open for depot in problem.depots] + [c.ready for c in customers.values()]
    starts += [vehicle.open or 0 for vehicle in problem.vehicles]
    return max(starts) + sum(longest.values()) + sum(c.service for c in customers.values()) + 1


def _scales(problem: Problem, horizon: float, resolution: int | None) -> Scales:
    # With axles a piece may have to touch the door or the right wall, so these lie on the grid.
    with_axles = [vehicle for vehicle in problem.vehicles if vehicle.axles]
    unit = Fraction(unit_of(sizes_of(with_axles, problem.customers)))
    # A chain of pieces that each overlap the next by this much gains less than one step.
    num_pieces = sum(item.quantity for c in problem.customers for item in c.items)
    sliver = Fraction(1, 1 << num_pieces.bit_length())
    if resolution is None:
        return Scales(size=Scale(unit), area=Scale(unit**2), sliver=sliver)
    vehicles = problem.vehicles
    weights = [Fraction(vehicle.max_weight or 0) for vehicle in vehicles]
    weight_unit = unit_of(customer.total_weight for customer in problem.customers)
    size = Scale.on_grid(unit, max(sizes_of(vehicles, ()), default=0), resolution)
    return Scales(
        size=size,
        area=Scale.on_grid(unit**2, max(map(_area_of, vehicles)), resolution),
        weight=Scale.on_grid(weight_unit, max(weights), resolution),
        time=Scale.up_to(horizon, resolution),
        distance=Scale.up_to(1 + max(v.max_distance or 0 for v in vehicles), resolution),
        burden=_burden_scale(problem, min(resolution, _BURDEN_RESOLUTION)),
        blur=int(size.step != unit),
        sliver=sliver if size.step == unit else -1,
    )


def _burden_scale(problem: Problem, resolution: int) -> Scale:
    parts = [weight for c in problem.customers for _, weight in piece_weights(c)]
    parts += [Fraction(c.weight) for c in problem.customers if not c.items]
    unit = Fraction(gcd(*(p.numerator for p in parts)) or 1, lcm(*(p.denominator for p in parts)))
    return Scale.on_grid(unit, sum(Fraction(c.total_weight) for c in problem.customers), resolution)


def _area_of(shape: Vehicle | Item) -> Fraction:
    return Fraction(shape.length or 0) * Fraction(shape.width or 0)


def measure(
    problem: Problem,
    scales: Scales,
    horizon: float,
    customers: Mapping[int, Customer],
    vehicles: Iterable[Vehicle],
    legs: Mapping[Arc, Way],
) -> Network:
    """This part of a problem, where each vehicle may go anywhere."""
    stops = {i: _stop(problem, scales, horizon, i, customer) for i, customer in customers.items()}
    kinds = []
    for vehicle in vehicles:
        kind = _kind(problem, scales, horizon, vehicle)
        arcs = (arc for arc in legs if all(i in stops or i == kind.depot for i in arc))
        kinds.append(kind._replace(places=tuple(stops), arcs=tuple(arcs)))
    measured = {
        arc: Leg(distance, scales.distance.amount(distance), scales.time.amount(duration), has_road)
        for arc, (distance, duration, has_road) in legs.items()
    }
    return Network(problem, scales, stops, tuple(kinds), measured)


def _stop(problem: Problem, scales: Scales, horizon: float, place: int, customer: Customer) -> Stop:
    pieces = []
    for number, (item, weight) in enumerate(piece_weights(customer), 1):
        size = scales.size.amount(item.width), scales.size.amount(item.length)
        facts = place, item, size, item.may_rotate(problem.rules), scales.burden.amount(weight)
        pieces += [Piece(f"{place}_{number}_{k}", *facts) for k in range(1, item.quantity + 1)]
    return Stop(
        customer,
        ready=scales.time.amount(customer.ready),
        due=_latest(scales, max(horizon, customer.ready), customer.due),
        service=scales.time.amount(customer.service),
        weight=scales.weight.amount(customer.total_weight),
        area=scales.area.amount(sum((_area_of(i) * i.quantity for i in customer.items), 0)),
        pieces=tuple(pieces),
        loose=0 if customer.items else scales.burden.amount(customer.weight),
    )


def _kind(problem: Problem, scales: Scales, horizon: float, vehicle: Vehicle) -> VehicleType:
    depot = [each.id for each in problem.depots].index(vehicle.depot)
    weight, distance, duration = vehicle.max_weight, vehicle.max_distance, vehicle.max_duration
    opening, closing = shift_of(vehicle, problem.depots[depot])
    return VehicleType(
        vehicle,
        depot,
        open=scales.time.amount(opening),
        close=_latest(scales, horizon, closing),
        size=(scales.size.amount(vehicle.width or 0), scales.size.amount(vehicle.length or 0)),
        area=scales.area.amount(_area_of(vehicle)),
        max_weight=None if weight is None else scales.weight.amount(weight),
        max_distance=None if distance is None else scales.distance.limit(distance),
        max_duration=None if duration is None else scales.time.limit(duration),
    )


def _latest(scales: Scales, horizon: float, limit: float | None) -> Number:
    return scales.time.limit(horizon if limit is None else min(limit, horizon))


def _pruned(network: Network) -> Network:
    """Without what no route can use.

    No test here assumes the triangle inequality, or looks at axles: goods that overload one may
    be legal together with others.
    """
    kinds = []
    shared: set[Arc] = set()
    for kind in network.kinds:
        places = tuple(i for i, stop in network.stops.items() if _can_serve(kind, stop))
        pairs = {
            (i, j)
            for i, j in combinations(places, 2)
            if _can_carry(kind, network.stops[i], network.stops[j])
        }
        arcs = [arc for i in places for arc in ((kind.depot, i), (i, kind.depot))]
        arcs += [arc for i, j in sorted(pairs) for arc in ((i, j), (j, i))]
        usable = tuple(arc for arc in arcs if _can_drive(network, kind, arc))
        kinds.append(kind._replace(places=places, arcs=usable))
        shared |= pairs
    served = {i for kind in kinds for i in kind.places}
    return replace(
        network,
        stops={i: s if i in served else s._replace(pieces=()) for i, s in network.stops.items()},
        kinds=tuple(kind for kind in kinds if kind.places),
        pairs=tuple(sorted(shared)),
    )


def _can_serve(kind: VehicleType, stop: Stop) -> bool:
    def fits(across: Number, along: Number) -> bool:
        return across <= kind.size[0] and along <= kind.size[1]

    has_room = all(fits(*p.size) or (p.may_rotate and fits(*p.size[::-1])) for p in stop.pieces)
    is_in_time = max(kind.open, stop.ready) <= min(stop.due, kind.close - stop.service)
    return stop.customer.admits(kind.vehicle) and has_room and is_in_time and _can_carry(kind, stop)


def _can_carry(kind: VehicleType, *stops: Stop) -> bool:
    is_light = kind.max_weight is None or sum(stop.weight for stop in stops) <= kind.max_weight
    return is_light and sum(stop.area for stop in stops) <= kind.area


def _can_drive(network: Network, kind: VehicleType, arc: Arc) -> bool:
    leg, start, end = network.leg(kind, arc), network.stops.get(arc[0]), network.stops.get(arc[1])
    leaves = kind.open if start is None else max(kind.open, start.ready) + start.service
    return (
        leg.has_road
        and leaves + leg.duration <= (kind.close if end is None else min(kind.close, end.due))
        and (kind.max_distance is None or leg.distance <= kind.max_distance)
        and (kind.max_duration is None or leg.duration <= kind.max_duration)
    )
