"""Putting removed customers back, each where it costs least and will probably load."""

import math

from ...runtime.jit import inlined
from ...runtime.records import wide
from ...runtime.rng import uniform
from ..problem_data import ProblemData
from .insertion import cheapest_position, cheapest_vehicle
from .linked_routes import empty_slot, touch
from .route_totals import insert, rebuild
from .state import Search

# The orders of reinsertion have the weights 4, 4, 2 and 1 of Christiaens and Vanden Berghe, and 2
# for the tightest window. These are their running sums.
_RANDOM, _LARGEST, _FARTHEST, _NEAREST, _TIGHTEST = 4, 8, 10, 11, 13
_ANY_COST = 1e20  # but not the prohibitive price of a limit
_SIZE_NOISE = 0.2  # so that customers of similar size do not always go in the same order


@inlined
def recreate(data: ProblemData, search: Search, budget: float) -> bool:
    """Reinsert `lists.removed`. False if that adds more than `budget` to the cost."""
    control = search.control[0]
    if budget < 0 and data.traits[0].is_metric:
        return False
    _sort_removed(data, search)
    for k in range(control.num_removed):
        customer = wide(search.lists.removed[k])
        limit = absence = absence_cost(data, search, customer)
        # Some customers pay only together, so the first of them must be served at a loss.
        if k < control.num_lured and data.places[customer].prize < math.inf:
            limit = _ANY_COST
        # Where a detour can shorten a route, a later insertion may win the budget back.
        limit = min(limit, budget) if data.traits[0].is_metric else limit
        cost = _place(data, search, customer, limit)
        budget -= cost if cost < math.inf else absence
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
def _place(data: ProblemData, search: Search, customer: int, limit: float) -> float:
    """Insert the customer where it costs least, and return that cost; infinity if over `limit`."""
    tours, reach = search.tours, search.control[0].reach
    while True:
        cost, r, before = cheapest_position(data, search, customer, limit, reach)
        cost, v = cheapest_vehicle(data, search, customer, cost)
        if r >= 0 or v >= 0 or reach == 0 or not search.control[0].is_far_reaching:
            break
        reach = 0
    if r < 0 and v < 0:
        return math.inf
    r = r if v < 0 else empty_slot(tours)
    touch(data, tours, r)
    if v >= 0:
        rebuild(data, tours, r, v, search.lists.route[:0])
        before = wide(tours.routes[r].depot)
    insert(data, tours, r, before, customer)
    return cost
