"""The objective and the rows on routes, totals and times: equations 1-7, 14 and 15."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from .rows import Row, Scope, Truck, before, begins, rank, skipped, total, visits


def distance(scope: Scope) -> list[tuple[float, str]]:
    """(1) The total distance."""
    leg = scope.network.leg
    return [(leg(t.kind, arc).length, t.drives(*arc)) for t in scope.trucks for arc in t.kind.arcs]


def cost(scope: Scope) -> list[tuple[float, str]]:
    """(1) The cost of the routes, which is their distance unless vehicles have costs."""
    price = scope.network.cost
    return [(price(t.kind, arc), t.drives(*arc)) for t in scope.trucks for arc in t.kind.arcs]


def assignment(place: int, servers: Iterable[str], is_optional: bool) -> Row:
    """(2) The customer is visited exactly once, or else left out where that is allowed."""
    terms = total([*servers, *[skipped(place)] * is_optional])
    return Row(f"eq2_assignment_{place}", terms, "==", 1, (place,))


def flow(truck: Truck) -> Iterator[Row]:
    """(3, 4) A vehicle enters and leaves once each place that it visits, its own depot too."""
    entering, leaving = defaultdict(list), defaultdict(list)
    for i, j in truck.kind.arcs:
        leaving[i].append(truck.drives(i, j))
        entering[j].append(truck.drives(i, j))
    for i in (truck.kind.depot, *truck.kind.places):
        yield from balance(truck.number, i, entering[i], leaving[i])


def balance(truck: int, place: int, entering: list[str], leaving: list[str]) -> Iterator[Row]:
    """The two flow rows of one vehicle at one place."""
    for name, arcs in (("eq3_flow_in", entering), ("eq4_flow_out", leaving)):
        terms = [*total(arcs), (-1, visits(truck, place))]
        yield Row(f"{name}_{truck}_{place}", terms, "==", 0, (place,))


def fleet(number: int, uses: Iterable[str], count: int) -> Row:
    """(5) No more vehicles of a type leave than there are."""
    return Row(f"eq5_fleet_{number}", total(uses), "<=", count)


def order(scope: Scope) -> Iterator[Row]:
    """A route's stops are in an order, which leaves no subtour even where legs take no time."""
    size = len(scope.network.stops)
    for i, j in scope.network.pairs:
        either = total([before(i, j), before(j, i)])
        yield Row(f"order_one_way_{i}_{j}", either, "<=", 1)
        shared = {truck.number for truck in scope.servers[i]}
        for truck in (truck for truck in scope.servers[j] if truck.number in shared):
            both = total([truck.visits(i), truck.visits(j)], -1)
            yield Row(f"order_same_route_{truck.number}_{i}_{j}", either + both, ">=", -1)
        for a, b in ((i, j), (j, i)):
            rises = [(1, rank(a)), (-1, rank(b)), (size, before(a, b))]
            yield Row(f"order_rank_{a}_{b}", rises, "<=", size - 1)
            if arcs := scope.drivers.get((a, b)):
                yield Row(f"order_arc_{a}_{b}", [*total(arcs), (-1, before(a, b))], "<=", 0)


def weight(scope: Scope) -> Iterator[Row]:
    """(6) The load is no heavier than the vehicle allows."""
    for truck in scope.trucks:
        if (limit := truck.kind.max_weight) is not None:
            terms = [(scope.network.stops[i].weight, truck.visits(i)) for i in truck.kind.places]
            terms.append((-limit, truck.visits(truck.kind.depot)))
            yield Row(f"eq6_weight_{truck.number}", terms, "<=", 0, truck.kind.places)


def area(scope: Scope) -> Iterator[Row]:
    """(7) The pieces cover no more than the floor."""
    for truck in scope.trucks:
        terms = [(scope.network.stops[i].area, truck.visits(i)) for i in truck.kind.places]
        terms.append((-truck.kind.area, truck.visits(truck.kind.depot)))
        yield Row(f"eq7_area_{truck.number}", terms, "<=", 0, truck.kind.places)


def max_distance(scope: Scope) -> Iterator[Row]:
    """(Assumption 2) The route is within the vehicle's range."""
    for truck in scope.trucks:
        if (limit := truck.kind.max_distance) is not None:
            legs = ((scope.network.leg(truck.kind, arc), arc) for arc in truck.kind.arcs)
            terms = [(leg.distance, truck.drives(*arc)) for leg, arc in legs]
            yield Row(f"max_distance_{truck.number}", terms, "<=", limit, truck.kind.places)


def time_window(scope: Scope) -> Iterator[Row]:
    """(14, 15) Service starts after the drive from the stop before, and inside the window."""
    stops = scope.network.stops
    for (i, j), arcs in scope.drivers.items():
        gap = stops[i].service + scope.network.legs[i, j].duration
        big = max(0, stops[i].due + gap - stops[j].ready)
        terms = [(1, begins(i)), (-1, begins(j)), *total(arcs, big)]
        yield Row(f"eq14_travel_{i}_{j}", terms, "<=", big - gap, (j,))
    for i, stop in stops.items():
        yield Row(f"eq15_ready_{i}", [(1, begins(i))], ">=", stop.ready, (i,))
        yield Row(f"eq15_due_{i}", [(1, begins(i))], "<=", stop.due, (i,))


def depot_hours(scope: Scope) -> Iterator[Row]:
    """(Experiment 2) A vehicle is out only in its shift, and while its depot is open."""
    stops = scope.network.stops
    for truck in scope.trucks:
        kind, k = truck.kind, truck.number
        yield Row(f"depot_hours_open_{k}", [(1, truck.leaves)], ">=", kind.open, kind.places)
        yield Row(f"depot_hours_close_{k}", [(1, truck.returns)], "<=", kind.close, kind.places)
        for i, j in (arc for arc in kind.arcs if kind.depot in arc):
            drive = scope.network.leg(kind, (i, j)).duration
            if i == kind.depot:
                early, late, gap = truck.leaves, begins(j), drive
                big = max(0, kind.close + gap - stops[j].ready)
            else:
                early, late, gap = begins(i), truck.returns, stops[i].service + drive
                big = max(0, stops[i].due + gap - kind.open)
            terms = [(1, early), (-1, late), (big, truck.drives(i, j))]
            yield Row(f"depot_hours_travel_{k}_{i}_{j}", terms, "<=", big - gap, kind.places)


def max_duration(scope: Scope) -> Iterator[Row]:
    """A vehicle is out no longer than it may be."""
    for truck in scope.trucks:
        if (limit := truck.kind.max_duration) is not None:
            terms = [(1, truck.returns), (-1, truck.leaves)]
            yield Row(f"max_duration_{truck.number}", terms, "<=", limit, truck.kind.places)
