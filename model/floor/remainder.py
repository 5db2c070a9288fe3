"""What the exact floor search knows of a set of pieces that are still to be placed."""

import numpy as np

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, record
from ...runtime.rng import scramble

MAX_PIECES = 62
"""A set of pieces is the bits of one word."""

MAX_SUMS = 1000  # along one axis; only sizes finer than a thousandth of the floor can have more
_TABULATED = 256  # sizes below this are looked up, larger ones found by bisection

PIECE = record(
    stop="i8",
    width="i8",
    length="i8",
    other_width="i8",  # as it lies when turned; the same if it cannot be
    other_length="i8",
    narrow="i8",  # the least of its widths
    short="i8",  # the least of its lengths
    area="f8",
    per_narrow="f8",  # reciprocals, rounded up
    per_short="f8",
    stage="i8",  # the set of the pieces of its stop
    twins="i8",  # the set of the equal pieces before it in that stage
)
SUMS = record(count="i8", table=("u1", _TABULATED), values=("i8", MAX_SUMS))
"""The sums of subsets of sides, in order. `count` is -1 if there are too many to list."""

REMAINDER = record(
    floor="i8",
    pieces="i8",
    area="f8",
    num_pieces="i8",
    num_shapes="i8",
    widths=("i8", 2 * MAX_PIECES),  # the shapes that hold no other shape, narrowest first
    lengths=("i8", 2 * MAX_PIECES),
    widest_first=("u1", MAX_PIECES + 2),
    longest_first=("u1", MAX_PIECES + 2),
    across=SUMS,
    along=SUMS,
)


@inlined
def longest_sum(sums: Record, size: int) -> int:
    """The largest sum that is at most `size`."""
    if sums.count < 0:
        return size
    if size < _TABULATED:
        return int(sums.table[size])
    low, high = 0, sums.count
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if sums.values[middle] <= size else (low, middle)
    return int(sums.values[low])


@inlined
def remainder_of(cache: Array, task: Record, pieces: Array, chosen: int, scratch: Array) -> Record:
    """The facts of the set `chosen`. They hold until the next call."""
    rest = cache[np.int64(scramble(np.uint64(chosen)) >> np.uint64(1)) & (len(cache) - 1)]
    if rest.floor != task.number or rest.pieces != chosen:
        _describe(rest, task, pieces, chosen, scratch)
    return rest


@compiled
def _describe(rest: Record, task: Record, pieces: Array, chosen: int, scratch: Array) -> None:
    rest.floor, rest.pieces, rest.area = task.number, chosen, 0.0
    rest.num_pieces = rest.num_shapes = 0
    rest.across.count = rest.along.count = 1
    for p in range(task.num_pieces):
        if chosen >> p & 1:
            piece, count = pieces[p], rest.num_pieces
            k = count
            while k and pieces[rest.widest_first[k - 1]].narrow < piece.narrow:
                rest.widest_first[k], k = rest.widest_first[k - 1], k - 1
            rest.widest_first[k], k = p, count
            while k and pieces[rest.longest_first[k - 1]].short < piece.short:
                rest.longest_first[k], k = rest.longest_first[k - 1], k - 1
            rest.longest_first[k], rest.num_pieces = p, count + 1
            rest.area += piece.area
            _add_shape(rest, piece.width, piece.length)
            _add_shape(rest, piece.other_width, piece.other_length)
    _list_sums(rest.across, pieces[: task.num_pieces], chosen, task.width, True, scratch)
    _list_sums(rest.along, pieces[: task.num_pieces], chosen, task.length, False, scratch)
    task.work += 2 + rest.num_pieces // 4


@inlined
def _add_shape(rest: Record, width: int, length: int) -> None:
    k = rest.num_shapes
    for other in range(k):
        if rest.widths[other] <= width and rest.lengths[other] <= length:
            return
    while k and rest.widths[k - 1] > width:
        rest.widths[k], rest.lengths[k], k = rest.widths[k - 1], rest.lengths[k - 1], k - 1
    rest.widths[k], rest.lengths[k] = width, length
    rest.num_shapes += 1


@compiled
def _list_sums(
    sums: Record, pieces: Array, chosen: int, limit: int, is_across: bool, scratch: Array
) -> None:
    """A floor under 63 units keeps its sums in the bits of a word, a finer one in a list."""
    bits, sums.count, sums.values[0] = 1, 1, 0
    for p in range(len(pieces)):
        piece = pieces[p]
        side, other = piece.length, piece.other_length
        side, other = (piece.width, piece.other_width) if is_across else (side, other)
        if chosen >> p & 1 and limit < 63:
            bits |= bits << side | bits << other
        elif chosen >> p & 1 and not _add_side(sums, side, other, limit, scratch):
            sums.count = -1
            return
    for size in range(1, limit + 1 if limit < 63 else 0):
        sums.values[sums.count] = size
        sums.count += bits >> size & 1
    k = 0
    for size in range(min(limit + 1, _TABULATED)):
        k += k + 1 < sums.count and sums.values[k + 1] == size
        sums.table[size] = sums.values[k]


@inlined
def _add_side(sums: Record, side: int, other: int, limit: int, scratch: Array) -> bool:
    """Merge the sums with themselves plus either side. False if they become too many."""
    size = sums.count
    for k in range(size):
        scratch[k] = sums.values[k]
    scratch[size] = limit + 1
    plain = first = second = sums.count = 0
    while True:
        least = min(scratch[plain], scratch[first] + side, scratch[second] + other)
        if least > limit or sums.count == MAX_SUMS:
            return bool(least > limit)
        sums.values[sums.count] = least
        sums.count += 1
        plain += scratch[plain] == least
        first += scratch[first] + side == least
        second += scratch[second] + other == least
