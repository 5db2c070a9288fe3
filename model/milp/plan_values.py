"""One route of a plan as values of the model's variables, with the scope that they touch."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from ...instances import Customer, Placement, Problem, Route, Vehicle
from ...instances.entities import Place
from ...instances.values import TOLERANCE
from ..compact.network import Arc, Network, Piece
from ..compact.network_builder import horizon_of, measure
from ..compact.rounding import Number, Scales
from ..floor.geometry import ACROSS, ALONG, AXES
from .rows import Scope, Truck, before, begins, clears, corner, rank, turned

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
    piece_pairs = _separate(pieces, values)
    pairs = set(pairwise(customers)) | {(p.place, q.place) for p, q in piece_pairs}
    ordered = {(i, j) if values[rank(i)] < values[rank(j)] else (j, i) for i, j in pairs if i != j}
    values |= {before(i, j): 1 for i, j in ordered}
    network = replace(network, pairs=tuple(sorted(ordered)))
    return Scope(network, trucks, pieces, piece_pairs), values


def _legs(
    problem: Problem, vehicle: Vehicle, nodes: Sequence[int], path: Sequence[int]
) -> dict[Arc, tuple[float, float]]:
    """Measured one at a time, as the matrix of a whole large problem would not fit."""
    if not nodes:
        return {}
    depot = [each.id for each in problem.depots].index(vehicle.depot)
    places, ends = problem.places, pairwise((depot, *path, depot))
    arcs = pairwise((depot, *nodes, depot))
    return {arc: _leg(problem, places, i, j) for arc, (i, j) in zip(arcs, ends, strict=True)}


def _leg(problem: Problem, places: Sequence[Place], i: int, j: int) -> tuple[float, float]:
    from ...runtime.matrices import distance_matrix, duration_matrix  # NumPy is slow to import.

    matrices = {"distances": problem.travel.distances, "durations": problem.travel.durations}
    cut = {name: ((0.0, m[i][j]), (0.0, 0.0)) for name, m in matrices.items() if m is not None}
    ends = {"depots": (places[i],), "customers": (places[j],)}
    pair = problem.model_copy(update=ends | {"travel": problem.travel.model_copy(update=cut)})
    distances = distance_matrix(pair)
    return float(distances[0, 1]), float(duration_matrix(pair, distances)[0, 1])


def _times(network: Network, truck: Truck) -> Values:
    """The earliest times, with the departure then put off as far as costs nothing.

    Going backwards, a stop may begin as late as the next one allows. It may not begin after its
    window, unless it was late anyway, and then no later than it was.
    """
    kind, stops = truck.kind, network.stops
    gaps = [
        network.legs[i, j].duration + (stops[i].service if i in stops else 0) for i, j in kind.arcs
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


def _separate(pieces: Sequence[Piece], values: Values) -> list[tuple[Piece, Piece]]:
    """The pairs that are not side by side, with the binary set for whichever lies in front.

    For all other pairs, setting `left` meets rows 10-13.
    """
    starts = {p.name: [values[corner(p, axis)] for axis in AXES] for p in pieces}
    ends = {
        p.name: [starts[p.name][axis] + p.size[axis ^ int(values[turned(p)])] for axis in AXES]
        for p in pieces
    }

    def in_one_lane() -> Iterator[tuple[Piece, Piece]]:
        ordered = sorted(pieces, key=lambda p: starts[p.name][ACROSS])
        for position, p in enumerate(ordered, 1):
            for q in ordered[position:]:
                if ends[p.name][ACROSS] <= starts[q.name][ACROSS]:
                    break
                yield p, q

    pairs = list(in_one_lane())
    for pair in pairs:
        for p, q in (pair, pair[::-1]):
            values[clears(p, q, ALONG)] = int(ends[p.name][ALONG] <= starts[q.name][ALONG])
    return pairs
