"""Listing every set of customers that has a route within a reduced cost.

Paths through the same customers to the same last one are merged into one that has the least of each
measure. So a listed cost is a bound, and no order of stops is ever ruled out by another.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import inlined, kernel
from ...runtime.records import Array, Record
from .completion import USE, Costs, extend, start
from .graph import Graph

MAX_CUSTOMERS = 128
MAX_PATHS = 3_000_000

PATH = np.dtype([*USE, ("low", "u8"), ("high", "u8")], align=True)
GROUP = np.dtype(
    [("low", "u8"), ("high", "u8"), ("cost", "f8"), ("vehicle", "i4"), ("route", "i4")]
)
"""A set of customers as two words of bits, on a vehicle type. `route` may name one order."""


@bundle
class Layer(NamedTuple):
    """Paths of one number of stops, with a hash table over them."""

    paths: Array
    slots: Array


def enumerate_groups(graph: Graph, costs: Costs, below: float, most: int) -> Array | None:
    """The groups, or None if some number of stops has more than `most` paths."""
    old, new, closed = (np.zeros(size + 2, PATH) for size in (most, most, most))
    _begin(graph, old)
    count, groups = 1, [np.zeros(0, GROUP)]
    for _ in range(graph.limits["stops"][0]):
        slots = np.zeros(1 << (2 * min(most, count * len(graph.nodes))).bit_length(), np.int32)
        count = _grow(graph, costs, old[:count], Layer(new, slots), below, False)
        if count <= 0:
            break
        slots[:] = 0
        num_closed = _grow(graph, costs, new[:count], Layer(closed, slots), below, True)
        groups.append(np.zeros(max(0, num_closed), GROUP))
        routes = closed[: len(groups[-1])]
        groups[-1]["low"], groups[-1]["high"] = routes["low"], routes["high"]
        groups[-1]["cost"] = graph.cost_of(routes["distance"])
        old, new = new, old
        if sum(map(len, groups)) > most:
            return None
    return None if count < 0 or costs.stop[0] else np.concatenate(groups)


@kernel
def _begin(graph: Graph, paths: Array) -> None:
    start(graph, paths[0])


@kernel
def _grow(
    graph: Graph, costs: Costs, paths: Array, layer: Layer, below: float, is_home: bool
) -> int:
    """Extend each path by each customer, or by the depot. Returns the count; -1 if too many."""
    depot, count = len(graph.nodes) - 1, 0
    for path in paths:
        if costs.stop[0]:
            return -1
        for j in range(depot if is_home else 0, depot + is_home):
            low, high = (
                np.uint64(j < min(64, depot)) << np.uint64(j & 63),
                np.uint64(64 <= j < depot) << np.uint64(j & 63),
            )
            new = layer.paths[count]
            if (path.low & low) | (path.high & high) or not extend(
                graph, costs, path, j, below, new
            ):
                continue
            new.low, new.high = path.low | low, path.high | high
            count += _is_first(layer, new, count)
            if count == len(layer.paths) - 1:
                return -1
    return count


@inlined
def _is_first(layer: Layer, new: Record, index: int) -> bool:
    """Enter the path at `index`, or merge it into its equal."""
    key = (new.low * np.uint64(0x9E3779B97F4A7C15)) ^ (new.high * np.uint64(0xC2B2AE3D27D4EB4F))
    key = (key ^ (key >> np.uint64(32)) ^ np.uint64(new.node)) * np.uint64(0xD6E8FEB86659FD93)
    slot = np.int64(key >> np.uint64(36)) & (len(layer.slots) - 1)
    while layer.slots[slot]:
        old = layer.paths[layer.slots[slot] - 1]
        if old.low == new.low and old.high == new.high and old.node == new.node:
            old.reduced, old.distance = (
                min(old.reduced, new.reduced),
                min(old.distance, new.distance),
            )
            old.clock, old.busy = min(old.clock, new.clock), min(old.busy, new.busy)
            old.leave = max(old.leave, new.leave)
            return False
        slot = (slot + 1) & (len(layer.slots) - 1)
    layer.slots[slot] = index + 1
    return True
