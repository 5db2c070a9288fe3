"""The plan that one thread works on: routes as linked lists, with a log to undo one change."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, record, wide
from ...runtime.rng import scramble
from ..goods import SPOT
from ..problem_data import ProblemData
from ..time_windows import STRETCH, excess, join, overtime, store, visit

# A route's first and last stop link to its depot. `home` is where the stop was before the change.
STOP = record(before="i4", after="i4", route="i4", home_route="i4", home_rank="i4")
ROUTE = record(
    vehicle="i4",
    first="i4",
    size="i4",
    home_floor="i4",
    is_touched="?",
    keeps_load="?",  # stops were only taken out, so the others' pieces can stay where they lie
    distance="f8",
    cost="f8",
    weight="f8",
    area="f8",
    bulk="f8",
    key="u8",  # equal for routes that load alike
    overload="f8",
    overtime="f8",
    overrange="f8",
    faults="i8",  # barred stops, legs without a road, and stops too few
    visited="i8",
)
CHANGE = record(
    route="i4",
    vehicle="i4",
    start="i4",
    size="i4",
    cost="f8",
    penalty="f8",
    is_broken="?",
    entry="i4",
)
PRICE = record(overload="f8", overtime="f8", overrange="f8", fault="f8")
TALLY = record(
    num_routes="i8",  # slots in use, some of them empty
    num_changes="i8",
    num_saved="i8",
    num_broken="i8",
    num_absent="i8",  # of the customers without a prize
    num_idle="i8",
    cost="f8",
    work="i8",
)


class LinkedRoutes(NamedTuple):
    """Weight, time and range may be passed at a price, and so may faults. Every route loads."""

    tally: Array
    prices: Array
    stops: Array
    routes: Array
    spare: Array  # unused vehicles of each type
    heads: Array  # the stretch from the depot through each stop
    tails: Array  # the stretch from each stop back to the depot
    bulks: Array  # the area that each customer's goods are found to need
    spots: Array  # where each piece lies
    changes: Array  # the touched routes as they were,
    saved: Array  # and their stops


def new_linked_routes(data: ProblemData) -> LinkedRoutes:
    """An empty plan."""
    size = len(data.places)
    stretches = np.zeros(size, STRETCH)
    stretches[["earliest", "latest"]] = data.places[["ready", "due"]]
    return LinkedRoutes(
        tally=np.zeros(1, TALLY),
        prices=np.zeros(1, PRICE),
        stops=np.zeros(size, STOP),
        routes=np.zeros(size + 1, ROUTE),
        spare=data.vehicles["count"].copy(),
        heads=stretches,
        tails=stretches.copy(),
        bulks=data.places["area"].copy(),
        spots=np.zeros(data.cargo.first_pieces[-1], SPOT),
        changes=np.zeros(size + 1, CHANGE),
        saved=np.zeros(size, np.int32),
    )


@inlined
def link_key(data: ProblemData, vehicle: Record, a: int, b: int) -> np.uint64:
    """A route's key sums these over its legs. Its reverse, or any order, may have the same key."""
    key: np.uint64 = data.places[a].key * vehicle.skew + data.places[b].key
    return scramble(key) if vehicle.is_ordered else key


@inlined
def penalty(prices: Record, route: Record) -> float:
    """What the route pays for the limits that it passes."""
    paid = prices.overload * route.overload + prices.overtime * route.overtime
    return float(paid + prices.overrange * route.overrange + prices.fault * route.faults)


@inlined
def is_broken(route: Record) -> bool:
    """Whether the route passes a limit."""
    return bool(route.overload + route.overtime + route.overrange + route.faults > 0)


@inlined
def refresh(data: ProblemData, tours: LinkedRoutes, r: int) -> None:
    """Recompute the totals of route r from its stops."""
    route, traits = tours.routes[r], data.traits[0]
    vehicle = data.vehicles[route.vehicle]
    distance = weight = area = bulk = 0.0
    key, rank = np.uint64(0), -1
    keeps_load = route.home_floor == vehicle.floor and not vehicle.has_axles
    last, here = vehicle.depot, route.first
    head = visit(data.places[last])
    for _ in range(route.size):
        stop, place = tours.stops[here], data.places[here]
        distance += data.distances[last, here]
        weight, area, bulk = weight + place.weight, area + place.area, bulk + tours.bulks[here]
        key += link_key(data, vehicle, last, here)
        keeps_load &= stop.home_route == r and (stop.home_rank > rank or not traits.is_lifo)
        rank = stop.home_rank
        if traits.has_times:
            head = join(head, data.durations[last, here] * traits.pace, visit(place))
            store(tours.heads[here], head)
        last, here = here, stop.after
    route.distance = distance + data.distances[last, vehicle.depot]
    route.cost = vehicle.distance_cost * route.distance + vehicle.fixed_cost * (route.size > 0)
    route.faults = _count_faults(data, tours, route) if traits.has_rules and route.size else 0
    route.key = key + link_key(data, vehicle, last, vehicle.depot)
    route.weight, route.area, route.bulk, route.keeps_load = weight, area, bulk, keeps_load
    route.overload = max(weight - vehicle.max_weight, 0.0)
    route.overrange, route.overtime = excess(route.distance, vehicle.max_distance), 0.0
    tours.tally[0].work += 4 + route.size * (1 + traits.has_times)
    if traits.has_times and route.size:
        tail, here = visit(data.places[vehicle.depot]), vehicle.depot
        for _ in range(route.size + 1):
            tail = join(visit(data.places[last]), data.durations[last, here] * traits.pace, tail)
            if last != vehicle.depot:
                store(tours.tails[last], tail)
            last, here = tours.stops[last].before, last
        route.overtime = overtime(tail, vehicle)


@inlined
def _count_faults(data: ProblemData, tours: LinkedRoutes, route: Record) -> int:
    traits, depot = data.traits[0], data.vehicles[route.vehicle].depot
    faults, last, here = max(0, traits.min_stops - route.size), depot, route.first
    for _ in range(route.size):
        faults += data.is_barred[route.vehicle, here]
        faults += data.distances[last, here] >= traits.no_road
        last, here = here, tours.stops[here].after
    return int(faults + (data.distances[last, depot] >= traits.no_road))


@inlined
def count_idle(data: ProblemData, tours: LinkedRoutes) -> int:
    """The vehicles that must drive, and have no route."""
    idle = 0
    for v in range(len(data.vehicles) if data.traits[0].all_vehicles else 0):
        idle += tours.spare[v] * data.vehicles[v].is_required
    return idle


@inlined
def touch(data: ProblemData, tours: LinkedRoutes, r: int) -> None:
    """Note route r as it is, before its first change."""
    route, tally = tours.routes[r], tours.tally[0]
    if route.is_touched:
        return
    change = tours.changes[tally.num_changes]
    change.route, change.vehicle, change.start = r, route.vehicle, tally.num_saved
    change.size, change.cost, change.is_broken = route.size, route.cost, is_broken(route)
    change.penalty = penalty(tours.prices[0], route)
    route.is_touched, route.home_floor = True, data.vehicles[route.vehicle].floor
    here = route.first
    for rank in range(route.size):
        stop = tours.stops[here]
        stop.home_route, stop.home_rank = r, rank
        tours.saved[tally.num_saved + rank] = here
        here = stop.after
    tally.num_changes += 1
    tally.num_saved += route.size


@inlined
def unlink(tours: LinkedRoutes, customer: int) -> None:
    """Take a customer off its route."""
    stop = tours.stops[customer]
    route = tours.routes[stop.route]
    if route.first == customer:
        route.first = stop.after
    tours.stops[stop.before].after, tours.stops[stop.after].before = stop.after, stop.before
    route.size -= 1
    tours.spare[route.vehicle] += route.size == 0
    stop.route = -1


@inlined
def link(tours: LinkedRoutes, r: int, before: int, customer: int) -> None:
    """Put a customer on route r after the stop `before`, or first if that is the route's depot."""
    stop, route = tours.stops[customer], tours.routes[r]
    if tours.stops[before].route == r:
        stop.after = tours.stops[before].after
    else:
        stop.after = route.first if route.size else before
        route.first = customer
    stop.before, stop.route = before, r
    tours.stops[before].after, tours.stops[stop.after].before = customer, customer
    tours.spare[route.vehicle] -= route.size == 0
    route.size += 1


@compiled
def rebuild(data: ProblemData, tours: LinkedRoutes, r: int, vehicle: int, stops: Array) -> None:
    """Make route r drive these stops, which must be on no other route."""
    route = tours.routes[r]
    tours.spare[route.vehicle] += route.size > 0
    route.vehicle, route.size = vehicle, 0
    before = data.vehicles[vehicle].depot
    for customer in stops:
        link(tours, r, before, customer)
        before = customer
    refresh(data, tours, r)


@inlined
def list_stops(tours: LinkedRoutes, r: int, into: Array) -> int:
    """Write the stops of route r to the start of `into`, and count them."""
    here = tours.routes[r].first
    for rank in range(tours.routes[r].size):
        into[rank] = here
        here = tours.stops[here].after
    return int(tours.routes[r].size)


@inlined
def close_change(data: ProblemData, tours: LinkedRoutes, is_kept: bool) -> None:
    """Keep what was done to the touched routes, or undo it."""
    tally = tours.tally[0]
    for k in range(tally.num_changes):
        change = tours.changes[k]
        route = tours.routes[change.route]
        if is_kept:
            tally.cost += route.cost - change.cost
            tally.num_broken += int(is_broken(route)) - int(change.is_broken)
        else:
            stops = tours.saved[change.start : change.start + change.size]
            rebuild(data, tours, wide(change.route), wide(change.vehicle), stops)
        route.is_touched = False
    tally.num_changes = tally.num_saved = 0
    tally.num_idle = count_idle(data, tours)
