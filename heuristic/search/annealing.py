"""The swarm's local step: ruin and recreate under simulated annealing.

A move is built using only the load estimate. The packer runs for a move that would be accepted, so
nearly all of its time goes into routes that matter.
"""

import math

from ...runtime.jit import inlined, kernel
from ...runtime.records import wide
from ...runtime.rng import uniform
from ..packing.load_cache import is_full
from ..packing.load_estimate import LOWEST_ESTIMATE
from ..problem_data import ProblemData
from .best_plan import mark_stale, note_best
from .linked_routes import close_change, count_idle, penalty
from .load_check import WORK_PER_ESTIMATE, load_changes
from .recreate import absence_cost, recreate
from .ruin import ruin
from .state import Search

_ADJUST_EVERY = 64  # iterations between adjustments of the prices
_SETTLING_TRIES = 5  # to insert a customer of the first plan, each asking for a surer load
# The chance to pass over an insertion position. Christiaens and Vanden Berghe use 1%; some
# iterations blink far more, since the best position is often one that does not load.
_BLINK, _WIDE_BLINK = 0.01, 0.2
_DARING_EVERY = 4  # iterations
_PRICE_STEP = 0.04  # by which the logarithm of a penalty price moves at each adjustment
_MOST_ABSENCE_LEGS = 1e4  # the cap of an absent customer's worth
_BROKEN_SHARE = 0.3  # of the iterations in which some route may pass a given limit
_BOLDEST, _MOST_CAREFUL = -1.0, 4.0  # what iterations ask of a route, beyond the floor
# A change that is worth keeping is packed this much harder, and one to a new best plan more so.
_ALLOWANCE, _RECORD_ALLOWANCE = 0.8, 1.4
_MOST_REPLAYS = 4


@kernel
def anneal(data: ProblemData, search: Search, work: int) -> bool:
    """Search for about `work`. False if the cache must first make room."""
    control, tally, task = search.control[0], search.tours.tally[0], search.packer.beam.task[0]
    deadline = tally.work + task.work + work
    tries = replays = 0
    while tally.work + task.work < deadline:
        if is_full(data, search.packer.cache):
            return False
        random, packed = control.random, task.work
        if control.num_unsettled:
            customer = search.lists.absent[control.num_unsettled - 1]
            search.lists.removed[0], control.num_removed = customer, 1
            control.min_estimate, control.blink, threshold = 2.0 * tries - 1, 0.0, math.inf
            control.is_daring, control.is_far_reaching = False, True
        else:
            ruin(data, search)
            lead = (_MOST_CAREFUL - _BOLDEST) * uniform(control) + _BOLDEST
            control.min_estimate = control.estimate_floor + lead
            control.blink = _WIDE_BLINK if uniform(control) < control.wide_blink_share else _BLINK
            control.is_daring = data.traits[0].has_axles and control.iterations % _DARING_EVERY == 0
            threshold = -control.temperature * math.log(uniform(control))

        is_accepted = _complete_change(data, search, threshold)

        if control.num_unsettled:
            tries = 0 if is_accepted or tries == _SETTLING_TRIES else tries + 1
            control.num_unsettled -= tries == 0
            if control.num_unsettled == 0:
                break
        elif not is_accepted and task.work > packed and replays < _MOST_REPLAYS:
            # The move was worth making, but a load failed. The same draws now lead around it.
            control.random, replays = random, replays + 1
        else:
            replays = 0
            _adjust(data, search)
            if is_accepted:
                note_best(data, search)
    note_best(data, search)
    return True


@inlined
def _complete_change(data: ProblemData, search: Search, threshold: float) -> bool:
    """Recreate, and keep the change if it costs under `threshold` more and all its routes load."""
    control, tours = search.control[0], search.tours
    tally, removed = tours.tally[0], search.lists.removed[: control.num_removed]
    tally.work += 20
    prices = tours.prices[0]
    newly_idle = count_idle(data, tours) - tally.num_idle
    budget = threshold - prices.fault * data.traits[0].min_stops * newly_idle
    for k in range(tally.num_changes):
        old, route = tours.saved.routes[k], tours.routes[tours.changes[k].route]
        budget += old.cost + penalty(prices, old) - route.cost - penalty(prices, route)
    for customer in removed:
        if search.customers[customer].absent_slot >= 0 or search.customers[customer].is_left_out:
            budget += absence_cost(data, search, wide(customer))
            tours.stops[customer].home_route = -1

    is_accepted = recreate(data, search, budget)
    if is_accepted:
        cost, num_absent = _outcome(data, search)
        is_cheaper = num_absent == control.best_absent and cost < control.best_cost - 1e-9
        is_record = (is_cheaper or num_absent < control.best_absent) and tally.num_broken == 0
        least = min(max(control.min_estimate, control.estimate_floor) - _ALLOWANCE, 0.0)
        if is_record and threshold < math.inf:
            least = min(least, control.estimate_floor) - _RECORD_ALLOWANCE
        is_accepted = load_changes(data, search, least, math.inf if num_absent else cost)
    for customer in removed:
        if is_accepted:
            _update_absence(data, search, wide(customer))
        else:
            tours.stops[customer].route = -1
    if is_accepted:
        mark_stale(search, tours.saved.places[: tally.num_saved])
        mark_stale(search, removed)
    close_change(data, tours, is_accepted)
    return is_accepted


@inlined
def _outcome(data: ProblemData, search: Search) -> tuple[float, int]:
    """The plan's cost and its absent customers, should the change be kept."""
    tours = search.tours
    tally = tours.tally[0]
    cost, num_absent = tally.cost, tally.num_absent
    for k in range(tally.num_changes):
        cost += tours.routes[tours.changes[k].route].cost - tours.saved.routes[k].cost
    for customer in search.lists.removed[: search.control[0].num_removed]:
        prize, state = data.places[customer].prize, search.customers[customer]
        is_absent = int(tours.stops[customer].route < 0)
        if prize < math.inf:
            cost += prize * (is_absent - int(state.is_left_out))
        else:
            num_absent += is_absent - int(state.absent_slot >= 0)
    return cost, num_absent


@inlined
def _update_absence(data: ProblemData, search: Search, customer: int) -> None:
    tally, state, absent = search.tours.tally[0], search.customers[customer], search.lists.absent
    is_absent = search.tours.stops[customer].route < 0
    if data.places[customer].prize < math.inf:
        tally.cost += data.places[customer].prize * (int(is_absent) - int(state.is_left_out))
        state.is_left_out = is_absent
    elif is_absent and state.absent_slot < 0:
        state.absent_slot, absent[tally.num_absent] = tally.num_absent, customer
        tally.num_absent += 1
    elif not is_absent and state.absent_slot >= 0:
        tally.num_absent -= 1
        last = absent[tally.num_absent]
        absent[state.absent_slot], search.customers[last].absent_slot = last, state.absent_slot
        state.absent_slot = -1


@inlined
def _adjust(data: ProblemData, search: Search) -> None:
    """Steer the prices of broken limits, and the share of the work that goes into packing."""
    control, tours = search.control[0], search.tours
    tally, prices = tours.tally[0], tours.prices[0]
    control.iterations += 1
    packing = search.packer.beam.task[0].work - control.packing_mark
    routing = tally.work - control.routing_mark
    control.packing_mark += packing
    control.routing_mark += routing
    surplus = packing - control.packing_share * (packing + routing)
    floor = control.estimate_floor + surplus / WORK_PER_ESTIMATE
    control.estimate_floor = max(LOWEST_ESTIMATE, min(0.0, floor))
    if control.iterations % _ADJUST_EVERY:
        return
    least, breaches = search.least_prices[0], tally.breaches
    prices.overload = _steered(prices.overload, least.overload, breaches[0] > 0)
    prices.overtime = _steered(prices.overtime, least.overtime, breaches[1] > 0)
    prices.overrange = _steered(prices.overrange, least.overrange, breaches[2] > 0)
    prices.fault = _steered(prices.fault, least.fault, breaches[3] + tally.num_idle > 0)
    # Whoever stays out grows dearer, so that in the end somebody easier to place is left out.
    for k in range(tally.num_absent):
        state = search.customers[search.lists.absent[k]]
        state.worth = min(
            control.absence_step * state.worth, _MOST_ABSENCE_LEGS * data.traits[0].typical_leg
        )


@inlined
def _steered(price: float, least: float, is_passed: bool) -> float:
    """A price that settles where the limit is passed for a set share of the time."""
    return max(
        least, min(1e15 * least, price * math.exp(_PRICE_STEP * (is_passed - _BROKEN_SHARE)))
    )
