"""Loading the routes of a change, once the change is known to be worth having."""

from ...runtime.jit import compiled, inlined
from ...runtime.records import wide
from ..packing.load_cache import add, fetch_load, find, note_use, store_load
from ..packing.load_estimate import LOWEST_ESTIMATE, first_estimate
from ..packing.packer import is_worth_trying, try_loading
from ..problem_data import ProblemData
from .linked_routes import is_broken, list_stops
from .state import Search

WORK_PER_ESTIMATE = 400_000
"""So much packing beyond its share of the work raises the least load estimate by one."""

_LEARNING_RATE = 0.04  # of the customers' bulks, slow enough that one odd route changes little
_DOUBT_SHARE = 0.4  # below 1, since a load that is found may serve a later change
_MAX_WORK = 20_000_000  # on one change, so that the search stays quick to stop


@compiled
def enter_route(data: ProblemData, search: Search, r: int, plan_cost: float) -> int:
    """The cache's entry for route r, made if need be and told of this use."""
    route, cache = search.tours.routes[r], search.packer.cache
    vehicle = data.vehicles[route.vehicle]
    stops = search.lists.route[: list_stops(search.tours, r, search.lists.route)]
    index = find(cache, route.key)
    if index < 0:
        index = add(cache, (route.key, route.set_key), wide(vehicle.floor), stops)
    entry = cache.entries[index]
    if entry.load_start < 0 and route.keeps_load:
        store_load(data, cache, entry, stops, search.tours.spots)
    elif entry.load_start < 0 and entry.effort == 0:
        entry.estimate, entry.prior = first_estimate(route.odds), route.odds
    if not is_broken(route):
        note_use(cache, entry, route, stops, plan_cost)
    search.tours.tally[0].work += 4 + route.size // 4
    return index


@inlined
def load_changes(data: ProblemData, search: Search, min_estimate: float, plan_cost: float) -> bool:
    """Load every touched route, the most doubtful first, or give up and return False."""
    tours, packer = search.tours, search.packer
    changes, entries = tours.changes[: tours.tally[0].num_changes], packer.cache.entries
    for k in range(len(changes)):
        r = wide(changes[k].route)
        changes[k].entry = enter_route(data, search, r, plan_cost) if tours.routes[r].size else -1

    started = packer.beam.task[0].work
    while True:
        worst, doubt = wide(-1), 0.0
        for k in range(len(changes)):
            e = wide(changes[k].entry)
            if e >= 0 and entries[e].load_start < 0:
                doubt -= max(LOWEST_ESTIMATE, min(0.0, entries[e].estimate))
                worst = e if worst < 0 or entries[e].estimate < entries[worst].estimate else worst
        if worst < 0:
            break
        entry, spent = entries[worst], packer.beam.task[0].work - started
        # The change needs all of its routes, so the doubts about the others count against this one.
        others = _DOUBT_SHARE * max(0.0, doubt + min(0.0, entry.estimate))
        least = min(0.0, min_estimate + spent / WORK_PER_ESTIMATE + others)
        if not is_worth_trying(entry, least) or spent > _MAX_WORK:
            return False
        try_loading(data, packer, tours.bulks, worst, _LEARNING_RATE)

    for k in range(len(changes)):
        route = tours.routes[changes[k].route]
        if route.size and not route.keeps_load:
            fetch_load(packer.cache, wide(changes[k].entry), wide(route.first), tours.spots)
    return True
