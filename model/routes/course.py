"""The course of a proof: which relaxation is priced, when to cut, to branch and to enumerate.

Every choice follows from what has been measured so far, and never from the time that is left. So a
longer run passes through the same steps as a shorter one, and goes on from there.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from ..floor.search import IMPOSSIBLE
from . import enumeration
from .closing import SMALL_ROUTE_POOL, SMALL_SET_POOL, close_gap, route_lister, set_lister
from .columns import Columns
from .context import Context
from .generation import Box, Generation, Prices
from .load_pricing import LoadPricer
from .master import Master
from .partitioning import improve_plan
from .pricing import AreaPricer, completion_costs
from .refuter import FIRST_EFFORT, Refuter

Steps = Iterator[list["Course"]]
"""The work on one branch, in steps. Each yields the new branches that it has made."""

# Loading matters if a search of this effort refutes this share of the best routes by area.
_PROBED_ROUTES, _PROBING_EFFORT, _REFUTED_SHARE = 100, 8, 0.1
# Where fewer than this share are refuted, a small instance tries a pool of sets: it searches only
# the floors that its LP uses. A pool of this size must span so much of the gap.
_MOSTLY_REFUTED, _SMALL, _TRIAL_POOL = 0.9, 48, 600_000
_LEAST_REACH, _REACH_PER_REFUTED = 0.3, 0.4
# The probe's duals lie this many steps over the first ones, and are marked up so that routes pay.
_PROBING_STEPS, _PROBING_MARKUP = 6, 1.05

_LISTING_EFFORT = 5  # for the floors of a pool, of which the LP will use few

_AREA_PRECISION = 3e-4  # of the bound, to which a round of labelling converges
_WIDEST_GAP = 0.03  # of the bound. The shares below are of the gap:
_PRECISION = (
    0.15  # to which a round of the walk converges; the next cuts move the LP further anyway
)
_STALLED_GAIN, _STALLED_ROUNDS = 0.1, 2  # cuts that gain less in so many rounds no longer pay
_LISTABLE_GAP = 0.04  # of a route's cost; listing within it is quicker than further cuts
_LONG_ROUND, _POOL_GAIN = 3.0, 0.0035  # seconds; of the bound, which a first pool gains
_BRANCHING_GAIN = 0.25  # what the LP must promise on both sides of a split
_MARGIN, _FEWEST_ROUTES = 0.4, 5  # shared among the routes, for those that nearly pay

_PARTITIONING_SHARE = 0.03  # of the time so far, each time that this has doubled


def search(context: Context, columns: Columns) -> None:
    """Work on the branch with the lowest bound, until all are settled or that one is stuck."""
    master, box = Master(context, columns), Box.first(context)
    courses = [Course(context, master, box, refuted_share(context, master, box))]
    while not context.incumbent.is_settled:
        course = min(courses, key=lambda course: course.branch.bound)
        children = next(course.steps, None)
        if children:
            courses = [*children, *(other for other in courses if other is not course)]
        elif children is None and not course.branch.is_settled:
            return


def refuted_share(context: Context, master: Master, box: Box) -> float:
    """Of the routes by area that pay best at high duals, the share that is proven not to load."""
    duals = master.solve(box.centre + _PROBING_STEPS * box.steps)[1]
    duals = duals._replace(arc_prizes=duals.arc_prizes * _PROBING_MARKUP)
    priced = AreaPricer(context).price(duals, completion_costs(context, duals), 0.0, 0, math.inf)
    tours = [tour for tour, _ in priced.tours if len(set(tour[1])) == len(tour[1])]
    verdicts = context.check(tours[:: 1 + len(tours) // _PROBED_ROUTES], _PROBING_EFFORT)
    return float((verdicts == IMPOSSIBLE).sum() / max(1, len(verdicts)))


class Course:
    """One branch. Where the relaxation that it starts with gives out, it turns to the other.

    `refuted` is the share of the best routes by area that do not load.
    """

    def __init__(
        self,
        context: Context,
        master: Master,
        box: Box,
        refuted: float,
        effort: int = FIRST_EFFORT,
    ) -> None:
        self._context, self.branch, self._master = context, context.branch, master
        self._generation = Generation(context, master, box)
        self._refuter, self._last_partitioning = Refuter(context, master, effort), 0.0
        self.steps = self._all_steps(refuted)

    def _all_steps(self, refuted: float) -> Steps:
        context = self._context
        can_enumerate = context.fleet.size <= enumeration.MAX_CUSTOMERS
        is_doubtful = refuted < _MOSTLY_REFUTED and context.fleet.size <= _SMALL
        if is_area_first := refuted <= _REFUTED_SHARE or is_doubtful:
            yield from self._by_area()
            if can_enumerate and (prices := self._generation.prices):
                lister = set_lister(context, prices)
                if refuted <= _REFUTED_SHARE or self._do_sets_reach(prices, refuted):
                    yield from ([] for _ in close_gap(context, prices, lister, SMALL_SET_POOL))
        yield from self._by_loading()
        if can_enumerate and (prices := self._generation.prices):
            lister = route_lister(context, prices, _LISTING_EFFORT)
            yield from ([] for _ in close_gap(context, prices, lister, SMALL_ROUTE_POOL))
        if not is_area_first and not self._master.is_triple.any():
            yield from self._by_area()

    def _do_sets_reach(self, prices: Prices, refuted: float) -> bool:
        """Whether a modest pool of sets closes as much of the gap as pricing by loading would."""
        reach = (_LEAST_REACH + _REACH_PER_REFUTED * refuted) * self.branch.gap
        return set_lister(self._context, prices, _TRIAL_POOL)(reach) is not None

    def _by_area(self) -> Steps:
        """Labelling, and capacity cuts for as long as they pay."""
        pricer, bounds = AreaPricer(self._context), list[float]()
        while solution := self._generation.converge(pricer, _AREA_PRECISION * self.branch.bound):
            bounds.append(self.branch.bound)
            self._partition()
            if self._is_stalled(bounds) or not self._master.separate(solution, with_triples=False):
                return
            yield []

    def _by_loading(self) -> Steps:
        """The walk, with cuts and ever harder searches of the floors for as long as they pay."""
        pricer, table, bounds = LoadPricer(self._context), self._master.columns.table, list[float]()
        table["verdict"][~table["is_elementary"]] = IMPOSSIBLE
        while True:
            started, before = self._context.incumbent.seconds, self.branch.bound
            pricer.effort = self._refuter.walk_effort
            pricer.margin = _MARGIN * self._gap / max(_FEWEST_ROUTES, self.branch.fewest)
            solution = self._generation.converge(
                pricer, _PRECISION * self._gap, self._refuter.refute
            )
            if solution is None:
                return
            bounds.append(self.branch.bound)
            num_routes = float(self._master.support(solution)[1].sum())
            tries_harder = self._refuter.try_harder(solution)
            has_cuts = self._master.separate(solution, with_triples=True)
            self._partition()
            yield self._children(num_routes)
            can_enumerate = self._context.fleet.size <= enumeration.MAX_CUSTOMERS
            is_near = self.branch.gap * num_routes < _LISTABLE_GAP * self.branch.bound
            is_stalled = is_near or self._is_slow(started, before) or self._is_stalled(bounds)
            if (can_enumerate and is_stalled) or not (has_cuts or tries_harder):
                return

    @property
    def _gap(self) -> float:
        """Without a good plan the true gap says little, so a typical one stands in for it."""
        return min(self.branch.gap, _WIDEST_GAP * self.branch.bound)

    def _is_slow(self, started: float, before: float) -> bool:
        """Whether a round that began then, at that bound, gained less than a pool would have."""
        is_long = self._context.incumbent.seconds - started > _LONG_ROUND
        is_small = self._context.fleet.size <= _SMALL
        return is_small and is_long and self.branch.bound < (1 + _POOL_GAIN) * before

    def _is_stalled(self, bounds: list[float]) -> bool:
        gain = (
            bounds[-1] - bounds[-1 - _STALLED_ROUNDS] if len(bounds) > _STALLED_ROUNDS else math.inf
        )
        return gain < _STALLED_GAIN * self._gap

    def _children(self, num_routes: float) -> list["Course"]:
        """Two branches on the number of routes, if the LP over the known routes promises much."""
        branch, master, box, most = (
            self.branch,
            self._master,
            self._generation.box,
            math.floor(num_routes),
        )
        if not (branch.fewest <= most < branch.most and 0.01 < num_routes - most < 0.99):
            return []
        ranges = (branch.fewest, most), (most + 1, branch.most)
        promised = min(
            master.value_within(*ends, 2 * box.caps) for ends in ranges
        ) - master.value_within(branch.fewest, branch.most, 2 * box.caps)
        if promised < _BRANCHING_GAIN * branch.gap:
            return []
        contexts = [replace(self._context, branch=child) for child in branch.split(most)]
        return [Course(c, master.for_branch(c), box, 1.0, self._refuter.effort) for c in contexts]

    def _partition(self) -> None:
        seconds, prices = self._context.incumbent.seconds, self._generation.prices
        if prices and seconds > 2 * self._last_partitioning:
            improve_plan(self._context, self._master, prices.duals, _PARTITIONING_SHARE * seconds)
            self._last_partitioning = seconds
