"""One route of a plan as values of the model's variables, with the scope that they touch."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ...instances import Customer, Placement, Problem, Route, Vehicle
from ...instances.entities import Place
from ...instances.values import TOLERANCE
from ..compact.network import Arc, Network, Piece
from ..compact.network_builder import Way, horizon_of, measure
from ..compact.rounding import Number, Scales
from ..floor.geometry import ACROSS, ALONG, AXES
from . import axles
from .rows import Scope, Truck, before, begins, clears, corner, rank, rests, turned

Values = dict[str, Number]
"""A variable that is not named is 0."""


def plan_values(
    problem: Problem,
    number: int,
    route: Route,
    vehicle: Vehicle | None,
    customers: Mapping[int, Customer],
    path: Sequence[int],
) -> tuple[Scope, Values]:
    """`customers` are the stops in order, by node; `path` gives the place that each stands at."""
    legs = {} if vehicle is None else _legs(problem, vehicle, list(customers), path)
    horizon = horizon_of(problem, customers, legs)
    network = measure(
        problem, Scales(), horizon, customers, [vehicle] if legs and vehicle else [], legs
    )
    values: Values = {rank(node): position for position, node in enumerate(customers)}
    trucks = [Truck(number, 0, kind) for kind in network.kinds]
    for truck in trucks:
        values |= {truck.drives(*arc): 1 for arc in legs}
        values |= {truck.visits(node): 1 for node in (truck.kind.depot, *customers)}
        values |= _times(network, truck)
    pieces = _place(network, route.load or (), values)
    piece_pairs = _separate(pieces, values, problem.rules.unloading == "lifo")
    pairs = set(pairwise(customers)) | {(p.place, q.place) for p, q in piece_pairs}
    ordered = {(i, j) if values[rank(i)] < values[rank(j)] else (j, i) for i, j in pairs if i != j}
    values |= {before(i, j): 1 for i, j in ordered}
    network = replace(network, pairs=tuple(sorted(ordered)))
    scope = Scope(network, trucks, pieces, piece_pairs)
    return scope, values | _burdens(scope, values)


def _legs(
    problem: Problem, vehicle: Vehicle, nodes: Sequence[int], path: Sequence[int]
) -> dict[Arc, Way]:
    """Measured one at a time, as the matrix of a whole large problem would not fit."""
    if not nodes:
        return {}
    depot = [each.id for each in problem.depots].index(vehicle.depot)
    places, ends = problem.places, pairwise((depot, *path, depot))
    arcs = pairwise((depot, *nodes, depot))
    return {arc: _leg(problem, places, i, j) for arc, (i, j) in zip(arcs, ends, strict=True)}


def _leg(problem: Problem, places: Sequence[Place], i: int, j: int) -> Way:
    """An entry that a matrix leaves out counts as 0."""
    from ...runtime.matrices import distance_matrix, duration_matrix  # NumPy is slow to import.

    matrices = {"distances": problem.travel.distances, "durations": problem.travel.durations}
    entries = {name: matrix[i][j] for name, matrix in matrices.items() if matrix is not None}
    cut = {name: ((0.0, entry or 0.0), (0.0, 0.0)) for name, entry in entries.items()}
    ends = {"depots": (places[i],), "customers": (places[j],)}
    pair = problem.model_copy(update=ends | {"travel": problem.travel.model_copy(update=cut)})
    distances = distance_matrix(pair)
    has_road = i == j or None not in entries.values()
    return Way(float(distances[0, 1]), float(duration_matrix(pair, distances)[0, 1]), has_road)


def _times(network: Network, truck: Truck) -> Values:
    """The earliest times, with the departure then put off as far as costs nothing.

    Going backwards, a stop may begin as late as the next one allows. It may not begin after its
    window, unless it was late anyway, and then no later than it was.
    """
    kind, stops = truck.kind, network.stops
    gaps = [
        network.leg(kind, (i, j)).duration + (stops[i].service if i in stops else 0)
        for i, j in kind.arcs
    ]
    clock = kind.open
    values: Values = {}
    for node, gap in zip(kind.places, gaps, strict=False):
        clock = values[begins(node)] = max(clock + gap, stops[node].ready)
    clock = values[truck.returns] = clock + gaps[-1]
    for node, gap in zip(reversed(kind.places), reversed(gaps), strict=False):
        latest = max(stops[node].due - Fraction(TOLERANCE), values[begins(node)])
        clock = values[begins(node)] = min(clock - gap, latest)
    values[truck.leaves] = clock - gaps[0]
    return values


def _place(network: Network, load: Sequence[Placement], values: Values) -> list[Piece]:
    """Every placement of one of the route's items is a piece, even one too many."""
    known = {piece.item.id: piece for piece in network.pieces}
    copies: dict[str, int] = defaultdict(int)
    pieces = []
    for at in load:
        if (piece := known.get(at.item)) is not None:
            copies[at.item] += 1
            piece = piece._replace(name=f"{piece.name.rpartition('_')[0]}_{copies[at.item]}")
            values[corner(piece, ACROSS)] = Fraction(at.x)
            values[corner(piece, ALONG)] = Fraction(at.y)
            values[turned(piece)] = int(at.rotated)
            pieces.append(piece)
    return pieces


def _separate(pieces: Sequence[Piece], values: Values, is_lifo: bool) -> list[tuple[Piece, Piece]]:
    """The pairs whose rows are evaluated, with the binary set for whichever lies in front.

    Each piece is said to rest against the nearest thing in front of it.
    """
    from .lanes import scan  # NumPy is slow to import.

    def span(piece: Piece, axis: int) -> tuple[Number, Number]:
        start = values[corner(piece, axis)]
        return start, start + piece.size[axis ^ int(values[turned(piece)])]

    across, along = ([span(piece, axis) for piece in pieces] for axis in AXES)
    lanes = scan(across, along, [int(values[rank(p.place)]) * is_lifo for p in pieces])
    for pair in lanes.pairs:
        for a, b in (pair, pair[::-1]):
            values[clears(pieces[a], pieces[b], ALONG)] = int(along[a][1] <= along[b][0])
    for piece, other in zip(pieces, lanes.ahead, strict=True):
        support = pieces[other] if other is not None and along[other][1] > 0 else None
        values[rests(piece, support)] = 1
    return [(pieces[a], pieces[b]) for a, b in lanes.pairs]


def _burdens(scope: Scope, values: Values) -> Values:
    """What is aboard on each leg, and its moment, summed from the last stop back."""
    found: Values = {}
    for flows in axles.flows_of(scope):
        aboard: Number = 0
        moment: Number = 0
        for arc in reversed(flows.arcs):
            terms, constant = axles.own_moment(scope, arc[1])
            aboard += axles.burden(scope, arc[1])
            moment += constant + sum(factor * values[name] for factor, name in terms)
            found[flows.aboard(arc)], found[flows.moment(arc)] = aboard, moment
    return found
