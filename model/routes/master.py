"""The restricted master problem of column generation: an LP over some of the known routes."""

import math
from typing import NamedTuple

import numpy as np

from ...runtime.records import Array
from ..floor.search import IMPOSSIBLE
from .columns import Columns, Triples, triples_of
from .context import Context
from .cuts import capacity_cuts_on_arcs, triple_cuts
from .graph import Graph
from .master_lp import Program, Solution

USED = 1e-6
"""The least amount of a route that counts as using it."""
_NEGLIGIBLE = 0.05  # of a vehicle

# The LP stays small: routes enter a few hundred at a time, and beyond so many for each customer
# the worse half leaves. A route that has left comes back if it pays again.
_MOST_ENTERING, _COLUMNS_PER_CUSTOMER, _SPARE_COLUMNS = 200, 6, 600


class Duals(NamedTuple):
    """No plan is cheaper than `value` plus the reduced costs of its routes."""

    value: float
    arc_prizes: Array  # by arc: the prize of its end, and of each capacity cut that it enters
    fees: Array
    triples: Triples

    def arcs(self, graph: Graph, v: int) -> Array:
        """The reduced cost of each arc of that vehicle type."""
        arcs: Array = graph.costs - self.arc_prizes
        arcs[-1] -= self.fees[v]
        return arcs


class Master:
    """Each customer also has a stand-in column, whose cost is a cap on that customer's dual."""

    def __init__(self, context: Context, columns: Columns) -> None:
        self._fleet, self._incumbent, self.columns = context.fleet, context.incumbent, columns
        self._branch, size = context.branch, context.fleet.size
        self._program = Program(context.fleet, 2 * context.incumbent.cutoff + 1)
        self._program.set_fleet(context.branch.fewest, context.branch.most)
        self.cuts, self.is_triple = np.zeros((0, size), bool), np.zeros(0, bool)
        self._in_lp = np.zeros(0, int)
        shares = context.fleet.sizes.sum(axis=0)
        shares = np.maximum(shares, shares.max() / 100 or 1)  # HiGHS fails on tiny coefficients.
        self._program.add_stand_ins(shares * context.branch.fewest / shares.sum())

    def for_branch(self, context: Context) -> "Master":
        """A master with the same routes and cuts."""
        master = Master(context, self.columns)
        master._add_cuts(self.cuts, self.is_triple)
        master._enter(self._in_lp)
        return master

    def value_within(self, fewest: int, most: int, caps: Array) -> float:
        """The LP's value if the number of routes were so limited: an estimate of that branch."""
        self._program.set_fleet(fewest, most)
        value = self.solve(caps)[0].value
        self._program.set_fleet(self._branch.fewest, self._branch.most)
        return value

    def solve(self, caps: Array) -> tuple[Solution, Duals]:
        """The LP over all known routes."""
        self._program.set_first_costs(caps)
        self._drop(self.columns.table["verdict"][self._in_lp] == IMPOSSIBLE)
        size, may_shrink = self._fleet.size, True
        while True:
            self._incumbent.check()
            solution = self._program.solve(self._incumbent.seconds_left)
            duals = self.duals_of(solution)
            reduced = self.reduced_costs(duals)
            in_lp, reduced[self._in_lp] = reduced[self._in_lp], 0
            paying = np.flatnonzero(reduced < self.tolerance(duals))
            if len(paying) == 0:
                return solution, duals
            if may_shrink and len(in_lp) > _COLUMNS_PER_CUSTOMER * size + _SPARE_COLUMNS:
                self._drop(in_lp > max(np.median(in_lp), -self.tolerance(duals)))
                may_shrink = False
            self._enter(self._spread(paying[np.argsort(reduced[paying], kind="stable")]))

    def tolerance(self, duals: Duals) -> float:
        """A route pays if its reduced cost is below this."""
        return -1e-8 * abs(duals.value) / self._fleet.size - 1e-10

    def duals_of(self, solution: Solution) -> Duals:
        """The duals in the form that pricing needs."""
        is_active = solution.cut_duals > 0
        sets, triples = is_active & ~self.is_triple, is_active & self.is_triple
        inside = np.pad(self.cuts[sets], ((0, 0), (0, 1))).astype(float)
        by_arc = (
            np.append(solution.prizes, 0) + ((1 - inside).T * solution.cut_duals[sets]) @ inside
        )
        penalties = triples_of(self.cuts[triples], solution.cut_duals[triples])
        return Duals(solution.value, by_arc, solution.fees, penalties)

    def reduced_costs(self, duals: Duals) -> Array:
        """Of all known routes."""
        return self.columns.reduced_costs(duals.arc_prizes, duals.fees, duals.triples)

    def support(self, solution: Solution) -> tuple[Array, Array]:
        """The numbers of the routes in use, and their amounts."""
        amounts = solution.amounts[self._fleet.size :]
        return self._in_lp[amounts > USED], amounts[amounts > USED]

    def fleet_in_use(self, solution: Solution) -> dict[str, int]:
        """The vehicles of each type that a solution uses, rounded up."""
        (used, amounts), vehicles = self.support(solution), self._fleet.vehicles
        totals = np.bincount(self.columns.table["vehicle"][used], amounts, len(vehicles))[
            : len(vehicles)
        ]
        return {
            v.id: math.ceil(total - _NEGLIGIBLE) for v, total in zip(vehicles, totals, strict=True)
        }

    def separate(self, solution: Solution, with_triples: bool) -> bool:
        """Add cuts that the solution breaks, in place of the idle ones. False if none is found."""
        (used, amounts), fleet = self.support(solution), self._fleet
        paths, flows = self.columns.paths(used), np.zeros((fleet.size + 1,) * 2)
        np.add.at(flows, (paths[:, :-1], paths[:, 1:]), amounts[:, None])
        sets = capacity_cuts_on_arcs(fleet, flows[:-1, :-1])
        triples = triple_cuts(self.columns.visits(used), amounts) if with_triples else sets[:0]
        if len(sets) + len(triples) == 0:
            return False
        idle = np.flatnonzero(solution.cut_duals <= 0)[: max(0, len(self.cuts) - fleet.size)]
        self._program.drop_cuts(idle)
        self.cuts, self.is_triple = np.delete(self.cuts, idle, 0), np.delete(self.is_triple, idle)
        is_triple = np.arange(len(sets) + len(triples)) >= len(sets)
        self._add_cuts(np.vstack((sets, triples)), is_triple)
        return True

    def _add_cuts(self, cuts: Array, is_triple: Array) -> None:
        fleet = self._fleet
        sides = np.where(is_triple, -1, fleet.vehicles_needed(fleet.sizes @ cuts.T))
        # A customer's stand-in enters every set that holds the customer.
        rows = np.hstack(
            (cuts & ~is_triple[:, None], self._in_cuts(self._in_lp, cuts, is_triple).T)
        )
        self._program.add_cuts(sides, rows)
        self.cuts, self.is_triple = (
            np.vstack((self.cuts, cuts)),
            np.append(self.is_triple, is_triple),
        )

    def _spread(self, paying: Array) -> Array:
        """The best for each first stop, then the second best, since the best overall are alike."""
        firsts = self.columns.paths(paying)[:, 1]
        by_first = np.argsort(firsts, kind="stable")
        ranks = np.arange(len(paying)) - np.searchsorted(firsts[by_first], firsts[by_first])
        most = max(_MOST_ENTERING, self._fleet.size)
        chosen: Array = paying[by_first[np.lexsort((by_first, ranks))[:most]]]
        return chosen

    def _enter(self, numbers: Array) -> None:
        table, in_cuts = (
            self.columns.table[numbers],
            self._in_cuts(numbers, self.cuts, self.is_triple),
        )
        self._program.add_columns(
            table["cost"], self.columns.visits(numbers), table["vehicle"], in_cuts
        )
        self._in_lp = np.concatenate((self._in_lp, numbers))

    def _drop(self, is_leaving: Array) -> None:
        self._program.drop_columns(self._fleet.size + np.flatnonzero(is_leaving))
        self._in_lp = self._in_lp[~is_leaving]

    def _in_cuts(self, numbers: Array, cuts: Array, is_triple: Array) -> Array:
        """How often each route enters each set; -1 for each triple of which it serves two."""
        inside = np.pad(cuts, ((0, 0), (0, 1))).T[self.columns.paths(numbers)]
        entries = (inside[:, 1:] & ~inside[:, :-1]).sum(axis=1)
        coefficients: Array = np.where(is_triple, -1.0 * (inside.sum(axis=1) >= 2), entries)
        return coefficients
