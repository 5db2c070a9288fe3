"""The first phase: column generation over ng-routes, with capacity cuts."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from threading import local

import numpy as np

from .completion import Costs, costs_of
from .cuts import capacity_cuts_on_arcs
from .graph import Array, Fleet, Graph
from .incumbent import Incumbent
from .labelling import EXACT, Pricer
from .master_lp import Program, Solution

Tour = tuple[int, list[int]]
"""A vehicle type and the customers that it visits."""

_WIDTHS = (6, 60, EXACT)


@dataclass(frozen=True)
class Prices:
    """Duals by which every plan is at least `bound` long, plus the reduced costs of its routes.

    No route's reduced cost is below `least`, for which `bound` already allows.
    """

    bound: float
    least: float
    arcs: list[Array]
    cuts: Array


class Generation:
    """Raises the incumbent's bound as it goes, also when pricing is cut short."""

    def __init__(
        self, fleet: Fleet, graphs: Sequence[Graph], incumbent: Incumbent, threads: Executor
    ) -> None:
        self._fleet, self._graphs, self._incumbent, self._threads = (
            fleet,
            graphs,
            incumbent,
            threads,
        )
        prohibitive = 2 * incumbent.cutoff + 1
        self._program, self._local = Program(fleet, prohibitive), local()
        self._cuts = np.zeros((0, fleet.size), bool)
        # Each column's nodes from depot to depot, padded with the depot.
        self._paths = np.full(
            (fleet.size, 2 + max(int(g.limits["stops"][0]) for g in graphs)), fleet.size
        )
        # With a stand-in for each customer too, the duals are of use from the first round.
        self._program.add_columns(
            np.full(fleet.size, prohibitive),
            np.eye(fleet.size),
            np.full(fleet.size, -1),
            self._cuts.T,
        )
        self._last_drop = np.inf
        self.prices: Prices | None = None

    def run(self, start: Sequence[Tour], seconds: float) -> None:
        """Converge; then add cuts for as long as they pay and `seconds` are not used up."""
        self._add(
            [*start, *((v, [c]) for v in range(len(self._graphs)) for c in range(self._fleet.size))]
        )
        until, values = self._incumbent.seconds_left - seconds, []
        while True:
            solution = self._converge()
            values.append(solution.value)
            is_stalled = len(values) > 3 and values[-1] - values[-4] < 5e-4 * values[-1]
            if self._incumbent.is_settled or is_stalled or self._incumbent.seconds_left < until:
                return
            flows = np.zeros((self._fleet.size + 1,) * 2)
            np.add.at(flows, (self._paths[:, :-1], self._paths[:, 1:]), solution.amounts[:, None])
            cuts = capacity_cuts_on_arcs(self._fleet, flows[:-1, :-1])
            if len(cuts) == 0:
                return
            slack = np.flatnonzero(solution.cut_duals <= 0)[: max(0, len(self._cuts) - 100)]
            self._program.drop_cuts(slack)
            self._program.add_cuts(
                self._fleet.vehicles_needed(self._fleet.sizes @ cuts.T),
                _entries(self._paths, cuts).T,
            )
            self._cuts = np.vstack((np.delete(self._cuts, slack, axis=0), cuts))

    def _converge(self) -> Solution:
        """Price with narrow fronts while they find routes, then exactly to prove none is left."""
        level = 0
        while True:
            self._incumbent.check()
            solution = self._program.solve(self._incumbent.seconds_left)
            arcs = self._reduced_arcs(solution)
            below = -1e-8 * max(1.0, solution.value / self._fleet.size)
            costs = list(
                self._threads.map(partial(costs_of, stop=self._incumbent.stop), self._graphs, arcs)
            )
            while True:
                found = list(
                    self._threads.map(
                        partial(self._price, below=below, width=_WIDTHS[level]), self._graphs, costs
                    )
                )
                self._note_bound(solution, arcs, min(least for _, least in found))
                tours = [(v, stops) for v, (routes, _) in enumerate(found) for stops in routes]
                if tours or level == len(_WIDTHS) - 1:
                    break
                level += 1
            if not tours or self._incumbent.is_settled:
                return solution
            level = max(0, level - (len(tours) > self._fleet.size / 2))
            self._drop_columns(solution, arcs)
            self._add(tours)

    def _price(
        self, graph: Graph, costs: Costs, below: float, width: int
    ) -> tuple[list[list[int]], float]:
        if not hasattr(self._local, "pricer"):
            self._local.pricer = Pricer()
        pricer: Pricer = self._local.pricer
        return pricer.routes(graph, costs, below, width)

    def _note_bound(self, solution: Solution, arcs: list[Array], least: float) -> None:
        """The Lagrangian bound: a plan has at most so many routes, each at least `least`."""
        least = min(least, 0.0)
        bound = solution.value + self._fleet.most * least
        self._incumbent.raise_bound(bound)
        if np.isfinite(bound) and (self.prices is None or bound > self.prices.bound):
            self.prices = Prices(bound, least, arcs, self._cuts[solution.cut_duals > 0])

    def _reduced_arcs(self, solution: Solution) -> list[Array]:
        inside = np.pad(self._cuts, ((0, 0), (0, 1))).astype(float)
        prizes = np.append(solution.prizes, 0) + ((1 - inside).T * solution.cut_duals) @ inside
        matrices = [graph.distances - prizes for graph in self._graphs]
        for matrix, fee in zip(matrices, solution.fees, strict=True):
            matrix[-1] -= fee
        return matrices

    def _drop_columns(self, solution: Solution, arcs: list[Array]) -> None:
        """Keep the LP small. A dropped route comes back if it pays again."""
        size = self._fleet.size
        if len(self._paths) > 25 * size + 1000 and solution.value < self._last_drop:
            self._last_drop = solution.value - 1e-6
            legs = self._paths[size:, :-1], self._paths[size:, 1:]
            reduced = np.min(
                [np.where(legs[0] == legs[1], 0, a[legs]).sum(axis=1) for a in arcs], axis=0
            )
            worst = size + np.argsort(reduced, kind="stable")[10 * size + 500 :]
            worst = np.sort(worst[solution.amounts[worst] <= 0])
            self._program.drop_columns(worst)
            self._paths = np.delete(self._paths, worst, axis=0)

    def _add(self, tours: Sequence[Tour]) -> None:
        size = self._fleet.size
        paths, costs = np.full((len(tours), self._paths.shape[1]), size), np.zeros(len(tours))
        visits, vehicles = np.zeros((len(tours), size)), np.array([v for v, _ in tours], int)
        for k, (v, stops) in enumerate(tours):
            costs[k] = self._graphs[v].distances[[size, *stops], [*stops, size]].sum()
            if costs[k] < np.inf:
                paths[k, 1 : len(stops) + 1], visits[k] = stops, np.bincount(stops, minlength=size)
        kept = np.isfinite(costs)
        self._program.add_columns(
            costs[kept], visits[kept], vehicles[kept], _entries(paths[kept], self._cuts)
        )
        self._paths = np.vstack((self._paths, paths[kept]))


def _entries(paths: Array, cuts: Array) -> Array:
    """How often each path enters each set."""
    inside = np.pad(cuts, ((0, 0), (0, 1))).T[paths]
    counts: Array = (inside[:, 1:] & ~inside[:, :-1]).sum(axis=1)
    return counts
