"""Closing the gap: list every route of a plan that could beat a limit, and branch over that pool.

A plan cheaper than the bound plus some gap has only routes whose reduced cost is within that gap.
So each pool that is searched to the end proves that much, and then a larger gap is tried.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...runtime.records import Array
from ..floor.search import FITS
from . import enumeration
from .branching import Tree, TrueCosts
from .context import Context
from .generation import Prices
from .labelling import Labeller
from .load_pricing import LoadPricer
from .pool import as_cuts
from .pricing import completion_costs, tightened_costs
from .route_costs import RouteCosts
from .set_costs import SetCosts
from .walk import new_walk

Pool = tuple[Array, TrueCosts]
Lister = Callable[[float], Pool | None]
"""Every group with a route below a reduced cost; None if there are too many."""

MAX_ROUTES = 1_000_000
SMALL_SET_POOL, SMALL_ROUTE_POOL = 20_000, 5_000
"""A smaller pool is not searched unless it closes the gap, as a larger one is hardly slower."""

_FIRST_GAP, _LEAST_GAP = 0.003, 1e-4  # of the bound
_GROWTH = 1.4  # of the gap from pool to pool, which makes a pool about three times larger
# Where even a small pool takes this long to list, each is searched, and the gap grows faster.
_QUICK_SECONDS, _LEAP = 0.7, 2.2
_ALMOST_WHOLE = 1.3  # a gap within this factor of the whole one is rounded up to it
_LEAST_GROWTH = 1.08  # a pool that proves less than this much more is not worth listing


def close_gap(context: Context, prices: Prices, lister: Lister, small_pool: int) -> Iterator[None]:
    """Go on until the plan is proven, or no larger pool fits. Yields after each pool."""
    incumbent, branch, too_wide = context.incumbent, context.branch, np.inf
    done = max(0.0, branch.bound - prices.bound)
    gap = done + max(
        _FIRST_GAP * abs(prices.bound), _LEAST_GAP * (incumbent.cutoff - prices.bound), 1e-6
    )
    while not branch.is_settled and too_wide > _LEAST_GROWTH * done:
        incumbent.check()
        incumbent.between_steps()
        whole = incumbent.cutoff - prices.bound
        gap = min(whole if whole < min(_ALMOST_WHOLE * gap, too_wide) else gap, whole)
        started = incumbent.seconds
        pool = lister(gap + 1e-7 * (1 + abs(prices.bound)))
        is_quick = incumbent.seconds - started < _QUICK_SECONDS
        growth = _LEAP if pool and len(pool[0]) < small_pool / 2 and not is_quick else _GROWTH
        if pool is None:
            too_wide, gap = gap, (done + gap) / 2
            if gap < _LEAST_GAP * abs(prices.bound):
                return
        elif len(pool[0]) < small_pool and gap < whole and too_wide == np.inf and is_quick:
            gap *= _GROWTH
        else:
            limit = incumbent.cutoff if gap == whole else prices.bound + gap
            tree = Tree(context.fleet, pool[0], limit, pool[1], branch)
            tree.search(as_cuts(prices.cuts, prices.is_triple))
            done, gap = gap, min(growth * gap, (gap + too_wide) / 2)
            yield


def set_lister(context: Context, prices: Prices, capacity: int | None = None) -> Lister:
    """Lists sets of customers by area alone, and leaves their walks and loads for later."""
    set_costs = SetCosts(context)
    all_costs = completion_costs(context, prices.duals)

    def list_sets(below: float) -> Pool | None:
        parts: list[Array] = []
        for v, (graph, costs) in enumerate(zip(context.graphs, all_costs, strict=True)):
            most = (capacity or enumeration.MAX_PATHS) - sum(map(len, parts))
            tightened = Labeller().tightened(graph, costs, below)
            if (groups := enumeration.enumerate_groups(graph, tightened, below, most)) is None:
                return None
            groups["vehicle"] = v
            parts.append(groups)
        return np.concatenate(parts), set_costs

    return list_sets


def route_lister(context: Context, prices: Prices, effort: int) -> Lister:
    """Lists single routes, without those that a search of that effort proves not to load."""
    size, plain_costs = context.fleet.size, completion_costs(context, prices.duals)

    limits = np.concatenate([graph.limits for graph in context.graphs])
    is_unlimited = ~limits["has_windows"] & np.isinf(
        np.minimum(limits["distance"], limits["duration"])
    )

    def list_routes(below: float) -> Pool | None:
        all_costs = tightened_costs(
            context, plain_costs, below, max(1.0, context.incumbent.seconds / 10)
        )
        walks = [
            new_walk(g, c, below, size, 0, effort)
            for g, c in zip(context.graphs, all_costs, strict=True)
        ]
        capacity = MAX_ROUTES // len(walks)
        parts = LoadPricer(context).walk(prices.duals, all_costs, walks, capacity, np.inf)
        if not all(walk.terms["is_complete"] for walk in walks):
            return None
        listed = np.concatenate(parts)
        groups = np.concatenate([_groups(context, v, part) for v, part in enumerate(parts)])
        groups["route"] = np.arange(len(groups))
        # Under limits on time or range, only the audit can say that an order is valid.
        is_valid = (listed["verdict"] == FITS) & is_unlimited[groups["vehicle"]]
        return groups[_is_needed(groups, is_valid)], RouteCosts(context, listed)

    return list_routes


def _groups(context: Context, v: int, listed: Array) -> Array:
    groups, depot = np.zeros(len(listed), enumeration.GROUP), context.fleet.size
    legs, last = context.graphs[v].costs, np.full(len(listed), depot)
    for k in range(listed["size"].max(initial=0)):
        is_on = listed["size"] > k
        stops = listed["stops"][is_on, k]
        bits = np.uint64(1) << (stops % 64).astype(np.uint64)
        groups["low"][is_on] |= bits * (stops < 64)
        groups["high"][is_on] |= bits * (stops >= 64)
        groups["cost"][is_on] += legs[last[is_on], stops]
        last[is_on] = stops
    groups["cost"] += legs[last, depot]
    groups["vehicle"] = v
    return groups


def _is_needed(groups: Array, is_valid: Array) -> Array:
    """A route is not needed if a valid order of the same customers on its type costs no more."""
    order = np.lexsort([groups[name] for name in ("cost", "low", "high", "vehicle")])
    sets = groups[order][["low", "high", "vehicle"]]
    is_first = np.append(True, sets[1:] != sets[:-1])[: len(sets)]
    valid_before = np.cumsum(is_valid[order]) - is_valid[order]
    is_needed = np.empty(len(groups), bool)
    is_needed[order] = valid_before == np.maximum.accumulate(valid_before * is_first)
    return is_needed
