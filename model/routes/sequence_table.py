"""What is known of each sequence of goods on each floor: a hash table that all threads share.

A slot has four words: its state, and the whole sequence as its key, so no collision can make a
false proof. Slots are never freed. When the table is full, new results are simply not kept.
"""

import numpy as np

from ...runtime.intrinsics import compare_and_swap, load, store
from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, wide
from ...runtime.rng import scramble
from ..floor.search import IMPOSSIBLE

NEW = 0
"""The state of an unknown sequence. `FITS` and `IMPOSSIBLE` are states too."""
TRIED = IMPOSSIBLE + 1
"""`TRIED` + e is the state of a sequence that a search of effort e left undecided."""

_WRITING = -1
_BITS, _PER_WORD = 12, 5
_LONGEST = 3 * _PER_WORD - 1  # stops in a key, beside the number of the floor
_MOST_PROBES = 32

Key = tuple[int, int, int]


def new_table(num_customers: int) -> Array:
    """Up to 4 million slots in 128 MB. A small instance has far fewer sequences."""
    return np.zeros(4 << min(22, 8 + num_customers), np.int64)


@inlined
def key_of(floor: int, kinds: Array, skipped: int) -> Key:
    """The key of a sequence without its stop `skipped`. Its reverse has the same key.

    A sequence too long for a key gets one that is never stored.
    """
    size = len(kinds) - (skipped >= 0)
    if size > _LONGEST:
        return -1, 0, 0
    low, high = 0, len(kinds) - 1
    while low < high and (low == skipped or high == skipped or kinds[low] == kinds[high]):
        low, high = low + (high != skipped), high - (low != skipped)
    is_backwards = low < high and kinds[high] < kinds[low]
    first, second, third, count = wide(floor + 1), 0, 0, 1
    for k in range(len(kinds)):
        position = len(kinds) - 1 - k if is_backwards else k
        if position != skipped:
            digit = wide(kinds[position] + 1)
            if count < _PER_WORD:
                first = first << _BITS | digit
            elif count < 2 * _PER_WORD:
                second = second << _BITS | digit
            else:
                third = third << _BITS | digit
            count += 1
    return first, second, third


@inlined
def _first_slot(table: Array, key: Key) -> int:
    mixed = scramble(scramble(np.uint64(key[0])) ^ np.uint64(key[1] + 31 * key[2]))
    return int(np.int64(mixed >> np.uint64(1)) & (len(table) - 4))


@inlined
def _holds(table: Array, slot: int, key: Key) -> bool:
    return bool((table[slot + 1], table[slot + 2], table[slot + 3]) == key)


@inlined
def state_of(table: Array, key: Key) -> int:
    """What is known of the sequence."""
    slot = _first_slot(table, key)
    for _ in range(_MOST_PROBES):
        state = load(table, slot)
        if state == NEW or (state != _WRITING and _holds(table, slot, key)):
            return state
        slot = (slot + 4) & (len(table) - 1)
    return NEW


@compiled
def set_state(table: Array, key: Key, state: int) -> None:
    """Note a result. One that is decided stays."""
    slot = _first_slot(table, key)
    for _ in range(_MOST_PROBES if key[0] >= 0 else 0):
        if compare_and_swap(table, slot, NEW, _WRITING):
            table[slot + 1], table[slot + 2], table[slot + 3] = key
            store(table, slot, state)
            return
        old = load(table, slot)
        if old != _WRITING and _holds(table, slot, key):
            if old >= TRIED and (state < TRIED or state > old):
                compare_and_swap(table, slot, old, state)
            return
        slot = (slot + 4) & (len(table) - 1)
