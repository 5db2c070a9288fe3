"""The rows on where routes go and whom they serve, which the paper lacks."""

from collections.abc import Iterable, Iterator

from .rows import Row, Scope, skipped, total


def road(scope: Scope) -> Iterator[Row]:
    """No vehicle drives a leg that has no road."""
    for truck in scope.trucks:
        for i, j in truck.kind.arcs:
            if not scope.network.leg(truck.kind, (i, j)).has_road:
                ends = tuple(place for place in (i, j) if place != truck.kind.depot)
                yield Row(f"road_{truck.number}_{i}_{j}", [(1, truck.drives(i, j))], "<=", 0, ends)


def access(scope: Scope) -> Iterator[Row]:
    """No vehicle serves a customer that does not admit its type."""
    for truck in scope.trucks:
        for i in truck.kind.places:
            if not scope.network.stops[i].customer.admits(truck.kind.vehicle):
                yield Row(f"access_{truck.number}_{i}", [(1, truck.visits(i))], "<=", 0, (i,))


def min_stops(scope: Scope) -> Iterator[Row]:
    """A vehicle that is used serves enough different customers."""
    fewest = scope.network.problem.rules.min_stops
    for truck in scope.trucks if fewest > 1 else ():
        kind = truck.kind
        distinct = {scope.network.stops[i].customer.id: truck.visits(i) for i in kind.places}
        terms = [*total(distinct.values()), (-fewest, truck.visits(kind.depot))]
        yield Row(f"min_stops_{truck.number}", terms, ">=", 0, kind.places)


def all_vehicles(number: int, uses: Iterable[str], count: int) -> Row:
    """Every vehicle of a type leaves."""
    return Row(f"all_vehicles_{number}", total(uses), ">=", count)


def most_missing(scope: Scope) -> Iterator[Row]:
    """No more customers without a prize are left out than may be."""
    places, most = scope.network.without_prize, scope.network.most_missing
    if 0 < most < len(places):
        yield Row("most_missing", total(map(skipped, places)), "<=", most)
