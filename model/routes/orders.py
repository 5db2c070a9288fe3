"""The true cost of a set of customers: its orders one by one, shortest first, until one loads."""

import heapq
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...instances import Route
from ...runtime.jit import kernel
from ...runtime.records import Array
from ..floor.search import FITS, IMPOSSIBLE, UNKNOWN
from .floor_answers import Stops, mask_of
from .graph import Graph
from .incumbent import Incumbent
from .loads import Loads

_MOST_TABULATED = 18  # customers, whose table of shortest ways takes 40 MB
_MOST_QUEUED = 300_000  # orders in part, about 100 MB
_TURNS_PER_SECOND = 40  # that a load waits for each second of patience that it has outlasted
_FIRST_PATIENCE, _MOST_PATIENCE = 0.4, 1e6  # seconds for one load


class Prefix(NamedTuple):
    """The start of a route. `estimate` bounds the length of every route that begins so."""

    estimate: float
    num_left: int
    stops: Stops
    distance: float
    left: int  # as bits over the set's own customers
    clock: float  # these three as in `completion.USE`
    busy: float
    leave: float


class Orders:
    """A best-first search over the orders of one set. `cost` only rises, and is always a bound.

    `route` is set once the shortest order that keeps every rule is known; `cost` is its cost.
    """

    def __init__(self, graph: Graph, v: int, customers: Stops, loads: Loads) -> None:
        self._graph, self._customers, self._loads = graph, customers, loads
        self._v, self._answers = v, loads.answers[v]
        self._patience, self._turns_to_wait = _FIRST_PATIENCE, 0
        everybody, opening = (1 << len(customers)) - 1, float(graph.nodes["ready"][-1])
        self._queue = [Prefix(0.0, len(customers), (), 0.0, everybody, opening, 0.0, math.inf)]
        self.route: Route | None = None

    @property
    def cost(self) -> float:
        """No valid route of the set is cheaper."""
        return self._graph.cost_of(self._queue[0].estimate) if self._queue else math.inf

    def takes_turn(self) -> bool:
        """A load that was hard to decide waits, since cuts and branches may make it needless."""
        self._turns_to_wait = max(0, self._turns_to_wait - 1)
        return self._turns_to_wait == 0

    def advance(self, known: float, ceiling: float, incumbent: Incumbent) -> bool:
        """Settle the next order, unless the cost rises above `known` without that.

        It stops at `ceiling`. False if the set has too many orders to go on.
        """
        is_in_conflict, rest = self._answers.conflicts_within(self._customers), self._rest_bound()
        has_asked, is_news = False, True
        while self._queue and self.cost < ceiling:
            incumbent.check()
            if len(self._queue) > _MOST_QUEUED:
                return False
            if is_news and self._answers.is_barred(mask_of(self._customers)):
                self._queue.clear()
                break
            prefix, is_news = self._queue[0], False
            stops = prefix.stops
            if any(is_in_conflict(stops[: k + 1]) for k in range(len(stops))):
                heapq.heappop(self._queue)
            elif prefix.left:
                heapq.heappop(self._queue)
                for longer in self._extensions(prefix, rest):
                    heapq.heappush(self._queue, longer)
            elif self.cost > known + 1e-9 and has_asked:
                break
            else:
                has_asked = True
                if not self._is_refuted(stops, incumbent):
                    break
                heapq.heappop(self._queue)
                is_in_conflict, is_news = self._answers.conflicts_within(self._customers), True
        return True

    def _is_refuted(self, stops: Stops, incumbent: Incumbent) -> bool:
        """An order that is not settled keeps its place, and gets more time in its next turn."""
        seconds = max(0.0, min(self._patience, incumbent.seconds_left))
        verdict, self.route = self._loads.settle((self._v, stops), seconds)
        if verdict == FITS:
            del self._queue[1:]
        elif verdict == UNKNOWN:
            self._patience = min(3 * self._patience, _MOST_PATIENCE)
            self._turns_to_wait = round(_TURNS_PER_SECOND * self._patience)
        return verdict == IMPOSSIBLE

    def _rest_bound(self) -> Callable[[int, int], float]:
        """A bound on the way from the set's k-th customer through those `left` to the depot."""
        nodes = [*self._customers, len(self._graph.nodes) - 1]
        legs, size = self._graph.distances[np.ix_(nodes, nodes)], len(self._customers)
        if size <= _MOST_TABULATED:
            table = np.empty((1 << size, size))
            _tabulate(legs, table)
            return lambda k, left: float(table[left, k])
        entering = legs.min(axis=0).tolist()
        return lambda k, left: (
            float(entering[-1] + sum(entering[j] for j in range(size) if left >> j & 1))
            if left
            else float(legs[k, -1])
        )

    def _extensions(self, prefix: Prefix, rest: Callable[[int, int], float]) -> Iterator[Prefix]:
        """As lenient as the graph's limits. The audit judges each whole order."""
        graph, home = self._graph, len(self._graph.nodes) - 1
        last = prefix.stops[-1] if prefix.stops else home
        (max_distance, max_duration, *_), close = graph.limits[0].tolist(), graph.nodes["due"][home]
        for k, c in enumerate(self._customers):
            if not prefix.left >> k & 1:
                continue
            (ready, due, service, *_), left = graph.nodes[c].tolist(), prefix.left ^ 1 << k
            drive = float(graph.durations[last, c])
            begin = max(prefix.clock + drive, ready)
            leave = min(prefix.leave, due - prefix.busy - drive)
            onward = service + (0.0 if left else float(graph.durations[c, home]))
            clock, busy = begin + onward, prefix.busy + drive + onward
            distance = prefix.distance + float(graph.distances[last, c])
            estimate = distance + rest(k, left)
            is_in_time = (
                begin <= due and clock <= close and max(busy, clock - leave) <= max_duration
            )
            if is_in_time and estimate <= max_distance and estimate < math.inf:
                stops = (*prefix.stops, c)
                yield Prefix(
                    estimate, prefix.num_left - 1, stops, distance, left, clock, busy, leave
                )


@kernel
def _tabulate(legs: Array, table: Array) -> None:
    """The shortest way from each customer through each subset to the depot (Held and Karp)."""
    size = table.shape[1]
    for left in range(len(table)):
        for k in range(size):
            best = np.inf if left else legs[k, size]
            for j in range(0 if left >> k & 1 else size):
                if left >> j & 1:
                    best = min(best, legs[k, j] + table[left ^ (1 << j), j])
            table[left, k] = best
