"""A route's length, load, times and keys: computed afresh, or updated for one stop more."""

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, wide
from ..legs import drive, length
from ..packing.load_estimate import STEEPNESS, prior_odds
from ..packing.route_keys import key_change, link_key
from ..problem_data import ProblemData
from ..time_windows import excess, join, overtime, store, stored, visit
from .linked_routes import LinkedRoutes, link


@inlined
def stays_in_place(
    data: ProblemData, tours: LinkedRoutes, r: int, stops: tuple[int, int, int]
) -> bool:
    """Whether route r keeps its load with the middle one of these stops put back between them."""
    before, customer, after = stops
    route, stop = tours.routes[r], tours.stops[customer]
    follows = (before == route.depot) | (tours.stops[before].home_rank < stop.home_rank)
    precedes = (after == route.depot) | (tours.stops[after].home_rank > stop.home_rank)
    is_home = route.is_touched & route.keeps_load & (stop.home_route == r)
    return bool(is_home & (follows & precedes | (not data.traits[0].is_lifo)))


@compiled
def refresh(data: ProblemData, tours: LinkedRoutes, r: int) -> None:
    """Recompute the totals of route r from its stops."""
    route, is_lifo = tours.routes[r], data.traits[0].is_lifo
    vehicle = data.vehicles[route.vehicle]
    distance = weight = area = bulk = 0.0
    key, set_key, rank = vehicle.floor_key, vehicle.floor_key, -1
    keeps_load = route.home_floor == vehicle.floor and not vehicle.has_axles
    last, here = wide(route.depot), wide(route.first)
    for _ in range(route.size):
        stop, place, leg = tours.stops[here], data.places[here], length(data.legs, last, here)
        tours.stops[last].onward, distance = leg, distance + leg
        weight, area, bulk = weight + place.weight, area + place.area, bulk + tours.bulks[here]
        key, set_key = key + link_key(data, vehicle, last, here), set_key + place.key
        keeps_load &= (stop.home_route == r) & ((stop.home_rank > rank) | (not is_lifo))
        last, here, rank = here, wide(stop.after), stop.home_rank
    tours.stops[last].onward = leg = length(data.legs, last, here)
    route.outward, route.distance = tours.stops[here].onward, distance + leg
    route.key, route.set_key = key + link_key(data, vehicle, last, here), set_key
    route.weight, route.spare_area, route.keeps_load = weight, vehicle.area - area, keeps_load
    route.odds = prior_odds(tours.biases[vehicle.floor], bulk, vehicle.area)
    route.steepness = STEEPNESS / vehicle.area
    tours.tally[0].work += 2 + route.size // 2
    _conclude(data, tours, route, wide(route.first), last)


@inlined
def insert(data: ProblemData, tours: LinkedRoutes, r: int, before: int, customer: int) -> None:
    """Put a customer on the touched route r after the place `before`."""
    route, stop, place = tours.routes[r], tours.stops[customer], data.places[customer]
    link(tours, r, before, customer)
    after, previous = wide(stop.after), tours.stops[before]
    there, stop.onward = length(data.legs, before, customer), length(data.legs, customer, after)
    is_first = before == route.depot
    route.distance += there + stop.onward - (route.outward if is_first else previous.onward)
    route.outward, previous.onward = there if is_first else route.outward, there
    route.keeps_load = stays_in_place(data, tours, r, (before, customer, after))
    route.key += key_change(data, data.vehicles[route.vehicle], before, customer, after)
    route.set_key += place.key
    route.weight, route.spare_area = route.weight + place.weight, route.spare_area - place.area
    route.odds -= route.steepness * tours.bulks[customer]
    _conclude(data, tours, route, customer, customer)


@inlined
def _conclude(data: ProblemData, tours: LinkedRoutes, route: Record, first: int, last: int) -> None:
    """What follows from the sums, where the stops from `first` to `last` are new."""
    vehicle, traits = data.vehicles[route.vehicle], data.traits[0]
    route.cost = vehicle.distance_cost * route.distance + vehicle.fixed_cost * (route.size > 0)
    route.spare_weight = vehicle.max_weight - route.weight
    route.overload = max(-route.spare_weight, 0.0)
    route.overrange, route.overtime = excess(route.distance, vehicle.max_distance), 0.0
    route.faults = _count_faults(data, tours, route) if traits.has_rules and route.size else 0
    if traits.has_times and route.size:
        _time(data, tours, route, first, last)


@compiled
def _time(data: ProblemData, tours: LinkedRoutes, route: Record, first: int, last: int) -> None:
    """Renew the heads from `first` on, and the tails from `last` back."""
    depot, before, here = wide(route.depot), wide(tours.stops[first].before), first
    tours.stops[depot].onward, head, count = route.outward, stored(tours.heads[before]), 0
    while here != depot:
        minutes = drive(data.legs, before, here, tours.stops[before].onward)
        head = join(head, minutes, visit(data.places[here]))
        store(tours.heads[here], head)
        before, here, count = here, wide(tours.stops[here].after), count + 1
    here, after = last, wide(tours.stops[last].after)
    tail = stored(tours.tails[after])
    while True:
        minutes = drive(data.legs, here, after, tours.stops[here].onward)
        tail = join(visit(data.places[here]), minutes, tail)
        if here == depot:
            break
        store(tours.tails[here], tail)
        here, after, count = wide(tours.stops[here].before), here, count + 1
    route.overtime = overtime(tail, data.vehicles[route.vehicle])
    tours.tally[0].work += 2 + count // 2


@compiled
def _count_faults(data: ProblemData, tours: LinkedRoutes, route: Record) -> int:
    no_road, here = data.legs.metric[0].no_road, route.first
    faults = max(0, data.traits[0].min_stops - route.size) + (route.outward >= no_road)
    for _ in range(route.size):
        faults += data.is_barred[route.vehicle, here]
        faults += tours.stops[here].onward >= no_road
        here = tours.stops[here].after
    return int(faults)


@compiled
def rebuild(data: ProblemData, tours: LinkedRoutes, r: int, vehicle: int, stops: Array) -> None:
    """Make route r drive these stops, which must be on no other route."""
    route = tours.routes[r]
    tours.spare[route.vehicle] += route.size > 0
    before = wide(data.vehicles[vehicle].depot)
    route.vehicle, route.depot, route.first, route.size = vehicle, before, before, 0
    for customer in stops:
        link(tours, r, before, wide(customer))
        before = wide(customer)
    refresh(data, tours, r)
