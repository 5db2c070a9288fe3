"""Putting removed customers back, each where it costs least and will probably load."""

import math

from ...runtime.jit import inlined
from ...runtime.records import Record, wide
from ...runtime.rng import below, uniform
from ..packing.load_cache import find
from ..packing.load_estimate import prior_odds
from ..packing.packer import is_worth_trying
from ..problem_data import ProblemData
from ..time_windows import excess, join, overtime, stored, visit
from .linked_routes import link, link_key, penalty, refresh, touch
from .state import Search

# The orders of reinsertion have the weights 4, 4, 2 and 1 of Christiaens and Vanden Berghe, and 2
# for the tightest window. These are their running sums.
_RANDOM, _LARGEST, _FARTHEST, _NEAREST, _TIGHTEST = 4, 8, 10, 11, 13
_ANY_COST = 1e20  # but not the prohibitive price of a limit
_SIZE_NOISE = 0.2  # so that customers of similar size do not always go in the same order
_SURE_ODDS = 8  # log-odds of loading at which a look into the cache costs more than it saves

_MOST_ROUTES_SCANNED = 80  # with more, only the routes of a customer's neighbours are scanned


@inlined
def recreate(data: ProblemData, search: Search, budget: float) -> bool:
    """Reinsert `lists.removed`. False if that adds more than `budget` to the cost."""
    control, tours = search.control[0], search.tours
    _sort_removed(data, search)
    for k in range(control.num_removed):
        customer = wide(search.lists.removed[k])
        limit = absence = absence_cost(data, search, customer)
        # Some customers pay only together, so the first of them must be served at a loss.
        if k < control.num_lured and data.places[customer].prize < math.inf:
            limit = _ANY_COST
        # Where a detour can shorten a route, a later insertion may win the budget back.
        limit = min(limit, budget) if data.traits[0].is_metric else limit
        cost, r, before = _cheapest_insertion(data, search, customer, limit)
        if r >= 0:
            touch(data, tours, r)
            link(tours, r, before, customer)
            refresh(data, tours, r)
        budget -= cost if r >= 0 else absence
        if budget < 0 and data.traits[0].is_metric:
            return False
    return budget >= 0


@inlined
def absence_cost(data: ProblemData, search: Search, customer: int) -> float:
    """What the search pays for leaving a customer out."""
    prize: float = data.places[customer].prize
    if prize < math.inf:
        return prize
    return float(search.control[0].absence_price * search.customers[customer].worth)


@inlined
def _sort_removed(data: ProblemData, search: Search) -> None:
    """At random, largest first, farthest first, nearest first or tightest window first."""
    control, removed, customers = search.control[0], search.lists.removed, search.customers
    rule = uniform(control) * (_TIGHTEST if data.traits[0].has_times else _NEAREST)
    for k in range(control.num_removed):
        customer = removed[k]
        place, key = data.places[customer], uniform(control)
        if rule >= _NEAREST:
            key += min(place.due - place.ready, 1e9)
        elif rule >= _LARGEST:
            key = place.remoteness * (1 if rule >= _FARTHEST else -1)
        elif rule >= _RANDOM:
            key = -place.size * (1 + _SIZE_NOISE * key)
        customers[customer].sort_key = key
        while k > 0 and customers[removed[k - 1]].sort_key > key:
            removed[k] = removed[k - 1]
            k -= 1
        removed[k] = customer


@inlined
def _cheapest_insertion(
    data: ProblemData, search: Search, customer: int, limit: float
) -> tuple[float, int, int]:
    """The cost, route and preceding stop of the best insertion under `limit`; else route -1."""
    control, tours = search.control[0], search.tours
    tally, place = tours.tally[0], data.places[customer]
    best_route = best_before = -1
    is_local = (
        tally.num_routes > _MOST_ROUTES_SCANNED and search.customers[customer].absent_slot < 0
    )
    control.stamp += 1
    # The touched routes have room and are near, so they go first and set a low limit early.
    for k in range(
        tally.num_changes + (data.neighbours.shape[1] if is_local else tally.num_routes)
    ):
        r = k - tally.num_changes
        if r < 0:
            r = tours.changes[k].route
        elif is_local:
            r = tours.stops[data.neighbours[customer, r]].route
        route = tours.routes[max(r, 0)]
        if r < 0 or route.visited == control.stamp or route.size == 0:
            continue
        route.visited = control.stamp
        if route.area + place.area <= data.vehicles[route.vehicle].area:
            cost, before = _cheapest_position(data, search, r, customer, limit)
            if before >= 0:
                limit, best_route, best_before = cost, r, before
    tally.work += 5 + min(tally.num_routes, _MOST_ROUTES_SCANNED) // 3

    best_vehicle = -1
    first = below(control, len(data.vehicles))
    for k in range(len(data.vehicles)):
        v = (first + k) % len(data.vehicles)
        if tours.spare[v] > 0 and (k == 0 or uniform(control) > 2 * control.blink):
            cost = _cost_alone(data, search, v, customer, limit)
            if cost < limit:
                limit, best_vehicle = cost, v
    if best_vehicle < 0:
        return limit, best_route, best_before
    r = 0
    while r < tally.num_routes and tours.routes[r].size:
        r += 1
    tally.num_routes = max(tally.num_routes, r + 1)
    touch(data, tours, r)
    tours.routes[r].vehicle = best_vehicle
    return limit, r, int(data.vehicles[best_vehicle].depot)


@inlined
def _cheapest_position(
    data: ProblemData, search: Search, r: int, customer: int, limit: float
) -> tuple[float, int]:
    tours, traits, place = search.tours, data.traits[0], data.places[customer]
    route, prices = tours.routes[r], tours.prices[0]
    vehicle = data.vehicles[route.vehicle]
    overload = max(route.weight + place.weight - vehicle.max_weight, 0.0)
    base = prices.overload * overload - penalty(prices, route)
    best = -1
    if base >= limit or (traits.has_rules and data.is_barred[route.vehicle, customer]):
        return limit, best
    tours.tally[0].work += 1 + route.size // 2
    before, after = wide(vehicle.depot), wide(route.first)
    for _ in range(route.size + 1):
        detour = data.distances[before, customer] + data.distances[customer, after]
        detour -= data.distances[before, after]
        cost = base + vehicle.distance_cost * detour
        if cost < limit:
            cost += prices.overrange * excess(route.distance + detour, vehicle.max_distance)
            if traits.has_rules:
                cost += prices.fault * _faults_with(data, route, (before, customer, after))
            if traits.has_times:
                there = data.durations[before, customer] * traits.pace
                onward = data.durations[customer, after] * traits.pace
                head = join(stored(tours.heads[before]), there, visit(place))
                cost += prices.overtime * overtime(
                    join(head, onward, stored(tours.tails[after])), vehicle
                )
                tours.tally[0].work += 1
            is_better = cost < limit and uniform(search.control[0]) > search.control[0].blink
            if is_better and _may_load(data, search, r, (before, customer, after)):
                limit, best = cost, before
        before, after = after, wide(tours.stops[after].after)
    return limit, best


@inlined
def _faults_with(data: ProblemData, route: Record, stops: tuple[int, int, int]) -> int:
    """The route's faults after this insertion."""
    (before, customer, after), legs, traits = stops, data.distances, data.traits[0]
    faults = (
        route.faults - (route.size < traits.min_stops) - (legs[before, after] >= traits.no_road)
    )
    faults += legs[before, customer] >= traits.no_road
    return int(faults + (legs[customer, after] >= traits.no_road))


@inlined
def _may_load(data: ProblemData, search: Search, r: int, stops: tuple[int, int, int]) -> bool:
    """Whether route r with this insertion is known to load, or its estimate is high enough."""
    before, customer, after = stops
    tours, control = search.tours, search.control[0]
    route, stop = tours.routes[r], tours.stops[customer]
    vehicle = data.vehicles[route.vehicle]
    if route.is_touched and route.keeps_load and stop.home_route == r:
        follows = before == vehicle.depot or tours.stops[before].home_rank < stop.home_rank
        precedes = after == vehicle.depot or tours.stops[after].home_rank > stop.home_rank
        if (follows and precedes) or not data.traits[0].is_lifo:
            return True
    bias = search.packer.biases[vehicle.floor]
    prior = prior_odds(bias, route.bulk + tours.bulks[customer], vehicle.area)
    if prior > _SURE_ODDS and search.customers[customer].absent_slot < 0 and not vehicle.has_axles:
        return True
    key = (
        route.key
        + link_key(data, vehicle, before, customer)
        + link_key(data, vehicle, customer, after)
    )
    index = find(
        search.packer.cache, key - link_key(data, vehicle, before, after) + vehicle.floor_key
    )
    tours.tally[0].work += 4
    estimate = prior if index < 0 else search.packer.cache.entries[index].estimate
    return bool(estimate >= control.min_estimate) or _may_be_mended(control, vehicle)


@inlined
def _may_be_mended(control: Record, vehicle: Record) -> bool:
    """A load that breaks an axle's limit may keep it with one stop more, so some are let by."""
    return bool(vehicle.has_axles and control.is_daring)


@inlined
def _cost_alone(data: ProblemData, search: Search, v: int, customer: int, limit: float) -> float:
    """The cost of a new route for one customer, or infinity if over `limit` or not loadable."""
    place, prices, traits = data.places[customer], search.tours.prices[0], data.traits[0]
    vehicle, cache = data.vehicles[v], search.packer.cache
    depot = vehicle.depot
    there, back = data.distances[depot, customer], data.distances[customer, depot]
    cost = vehicle.fixed_cost + vehicle.distance_cost * (there + back)
    # An idle vehicle that must drive already pays for all the stops that it lacks.
    faults = (0 if vehicle.is_required else traits.min_stops) - 1
    cost += prices.fault * (faults + int(there >= traits.no_road) + int(back >= traits.no_road))
    if cost >= limit or place.area > vehicle.area or data.is_barred[v, customer]:
        return math.inf
    key = link_key(data, vehicle, depot, customer) + link_key(data, vehicle, customer, depot)
    index = find(cache, key + vehicle.floor_key)
    is_hopeless = index >= 0 and not is_worth_trying(cache.entries[index], 0.0)
    if is_hopeless and not _may_be_mended(search.control[0], vehicle):
        return math.inf
    home = visit(data.places[depot])
    out = join(home, data.durations[depot, customer] * traits.pace, visit(place))
    trip = join(out, data.durations[customer, depot] * traits.pace, home)
    cost += prices.overtime * overtime(trip, vehicle)
    cost += prices.overload * max(place.weight - vehicle.max_weight, 0.0)
    return float(cost + prices.overrange * excess(there + back, vehicle.max_distance))
