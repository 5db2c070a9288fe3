"""Taking customers off their routes: strings of stops near one customer.

This is the string removal of Christiaens and Vanden Berghe (2020).
"""

from ...runtime.jit import inlined
from ...runtime.records import wide
from ...runtime.rng import below, uniform
from ..problem_data import ProblemData
from .exchanges import change_vehicle, exchange_tails
from .linked_routes import touch, unlink
from .route_totals import refresh
from .state import Search

_MOST_ABSENT = 3  # absent customers nearby offered per move; more would rarely all find room
_ABSENT_SHARE = 0.6  # of the moves are for an absent customer; the others go on improving routes
_FAR_SHARE = 0.3  # of those make room anywhere in the plan, not beside that customer
_LONGEST_STRING, _LONG_SHARE = 10.0, 0.1  # as published; only this share of the moves goes so far
_MOVES_PER_CENTRE = 4  # in a large plan, whose data would otherwise never be in the core's cache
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
    centre = _choose_centre(search)
    num_absent, longest = below(control, _MOST_ABSENT + 1), control.longest_string
    if uniform(control) < _LONG_SHARE:
        longest = max(longest, min(_LONGEST_STRING, control.stops_per_route))
    chosen = lists.removed[0] if control.num_removed else -1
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
        if num_absent and search.customers[customer].absent_slot >= 0 and customer != chosen:
            lists.removed[control.num_removed] = customer
            control.num_removed += 1
            num_absent -= 1
        if r >= 0 and not tours.routes[r].is_touched and uniform(control) >= skip:
            touch(data, tours, r)
            _cut_string(search, wide(customer), longest)
            refresh(data, tours, r)
            if tally.num_changes == num_strings:
                break
    if tally.num_changes and uniform(control) < control.crossing_share:
        exchange_tails(data, search)
    elif len(data.vehicles) > 1 and tally.num_changes and uniform(control) < _VEHICLE_CHANGE_SHARE:
        change_vehicle(data, search)


@inlined
def _choose_centre(search: Search) -> int:
    """The customer near whom to ruin. It starts `lists.removed`, perhaps with an absent one."""
    control, lists, num_absent = search.control[0], search.lists, search.tours.tally[0].num_absent
    control.num_removed, control.is_far_reaching = 0, False
    if num_absent and uniform(control) < _ABSENT_SHARE:
        control.num_removed, lists.removed[0] = 1, lists.absent[below(control, num_absent)]
        control.is_far_reaching = uniform(control) < _FAR_SHARE
        if not control.is_far_reaching:
            return int(lists.removed[0])
    if control.reach:
        return int(lists.members[control.iterations // _MOVES_PER_CENTRE % control.num_members])
    return int(lists.members[below(control, control.num_members)])


@inlined
def _cut_string(search: Search, customer: int, longest: float) -> None:
    """Remove a string through `customer`, half of the time leaving a part in its middle."""
    control, tours = search.control[0], search.tours
    last = tours.tally[0].num_changes - 1
    change, size = tours.changes[last], wide(tours.saved.routes[last].size)
    length = int(1 + uniform(control) * min(size, longest))
    kept = 0
    if 1 < length < size and uniform(control) < 0.5:
        kept = 1 + below(control, size - length)
    rank = tours.stops[customer].home_rank
    lowest = max(0, rank - length - kept + 1)
    start = lowest + below(control, min(rank, size - length - kept) - lowest + 1)
    change.cut, gap = start, 1 + below(control, length - 1)
    for k in range(length):
        stop = tours.saved.places[change.start + start + k + (kept if k >= gap else 0)]
        unlink(tours, wide(stop))
        search.lists.removed[control.num_removed] = stop
        control.num_removed += 1
