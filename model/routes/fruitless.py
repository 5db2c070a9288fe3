"""The paths of one walk whose successors led to no route of interest.

Without limits on time or range, what can follow a path depends only on its set of customers and on
its last one, and so does the cost of that, triples included. So another order of the same set that
ends alike, and has no more to spare, is fruitless too. Sets are stored whole, so that a collision
only makes the table forget.
"""

import numpy as np

from ...runtime.jit import inlined
from ...runtime.records import Array, Record, record
from .enumeration import MAX_CUSTOMERS
from .graph import Graph

LEAST_STOPS = 3
"""A shorter path has no other order with the same end."""

_SLOTS = 1 << 19
_SLOT = record(low="u8", high="u8", node="i8", spare="f8")


def new_fruitless(graph: Graph, width: int) -> Array:
    """One thread's table. It has no slots where it would not hold, or the walk is narrow."""
    limits, size = graph.limits[0], len(graph.nodes) - 1
    is_unlimited = (
        not limits["has_windows"] and min(limits["distance"], limits["duration"]) == np.inf
    )
    is_useful = is_unlimited and width >= size and LEAST_STOPS < size <= MAX_CUSTOMERS
    return np.zeros(min(_SLOTS, 1 << (size + 4)) if is_useful else 0, _SLOT)


@inlined
def _slot_of(table: Array, path: Record) -> Record:
    return table[np.int64((path.members >> np.uint64(1)) + np.uint64(path.node)) & (len(table) - 1)]


@inlined
def is_fruitless(table: Array, path: Record, spare: float) -> bool:
    """Whether successors that cost under `spare` in all are known to lead nowhere."""
    slot = _slot_of(table, path)
    is_same = slot.low == path.low and slot.high == path.high and slot.node == path.node
    return bool(is_same and spare <= slot.spare)


@inlined
def note_fruitless(table: Array, path: Record, spare: float) -> None:
    """Remember that they did."""
    slot = _slot_of(table, path)
    slot.low, slot.high, slot.node, slot.spare = path.low, path.high, path.node, spare
