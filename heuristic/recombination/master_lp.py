"""The linear relaxation of choosing routes from a pool, which puts a price on each customer."""

from dataclasses import dataclass
from typing import Any, Self

import highspy
import numpy as np

from ...runtime.records import Array, ranges
from ..budget import Budget

_SIFTING_STEP = 500  # routes that enter at a time, which keeps each solve short
_LEAST_GAIN = 1e-4  # of the cost per customer, for a route to enter; prices need be no finer


@dataclass(frozen=True, eq=False)
class Columns:
    """Routes side by side. Rows count the customers from 0, and `sizes` splits `rows` by route."""

    ids: Array
    vehicles: Array
    costs: Array
    sizes: Array
    rows: Array

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def starts(self) -> Array:
        """Where each route's rows begin."""
        starts: Array = np.cumsum(self.sizes) - self.sizes
        return starts

    def take(self, chosen: Array) -> Self:
        """Only these routes."""
        rows = self.rows[ranges(self.starts[chosen], self.sizes[chosen])]
        return type(self)(
            self.ids[chosen], self.vehicles[chosen], self.costs[chosen], self.sizes[chosen], rows
        )

    def sums(self, values: Array) -> Array:
        """For each route the sum of `values` over its customers."""
        sums: Array = np.add.reduceat(values[self.rows], self.starts) if len(self) else values[:0]
        return sums


@dataclass(frozen=True, eq=False)
class Prices:
    """The LP's value, its prize for each row and its fee (not positive) for each vehicle type."""

    bound: float
    prizes: Array
    fees: Array

    def reduced_costs(self, routes: Columns) -> Array:
        """By how much each route would raise the LP's value."""
        reduced: Array = routes.costs - routes.sums(self.prizes) - self.fees[routes.vehicles]
        return reduced


def relax(pool: Columns, first: Array, counts: Array, budget: Budget) -> Prices | None:
    """Cover every row with at most `counts` vehicles of each type, in fractions.

    The LP starts from the routes `first`, which must hold a plan, and takes in others as they pay.
    """
    num_rows = int(pool.rows.max()) + 1
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options = {
        "output_flag": False,
        "threads": 1,
        "presolve": "off",
        "time_limit": budget.rest().seconds,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    lower = np.concatenate((np.ones(num_rows), np.full(len(counts), -np.inf)))
    upper = np.concatenate((np.full(num_rows, np.inf), counts))
    highs.addRows(
        len(lower), lower, upper, 0, np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0)
    )

    is_in, entering = np.zeros(len(pool), bool), first
    while not budget.is_cut_short:
        _add(highs, pool.take(entering), num_rows)
        is_in[entering] = True
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        duals = np.array(highs.getSolution().row_dual)
        prices = Prices(highs.getObjectiveValue(), duals[:num_rows], duals[num_rows:])
        reduced = np.where(is_in, 0, prices.reduced_costs(pool))
        paying = np.flatnonzero(reduced < -_LEAST_GAIN * prices.bound / num_rows)
        if len(paying) == 0:
            return prices
        entering = paying[np.argsort(reduced[paying], kind="stable")[:_SIFTING_STEP]]
    return None


def _add(highs: Any, routes: Columns, num_rows: int) -> None:
    size = len(routes)
    rows = np.insert(routes.rows, routes.starts, num_rows + routes.vehicles)
    starts = routes.starts + np.arange(size)
    matrix = (len(rows), starts.astype(np.int32), rows.astype(np.int32), np.ones(len(rows)))
    highs.addCols(size, routes.costs, np.zeros(size), np.full(size, np.inf), *matrix)
