"""Rows that change no optimum but shorten the search. Plans are never checked against them."""

from collections.abc import Iterator
from itertools import combinations, pairwise, permutations
from math import comb

from ..floor.geometry import ALONG
from .rows import Row, Scope, corner, total

_MAX_SUBSETS = 600


def symmetry(scope: Scope) -> Iterator[Row]:
    """Equal vehicles go by their lowest customer, equal pieces by y, routes one way round."""
    for previous, truck in pairwise(scope.trucks):
        for i in truck.kind.places if previous.kind_index == truck.kind_index else ():
            lower = total((previous.visits(j) for j in previous.kind.places if j < i), -1)
            yield Row(f"symmetry_{truck.number}_{i}", [(1, truck.visits(i)), *lower], "<=", 0)
    for p, q in pairwise(scope.pieces):
        if p.item is q.item:
            terms = [(1, corner(p, ALONG)), (-1, corner(q, ALONG))]
            yield Row(f"symmetry_piece_{q.name}", terms, "<=", 0)
    for truck in (truck for truck in scope.trucks if scope.network.is_reversible(truck.kind)):
        depot, arcs = truck.kind.depot, truck.kind.arcs
        ends = [(j - i, truck.drives(i, j)) for i, j in arcs if depot in (i, j)]
        yield Row(f"symmetry_direction_{truck.number}", ends, "<=", 0)


def usage(scope: Scope) -> Iterator[Row]:
    """A vehicle that serves anyone is used, and enough vehicles are."""
    for truck in scope.trucks:
        for i in truck.kind.places:
            terms = [(1, truck.visits(i)), (-1, truck.visits(truck.kind.depot))]
            yield Row(f"cut_used_{truck.number}_{i}", terms, "<=", 0)
    uses = total(truck.visits(truck.kind.depot) for truck in scope.trucks)
    yield Row("cut_vehicles", uses, ">=", scope.network.fewest_vehicles)


def subsets(scope: Scope) -> Iterator[Row]:
    """A small set of customers is entered once for each vehicle that it needs.

    Leaving one of them out saves at most one vehicle, so the rows hold then too.
    """
    places, left = [i for i, trucks in scope.servers.items() if trucks], _MAX_SUBSETS
    for size in range(3, len(places)):
        if (left := left - comb(len(places), size)) < 0:
            return
        for number, group in enumerate(combinations(places, size), 1):
            inner = total(a for arc in permutations(group, 2) for a in scope.drivers.get(arc, ()))
            limit = size - scope.network.vehicles_needed(group)
            yield Row(f"cut_subset_{size}_{number}", inner, "<=", limit)


def busy_time(scope: Scope) -> Iterator[Row]:
    """Driving and service alone fit between a vehicle's departure and its return."""
    stops, leg = scope.network.stops, scope.network.leg
    for truck in scope.trucks:
        terms = [(leg(truck.kind, arc).duration, truck.drives(*arc)) for arc in truck.kind.arcs]
        terms += [(stops[i].service, truck.visits(i)) for i in truck.kind.places]
        terms += [(1, truck.leaves), (-1, truck.returns)]
        yield Row(f"cut_busy_{truck.number}", terms, "<=", 0)
