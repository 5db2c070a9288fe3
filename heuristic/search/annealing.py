"""The swarm's local step: ruin and recreate under simulated annealing.

A move is built using only the load estimate. The packer runs for a move that would be accepted, so
nearly all of its time goes into routes that matter.
"""

import math

from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, wide
from ...runtime.rng import uniform
from ..packing.load_cache import is_full
from ..packing.load_estimate import LOWEST_ESTIMATE
from ..problem_data import ProblemData
from .linked_routes import close_change, count_idle, is_broken, penalty, rebuild
from .load_check import enter_route, load_changes
from .recreate import absence_cost, recreate
from .ruin import ruin
from .state import Search

_ADJUST_EVERY = 64  # iterations between adjustments, each of which scans all routes
_SETTLING_TRIES = 5  # to insert a customer of the first plan, each asking for a surer load
# The chance to pass over an insertion position. Christiaens and Vanden Berghe use 1%; some
# iterations blink far more, since the best position is often one that does not load.
_BLINK, _WIDE_BLINK, _USUAL_BLINK_SHARE = 0.01, 0.2, 0.9
_DARING_EVERY = 4  # iterations
_PRICE_STEP = 0.04  # by which the logarithm of a penalty price moves at each adjustment
_MOST_ABSENCE_LEGS = 1e4  # the cap of an absent customer's worth
# The floor of the load estimate moves by this step per unit of surplus packing work; the surplus
# is capped so that one hard floor cannot swing it.
_FLOOR_STEP, _MOST_SURPLUS = 0.15, 4.0
_PACKING_SHARE = 0.3  # of the work
_BROKEN_SHARE = 0.3  # of the iterations in which some route may pass a given limit
_ESTIMATE_SPREAD = 3.0  # between the boldest and the most careful iterations
_RECORD_ALLOWANCE = 1.5  # a change that would make a new best plan is packed this much harder


@kernel
def anneal(data: ProblemData, search: Search, work: int) -> bool:
    """Search for about `work`. False if the cache must first make room."""
    control, tally, task = search.control[0], search.tours.tally[0], search.packer.beam.task[0]
    deadline = tally.work + task.work + work
    tries = 0
    while tally.work + task.work < deadline:
        if is_full(data, search.packer.cache):
            return False
        if control.num_unsettled:
            customer = search.lists.absent[control.num_unsettled - 1]
            search.lists.removed[0], control.num_removed = customer, 1
            control.min_estimate, control.blink, threshold = 2.0 * tries - 1, 0.0, math.inf
            control.is_daring = False
        else:
            ruin(data, search)
            control.min_estimate = control.estimate_floor + _ESTIMATE_SPREAD * uniform(control)
            control.blink = _BLINK if uniform(control) < _USUAL_BLINK_SHARE else _WIDE_BLINK
            control.is_daring = control.iterations % _DARING_EVERY == 0
            threshold = -control.temperature * math.log(uniform(control))

        is_accepted = _complete_change(data, search, threshold)

        if control.num_unsettled:
            tries = 0 if is_accepted or tries == _SETTLING_TRIES else tries + 1
            control.num_unsettled -= tries == 0
            if control.num_unsettled == 0:
                break
        else:
            _adjust(data, search)
            if is_accepted:
                _note_best(search)
    _note_best(search)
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
        change, route = tours.changes[k], tours.routes[tours.changes[k].route]
        budget += change.cost + change.penalty - route.cost - penalty(prices, route)
    for customer in removed:
        if search.customers[customer].absent_slot >= 0 or search.customers[customer].is_left_out:
            budget += absence_cost(data, search, wide(customer))
            tours.stops[customer].home_route = -1

    is_accepted = recreate(data, search, budget)
    if is_accepted:
        cost, is_whole = tally.cost, tally.num_absent == 0
        for k in range(tally.num_changes):
            cost += tours.routes[tours.changes[k].route].cost - tours.changes[k].cost
        for customer in removed:
            prize, is_absent = data.places[customer].prize, tours.stops[customer].route < 0
            if prize < math.inf:
                cost += prize * (int(is_absent) - int(search.customers[customer].is_left_out))
            else:
                is_whole &= not is_absent
        is_record = cost < control.best_cost - 1e-9 and tally.num_broken == 0
        min_estimate = min(control.min_estimate, 0.0) - _RECORD_ALLOWANCE * is_record
        is_accepted = load_changes(data, search, min_estimate, cost if is_whole else math.inf)
    for customer in removed:
        if is_accepted:
            _update_absence(data, search, customer)
        else:
            tours.stops[customer].route = -1
    close_change(data, tours, is_accepted)
    return is_accepted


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
    if control.iterations % _ADJUST_EVERY:
        return
    overload = overtime = overrange = False
    has_fault = tally.num_idle > 0
    for r in range(tally.num_routes if tally.num_broken else 0):
        route = tours.routes[r]
        overload |= route.overload > 0
        overtime |= route.overtime > 0
        overrange |= route.overrange > 0
        has_fault |= route.faults > 0
    least = search.least_prices[0]
    prices.overload = _steered(prices.overload, least.overload, overload)
    prices.overtime = _steered(prices.overtime, least.overtime, overtime)
    prices.overrange = _steered(prices.overrange, least.overrange, overrange)
    prices.fault = _steered(prices.fault, least.fault, has_fault)
    # Whoever stays out grows dearer, so that in the end somebody easier to place is left out.
    for k in range(tally.num_absent):
        state = search.customers[search.lists.absent[k]]
        state.worth = min(
            control.absence_step * state.worth, _MOST_ABSENCE_LEGS * data.traits[0].typical_leg
        )

    packing = search.packer.beam.task[0].work - control.packing_mark
    routing = tally.work - control.routing_mark
    control.packing_mark += packing
    control.routing_mark += routing
    surplus = (packing - _PACKING_SHARE * (packing + routing)) / routing
    control.estimate_floor = max(
        LOWEST_ESTIMATE,
        min(0.0, control.estimate_floor + _FLOOR_STEP * min(surplus, _MOST_SURPLUS)),
    )


@inlined
def _steered(price: float, least: float, is_passed: bool) -> float:
    """A price that settles where the limit is passed for a set share of the time."""
    return max(
        least, min(1e15 * least, price * math.exp(_PRICE_STEP * (is_passed - _BROKEN_SHARE)))
    )


@compiled
def _note_best(search: Search) -> None:
    """Keep the plan if it breaks no limit and serves more customers, or as many for less."""
    control, tours = search.control[0], search.tours
    tally = tours.tally[0]
    rank = (tally.num_absent, tally.cost + 1e-9)
    if tally.num_broken + tally.num_idle == 0 and rank < (control.best_absent, control.best_cost):
        control.best_absent, control.best_cost = tally.num_absent, tally.cost
        write_columns(search, search.best.columns)
        for p in range(len(tours.spots)):
            search.best.spots[p] = tours.spots[p]
        tally.work += (len(tours.spots) + len(tours.stops)) // 8


@kernel
def write_columns(search: Search, columns: Array) -> None:
    """Write the current plan as one column per place."""
    tours = search.tours
    for c in range(len(columns)):
        columns[c].route = -1
    for r in range(tours.tally[0].num_routes):
        route = tours.routes[r]
        here = route.first
        for rank in range(route.size):
            column = columns[here]
            column.vehicle, column.route, column.rank = route.vehicle, r, rank
            here = tours.stops[here].after


@kernel
def install_routes(
    data: ProblemData, search: Search, vehicles: Array, ends: Array, stops: Array
) -> None:
    """Fill an empty plan with routes whose loads are already in `tours.spots`."""
    tours = search.tours
    tally = tours.tally[0]
    for r in range(len(vehicles)):
        rebuild(data, tours, r, vehicles[r], stops[ends[r] : ends[r + 1]])
        tally.num_routes += 1
        tally.cost += tours.routes[r].cost
        tally.num_broken += is_broken(tours.routes[r])
        tours.routes[r].keeps_load = True
        if not is_full(data, search.packer.cache):
            enter_route(data, search, r, math.inf)
    tally.num_idle = count_idle(data, tours)
    _note_best(search)
