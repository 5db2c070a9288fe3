"""Set partitioning by a sweep over the customers, keeping the best partial plans at each.

A partial plan serves all customers before some number, and a few after it. It grows by a route
through the first customer that it lacks. Partial plans are compared by their reduced cost, which
charges each for what it takes from the customers still to come. Unlike branch and bound, this
takes time in proportion to the number of customers.
"""

import numpy as np

from ...runtime.records import Array
from ..budget import Budget
from .master_lp import Columns
from .partial_plans import BUCKET, OPTION, PARTIAL, SHARE, Table, grow

# What one more place in every bucket costs: testing each route, and copying at each customer.
_SECONDS_PER_ROUTE, _SECONDS_PER_ROW = 2e-9, 1.3e-7
_LEAST_CAPACITY = 256  # of a bucket; a narrower beam seldom completes a plan
_MOST_PARTIAL_PLANS = 1_500_000  # in all buckets: about 100 MB
_MOST_CHECKED = 50  # complete plans tested against the vehicle types that the sweep does not count
_GOOD_ROUTES_PER_ROW = 15  # the routes that decide which customers are numbered close together

_OWED_WEIGHT = 1.5  # the bound on the cost to come is low, so it counts for more when ranking


def sweep(
    pool: Columns,
    reduced: Array,
    counts: Array,
    gap: float,
    rng: np.random.Generator,
    budget: Budget,
) -> Array:
    """The routes of the best plan found whose reduced costs add up to less than `gap`; or none."""
    num_rows = int(pool.rows.max()) + 1
    rows = _sweep_order(pool, reduced, num_rows, rng)[pool.rows]
    firsts = np.minimum.reduceat(rows, pool.starts)
    order = np.lexsort((reduced, firsts))
    capacity = int(budget.seconds / (_SECONDS_PER_ROUTE * len(pool) + _SECONDS_PER_ROW * num_rows))
    capacity = max(
        _LEAST_CAPACITY, min(capacity, _MOST_PARTIAL_PLANS // num_rows, 4 * len(pool) ** 2)
    )
    table = _table(pool, rows, firsts, order, reduced, counts, capacity)
    for row, pace in enumerate(budget.paces(num_rows)):
        grow(table, row, gap, _OWED_WEIGHT, pace)

    complete = table.partials[num_rows, : table.buckets["size"][num_rows]]
    for partial in complete[np.argsort(complete["cost"], kind="stable")[:_MOST_CHECKED]]:
        chosen = []
        while partial["served"].any():
            chosen.append(order[partial["option"]])
            partial = table.partials[firsts[chosen[-1]], partial["parent"]]
        if (np.bincount(pool.vehicles[chosen], minlength=len(counts)) <= counts).all():
            return np.sort(chosen)
    return np.zeros(0, int)


def _table(
    pool: Columns,
    rows: Array,
    firsts: Array,
    order: Array,
    reduced: Array,
    counts: Array,
    capacity: int,
) -> Table:
    """A table that holds only the empty plan."""
    bounds = np.arange(rows.max() + 2)
    owners = np.repeat(np.arange(len(pool)), pool.sizes)
    options = np.zeros(len(pool), OPTION)
    np.bitwise_or.at(
        options["served"], (owners, rows // 64), np.uint64(1) << (rows % 64).astype(np.uint64)
    )
    scarce = [v for v in np.argsort(counts, kind="stable")[:8] if counts[v] < 128]
    units = np.zeros(len(counts), np.uint64)
    units[scarce] = [1 << 8 * k for k in range(len(scarce))]
    options["fleet"], options["reduced"], options["cost"] = (
        units[pool.vehicles],
        reduced,
        pool.costs,
    )

    per_stop = (reduced / pool.sizes)[owners]
    by_customer = np.lexsort((per_stop, rows))
    shares = np.zeros(len(rows), SHARE)
    shares["served"], shares["first"] = (
        options["served"][owners[by_customer]],
        firsts[owners[by_customer]],
    )
    shares["reduced"] = per_stop[by_customer]

    buckets = np.zeros(len(bounds), BUCKET)
    buckets["first_option"] = np.searchsorted(firsts[order], bounds)
    buckets["first_share"] = np.searchsorted(rows[by_customer], bounds)
    buckets["num_shares"] = np.bincount(rows, minlength=len(bounds))
    buckets["cutoff"], buckets["size"][0] = np.inf, 1
    partials = np.zeros((len(bounds), capacity), PARTIAL)
    partials["fleet"][0, 0] = sum(int(units[v]) * (127 - int(counts[v])) for v in scarce)
    seen = np.zeros(1 << (2 * capacity).bit_length(), np.int32)
    return Table(options[order], shares, buckets, partials, np.zeros(capacity), seen)


def _sweep_order(pool: Columns, reduced: Array, num_rows: int, rng: np.random.Generator) -> Array:
    """A number for each customer, such that the good routes stay among close numbers."""
    good = pool.take(np.argsort(reduced, kind="stable")[: _GOOD_ROUTES_PER_ROW * num_rows])
    incidence = np.zeros((len(good), num_rows), np.float32)
    incidence[np.repeat(np.arange(len(good)), good.sizes), good.rows] = 1
    together = np.einsum("ki,kj->ij", incidence, incidence) + 1e-3
    np.fill_diagonal(together, 0)
    together /= together.sum(axis=0) + 1e-9
    numbers, pull, row = np.zeros(num_rows, np.int64), np.zeros(num_rows), rng.integers(num_rows)
    for number in range(num_rows):
        numbers[row], pull[row] = number, -np.inf
        pull += together[row]
        row = pull.argmax()
    return numbers
