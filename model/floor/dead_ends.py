"""The states from which the exact floor search has failed.

A state is a set of remaining pieces and a skyline. It fails too if an earlier one with the same
pieces had as much room everywhere. Skylines are stored and compared whole: hashes and samples only
choose which to compare, so a collision can never become a proof.
"""

import numpy as np

from ...runtime.jit import inlined
from ...runtime.records import Array, Record, record
from ...runtime.rng import scramble
from .skyline import SEGMENT, is_within

_CAPACITY = 1 << 19  # failures of one floor: those of about a second
_SEGMENTS_EACH = 8
_SAMPLES = 8  # of a skyline's room from each wall, 7 bits each
_MOST_SCANNED = 64  # of the latest failures; looking at more saves less than it costs
_GUARDS = 0x8080808080808080

STATE = record(pieces="i8", left="u8", right="u8", hash="u8")
"""`pieces` is negative when loading from the other end. The samples start at each wall."""
DEAD_END = record(pieces="i8", left="u8", right="u8", start="i4", size="i4", older="i8")
SLOT = record(floor="i4", entry="i4")
"""A slot belongs to the floor whose number it has, so nothing needs clearing."""
DEAD_ENDS = record(
    num_entries="i8",
    num_segments="i8",
    mask="i8",
    latest=(SLOT, 1 << 12),  # by the set of pieces; each heads a list through `older`
    equal=(SLOT, 2 * _CAPACITY),  # by the whole state
    entries=(DEAD_END, _CAPACITY),
    segments=(SEGMENT, _SEGMENTS_EACH * _CAPACITY),
)


@inlined
def forget(dead: Record, expected: int) -> None:
    """Begin a new floor. A short search keeps to a few slots, which stay in the CPU's cache."""
    dead.num_entries, dead.num_segments, dead.mask = 0, 0, 1023
    while dead.mask < min(expected, len(dead.equal) - 1):
        dead.mask = 2 * dead.mask + 1


@inlined
def describe(state: Record, task: Record, pieces: int, line: Array) -> None:
    """Fill in the samples, and a hash that a skyline shares with its mirror image."""
    scale = 127 / task.length
    left = right = 0
    i, k = 0, len(line) - 1
    for sample in range(_SAMPLES):
        x = (2 * sample + 1) * task.width // (4 * _SAMPLES)
        while line[i].end <= x:
            i += 1
        while k > 0 and line[k - 1].end >= task.width - x:
            k -= 1
        left, right = left << 8 | int(line[i].room * scale), right << 8 | int(line[k].room * scale)
    state.pieces, state.left, state.right = pieces, left, right
    state.hash = scramble(scramble(state.left) + scramble(state.right) + np.uint64(pieces))


@inlined
def is_dead(dead: Record, task: Record, state: Record, line: Array) -> bool:
    """Whether an equal state has failed, or one of the latest failures had more room."""
    slot = dead.equal[np.int64(state.hash >> np.uint64(1)) & dead.mask]
    if slot.floor == task.number and _covers(dead, dead.entries[slot.entry], state, line):
        return True
    slot = _latest(dead, state)
    index = np.int64(slot.entry) if slot.floor == task.number else -1
    for _ in range(_MOST_SCANNED):
        if index < 0:
            break
        if _covers(dead, dead.entries[index], state, line):
            return True
        index = dead.entries[index].older
    return False


@inlined
def add_dead_end(dead: Record, task: Record, state: Record, line: Array) -> None:
    """Remember a failure, if there is room."""
    if dead.num_entries == len(dead.entries) or dead.num_segments + len(line) > len(dead.segments):
        return
    entry, latest = dead.entries[dead.num_entries], _latest(dead, state)
    entry.pieces, entry.left, entry.right = state.pieces, state.left, state.right
    entry.start, entry.size = dead.num_segments, len(line)
    entry.older = latest.entry if latest.floor == task.number else -1
    for k in range(len(line)):
        dead.segments[dead.num_segments + k] = line[k]
    equal = dead.equal[np.int64(state.hash >> np.uint64(1)) & dead.mask]
    equal.floor = latest.floor = task.number
    equal.entry = latest.entry = dead.num_entries
    dead.num_entries += 1
    dead.num_segments += len(line)


@inlined
def _latest(dead: Record, state: Record) -> Record:
    return dead.latest[np.int64(scramble(np.uint64(state.pieces)) >> np.uint64(52))]


@inlined
def _covers(dead: Record, entry: Record, state: Record, line: Array) -> bool:
    guards = np.uint64(_GUARDS)
    left, right = entry.left | guards, entry.right | guards
    may_straight = (left - state.left) & (right - state.right) & guards == guards
    may_mirrored = (right - state.left) & (left - state.right) & guards == guards
    if not (may_straight | may_mirrored) or entry.pieces != state.pieces:
        return False
    other = dead.segments[entry.start : entry.start + entry.size]
    return bool(
        (may_straight and is_within(line, other, False))
        or (may_mirrored and is_within(line, other, True))
    )
