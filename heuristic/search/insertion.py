"""Where one customer costs least and will probably load."""

import math

from ...runtime.jit import inlined
from ...runtime.records import Record, wide
from ...runtime.rng import below, uniform
from ..legs import drive, length
from ..packing.load_cache import find, has_loaded
from ..packing.load_estimate import first_estimate, least_odds
from ..packing.packer import is_worth_trying
from ..packing.route_keys import key_change
from ..problem_data import ProblemData
from ..time_windows import excess, join, overtime, stored, visit
from .linked_routes import penalty
from .route_totals import stays_in_place
from .state import Search

_SURE_ODDS = 8  # log-odds of loading at which a look into the cache costs more than it saves
_SHORT_ROUTE = 8  # stops; a neighbour on a longer route offers only the positions beside it


@inlined
def cheapest_position(
    data: ProblemData, search: Search, customer: int, limit: float, reach: int
) -> tuple[float, int, int]:
    """The cost, route and preceding place of the best insertion under `limit`; else route -1.

    Beside the touched routes it looks at those of `reach` neighbours, or with 0 at all routes.
    """
    best_route = best_before = -1
    for k in range(_list_spans(data, search, customer, limit, reach)):
        span = search.lists.spans[k]
        limit, before = _cheapest_in_span(data, search, span, customer, limit)
        if before >= 0:
            best_route, best_before = wide(span.route), before
    return limit, best_route, best_before


@inlined
def _list_spans(data: ProblemData, search: Search, customer: int, limit: float, reach: int) -> int:
    """Most routes are full. They are sifted without branches, which would be hard to predict."""
    control, tours, spans = search.control[0], search.tours, search.lists.spans
    tally, place, cache = tours.tally[0], data.places[customer], search.packer.cache
    weight, area, bulk, key = place.weight, place.area, tours.bulks[customer], place.key
    least = -math.inf if control.is_daring else least_odds(control.min_estimate)
    most_overload = limit / tours.prices[0].overload if data.traits[0].is_metric else math.inf
    least_spare = -math.inf if weight < most_overload else weight - most_overload
    count, stamp, home = 0, control.stamp + 1, tours.stops[customer].home_route
    control.stamp = stamp

    def may_take(route: Record, is_home: bool) -> bool:
        is_likely = (route.odds - route.steepness * bulk >= least) | is_home
        has_room = (
            (route.size > 0) & (route.spare_area >= area) & (route.spare_weight >= least_spare)
        )
        return bool(has_room & (is_likely | has_loaded(cache, route.set_key + key)))

    # The touched routes have room and are near, so they go first and set a low limit early.
    for k in range(tally.num_changes):
        r = tours.changes[k].route
        spans[count].route, spans[count].beside = r, -1
        count += may_take(tours.routes[r], r == home)
    for r in range(0 if reach else tally.num_routes):
        spans[count].route, spans[count].beside = r, -1
        count += may_take(tours.routes[r], False) & (not tours.routes[r].is_touched)
    for k in range(reach):
        neighbour = data.neighbours[customer, k]
        r = tours.stops[neighbour].route
        route = tours.routes[r if r >= 0 else len(tours.routes) - 1]
        is_long = route.size > _SHORT_ROUTE
        spans[count].route, spans[count].beside = r, neighbour if is_long else -1
        is_new = (is_long | (route.visited != stamp)) & (not route.is_touched)
        route.visited = stamp
        count += may_take(route, False) & is_new
    tally.work += 6 + (reach if reach else tally.num_routes) // 4
    return count


@inlined
def _cheapest_in_span(
    data: ProblemData, search: Search, span: Record, customer: int, limit: float
) -> tuple[float, int]:
    tours, traits, place, legs = search.tours, data.traits[0], data.places[customer], data.legs
    r, best = wide(span.route), -1
    route, prices = tours.routes[r], tours.prices[0]
    vehicle = data.vehicles[route.vehicle]
    base = prices.overload * max(place.weight - route.spare_weight, 0.0) - penalty(prices, route)
    if base >= limit or (traits.has_rules and data.is_barred[route.vehicle, customer]):
        return limit, best
    before, after, count = wide(route.depot), wide(route.first), route.size + 1
    if span.beside >= 0:
        before, after, count = wide(tours.stops[span.beside].before), wide(span.beside), 2
    tours.tally[0].work += 2 + count // 3
    saved = route.outward if before == route.depot else tours.stops[before].onward
    there, rate, is_symmetric = (
        length(legs, before, customer),
        vehicle.distance_cost,
        legs.metric[0].is_symmetric,
    )
    for _ in range(count):
        onward = length(legs, customer, after)
        detour = there + onward - saved
        cost = base + rate * detour
        if cost < limit:
            cost += prices.overrange * excess(route.distance + detour, vehicle.max_distance)
            if traits.has_rules:
                cost += prices.fault * _faults_with(data, route, (there, onward, saved))
            if traits.has_times:
                head = join(
                    stored(tours.heads[before]), drive(legs, before, customer, there), visit(place)
                )
                whole = join(head, drive(legs, customer, after, onward), stored(tours.tails[after]))
                cost += prices.overtime * overtime(whole, vehicle)
                tours.tally[0].work += 1
            is_better = cost < limit and uniform(search.control[0]) > search.control[0].blink
            if is_better and _may_load(data, search, r, (before, customer, after)):
                limit, best = cost, before
        there = onward if is_symmetric else length(legs, after, customer)
        before, after, saved = after, wide(tours.stops[after].after), tours.stops[after].onward
    return limit, best


@inlined
def _faults_with(data: ProblemData, route: Record, legs: tuple[float, float, float]) -> int:
    """The route's faults after the first two legs have replaced the third."""
    (there, onward, saved), no_road = legs, data.legs.metric[0].no_road
    faults = route.faults - (route.size < data.traits[0].min_stops) - (saved >= no_road)
    return int(faults + (there >= no_road) + (onward >= no_road))


@inlined
def _may_load(data: ProblemData, search: Search, r: int, stops: tuple[int, int, int]) -> bool:
    """Whether route r with this insertion is known to load, or its estimate is high enough."""
    before, customer, after = stops
    tours, control, cache = search.tours, search.control[0], search.packer.cache
    route = tours.routes[r]
    vehicle = data.vehicles[route.vehicle]
    prior = route.odds - route.steepness * tours.bulks[customer]
    is_sure = (prior > _SURE_ODDS) & (search.customers[customer].absent_slot < 0)
    if is_sure & (not vehicle.has_axles) | stays_in_place(data, tours, r, stops):
        return True
    index = find(cache, route.key + key_change(data, vehicle, before, customer, after))
    tours.tally[0].work += 2
    estimate = first_estimate(prior) if index < 0 else cache.entries[index].estimate
    return bool(estimate >= control.min_estimate) or _may_be_mended(control, vehicle)


@inlined
def _may_be_mended(control: Record, vehicle: Record) -> bool:
    """A load that breaks an axle's limit may keep it with one stop more, so some are let by."""
    return bool(vehicle.has_axles and control.is_daring)


@inlined
def cheapest_vehicle(
    data: ProblemData, search: Search, customer: int, limit: float
) -> tuple[float, int]:
    """The cost and vehicle type of the best new route under `limit`; else type -1."""
    control, best, count = search.control[0], -1, len(data.vehicles)
    if data.traits[0].is_metric and data.places[customer].least_alone >= limit:
        return limit, best
    v = below(control, count)
    for k in range(count):
        v = v + 1 if v + 1 < count else 0
        if search.tours.spare[v] > 0:
            cost = _cost_alone(data, search, v, customer, limit)
            if cost < limit and (k == 0 or uniform(control) > 2 * control.blink):
                limit, best = cost, v
    search.tours.tally[0].work += count
    return limit, best


@inlined
def _cost_alone(data: ProblemData, search: Search, v: int, customer: int, limit: float) -> float:
    """The cost of a new route for one customer, or infinity if over `limit` or not loadable."""
    place, prices, legs = data.places[customer], search.tours.prices[0], data.legs
    vehicle, cache, no_road = data.vehicles[v], search.packer.cache, legs.metric[0].no_road
    depot = wide(vehicle.depot)
    there, back = length(legs, depot, customer), length(legs, customer, depot)
    cost = vehicle.fixed_cost + vehicle.distance_cost * (there + back)
    # An idle vehicle that must drive already pays for all the stops that it lacks.
    faults = (0 if vehicle.is_required else data.traits[0].min_stops) - 1
    cost += prices.fault * (faults + int(there >= no_road) + int(back >= no_road))
    if cost >= limit or place.area > vehicle.area or data.is_barred[v, customer]:
        return math.inf
    index = find(cache, vehicle.floor_key + key_change(data, vehicle, depot, customer, depot))
    is_hopeless = index >= 0 and not is_worth_trying(cache.entries[index], 0.0)
    if is_hopeless and not _may_be_mended(search.control[0], vehicle):
        return math.inf
    home = visit(data.places[depot])
    out = join(home, drive(legs, depot, customer, there), visit(place))
    trip = join(out, drive(legs, customer, depot, back), home)
    cost += prices.overtime * overtime(trip, vehicle)
    cost += prices.overload * max(place.weight - vehicle.max_weight, 0.0)
    return float(cost + prices.overrange * excess(there + back, vehicle.max_distance))
