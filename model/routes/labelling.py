"""Pricing by labels on ng-routes (Baldacci, Mingozzi and Roberti, 2011).

An ng-route may visit a customer again only after leaving its neighbourhood. Every true route is
one, so their least reduced cost is a bound.
"""

import threading
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import inlined, kernel
from ...runtime.records import Array, Record
from .completion import USE, Costs, costs_of, extend, start
from .graph import Graph

LABEL = np.dtype(
    [*USE, ("memory", "i4"), ("parent", "i4"), ("is_dead", "?"), ("closed", "f8")], align=True
)
FRONT = np.dtype(
    [("reduced", "f8"), ("weight", "f8"), ("area", "f8"), ("memory", "i4"), ("label", "i4")]
)

_ROUTES_PER_STOP, _MOST_ROUTES = 3, 500  # from one search, which keeps the LP quick
MAX_LABELS = 2_000_000
EXACT = 4000
"""The width of a front at which no label is given up."""

_local = threading.local()


@bundle
class Labels(NamedTuple):
    """All labels in order of their number of stops, and at each node the front, by reduced cost."""

    labels: Array
    fronts: Array
    sizes: Array


class Labeller:
    """Holds this thread's memory for labelling, which is too large to make anew each time."""

    def __init__(self) -> None:
        if not hasattr(_local, "labels"):
            _local.labels = np.zeros(MAX_LABELS, LABEL)
        self._labels: Array = _local.labels

    def routes(
        self, graph: Graph, costs: Costs, below: float, width: int
    ) -> tuple[list[list[int]], Array, bool]:
        """Some routes `below` a reduced cost, and the least cost found by last stop.

        The flag says whether the search was complete, so that no route costs less.
        """
        labels, is_complete = self._search(graph, costs, below, width)
        found = np.flatnonzero(labels["closed"] < below)
        found = found[np.argsort(labels["closed"][found], kind="stable")]
        # A few for each last stop, since the best routes overall are mostly alike.
        by_node = np.argsort(labels["node"][found], kind="stable")
        nodes = labels["node"][found][by_node]
        is_early = np.arange(len(found)) - np.searchsorted(nodes, nodes) < _ROUTES_PER_STOP
        routes = [_stops(labels, int(k)) for k in found[np.sort(by_node[is_early])][:_MOST_ROUTES]]
        least = np.full(len(graph.nodes) - 1, below)
        np.minimum.at(least, labels["node"][found], labels["closed"][found])
        return routes, least, is_complete

    def tightened(self, graph: Graph, costs: Costs, below: float) -> Costs:
        """Completion bounds from ng-paths, which hold for the routes `below` a reduced cost."""
        backward = graph.reversed()
        walks = costs_of(backward, np.ascontiguousarray(costs.arcs.T), costs.stop)
        labels, is_complete = self._search(backward, walks, below, EXACT)
        if not is_complete:
            return costs
        tables, nodes = [], labels["node"][1:]
        for name, table in (("weight_steps", costs.by_weight), ("area_steps", costs.by_area)):
            least = np.full(table.shape, np.inf)
            np.minimum.at(
                least, (labels[name][1:] - graph.nodes[name][nodes], nodes), labels["reduced"][1:]
            )
            tables.append(np.maximum(table, np.minimum.accumulate(least)))
        return Costs(costs.arcs, tables[0], tables[1], costs.stop)

    def _search(self, graph: Graph, costs: Costs, below: float, width: int) -> tuple[Array, bool]:
        size = len(graph.nodes)
        state = Labels(self._labels, np.zeros((size, width + 1), FRONT), np.zeros(size, np.int64))
        count, is_complete = _label(graph, costs, state, below, width == EXACT)
        return self._labels[:count], is_complete


def _stops(labels: Array, index: int) -> list[int]:
    stops = []
    while index:
        stops.append(int(labels["node"][index]))
        index = labels["parent"][index]
    return stops[::-1]


@kernel
def _label(
    graph: Graph, costs: Costs, state: Labels, below: float, is_exact: bool
) -> tuple[int, bool]:
    """Extend all paths by one stop at a time. Returns the count and whether none is lost."""
    labels, depot = state.labels, len(graph.nodes) - 1
    start(graph, labels[0])
    labels[0].memory, labels[0].is_dead, labels[0].closed = 0, False, np.inf
    first, count = 0, 1
    for _ in range(graph.limits[0].stops):
        end = count
        for index in range(first, end):
            path = labels[index]
            if costs.stop[0] or count + depot + 2 > len(labels):
                return count, False
            for j in range(0 if path.is_dead else depot):
                rank, new = graph.ranks[path.node, j], labels[count]
                is_remembered = rank >= 0 and (path.memory >> rank) & 1
                if is_remembered or not extend(graph, costs, path, j, below, new):
                    continue
                new.memory, new.parent, new.is_dead = _memory(graph, path, j), index, False
                if _enter(graph, state, count, end, is_exact):
                    home = labels[count + 1]
                    new.closed = (
                        home.reduced if extend(graph, costs, new, depot, below, home) else np.inf
                    )
                    count += 1
        first = end
    return count, is_exact


@inlined
def _memory(graph: Graph, path: Record, j: int) -> int:
    memory = 1
    for k in range(1, graph.neighbours.shape[1]):
        rank = graph.ranks[path.node, graph.neighbours[j, k]]
        if rank >= 0:
            memory |= ((path.memory >> rank) & 1) << k
    return memory


@inlined
def _enter(graph: Graph, state: Labels, index: int, first_new: int, is_exact: bool) -> bool:
    """Put a label on its node's front unless it is dominated, and drop those it dominates."""
    new, limits = state.labels[index], graph.limits[0]
    front, size = state.fronts[new.node], state.sizes[new.node]
    weight, area = new.weight, new.area
    memory = new.memory if is_exact else 0
    place, high = 0, size
    while place < high:
        middle = (place + high) // 2
        place, high = (
            (middle + 1, high) if front[middle].reduced <= new.reduced else (place, middle)
        )
    for k in range(place - 1, -1, -1):
        old = front[k]
        is_leaner = (old.weight <= weight) & (old.area <= area) & (old.memory & ~memory == 0)
        if is_leaner and _is_no_later(limits, state.labels[old.label], new):
            return False

    kept = place
    for k in range(place, size):
        old = front[k]
        is_leaner = (weight <= old.weight) & (area <= old.area) & (memory & ~old.memory == 0)
        if is_leaner and _is_no_later(limits, new, state.labels[old.label]):
            # A label of fewer stops may still go further than this one.
            state.labels[old.label].is_dead |= old.label >= first_new
        else:
            front[kept] = old
            kept += 1
    for k in range(kept, place, -1):
        front[k] = front[k - 1]
    slot = front[place]
    slot.reduced, slot.weight, slot.area, slot.memory, slot.label = (
        new.reduced,
        weight,
        area,
        memory,
        index,
    )
    # Off a full front, a label no longer dominates others; only a heuristic search drops it too.
    if kept == len(front) - 1 and not is_exact:
        state.labels[front[kept].label].is_dead |= front[kept].label >= first_new
    state.sizes[new.node] = min(kept + 1, len(front) - 1)
    return True


@inlined
def _is_no_later(limits: Record, a: Record, b: Record) -> bool:
    """Whether `a` has used no more than `b` of the time and range that are limited.

    It must also lack no more stops than `b` does.
    """
    return bool(
        (not limits.has_windows or a.clock <= b.clock)
        and (limits.duration == np.inf or (a.busy <= b.busy and a.leave >= b.leave))
        and (limits.distance == np.inf or a.distance <= b.distance)
        and min(b.size, limits.min_stops) <= a.size
        and a.weight_steps * limits.has_weight <= b.weight_steps
        and a.area_steps * limits.has_area <= b.area_steps
    )
