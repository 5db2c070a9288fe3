"""The model of a whole problem: its vehicles, variables and rows, put into PuLP."""

from collections.abc import Iterator
from math import floor

from ..compact.axle_limits import most_burden
from ..compact.network import Network
from ..compact.relaxation import check_time
from ..floor.geometry import AXES
from . import axles, contact, itinerary, packing, routing, tightening
from .adapter import Program, Variable
from .rows import (
    Row,
    Scope,
    Truck,
    before,
    begins,
    clears,
    corner,
    loaded,
    rank,
    rests,
    skipped,
    turned,
)


def whole_scope(network: Network) -> Scope:
    """Equal vehicles go by their lowest customer, so the nth serves none of the first n - 1."""
    trucks: list[Truck] = []
    for index, kind in enumerate(network.kinds):
        for copy in range(kind.fleet_size):
            lower = set(kind.places[:copy])
            arcs = tuple(arc for arc in kind.arcs if lower.isdisjoint(arc))
            own = kind._replace(places=kind.places[copy:], arcs=arcs)
            trucks.append(Truck(len(trucks) + 1, index, own))
    return Scope(network, trucks, network.pieces, list(network.piece_pairs()))


def build(scope: Scope, deadline: float, penalty: float = 0.0) -> Program:
    """Each customer that is missing costs `penalty`. Raises `OutOfTime` at the deadline."""
    network = scope.network
    prizes = network.optional | {i: penalty for i in network.without_prize if network.most_missing}
    program = Program()
    for variable in _variables(scope):
        check_time(deadline)
        program.add_variable(variable)
    program.minimise(routing.cost(scope) + [(cost, skipped(i)) for i, cost in prizes.items()])
    for row in _rows(scope):
        check_time(deadline)
        program.add_row(row)
    return program


def on_grid(network: Network) -> tuple[bool, bool]:
    """Whether whole steps are enough for every x, and for every y."""
    kinds = network.kinds
    return not any(k.forbids_gaps for k in kinds), not any(k.allows_gaps for k in kinds)


def _variables(scope: Scope) -> Iterator[Variable]:
    network = scope.network
    for truck in scope.trucks:
        kind = truck.kind
        yield from (Variable(truck.drives(*arc)) for arc in kind.arcs)
        yield from (Variable(truck.visits(i)) for i in (kind.depot, *kind.places))
        for name in (truck.leaves, truck.returns) if network.is_timed else ():
            yield Variable(name, kind.close, is_integer=False)
    for i, stop in network.stops.items():
        yield Variable(rank(i), len(network.stops) - 1, is_integer=False)
        if network.is_timed:
            yield Variable(begins(i), stop.due, is_integer=False)
        for number, item in enumerate(stop.customer.items, 1):
            yield Variable(loaded(i, number), item.quantity)
    yield from (Variable(skipped(i)) for i in network.optional)
    for i, j in network.pairs:
        yield from (Variable(before(i, j)), Variable(before(j, i)))
    size = [floor(max((kind.size[axis] for kind in network.kinds), default=0)) for axis in AXES]
    is_whole = on_grid(network)
    for piece in scope.pieces:
        yield Variable(turned(piece))
        yield from (Variable(corner(piece, axis), size[axis], is_whole[axis]) for axis in AXES)
    for p, q in scope.piece_pairs:
        for axis in AXES:
            has_room = int(p.least(axis) + q.least(axis) <= size[axis])
            yield from (Variable(clears(a, b, axis), has_room) for a, b in ((p, q), (q, p)))
    yield from (Variable(rests(p, q)) for p, q in contact.supports(scope))
    yield from _axle_variables(scope)


def _axle_variables(scope: Scope) -> Iterator[Variable]:
    every = axles.flows_of(scope)
    for flows in every:
        most = most_burden(scope.network, flows.kind)
        for arc in flows.arcs:
            yield Variable(flows.aboard(arc), most, is_integer=False)
            yield Variable(flows.moment(arc), most, is_integer=False)
    for i in sorted({i for flows in every for i in flows.kind.places}):
        yield Variable(axles.elsewhere(i), axles.burden(scope, i), is_integer=False)


def _rows(scope: Scope) -> Iterator[Row]:
    network = scope.network
    for place, trucks in scope.servers.items():
        visits = (truck.visits(place) for truck in trucks)
        yield routing.assignment(place, visits, place in network.optional)
        for number, item in enumerate(network.stops[place].customer.items, 1):
            yield packing.items(place, number, item.quantity)
    for truck in scope.trucks:
        yield from routing.flow(truck)
    sizes = {kind.vehicle.id: kind.fleet_size for kind in network.kinds}
    for number, vehicle in enumerate(network.problem.vehicles, 1):
        uses = [t.visits(t.kind.depot) for t in scope.trucks if t.kind.vehicle.id == vehicle.id]
        if uses:
            yield routing.fleet(number, uses, sizes[vehicle.id])
        if network.problem.rules.all_vehicles and vehicle.count:
            yield itinerary.all_vehicles(number, uses, vehicle.count)
    families = [routing.order, routing.weight, routing.area, routing.max_distance]
    families += [packing.rotation, packing.bounds, packing.gaps, packing.overlap, packing.lifo]
    families += [itinerary.min_stops, itinerary.most_missing]
    families += [axles.capacity, axles.unloading, axles.limits]
    families += [contact.held, contact.touching, contact.one_floor]
    if network.is_timed:
        families += [routing.time_window, routing.depot_hours, routing.max_duration]
        families += [tightening.busy_time]
    if network.stops:
        families += [tightening.symmetry, tightening.usage, tightening.subsets]
    for family in families:
        yield from family(scope)
