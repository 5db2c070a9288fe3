"""The linear program of both phases, on HiGHS: serve everybody once, within the fleet and cuts."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from ...runtime.records import Array
from .fleet import Fleet
from .incumbent import Stopped

_PROHIBITIVE_IN_UNITS = 2000  # a plan then costs about 1000, which the tolerances resolve to 1e-12


class Solution(NamedTuple):
    """`value` is the dual objective of exactly these duals, whatever the solver's tolerances."""

    value: float
    amounts: Array  # of each column, without the stand-in
    reduced: Array  # the reduced cost of each
    prizes: Array  # by customer
    fees: Array  # by vehicle type
    cut_duals: Array


class Program:
    """Rows are the customers (= 1), then of the form >=: the types, two on the fleet, the cuts.

    The row of a type whose vehicles must all drive is an equation.

    The first column stands in for a whole plan at a prohibitive cost, so a solution always exists.
    """

    def __init__(self, fleet: Fleet, prohibitive: float) -> None:
        # HiGHS has absolute tolerances, so it is given costs in a unit that suits them.
        self._unit = 2.0 ** round(math.log2(prohibitive / _PROHIBITIVE_IN_UNITS))
        self._size, self._num_types = fleet.size, len(fleet.counts)
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        options = {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "simplex_strategy": 0,  # primal after new columns, dual after new rows
            "dual_feasibility_tolerance": 1e-9,
        }
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        self._sides = np.zeros(0)
        self._highs.addCol(prohibitive / self._unit, 0, np.inf, 0, [], [])
        self._add_rows(np.ones(fleet.size), np.zeros((fleet.size, 0)), is_equal=True)
        self.add_cuts([*-fleet.counts, 0, -fleet.most], np.zeros((self._num_types + 2, 0)))
        self._first_cut, self._is_required = len(self._sides), fleet.required > 0
        for v in np.flatnonzero(self._is_required):
            self._highs.changeRowBounds(int(fleet.size + v), -fleet.counts[v], -fleet.counts[v])

    def add_cuts(self, sides: Sequence[float] | Array, coefficients: Array) -> None:
        """Add rows `coefficients` x columns >= `sides`."""
        self._add_rows(np.array(sides, float), coefficients, is_equal=False)

    def drop_cuts(self, cuts: Array) -> None:
        """Remove these cuts, counted from the first."""
        self._highs.deleteRows(len(cuts), (self._first_cut + cuts).astype(np.int32))
        self._sides = np.delete(self._sides, self._first_cut + cuts)

    def add_columns(self, costs: Array, visits: Array, vehicles: Array, in_cuts: Array) -> None:
        """Add routes, with a row of `visits` and of `in_cuts` for each."""
        types = -1.0 * (vehicles[:, None] == np.arange(self._num_types))
        ones = np.ones((len(costs), 1))
        self._add_columns(costs, np.hstack((visits, types, ones, -ones, in_cuts)))

    def add_stand_ins(self, shares: Array) -> None:
        """Add a column for each customer that serves it with that share of a vehicle of no type."""
        types, size = np.zeros((self._size, self._num_types)), self._size
        self._add_columns(np.zeros(size), np.column_stack((np.eye(size), types, shares, -shares)))

    def _add_columns(self, costs: Array, coefficients: Array) -> None:
        matrix = sparse_rows(coefficients)
        self._highs.addCols(
            len(costs),
            costs / self._unit,
            np.zeros(len(costs)),
            np.full(len(costs), np.inf),
            *matrix,
        )

    def drop_columns(self, columns: Array) -> None:
        """Remove these routes."""
        self._highs.deleteCols(len(columns), (columns + 1).astype(np.int32))

    def set_columns(self, costs: Array, is_allowed: Array) -> None:
        """Give all routes new costs, and bar those that are not allowed."""
        size, columns = len(costs), np.arange(1, len(costs) + 1, dtype=np.int32)
        self._highs.changeColsCost(size, columns, np.where(is_allowed, costs / self._unit, 0.0))
        self._highs.changeColsBounds(
            size, columns, np.zeros(size), np.where(is_allowed, np.inf, 0.0)
        )

    def set_first_costs(self, costs: Array) -> None:
        """Give the first columns new costs."""
        columns = np.arange(1, len(costs) + 1, dtype=np.int32)
        self._highs.changeColsCost(len(costs), columns, costs / self._unit)

    def set_fleet(self, fewest: int, most: int) -> None:
        """Limit the number of routes."""
        for row, side in enumerate((fewest, -most), self._first_cut - 2):
            if self._sides[row] != side:
                self._sides[row] = side
                self._highs.changeRowBounds(row, side, np.inf)
                self._highs.changeCoeff(row, 0, side)

    def solve(self, seconds: float) -> Solution:
        """Solve from the last basis, and once more from none if that fails."""
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.01))
        for _ in range(2):
            highs.run()
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                break
            highs.clearSolver()
        else:
            raise Stopped
        solution = highs.getSolution()
        duals = np.array(solution.row_dual) * self._unit
        floors = np.zeros(len(duals) - self._size)
        floors[: self._num_types][self._is_required] = -np.inf
        duals[self._size :] = np.maximum(duals[self._size :], floors)
        prizes, types, fleet, cuts = np.split(
            duals, [self._size, self._first_cut - 2, self._first_cut]
        )
        amounts = np.array(solution.col_value)[1:]
        reduced = np.array(solution.col_dual)[1:] * self._unit
        return Solution(
            float(duals @ self._sides), amounts, reduced, prizes, fleet[0] - fleet[1] - types, cuts
        )

    def _add_rows(self, sides: Array, coefficients: Array, is_equal: bool) -> None:
        upper = sides if is_equal else np.full(len(sides), np.inf)
        self._highs.addRows(
            len(sides), sides, upper, *sparse_rows(np.hstack((sides[:, None], coefficients)))
        )
        self._sides = np.concatenate((self._sides, sides))


def sparse_rows(matrix: Array) -> tuple[int, Array, Array, Array]:
    """A dense matrix in the form that HiGHS takes."""
    owners, indices = np.nonzero(matrix)
    starts = np.searchsorted(owners, np.arange(len(matrix)))
    return (
        len(indices),
        starts.astype(np.int32),
        indices.astype(np.int32),
        matrix[owners, indices].astype(float),
    )
