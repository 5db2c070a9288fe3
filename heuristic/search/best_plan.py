"""Taking a plan in, and keeping the best one, at a cost in proportion to what has changed."""

import math

from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, wide
from ..packing.load_cache import is_full
from ..problem_data import ProblemData
from .linked_routes import LinkedRoutes, count_idle, count_route
from .load_check import enter_route
from .route_totals import rebuild
from .state import Search


@kernel
def install_routes(
    data: ProblemData, search: Search, vehicles: Array, ends: Array, stops: Array
) -> None:
    """Fill an empty plan with routes whose loads are already in `tours.spots`."""
    tours = search.tours
    tally = tours.tally[0]
    for r in range(len(vehicles)):
        rebuild(data, tours, r, vehicles[r], stops[ends[r] : ends[r + 1]])
        count_route(tally, tours.routes[r], 1)
        tours.routes[r].keeps_load = True
        if not is_full(data, search.packer.cache):
            enter_route(data, search, r, math.inf)
    tally.num_routes, tally.num_idle = len(vehicles), count_idle(data, tours)
    mark_stale(search, stops)
    note_best(data, search)


@inlined
def mark_stale(search: Search, customers: Array) -> None:
    """These customers may no longer be where the best plan has them."""
    control = search.control[0]
    count = control.num_stale
    for customer in customers:
        search.lists.stale[count] = customer
        count += not search.customers[customer].is_stale
        search.customers[customer].is_stale = True
    control.num_stale = count


@compiled
def note_best(data: ProblemData, search: Search) -> None:
    """Keep the plan if it breaks no limit and serves more customers, or as many for less."""
    control, tours = search.control[0], search.tours
    tally = tours.tally[0]
    is_cheaper = tally.num_absent == control.best_absent and tally.cost + 1e-9 < control.best_cost
    if tally.num_broken + tally.num_idle or not (
        is_cheaper or tally.num_absent < control.best_absent
    ):
        return
    control.best_absent, control.best_cost = tally.num_absent, tally.cost
    for customer in search.lists.stale[: control.num_stale]:
        search.customers[customer].is_stale = False
        r, place = wide(tours.stops[customer].route), data.places[customer]
        if r < 0:
            search.best.columns[customer].route = -1
        elif tours.routes[r].first == customer:
            _write_route(tours, r, search.best.columns)
        for p in range(place.first_piece, place.first_piece + place.num_pieces):
            search.best.spots[p] = tours.spots[p]
    tally.work += control.num_stale
    control.num_stale = 0


@kernel
def write_columns(tours: LinkedRoutes, columns: Array) -> None:
    """Write the current plan into columns that name no route."""
    for r in range(tours.tally[0].num_routes):
        _write_route(tours, r, columns)


@inlined
def _write_route(tours: LinkedRoutes, r: int, columns: Array) -> None:
    route = tours.routes[r]
    here = route.first
    for rank in range(route.size):
        column = columns[here]
        column.vehicle, column.route, column.rank = route.vehicle, r, rank
        here = tours.stops[here].after
