"""Completion bounds: the least reduced cost of getting home from a node with so much room left."""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import inlined, kernel
from ...runtime.records import Array, Record
from .fleet import FULL
from .graph import Graph

USE = [
    *((name, "f8") for name in ("reduced", "distance", "clock", "busy", "leave", "weight", "area")),
    *((name, "i4") for name in ("weight_steps", "area_steps", "node", "size")),
]
"""The fields by which a path is extended.

`clock` is the earliest end of its last service, `busy` its time without waiting, and `leave` the
latest departure that keeps its windows. It takes at least `busy`, and at least `clock` - `leave`.
"""


@bundle
class Best(NamedTuple):
    """By room and node: the least cost, the next customer then, and the least by another."""

    first: Array
    second: Array
    following: Array


@bundle
class Costs(NamedTuple):
    """Reduced costs of arcs, and bounds by steps of weight and of area left, then by node."""

    arcs: Array
    by_weight: Array
    by_area: Array
    stop: Array  # set from outside to end a search


def costs_of(graph: Graph, arcs: Array, stop: Array) -> Costs:
    """Bound by walks that keep one limit and never go straight back to where they came from."""
    tables, by_target = [], np.ascontiguousarray(arcs.T)
    for name in ("weight_steps", "area_steps"):
        shape = graph.limits[name][0] + 1, len(arcs)
        best = Best(np.empty(shape), np.empty(shape), np.empty(shape, np.int64))
        _walk_home(by_target, np.ascontiguousarray(graph.nodes[name]), best, stop)
        tables.append(np.full(shape, -np.inf) if stop[0] else best.first)
    return Costs(arcs, tables[0], tables[1], stop)


@kernel
def _walk_home(by_target: Array, steps: Array, best: Best, stop: Array) -> None:
    """Each room starts from the one below, and looks only at the nodes whose walks have changed."""
    depot = len(by_target) - 1
    for i in range(depot + 1):
        best.first[0, i], best.second[0, i], best.following[0, i] = by_target[depot, i], np.inf, -1
    for room in range(1, len(best.first)):
        first, second, following = best.first[room], best.second[room], best.following[room]
        for i in range(depot + 1):
            first[i], second[i] = best.first[room - 1, i], best.second[room - 1, i]
            following[i] = best.following[room - 1, i]
        for j in range(0 if stop[0] else depot):
            left = room - steps[j]
            if left < 0 or (left > 0 and _is_unchanged(best, left, j)):
                continue
            arcs, back = by_target[j], best.following[left, j]
            onward, detour = best.first[left, j], best.second[left, j]
            for i in range(depot + 1):
                if arcs[i] + onward < second[i]:
                    cost = arcs[i] + (detour if i == back else onward)
                    if following[i] != j:
                        second[i] = min(second[i], max(first[i], cost))
                    if cost < first[i]:
                        first[i], following[i] = cost, j


@inlined
def _is_unchanged(best: Best, room: int, j: int) -> bool:
    is_same = best.first[room, j] == best.first[room - 1, j]
    return bool(is_same and best.second[room, j] == best.second[room - 1, j])


@inlined
def start(graph: Graph, path: Record) -> None:
    """Make `path` the one that has not left the depot."""
    path.node = len(graph.nodes) - 1
    path.reduced = path.distance = path.busy = path.weight = path.area = 0.0
    path.leave, path.size = np.inf, 0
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
    if is_home and path.size < limits.min_stops:
        return False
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
    into.distance, into.size = path.distance + graph.distances[path.node, j], path.size + 1
    into.leave = min(path.leave, node.due - path.busy - drive)
    duration = max(into.busy, into.clock - into.leave)
    is_within = (
        begin <= node.due and duration <= limits.duration and into.distance <= limits.distance
    )
    return bool(is_within and into.weight <= FULL and into.area <= FULL)
