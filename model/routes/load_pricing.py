"""Pricing by the walk over routes that load."""

import math
from collections.abc import Sequence

import numpy as np

from ...runtime.records import Array
from .completion import Costs
from .context import Context
from .master import Duals
from .pricing import Priced, loss_by_ends, loss_by_repair, tightened_costs
from .sequences import new_checker
from .walk import Walk, new_walk, new_walker, walk_routes

_QUOTA = 8  # routes listed for each first stop; with more, floors are searched for little gain
_NODE_SECONDS = 1.5e-7  # what a node of the walk takes, without its floors
_MEMORY = 0.9  # a tightened walk is short, so the long ones are forgotten only slowly
_LEAST_WALK_SECONDS = 0.01  # a shorter walk is not worth tightening


class LoadPricer:
    """The walk over elementary routes, which drops those that are proven not to load.

    `effort` goes into each floor. Routes that lack at most `margin` to pay are listed too, since
    they will pay at the next duals.
    """

    _WIDTHS = (2, 4, math.inf)
    num_levels = len(_WIDTHS)

    def __init__(self, context: Context) -> None:
        self._context, self.effort, self.margin = context, 0, 0.0
        self._walk_seconds = self._tightening_seconds = 0.0

    def price(
        self, duals: Duals, costs: Sequence[Costs], below: float, level: int, seconds: float
    ) -> Priced:
        """See `Pricer`."""
        fleet, graphs = self._context.fleet, self._context.graphs
        below += self.margin
        width, is_last = int(min(self._WIDTHS[level], fleet.size)), level == self.num_levels - 1
        costs = self._tightened(costs, below) if is_last else costs
        walks = [
            new_walk(g, c, below, width, _QUOTA, self.effort)
            for g, c in zip(graphs, costs, strict=True)
        ]
        listed = self.walk(duals, costs, walks, _QUOTA * fleet.size + 1, seconds)
        nodes = sum(int(walk.terms["nodes"][0]) for walk in walks)
        if is_last:
            self._walk_seconds = max(self._walk_seconds * _MEMORY, nodes * _NODE_SECONDS)
        tours, routes = [], []
        for v, rows in enumerate(listed):
            for reduced, _, size, verdict, stops in rows.tolist():
                routes.append((stops[:size].tolist(), reduced))
                tours.append(((v, routes[-1][0]), verdict))
        thresholds = np.min([walk.thresholds for walk in walks], axis=0)
        least = thresholds.copy()
        np.minimum.at(least, [stops[0] for stops, _ in routes], [cost for _, cost in routes])
        loss = min(
            loss_by_ends(least, self._context.branch.most), loss_by_repair(routes, thresholds)
        )
        is_complete = is_last and all(o.terms["is_complete"] for o in walks)
        return Priced(tours, loss, is_complete)

    def _tightened(self, costs: Sequence[Costs], below: float) -> Sequence[Costs]:
        """Better completion bounds, if they take less time than the walks that they shorten."""
        if self._walk_seconds < max(self._tightening_seconds, _LEAST_WALK_SECONDS):
            return costs
        started = self._context.incumbent.seconds
        costs = tightened_costs(self._context, costs, below, self._walk_seconds)
        self._tightening_seconds = 2 * (self._context.incumbent.seconds - started)
        return costs

    def walk(
        self,
        duals: Duals,
        costs: Sequence[Costs],
        walks: Sequence[Walk],
        capacity: int,
        seconds: float,
    ) -> list[Array]:
        """Take the walks, one for each type, on all threads. Returns what each listed."""
        context = self._context

        def work(_: int, stop: Array) -> list[Array]:
            parts = []
            for v, (graph, walk) in enumerate(zip(context.graphs, walks, strict=True)):
                walker = new_walker(graph, walk, len(duals.triples.duals), capacity)
                goods, checker = context.loads.goods[v], new_checker()
                own = costs[v]._replace(stop=stop)
                count = walk_routes(graph, own, duals.triples, goods, walk, walker, checker)
                parts.append(walker.listed[:count])
            return parts

        found = context.map(work, context.workers, seconds)
        return [np.concatenate(parts) for parts in zip(*found, strict=True)]
