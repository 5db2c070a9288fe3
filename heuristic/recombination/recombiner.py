"""Better plans from routes that were found apart: price them, add new ones, and choose."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...runtime.records import Array, ranges
from ..budget import Budget
from ..packing.load_cache import fetch_load
from ..packing.load_estimate import LOWEST_ESTIMATE
from ..problem_data import ProblemData
from ..regions import Region
from ..search.state import Search, work_done
from ..solution import Solution, Tour, nearest_first, stops_of, tour_costs, vehicles_used
from .master_lp import Columns, Prices, relax
from .pricing import TERMS, Duals, vary_routes
from .set_partitioning import sweep

_MAX_POOL = 100_000  # routes; gathering more would take longer than the LP
# Per customer, the routes of least reduced cost that start the LP, are varied, and are swept.
_WARM_START_PER_ROW, _PARENTS_PER_ROW, _ROUTES_PER_ROW = 4, 10, 100
# The least load estimate for which a new route is packed. It is steered so that pricing reaches
# between a quarter and a half of the parents: down fast if it reached all, slowly if over half.
_FIRST_MIN_ESTIMATE, _STEP_IF_ALL, _STEP_IF_MOST, _STEP_IF_FEW = -3.0, -0.7, -0.2, 0.4
_MARGIN = 0.4  # the largest reduced cost of a new route, in mean legs


@dataclass(frozen=True)
class Turn:
    """Of `count` workers on the same region, this is number `index`."""

    index: int
    count: int


class Window(NamedTuple):
    """The routes of a region that are chosen anew, the others, and the vehicles for the former."""

    inside: list[Tour]
    outside: list[Tour]
    counts: Array
    region: Region


def window_in(data: ProblemData, region: Region, most: int, rng: np.random.Generator) -> Window:
    """The routes nearest a random customer, with at most `most` stops in all."""
    tours = list(region.tours)
    if tours:
        tours = [tours[k] for k in nearest_first(data, tours, rng.choice(stops_of(tours)))]
    size = np.searchsorted(np.cumsum([len(stops) for _, stops in tours]), most, side="right")
    taken = vehicles_used(data, tours[size:])
    return Window(tours[:size], tours[size:], region.counts - taken, region)


class Recombiner:
    """Recombines with one worker's cache of routes."""

    def __init__(self, data: ProblemData, search: Search, rng: np.random.Generator) -> None:
        self._data, self._search, self._rng = data, search, rng
        self._min_estimate = _FIRST_MIN_ESTIMATE
        self._prizes = np.zeros(len(data.places))

    def price(self, window: Window, turn: Turn, budget: Budget) -> None:
        """Look for new routes that would pay at the prices of the window's LP."""
        data, (inside, _, counts, region) = self._data, window
        if not inside:
            return
        customers = stops_of(inside)
        pool, prices = self._priced_pool(inside, counts, budget)
        if prices is None:
            return
        current = pool.costs[: len(inside)].sum()
        parents = pool.ids[np.argsort(prices.reduced_costs(pool), kind="stable")]
        parents = parents[parents >= 0][turn.index : _PARENTS_PER_ROW * len(customers) : turn.count]
        driving = current - data.vehicles["fixed_cost"][pool.vehicles[: len(inside)]].sum()
        margin = _MARGIN * (driving or current) / (len(customers) + len(inside))
        cost = region.other_cost + tour_costs(data, region.tours).sum()
        terms = np.array([(margin, self._min_estimate, cost)], TERMS)
        prizes = np.zeros(len(data.places))
        prizes[customers] = prices.prizes
        duals = Duals(terms, customers, prizes, prices.fees)
        # Numba would compile the pricing a second time for a strided array.
        self._add_routes(duals, np.ascontiguousarray(parents), budget)

    def choose(self, window: Window, budget: Budget) -> Solution:
        """The region, with the best routes found for the window's customers."""
        data, (inside, outside, counts, region) = self._data, window
        chosen = self._better_choice(inside, counts, budget) if inside else None
        if chosen is None:
            return Solution.of(data, region.tours, region.spots)
        spots = region.spots.copy()
        routes = np.split(stops_of(inside)[chosen.rows], chosen.starts[1:])
        for index, stops in zip(chosen.ids.tolist(), routes, strict=True):
            if index >= 0:
                fetch_load(self._search.packer.cache, index, int(stops[0]), spots)
        return Solution.of(data, [*outside, *zip(chosen.vehicles, routes, strict=True)], spots)

    def _better_choice(self, inside: list[Tour], counts: Array, budget: Budget) -> Columns | None:
        """Known routes that serve the same customers for less, if the sweep finds any."""
        pool, prices = self._priced_pool(inside, counts, budget)
        to_beat = pool.costs[: len(inside)].sum() * (1 - 1e-9)
        if prices is None or (gap := to_beat - prices.bound) <= 0:
            return None
        reduced = prices.reduced_costs(pool)
        best = np.argsort(reduced, kind="stable")[: _ROUTES_PER_ROW * len(prices.prizes)]
        shortlist = np.union1d(best[reduced[best] < gap], np.arange(len(inside)))
        pool = pool.take(shortlist)
        chosen = pool.take(sweep(pool, reduced[shortlist], counts, gap, self._rng, budget))
        return chosen if len(chosen) and chosen.costs.sum() < to_beat else None

    def _priced_pool(
        self, inside: list[Tour], counts: Array, budget: Budget
    ) -> tuple[Columns, Prices | None]:
        customers = stops_of(inside)
        pool = _distinct(_pool(self._data, self._search, inside))
        # The routes that were good at the last prices make a warm start.
        promising = np.argsort(pool.costs - pool.sums(self._prizes[customers]), kind="stable")
        first = np.union1d(
            promising[: _WARM_START_PER_ROW * len(customers)], np.arange(len(inside))
        )
        prices = relax(pool, first, counts, budget)
        if prices is not None:
            self._prizes[customers] = prices.prizes
        return pool, prices

    def _add_routes(self, duals: Duals, parents: Array, budget: Budget) -> None:
        """Vary the best routes, trying just so hard that the budget reaches most of them."""
        done, search = 0, self._search
        for _, work in budget.slices(lambda: work_done(search)):
            done += vary_routes(self._data, search, duals, parents[done:], work)
            if done == len(parents):
                break
        reached = done / max(1, len(parents))
        step = _STEP_IF_MOST if reached > 0.5 else _STEP_IF_FEW * (reached < 0.25)
        step = _STEP_IF_ALL if done == len(parents) else step
        self._min_estimate = max(LOWEST_ESTIMATE, self._min_estimate + step)


def _pool(data: ProblemData, search: Search, inside: list[Tour]) -> Columns:
    """These routes, with the id -1, and then the loaded routes among their customers."""
    customers, cache = stops_of(inside), search.packer.cache
    row_of = np.full(len(data.places), -1)
    row_of[customers] = np.arange(len(customers))
    entries = cache.entries[: cache.fill["num_entries"][0]]
    ids = np.flatnonzero((entries["load_start"] >= 0) & (entries["vehicle"] >= 0))
    ids = ids[row_of[cache.stops[entries["start"][ids]]] >= 0]
    ids = ids[np.argsort(entries["plan_cost"][ids], kind="stable")[:_MAX_POOL]]
    known = entries[ids]
    pool = Columns(
        ids=np.concatenate((np.full(len(inside), -1), ids)),
        vehicles=np.concatenate(([vehicle for vehicle, _ in inside], known["vehicle"])),
        costs=np.concatenate((tour_costs(data, inside), known["cost"])),
        sizes=np.concatenate(([len(stops) for _, stops in inside], known["size"])),
        rows=row_of[
            np.concatenate((customers, cache.stops[ranges(known["start"], known["size"])]))
        ],
    )
    return pool.take(np.flatnonzero(np.minimum.reduceat(pool.rows, pool.starts) >= 0))


def _distinct(pool: Columns) -> Columns:
    """The plan's own routes, and the cheapest order of each set of customers."""
    keys = np.random.default_rng(0).integers(2**63, size=pool.rows.max() + 1)
    is_known = pool.ids >= 0
    by_cost = np.flatnonzero(is_known)[np.argsort(pool.costs[is_known], kind="stable")]
    _, firsts = np.unique((pool.sums(keys) + pool.vehicles)[by_cost], return_index=True)
    return pool.take(np.union1d(by_cost[firsts], np.flatnonzero(~is_known)))
