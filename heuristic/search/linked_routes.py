"""The plan that one thread works on: routes as linked lists, with a log to undo one change."""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, record
from ..goods import SPOT
from ..problem_data import ProblemData
from ..time_windows import STRETCH

STOP = record(
    before="i4",  # A route's first and last stop link to its depot.
    after="i4",
    route="i4",
    home_route="i4",  # where it was before the change
    home_rank="i4",
    onward="f8",  # the length of the leg to `after`
)
ROUTE = record(
    size="i4",
    first="i4",
    vehicle="i4",
    depot="i4",
    is_touched="?",
    keeps_load="?",  # stops were only taken out, so the others' pieces can stay where they lie
    home_floor="i4",
    visited="i8",
    spare_weight="f8",
    spare_area="f8",
    odds="f8",  # the log-odds that it loads at the first try,
    steepness="f8",  # and what a unit of bulk takes off them
    set_key="u8",  # equal for the same stops on the same floor
    key="u8",  # equal for routes that load alike
    outward="f8",  # the length of the first leg
    distance="f8",
    cost="f8",
    weight="f8",
    overload="f8",
    overtime="f8",
    overrange="f8",
    faults="i8",  # barred stops, legs without a road, and stops too few
)
CHANGE = record(route="i4", start="i4", cut="i4", entry="i4")
"""A touched route, where its stops are saved, how many precede the ruin's cut, and its load."""

PRICE = record(overload="f8", overtime="f8", overrange="f8", fault="f8")
TALLY = record(
    num_routes="i8",  # slots in use, some of them empty
    num_vacant="i8",
    num_changes="i8",
    num_saved="i8",
    num_broken="i8",
    breaches=("i8", 4),  # the routes that pass each kind of limit, in the order of `PRICE`
    num_absent="i8",  # of the customers without a prize
    num_idle="i8",
    cost="f8",
    work="i8",
)


@bundle
class Saved(NamedTuple):
    """The touched routes as they were, and their stops one after the other."""

    routes: Array
    places: Array
    stops: Array
    heads: Array
    tails: Array


@bundle
class LinkedRoutes(NamedTuple):
    """Weight, time and range may be passed at a price, and so may faults. Every route loads."""

    tally: Array
    prices: Array
    stops: Array
    routes: Array
    vacant: Array  # a stack of the slots that may be empty,
    is_vacant: Array  # and whether each slot is on it
    spare: Array  # unused vehicles of each type
    heads: Array  # the stretch from the depot through each stop
    tails: Array  # the stretch from each stop back to the depot
    bulks: Array  # the area that each customer's goods are found to need
    biases: Array  # the packer's
    spots: Array  # where each piece lies
    changes: Array
    saved: Saved


def new_linked_routes(data: ProblemData, biases: Array) -> LinkedRoutes:
    """An empty plan."""
    size = len(data.places)
    stretches, stops, routes = (
        np.zeros(size, STRETCH),
        np.zeros(size, STOP),
        np.zeros(size + 1, ROUTE),
    )
    stretches[["earliest", "latest"]] = data.places[["ready", "due"]]
    return LinkedRoutes(
        tally=np.zeros(1, TALLY),
        prices=np.zeros(1, PRICE),
        stops=stops,
        routes=routes,
        vacant=np.zeros(size + 1, np.int32),
        is_vacant=np.zeros(size + 1, bool),
        spare=data.vehicles["count"].copy(),
        heads=stretches,
        tails=stretches.copy(),
        bulks=data.places["area"].copy(),
        biases=biases,
        spots=np.zeros(data.cargo.first_pieces[-1], SPOT),
        changes=np.zeros(size + 1, CHANGE),
        saved=Saved(
            np.zeros_like(routes),
            np.zeros(size, np.int32),
            stops.copy(),
            stretches.copy(),
            stretches.copy(),
        ),
    )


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
def count_route(tally: Record, route: Record, sign: int) -> None:
    """Add the route to the plan's totals, or take it off them."""
    tally.cost += sign * route.cost
    if is_broken(route):
        tally.num_broken += sign
        tally.breaches[0] += sign * (route.overload > 0)
        tally.breaches[1] += sign * (route.overtime > 0)
        tally.breaches[2] += sign * (route.overrange > 0)
        tally.breaches[3] += sign * (route.faults > 0)


@inlined
def count_idle(data: ProblemData, tours: LinkedRoutes) -> int:
    """The vehicles that must drive, and have no route."""
    idle = 0
    for v in range(len(data.vehicles) if data.traits[0].all_vehicles else 0):
        idle += tours.spare[v] * data.vehicles[v].is_required
    return idle


@compiled
def touch(data: ProblemData, tours: LinkedRoutes, r: int) -> None:
    """Note route r as it is, before its first change."""
    route, tally, saved = tours.routes[r], tours.tally[0], tours.saved
    if route.is_touched:
        return
    change, start, vehicle = (
        tours.changes[tally.num_changes],
        tally.num_saved,
        data.vehicles[route.vehicle],
    )
    change.route, change.start, change.cut = r, start, 0
    saved.routes[tally.num_changes] = route
    route.is_touched, route.home_floor, route.keeps_load = (
        True,
        vehicle.floor,
        not vehicle.has_axles,
    )
    here, has_times = route.first, data.traits[0].has_times
    for rank in range(route.size):
        stop, k = tours.stops[here], start + rank
        saved.places[k], saved.stops[k] = here, stop
        stop.home_route, stop.home_rank = r, rank
        if has_times:
            saved.heads[k], saved.tails[k] = tours.heads[here], tours.tails[here]
        here = stop.after
    tally.num_changes += 1
    tally.num_saved += route.size


@inlined
def unlink(tours: LinkedRoutes, customer: int) -> None:
    """Take a customer off its route."""
    stop = tours.stops[customer]
    route = tours.routes[stop.route]
    route.first = stop.after if route.first == customer else route.first
    tours.stops[stop.before].after, tours.stops[stop.after].before = stop.after, stop.before
    route.size -= 1
    tours.spare[route.vehicle] += route.size == 0
    stop.route = -1


@inlined
def link(tours: LinkedRoutes, r: int, before: int, customer: int) -> None:
    """Put a customer on route r after the stop `before`, or first if that is the route's depot."""
    stop, route = tours.stops[customer], tours.routes[r]
    is_first = before == route.depot
    stop.after = route.first if is_first else tours.stops[before].after
    route.first = customer if is_first else route.first
    stop.before, stop.route = before, r
    tours.stops[before].after, tours.stops[stop.after].before = customer, customer
    tours.spare[route.vehicle] -= route.size == 0
    route.size += 1


@inlined
def list_stops(tours: LinkedRoutes, r: int, into: Array) -> int:
    """Write the stops of route r to the start of `into`, and count them."""
    here = tours.routes[r].first
    for rank in range(tours.routes[r].size):
        into[rank] = here
        here = tours.stops[here].after
    return int(tours.routes[r].size)


@inlined
def empty_slot(tours: LinkedRoutes) -> int:
    """The number of a route without stops."""
    tally = tours.tally[0]
    for k in range(tally.num_changes):
        if tours.routes[tours.changes[k].route].size == 0:
            return int(tours.changes[k].route)
    while tally.num_vacant:
        tally.num_vacant -= 1
        r = int(tours.vacant[tally.num_vacant])
        tours.is_vacant[r] = False
        if tours.routes[r].size == 0:
            return r
    tally.num_routes += 1
    return int(tally.num_routes - 1)


@inlined
def close_change(data: ProblemData, tours: LinkedRoutes, is_kept: bool) -> None:
    """Keep what was done to the touched routes, or undo it."""
    tally, saved = tours.tally[0], tours.saved
    for k in range(tally.num_changes):
        r = tours.changes[k].route
        route, old = tours.routes[r], saved.routes[k]
        if is_kept:
            count_route(tally, route, 1)
            count_route(tally, old, -1)
            route.is_touched = False
        else:
            tours.spare[route.vehicle] += route.size > 0
            tours.spare[old.vehicle] -= old.size > 0
            tours.routes[r] = old
        if route.size == 0 and not tours.is_vacant[r]:
            tours.vacant[tally.num_vacant], tours.is_vacant[r] = r, True
            tally.num_vacant += 1
    has_times = data.traits[0].has_times
    for k in range(0 if is_kept else tally.num_saved):
        here = saved.places[k]
        tours.stops[here] = saved.stops[k]
        if has_times:
            tours.heads[here], tours.tails[here] = saved.heads[k], saved.tails[k]
    tally.work += tally.num_saved // (4 - 2 * has_times)
    tally.num_changes = tally.num_saved = 0
    tally.num_idle = count_idle(data, tours)
