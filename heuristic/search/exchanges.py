"""Changes to ruined routes that no reinsertion could make: other tails, and other vehicles."""

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, wide
from ...runtime.rng import below, uniform
from ..problem_data import ProblemData
from .linked_routes import empty_slot, list_stops, touch
from .route_totals import rebuild
from .state import Search


@compiled
def exchange_tails(data: ProblemData, search: Search) -> None:
    """Cross the first ruined route with another at their cuts (2-opt*), or split it in two."""
    control, tours, stops = search.control[0], search.tours, search.lists.route
    first, cut = wide(tours.changes[0].route), wide(tours.changes[0].cut)
    k = below(control, tours.tally[0].num_changes)
    second, other_cut = wide(tours.changes[k].route), wide(tours.changes[k].cut)
    own, other = wide(tours.routes[first].vehicle), wide(tours.routes[second].vehicle)
    size = list_stops(tours, first, stops)
    if size == 0 or tours.routes[second].size == 0 or (k == 0 and tours.spare[own] <= 0):
        return
    if k == 0:
        second, other_cut = empty_slot(tours), 0
        touch(data, tours, second)
    end = size + list_stops(tours, second, stops[size:])
    if not data.traits[0].has_times and uniform(control) < 0.5:
        _reverse(stops, size, end)
        other_cut = end - size - other_cut
    # From head, tail, head, tail to the first head, the second tail, and the other two.
    middle = cut + end - size - other_cut
    _reverse(stops, cut, end)
    _reverse(stops, cut, middle)
    _reverse(stops, middle, middle + other_cut)
    _reverse(stops, middle + other_cut, end)
    rebuild(data, tours, first, own, stops[:middle])
    rebuild(data, tours, second, other, stops[middle:end])


@compiled
def _reverse(stops: Array, start: int, end: int) -> None:
    for k in range((end - start) // 2):
        stops[start + k], stops[end - 1 - k] = stops[end - 1 - k], stops[start + k]


@inlined
def change_vehicle(data: ProblemData, search: Search) -> None:
    """Give the first ruined route a spare vehicle of another type, or that of another route."""
    control, tours = search.control[0], search.tours
    first, second = wide(tours.changes[0].route), wide(-1)
    own, other = wide(tours.routes[first].vehicle), below(control, len(data.vehicles))
    if tours.spare[other] <= 0:
        second = wide(tours.changes[min(1, tours.tally[0].num_changes - 1)].route)
        if uniform(control) < 0.5:
            second = below(control, tours.tally[0].num_routes)
        other = wide(tours.routes[second].vehicle)
        if tours.routes[first].size == 0 or tours.routes[second].size == 0 or other == own:
            return
    for r, vehicle in ((second, own), (first, other)):
        if r >= 0:
            touch(data, tours, r)
            _reassign(data, search, r, vehicle)


@inlined
def _reassign(data: ProblemData, search: Search, r: int, v: int) -> None:
    """Stops that the vehicle may not serve come off, and so do the last that it cannot carry."""
    control, tours, stops = search.control[0], search.tours, search.lists.route
    count, weight = 0, 0.0
    for stop in stops[: list_stops(tours, r, stops)]:
        is_heavy = weight + data.places[stop].weight > data.vehicles[v].max_weight
        if is_heavy or data.is_barred[v, stop]:
            search.lists.removed[control.num_removed], tours.stops[stop].route = stop, -1
            control.num_removed += 1
        else:
            stops[count], weight = stop, weight + data.places[stop].weight
            count += 1
    rebuild(data, tours, r, v, stops[:count])
