"""Completion bounds: the least reduced cost of getting home from a node with so much room left."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import inlined, kernel
from .graph import FULL, Array, Graph, Record

BEST = np.dtype([("first", "f8"), ("second", "f8"), ("following", "i8")])
USE = [
    *((name, "f8") for name in ("reduced", "distance", "clock", "busy", "weight", "area")),
    *((name, "i4") for name in ("weight_steps", "area_steps", "node")),
]
"""The fields by which a path is extended. `busy` is its time without waiting."""


class Costs(NamedTuple):
    """Reduced costs of arcs, and bounds by steps of weight and of area left, then by node."""

    arcs: Array
    by_weight: Array
    by_area: Array
    stop: Array  # set from outside to end a search


def costs_of(graph: Graph, arcs: Array, stop: Array) -> Costs:
    """Bound by walks that keep one limit and never go straight back to where they came from."""
    tables = []
    for name in ("weight_steps", "area_steps"):
        best = np.zeros((graph.limits[name][0] + 1, len(arcs)), BEST)
        _walk_home(arcs, np.ascontiguousarray(graph.nodes[name]), best, stop)
        tables.append(
            np.full(best.shape, -np.inf) if stop[0] else np.ascontiguousarray(best["first"])
        )
    return Costs(arcs, tables[0], tables[1], stop)


@kernel
def _walk_home(arcs: Array, steps: Array, best: Array, stop: Array) -> None:
    depot = len(arcs) - 1
    for room in range(len(best)):
        for i in range(0 if stop[0] else len(arcs)):
            first, second, following = arcs[i, depot], np.inf, depot
            for j in range(depot):
                if steps[j] <= room:
                    onward = best[room - steps[j], j]
                    cost = arcs[i, j] + (
                        onward.second if onward.following == i != depot else onward.first
                    )
                    if cost < first:
                        first, second, following = cost, first, j
                    elif cost < second:
                        second = cost
            best[room, i].first, best[room, i].second, best[room, i].following = (
                first,
                second,
                following,
            )


@inlined
def start(graph: Graph, path: Record) -> None:
    """Make `path` the one that has not left the depot."""
    path.node = len(graph.nodes) - 1
    path.reduced = path.distance = path.busy = path.weight = path.area = 0.0
    path.clock, path.weight_steps, path.area_steps = graph.nodes[path.node].ready, 0, 0


@inlined
def extend(graph: Graph, costs: Costs, path: Record, j: int, below: float, into: Record) -> bool:
    """Write `path` plus node j, if that keeps the limits and may lead to a route `below` a cost."""
    limits, node = graph.limits[0], graph.nodes[j]
    weight_room = limits.weight_steps - path.weight_steps - node.weight_steps
    area_room = limits.area_steps - path.area_steps - node.area_steps
    if weight_room < 0 or area_room < 0:
        return False
    into.reduced = path.reduced + costs.arcs[path.node, j]
    is_home = j == len(graph.nodes) - 1
    rest = 0.0 if is_home else max(costs.by_weight[weight_room, j], costs.by_area[area_room, j])
    if not into.reduced + rest < below:
        return False
    drive = graph.durations[path.node, j]
    begin = max(path.clock + drive, node.ready)
    into.node, into.clock, into.busy = j, begin + node.service, path.busy + drive + node.service
    into.weight, into.area = path.weight + node.weight, path.area + node.area
    into.weight_steps, into.area_steps = (
        limits.weight_steps - weight_room,
        limits.area_steps - area_room,
    )
    into.distance = path.distance + graph.distances[path.node, j]
    is_within = (
        begin <= node.due and into.busy <= limits.duration and into.distance <= limits.distance
    )
    return bool(is_within and into.weight <= FULL and into.area <= FULL)
