"""New routes for the pool: small changes to known routes that the LP's prices say would pay.

Well-filled routes that still load are rare, and the route search finds one only together with a
plan around it. Here they are looked for one at a time, which is far cheaper.
"""

import math
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import inlined, kernel
from ...runtime.records import Array, Record, record, wide
from ..legs import drive, length
from ..packing.load_cache import add, find, is_full
from ..packing.load_estimate import first_estimate, prior_odds
from ..packing.packer import try_loading
from ..packing.route_keys import key_change, link_key
from ..problem_data import ProblemData
from ..search.state import Search
from ..time_windows import excess, join, overtime, visit

_MOST_LOG_GAIN = 3  # a route seldom gains over e**3 margins, so less likely ones are not looked at
_PATIENCE = 8

TERMS = record(
    margin="f8",  # the largest reduced cost that is of interest
    least="f8",  # the least sum of estimate and the logarithm of the gain for which to try loading
    cost="f8",  # of the best plan
)


@bundle
class Duals(NamedTuple):
    """What the LP pays for serving each customer, and charges for each vehicle type."""

    terms: Array
    customers: Array
    prizes: Array  # by place
    fees: Array


@kernel
def vary_routes(data: ProblemData, search: Search, duals: Duals, parents: Array, work: int) -> int:
    """Try each parent with one stop dropped, added, moved or replaced; count those done."""
    cache, task, tally = search.packer.cache, search.packer.beam.task[0], search.tours.tally[0]
    before = task.work + tally.work
    for k in range(len(parents)):
        parent = cache.entries[parents[k]]
        for dropped in range(-1, parent.size if parent.size > 1 else 0):
            # The next call starts a broken-off parent anew, so the first gets more time.
            if task.work + tally.work - before > work * (1 if k else _PATIENCE):
                return k
            size = 0
            for rank in range(parent.size):
                search.lists.removed[size] = cache.stops[parent.start + rank]
                size += rank != dropped
            _extend(data, search, duals, wide(parent.vehicle), search.lists.removed[:size])
    return len(parents)


@inlined
def _extend(data: ProblemData, search: Search, duals: Duals, v: int, stops: Array) -> None:
    """Consider these stops as they are, and with any one customer more at any position."""
    vehicle, terms, bulks = data.vehicles[v], duals.terms[0], search.tours.bulks
    depot, bias = wide(vehicle.depot), search.packer.biases[vehicle.floor]
    reduced, rate = vehicle.fixed_cost - duals.fees[v], vehicle.distance_cost
    weight, area, bulk, key, last = 0.0, 0.0, 0.0, vehicle.floor_key, depot
    for rank in range(len(stops) + 1):
        here = wide(stops[rank]) if rank < len(stops) else depot
        reduced += rate * length(data.legs, last, here) - duals.prizes[here]
        weight, area = weight + data.places[here].weight, area + data.places[here].area
        bulk, key, last = bulk + bulks[here], key + link_key(data, vehicle, last, here), here
    search.tours.tally[0].work += 10 + len(duals.customers) // 2

    for k in range(-1, len(duals.customers)):
        customer = wide(duals.customers[k]) if k >= 0 else depot
        place = data.places[customer]
        prior = prior_odds(bias, bulk + bulks[customer], vehicle.area)
        is_too_much = weight + place.weight > vehicle.max_weight or area + place.area > vehicle.area
        if is_too_much or prior < terms.least - _MOST_LOG_GAIN or _holds(stops, customer):
            continue
        before = depot
        for rank in range(len(stops) + 1 if k >= 0 else 1):
            after = wide(stops[rank]) if rank < len(stops) else depot
            detour = length(data.legs, before, customer) + length(data.legs, customer, after)
            detour -= length(data.legs, before, after)
            gain = terms.margin - reduced - rate * detour + duals.prizes[customer]
            if gain > 0:
                least = terms.least - math.log(gain / terms.margin)
                new_key = (
                    key + key_change(data, vehicle, before, customer, after) if k >= 0 else key
                )
                size = _spell_out(stops, rank, customer if k >= 0 else -1, search.lists.route)
                _consider(data, search, terms, (v, size, new_key), (prior, least))
            before = after


@inlined
def _holds(stops: Array, customer: int) -> bool:
    is_held = False
    for stop in stops:
        is_held |= stop == customer
    return is_held


@inlined
def _spell_out(stops: Array, rank: int, customer: int, into: Array) -> int:
    """Write the stops with the customer, unless it is -1, at that rank. Returns their number."""
    into[rank] = customer
    for k in range(len(stops)):
        into[k + (customer >= 0 and k >= rank)] = stops[k]
    return len(stops) + (customer >= 0)


@inlined
def _consider(
    data: ProblemData,
    search: Search,
    terms: Record,
    route: tuple[int, int, np.uint64],
    odds: tuple[float, float],
) -> None:
    """Enter the route in `lists.route` if it keeps all limits; pack it while that may pay."""
    (v, size, key), (prior, least) = route, odds
    cache, vehicle, stops = search.packer.cache, data.vehicles[v], search.lists.route[:size]
    search.tours.tally[0].work += 8
    index = find(cache, key)
    if (index < 0 and min(first_estimate(prior), 0.0) < least) or is_full(data, cache):
        return
    if index < 0:
        cost = _cost_within_limits(data, v, stops)
        if cost == math.inf:
            return
        set_key = vehicle.floor_key
        for stop in stops:
            set_key += data.places[stop].key
        index = add(cache, (key, set_key), wide(vehicle.floor), stops)
        entry = cache.entries[index]
        entry.vehicle, entry.cost, entry.plan_cost = v, cost, terms.cost
        entry.estimate, entry.prior = first_estimate(prior), prior
    entry = cache.entries[index]
    while entry.load_start < 0 and entry.estimate >= least:
        try_loading(data, search.packer, search.tours.bulks, index, 0.0)


@inlined
def _cost_within_limits(data: ProblemData, v: int, stops: Array) -> float:
    vehicle, traits = data.vehicles[v], data.traits[0]
    last, has_fault = wide(vehicle.depot), len(stops) < traits.min_stops
    distance, stretch = 0.0, visit(data.places[last])
    for rank in range(len(stops) + 1):
        here = wide(stops[rank]) if rank < len(stops) else wide(vehicle.depot)
        leg = length(data.legs, last, here)
        distance += leg
        has_fault |= data.is_barred[v, here] or leg >= data.legs.metric[0].no_road
        stretch = join(stretch, drive(data.legs, last, here, leg), visit(data.places[here]))
        last = here
    if has_fault or overtime(stretch, vehicle) + excess(distance, vehicle.max_distance):
        return math.inf
    return float(vehicle.fixed_cost + vehicle.distance_cost * distance)
