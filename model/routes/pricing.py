"""What both ways to price share, and the one by labels that see only area.

A pricer looks for routes of negative reduced cost. A complete search also bounds the `loss`: how
far the reduced costs of any plan's routes can add up to below zero.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ...runtime.records import Array
from ..floor.search import UNKNOWN, Verdict
from .columns import Tour
from .completion import Costs, costs_of
from .context import Context
from .labelling import EXACT, Labeller
from .master import Duals


class Priced(NamedTuple):
    """`loss` is that of the routes found, and is a bound only if the search `is_complete`."""

    tours: Sequence[tuple[Tour, Verdict]]
    loss: float
    is_complete: bool


class Pricer(Protocol):
    """Searches at several levels, of which only the last can be complete."""

    num_levels: int

    def price(
        self, duals: Duals, costs: Sequence[Costs], below: float, level: int, seconds: float
    ) -> Priced:
        """Routes `below` a reduced cost, as far as they are found within about that time."""


def completion_costs(context: Context, duals: Duals) -> list[Costs]:
    """The reduced costs and completion bounds of each vehicle type."""

    def costs(v: int) -> Costs:
        graph = context.graphs[v]
        return costs_of(graph, duals.arcs(graph, v), context.incumbent.stop)

    return list(context.threads.map(costs, range(len(context.graphs))))


def tightened_costs(
    context: Context, costs: Sequence[Costs], below: float, seconds: float
) -> list[Costs]:
    """With completion bounds from ng-paths, if these are found within that time."""

    def tighten(v: int, stop: Array) -> Costs:
        tight = Labeller().tightened(context.graphs[v], costs[v]._replace(stop=stop), below)
        return tight._replace(stop=costs[v].stop)

    return context.map(tighten, len(costs), seconds)


def loss_by_ends(least: Array, most_routes: int) -> float:
    """No two routes of a plan share an end, and `least` bounds the cost of the routes at each."""
    return -float(np.minimum(np.sort(least)[:most_routes], 0).sum())


def loss_by_repair(routes: Sequence[tuple[Sequence[int], float]], thresholds: Array) -> float:
    """Lower some duals until no route pays. A plan serves each customer once, so it loses the sum.

    Every route that is not among `routes` costs at least its first stop's threshold.
    """
    lowered = np.maximum(-thresholds, 0).tolist()
    debts = [0.0] * len(lowered)
    for stops, reduced in routes:
        for stop in stops:
            debts[stop] -= reduced
    for stops, reduced in sorted(routes, key=lambda route: route[1]):
        if (lack := -reduced - sum(lowered[stop] for stop in stops)) > 0:
            lowered[max(stops, key=debts.__getitem__)] += lack
    return math.fsum(lowered)


class AreaPricer:
    """Labelling on ng-routes. It sees no floors, but stays quick where routes are long."""

    _WIDTHS = (6, 60, EXACT)
    num_levels = len(_WIDTHS)

    def __init__(self, context: Context) -> None:
        self._context = context

    def price(
        self, duals: Duals, costs: Sequence[Costs], below: float, level: int, seconds: float
    ) -> Priced:
        """See `Pricer`. The duals must have no triples."""

        def label(v: int, stop: Array) -> tuple[list[list[int]], Array, bool]:
            own = costs[v]._replace(stop=stop)
            return Labeller().routes(self._context.graphs[v], own, below, self._WIDTHS[level])

        found = self._context.map(label, len(costs), seconds)
        tours = [((v, stops), UNKNOWN) for v, (routes, *_) in enumerate(found) for stops in routes]
        loss = loss_by_ends(
            np.min([least for _, least, _ in found], axis=0), self._context.branch.most
        )
        return Priced(tours, loss, all(is_complete for *_, is_complete in found))
