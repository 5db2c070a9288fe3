"""Taking customers off their routes: strings of stops near one customer.

This is the string removal of Christiaens and Vanden Berghe (2020).
"""

from ...runtime.jit import inlined
from ...runtime.records import wide
from ...runtime.rng import below, uniform
from ..problem_data import ProblemData
from .linked_routes import list_stops, rebuild, refresh, touch, unlink
from .state import Search

_LONGEST_STRING = 10.0  # as published
_MOST_ABSENT = 2  # absent customers offered per move; more would rarely all find room
_ABSENT_SHARE = 0.6  # of the moves offer absent customers; the others go on improving the routes
_MOST_OFFERS = 16  # customers nearby who are left out at their prizes
_SWEEPING_SHARE = 0.02  # of the moves may offer all neighbours, and take off whole routes
_MOST_LURED, _LURE_CHOICES = 3, 8  # so 5 of 8 moves serve nobody at a loss
_SKIPPING_SHARE = 0.2  # of the moves skip half of the neighbours, and so reach farther routes
_VEHICLE_CHANGE_SHARE = 0.1  # of the moves also give a route another vehicle type


@inlined
def ruin(data: ProblemData, search: Search) -> None:
    """Fill `lists.removed` with a few absent customers and a few strings."""
    control, tours, lists = search.control[0], search.tours, search.lists
    tally = tours.tally[0]
    control.num_removed = (
        min(tally.num_absent, _MOST_ABSENT) if uniform(control) < _ABSENT_SHARE else 0
    )
    offset = below(control, tally.num_absent)
    for k in range(control.num_removed):
        lists.removed[k] = lists.absent[(offset + k) % tally.num_absent]
    is_near_absent = control.num_removed > 0 and uniform(control) < 0.5
    centre = (
        lists.removed[0] if is_near_absent else lists.members[below(control, control.num_members)]
    )

    longest = min(_LONGEST_STRING, max(2.0, control.num_members / max(1, tally.num_routes)))
    num_strings = int(1 + uniform(control) * (4 * control.mean_removed / (1 + longest) - 1))
    skip = 0.5 if uniform(control) < _SKIPPING_SHARE else 0.0
    num_offers = 0
    if data.traits[0].has_prizes:
        is_sweeping = uniform(control) < _SWEEPING_SHARE
        num_offers = below(control, (data.neighbours.shape[1] if is_sweeping else _MOST_OFFERS) + 1)
        longest = float(control.num_members) if is_sweeping else longest
        control.num_lured = max(0, below(control, _LURE_CHOICES) - _LURE_CHOICES + 1 + _MOST_LURED)
    for customer in data.neighbours[centre]:
        r = wide(tours.stops[customer].route)
        if num_offers and search.customers[customer].is_left_out and uniform(control) >= skip:
            lists.removed[control.num_removed] = customer
            control.num_removed += 1
            num_offers -= 1
        if r >= 0 and not tours.routes[r].is_touched and uniform(control) >= skip:
            touch(data, tours, r)
            _cut_string(search, customer, longest)
            refresh(data, tours, r)
            if tally.num_changes == num_strings:
                break
    if len(data.vehicles) > 1 and tally.num_changes and uniform(control) < _VEHICLE_CHANGE_SHARE:
        _change_vehicle(data, search)


@inlined
def _cut_string(search: Search, customer: int, longest: float) -> None:
    """Remove a string through `customer`, half of the time leaving a part in its middle."""
    control, tours = search.control[0], search.tours
    change = tours.changes[tours.tally[0].num_changes - 1]
    length = int(1 + uniform(control) * min(change.size, longest))
    kept = 0
    if 1 < length < change.size and uniform(control) < 0.5:
        kept = 1 + below(control, change.size - length)
    rank = tours.stops[customer].home_rank
    lowest = max(0, rank - length - kept + 1)
    start = lowest + below(control, min(rank, change.size - length - kept) - lowest + 1)
    gap = 1 + below(control, length - 1)
    for k in range(length):
        stop = tours.saved[change.start + start + k + (kept if k >= gap else 0)]
        unlink(tours, stop)
        search.lists.removed[control.num_removed] = stop
        control.num_removed += 1


@inlined
def _change_vehicle(data: ProblemData, search: Search) -> None:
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
