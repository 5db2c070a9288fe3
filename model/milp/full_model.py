"""The model of a whole problem: its vehicles, variables and rows, put into PuLP."""

from collections.abc import Iterator
from math import floor

from ..compact.network import Network
from ..compact.relaxation import check_time
from ..floor.geometry import AXES
from . import packing, routing, tightening
from .adapter import Program, Variable
from .rows import Row, Scope, Truck, before, begins, clears, corner, loaded, rank, turned


def whole_scope(network: Network) -> Scope:
    """Equal vehicles go by their lowest customer, so the nth serves none of the first n - 1."""
    trucks: list[Truck] = []
    for index, kind in enumerate(network.kinds):
        for copy in range(kind.fleet_size):
            skipped = set(kind.places[:copy])
            arcs = tuple(arc for arc in kind.arcs if skipped.isdisjoint(arc))
            own = kind._replace(places=kind.places[copy:], arcs=arcs)
            trucks.append(Truck(len(trucks) + 1, index, own))
    return Scope(network, trucks, network.pieces, list(network.piece_pairs()))


def build(scope: Scope, deadline: float) -> Program:
    """Raises `OutOfTime` at the deadline."""
    program = Program()
    for variable in _variables(scope):
        check_time(deadline)
        program.add_variable(variable)
    program.minimise(routing.distance(scope))
    for row in _rows(scope):
        check_time(deadline)
        program.add_row(row)
    return program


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
    for i, j in network.pairs:
        yield from (Variable(before(i, j)), Variable(before(j, i)))
    size = [floor(max((kind.size[axis] for kind in network.kinds), default=0)) for axis in AXES]
    for piece in scope.pieces:
        yield Variable(turned(piece))
        yield from (Variable(corner(piece, axis), size[axis]) for axis in AXES)
    for p, q in scope.piece_pairs:
        for axis in AXES:
            has_room = int(p.least(axis) + q.least(axis) <= size[axis])
            yield from (Variable(clears(a, b, axis), has_room) for a, b in ((p, q), (q, p)))


def _rows(scope: Scope) -> Iterator[Row]:
    network = scope.network
    for place, trucks in scope.servers.items():
        yield routing.assignment(place, (truck.visits(place) for truck in trucks))
        for number, item in enumerate(network.stops[place].customer.items, 1):
            yield packing.items(place, number, item.quantity)
    for truck in scope.trucks:
        yield from routing.flow(truck)
    for index, kind in enumerate(network.kinds):
        uses = (truck.visits(kind.depot) for truck in scope.trucks if truck.kind_index == index)
        number = network.problem.vehicles.index(kind.vehicle) + 1
        yield routing.fleet(number, uses, kind.fleet_size)
    families = [routing.order, routing.weight, routing.area, routing.max_distance]
    families += [packing.rotation, packing.bounds, packing.gaps, packing.overlap, packing.lifo]
    if network.is_timed:
        families += [routing.time_window, routing.depot_hours, routing.max_duration]
        families += [tightening.busy_time]
    if network.stops:
        families += [tightening.symmetry, tightening.usage, tightening.subsets]
    for family in families:
        yield from family(scope)
