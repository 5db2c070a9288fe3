"""The second phase: branch and cut over a pool that holds every route of a cheap enough plan.

Each group starts at a bound on its cost. Those that an LP solution uses are examined, which
settles or raises their costs, for all branches at once.
"""

import heapq
import math
from itertools import count
from typing import NamedTuple, Protocol

import numpy as np

from ...instances import Route
from ...runtime.records import Array
from .cuts import capacity_cuts_on_routes, triple_cuts
from .fleet import Fleet
from .fleet_branch import FleetBranch
from .incumbent import Stopped
from .master_lp import Program, Solution
from .pool import CUT, Decision, as_cuts, in_cuts, obeys, reduced_costs, visits_of

_USED = 1e-6
# Limits that keep the LP small, and with it each solve short.
_MOST_ENTERING = 150
_MOST_COLUMNS = 2500
_MOST_CUTS = 250
# Pricing a large pool is slow, so groups are first examined in rounds on the best of it.
_SHORTLIST = 20_000
_ROUNDS_ON_SHORTLIST = 8
_LEAST_GAIN = 0.04  # of the gap in three rounds, for cuts to go on


class TrueCosts(Protocol):
    """Raises the costs of a pool's groups towards the true ones."""

    def open(self, groups: Array) -> None:
        """Bring a new pool up to date."""

    def route(self, group: Array) -> Route | None:
        """The group's cheapest valid route, if that is known."""

    def examine(self, groups: Array, indices: Array, room: float, is_urgent: bool) -> bool:
        """Take a step with each of these groups that is not settled. False if none took one."""


class Node(NamedTuple):
    """A branch of the search."""

    bound: float
    number: int
    decisions: tuple[Decision, ...]
    fewest: int
    most: int


class Tree:
    """Finds the cheapest plan under `limit` and the incumbent's cutoff, or proves there is none."""

    def __init__(
        self, fleet: Fleet, groups: Array, limit: float, costs: TrueCosts, branch: FleetBranch
    ) -> None:
        self._fleet, self._groups, self._limit = fleet, groups, limit
        self._costs, self._incumbent = costs, branch.incumbent
        self._branch = branch
        self._program = Program(fleet, 2 * self._cutoff + 1)
        self._live, self._columns = np.arange(len(groups)), np.zeros(0, int)
        self._cuts = np.zeros(0, CUT)

    @property
    def _cutoff(self) -> float:
        return min(self._limit, self._incumbent.cutoff)

    def search(self, cuts: Array) -> None:
        """Take the branch with the lowest bound first. It starts with these `cuts`."""
        self._costs.open(self._groups)
        self._add_cuts(cuts)
        numbers = count(1)
        nodes = [Node(self._branch.bound, 0, (), self._branch.fewest, self._branch.most)]
        while nodes and nodes[0].bound < self._cutoff:
            self._branch.raise_bound(nodes[0].bound)
            node = heapq.heappop(nodes)
            bound, solution = self._evaluate(node)
            if bound < self._cutoff:
                for child in self._children(node, solution):
                    heapq.heappush(nodes, child._replace(bound=bound, number=next(numbers)))
        self._branch.raise_bound(self._cutoff)

    def _evaluate(self, node: Node) -> tuple[float, Solution]:
        """Solve until no group in use is left to examine and, at the root, no more cuts pay."""
        self._program.set_fleet(node.fewest, node.most)
        candidates, groups = self._live, self._groups[self._live]
        for decision in node.decisions:
            is_kept = obeys(groups, decision)
            candidates, groups = candidates[is_kept], groups[is_kept]
        bound, values = node.bound, []
        while True:
            self._incumbent.between_steps()
            # Only prices that hold for all candidates prove a bound.
            solution = self._relax(candidates)
            reduced = reduced_costs(self._groups, candidates, self._cuts, solution)
            least = min(0.0, reduced.min(initial=0))
            proven = solution.value + node.most * least
            if (bound := max(bound, proven)) >= self._cutoff:
                return bound, solution
            is_useful = proven + reduced - least < self._cutoff
            is_useful |= np.isin(candidates, self._columns[solution.amounts > _USED])
            candidates, reduced = candidates[is_useful], reduced[is_useful]
            if node.number == 0:
                self._live = candidates
                self._branch.raise_bound(bound)

            if self._examine(solution):
                shortlist = candidates[np.argsort(reduced)[:_SHORTLIST]]
                for _ in range(_ROUNDS_ON_SHORTLIST if len(candidates) > _SHORTLIST else 0):
                    if not self._examine(self._relax(shortlist)):
                        break
                continue
            values.append(bound)
            is_paying = len(values) < 4 or bound - values[-4] > _LEAST_GAIN * (self._cutoff - bound)
            if self._is_plan(solution):
                groups = self._support(solution)[0]
                routes = [route for group in groups if (route := self._costs.route(group))]
                self._incumbent.offer(routes, float(groups["cost"].sum()))
                return bound, solution
            if node.number or not is_paying or not self._separate(solution):
                return bound, solution

    def _examine(self, solution: Solution) -> bool:
        """A whole solution cannot be cut off or branched on, so its loads must be decided."""
        used, room = self._columns[solution.amounts > _USED], self._cutoff - solution.value
        return self._costs.examine(
            self._groups, used, max(room, 0) + 1e-6 * self._cutoff, self._is_plan(solution)
        )

    def _relax(self, allowed: Array) -> Solution:
        """The LP over the `allowed` groups, of which only those that pay become columns."""
        groups = self._groups
        is_allowed = np.zeros(len(groups), bool)
        is_allowed[allowed] = True
        costs = groups["cost"][self._columns]
        is_open = is_allowed[self._columns] & np.isfinite(costs)
        self._program.set_columns(costs, is_open)
        if len(self._columns) > _MOST_COLUMNS:
            solution = self._program.solve(self._incumbent.seconds_left)
            reduced = np.where(
                is_open, reduced_costs(groups, self._columns, self._cuts, solution), np.inf
            )
            worst = np.sort(np.argsort(reduced)[_MOST_COLUMNS // 3 :])
            self._program.drop_columns(worst)
            self._columns = np.delete(self._columns, worst)
        while True:
            self._incumbent.check()
            solution = self._program.solve(self._incumbent.seconds_left)
            reduced = reduced_costs(groups, allowed, self._cuts, solution)
            paying = np.flatnonzero(reduced < -1e-9 * max(1.0, self._cutoff / self._fleet.most))
            best = paying[np.argsort(reduced[paying])[: _MOST_ENTERING + len(self._columns)]]
            entering = allowed[best][~np.isin(allowed[best], self._columns)][:_MOST_ENTERING]
            if len(entering) == 0:
                return solution
            new = groups[entering]
            visits = visits_of(new, self._fleet.size)
            self._program.add_columns(
                new["cost"].copy(), visits, new["vehicle"], in_cuts(visits, self._cuts)
            )
            self._columns = np.concatenate((self._columns, entering))

    def _support(self, solution: Solution) -> tuple[Array, Array, Array]:
        """The groups in use, their customers and their amounts."""
        is_used = solution.amounts > _USED
        groups = self._groups[self._columns[is_used]]
        return groups, visits_of(groups, self._fleet.size), solution.amounts[is_used]

    def _is_plan(self, solution: Solution) -> bool:
        """Whether the groups in use serve everybody once, within the fleet."""
        groups, visits, _ = self._support(solution)
        uses = np.bincount(groups["vehicle"], minlength=len(self._fleet.counts))
        is_within = (self._fleet.required <= uses) & (uses <= self._fleet.counts)
        return bool((visits.sum(axis=0) == 1).all() and is_within.all())

    def _separate(self, solution: Solution) -> bool:
        _, visits, amounts = self._support(solution)
        capacity = as_cuts(capacity_cuts_on_routes(self._fleet, visits, amounts), is_triple=False)
        cuts = np.concatenate((capacity, as_cuts(triple_cuts(visits, amounts), is_triple=True)))
        slack = np.flatnonzero(solution.cut_duals <= 0)
        if len(cuts) == 0 or len(self._cuts) - len(slack) > _MOST_CUTS:
            return False
        self._program.drop_cuts(slack)
        self._cuts = np.delete(self._cuts, slack)
        self._add_cuts(cuts)
        return True

    def _add_cuts(self, cuts: Array) -> None:
        fleet = self._fleet
        sides = np.where(
            cuts["is_triple"],
            -1,
            fleet.vehicles_needed(fleet.sizes @ visits_of(cuts, fleet.size).T),
        )
        self._program.add_cuts(
            sides, in_cuts(visits_of(self._groups[self._columns], fleet.size), cuts).T
        )
        self._cuts = np.concatenate((self._cuts, cuts))

    def _children(self, node: Node, solution: Solution) -> list[Node]:
        """Branch on the number of routes, a pair (Ryan and Foster) or a customer's vehicle."""
        groups, visits, amounts = self._support(solution)
        total = amounts.sum()
        if abs(total - round(total)) > 1e-4 and node.fewest < total < node.most:
            return [node._replace(most=math.floor(total)), node._replace(fewest=math.ceil(total))]
        on_type = groups["vehicle"][:, None] == np.arange(len(self._fleet.counts))
        together = (visits.T * amounts) @ np.hstack((visits, on_type))
        doubt = np.minimum(together, 1 - together)
        np.fill_diagonal(doubt, 0)
        # Pairs on long routes move the bound most.
        weight = (visits.T * amounts) @ groups["cost"]
        a, b = np.unravel_index(
            (doubt * (doubt > _USED) * np.sqrt(weight + 1e-9)[:, None]).argmax(), doubt.shape
        )
        if doubt[a, b] <= _USED:
            raise Stopped  # A whole solution whose bound the LP's tolerances leave short.
        is_vehicle = bool(b >= self._fleet.size)
        other = int(b - is_vehicle * self._fleet.size)
        choices = (Decision(int(a), other, is_vehicle, is_with) for is_with in (True, False))
        return [node._replace(decisions=(*node.decisions, choice)) for choice in choices]
