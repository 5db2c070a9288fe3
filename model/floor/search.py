"""The compiled, complete search for one floor's load: depth first, in loading order.

The pieces of the last stop go in first and each is pushed onto the skyline, so LIFO holds by
construction. Under free unloading all pieces are of one stop. A route loads exactly if its reverse
does, and either may be far easier to decide, so the search takes turns between them.
"""

import numpy as np

from ...runtime.intrinsics import address_of
from ...runtime.jit import addressable, inlined, kernel
from ...runtime.records import Array, Record, record
from .branching import WORKSPACE, list_moves
from .dead_ends import add_dead_end, describe, forget, is_dead
from .remainder import remainder_of
from .skyline import may_take

UNKNOWN, FITS, IMPOSSIBLE = range(3)
Verdict = int

SHAPES = record(stop="i8", width="i8", length="i8", other_width="i8", other_length="i8")
"""A piece as it lies and, if it may be turned, as it lies then."""

_FIRST_WORK = 200  # of the first turn: enough to go straight down to a load
_GROWTH = 0.4  # of the work from one turn to the next
_CORE_FILL = (
    0.6  # the share of the floor that the largest pieces first cover; less nearly always fits
)


@inlined
def begin_floor(space: Record, width: int, length: int) -> None:
    """Start an empty floor, to which `add_piece` adds the pieces in order of delivery."""
    task = space.task
    task.number += 1
    task.width, task.length, task.num_pieces, task.is_complete = width, length, 0, True
    task.noise = 1e-12 * width * length


@inlined
def add_piece(space: Record, stop: int, shapes: Record) -> None:
    """Add a piece with these `SHAPES`, for a stop no earlier than that of the last piece."""
    task = space.task
    piece, bit = space.pieces[task.num_pieces], 1 << task.num_pieces
    piece.width, piece.other_width = shapes.width, shapes.other_width
    piece.length, piece.other_length = shapes.length, shapes.other_length
    piece.narrow = min(piece.width, piece.other_width)
    piece.short = min(piece.length, piece.other_length)
    piece.per_narrow, piece.per_short = (1 + 1e-14) / piece.narrow, (1 + 1e-14) / piece.short
    piece.area = min(
        float(piece.width) * piece.length, float(piece.other_width) * piece.other_length
    )
    piece.stop, piece.stage, piece.twins = stop, bit, 0
    for p in range(task.num_pieces):
        other = space.pieces[p]
        if other.stop == stop:
            other.stage, piece.stage = other.stage | bit, piece.stage | 1 << p
            is_twin = other.width == piece.width and other.length == piece.length
            is_twin &= other.other_width == piece.other_width
            piece.twins |= (is_twin and other.other_length == piece.other_length) << p
    task.num_pieces += 1


@addressable
def decide_floor(space: Record, work: int) -> Verdict:
    """Take turns between three searches, with growing limits, until `work` is spent.

    The third loads only the largest pieces. If they fail, so does the floor; if they fit, it goes
    on with one piece more. A load is left in `space.spots`.
    """
    task = space.task
    forget(space.dead, work)
    everything, deadline = (1 << task.num_pieces) - 1, task.work + work
    is_ordered, is_reversed = space.pieces[0].stage != everything, _is_harder_first(space)
    core, turn, limit = 0, 0, _FIRST_WORK
    until = task.work + limit
    while task.work < deadline and task.is_complete:
        is_core = turn % 3 == 2
        while is_core and core != everything and _fill(space, core) < _CORE_FILL:
            core |= _largest_outside(space, core)
        task.is_reversed = is_ordered and is_reversed != (turn % 2 == 1)
        chosen, verdict = core if is_core else everything, UNKNOWN
        if not is_core or core != everything:
            verdict = _search(space, chosen, min(deadline, until))
        if verdict == IMPOSSIBLE or (verdict == FITS and not is_core):
            return verdict
        if verdict == FITS:
            core |= _largest_outside(space, core)
        else:
            turn += 1
            limit += int(limit * _GROWTH)
            until = task.work + limit
    return UNKNOWN


@inlined
def _fill(space: Record, chosen: int) -> float:
    area = 0.0
    for p in range(space.task.num_pieces):
        area += space.pieces[p].area * (chosen >> p & 1)
    return float(area / space.task.width / space.task.length)


@inlined
def _largest_outside(space: Record, chosen: int) -> int:
    best, area = 0, -1.0
    for p in range(space.task.num_pieces):
        if not chosen >> p & 1 and space.pieces[p].area > area:
            best, area = p, space.pieces[p].area
    return 1 << best


@inlined
def _is_harder_first(space: Record) -> bool:
    """Whether the early stops have the larger pieces: they have few places, so start with them."""
    task, moment = space.task, 0.0
    for p in range(task.num_pieces):
        moment += space.pieces[p].area * (2 * p + 1 - task.num_pieces)
    return moment < 0


@inlined
def _search(space: Record, chosen: int, deadline: int) -> Verdict:
    """Load the set `chosen`. What has failed is remembered, so a second call loses no work."""
    task, root = space.task, space.moves[0]
    space.segments[0].end, space.segments[0].room = task.width, task.length
    root.piece, root.left, root.start, root.size = -1, chosen, 0, 1
    task.num_moves = task.num_segments = 1
    depth, index = 0, 0
    while space.moves[index].left and task.work < deadline:
        depth += _open(space, depth, index)
        while depth and space.frames[depth - 1].next == space.frames[depth - 1].end:
            depth -= 1
            _close(space, depth)
        if depth == 0:
            return IMPOSSIBLE if task.is_complete else UNKNOWN
        index = space.ranking[space.frames[depth - 1].next]
        space.frames[depth - 1].next += 1
    if space.moves[index].left:
        return UNKNOWN
    space.frames[depth].move = index
    _note_load(space, depth)
    return FITS


@inlined
def _close(space: Record, depth: int) -> None:
    """All moves of the node at `depth` have failed."""
    task, frame = space.task, space.frames[depth]
    move = space.moves[frame.move]
    line = space.segments[move.start : move.start + move.size]
    add_dead_end(space.dead, task, space.states[depth], line)
    task.num_moves, task.num_segments = frame.first, frame.num_segments


@inlined
def _open(space: Record, depth: int, index: int) -> bool:
    """Make the state after move `index` the node at `depth`, unless it is hopeless."""
    task, frame, move = space.task, space.frames[depth], space.moves[index]
    line, state = space.segments[move.start : move.start + move.size], space.states[depth]
    task.work += 1
    describe(state, task, -move.left if task.is_reversed else move.left, line)
    if is_dead(space.dead, task, state, line):
        return False
    rest = remainder_of(space.remainders, task, space.pieces, move.left, space.scratch)
    if not may_take(line, rest, space.pieces, space.bands, task.noise):
        return False
    frame.move, frame.num_segments = index, task.num_segments
    frame.first = frame.next = task.num_moves
    list_moves(space, move)
    frame.end = task.num_moves
    for new in range(frame.first, frame.end):
        k = new
        while k > frame.first and space.moves[space.ranking[k - 1]].score > space.moves[new].score:
            space.ranking[k], k = space.ranking[k - 1], k - 1
        space.ranking[k] = new
    return True


@inlined
def _note_load(space: Record, depth: int) -> None:
    task = space.task
    for frame in space.frames[1 : depth + 1]:
        move = space.moves[frame.move]
        if move.piece >= 0:
            piece, spot = space.pieces[move.piece], space.spots[move.piece]
            length = piece.other_length if move.is_turned else piece.length
            spot.x, spot.is_turned = move.x, move.is_turned
            spot.y = move.room if task.is_reversed else task.length - move.room - length


@kernel
def set_floor(space: Record, width: int, length: int, pieces: Array) -> None:
    """Start a floor with these `pieces`, of the type `SHAPES`."""
    begin_floor(space, width, length)
    for piece in pieces:
        add_piece(space, piece.stop, piece)


def new_workspace() -> Array:
    """An array of one workspace, which knows the address of the compiled `decide_floor`."""
    spaces = np.zeros(1, WORKSPACE)
    set_floor(spaces[0], 1, 1, np.ones(1, SHAPES))
    decide_floor(spaces[0], 0)
    spaces["task"]["address"] = address_of(decide_floor)
    return spaces
