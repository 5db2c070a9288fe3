"""The moves of the exact floor search, and why no load is lost.

Take any load of the remaining pieces on a skyline. Push those in the left half to the left, the
others to the right, and all to the front; no rule breaks. A piece then starts at a wall or a step
of the skyline, plus or minus a sum of other remaining pieces' widths. Only those places are tried.
"""

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, flag, record, wide
from .dead_ends import DEAD_ENDS, STATE
from .remainder import MAX_PIECES, MAX_SUMS, PIECE, REMAINDER, remainder_of
from .skyline import BAND, SEGMENT, free_area, place, usable_area

_MAX_MOVES = 1 << 16  # of all the nodes on one path together
_MAX_SEGMENTS = 4 * MAX_PIECES + 8
_REMAINDERS = 256  # more than the sets of pieces that most floors can leave under LIFO
# Moves are ranked by the area that they waste, less this share of the area that they place, plus
# this share of the floor for each segment. These values found loads soonest on standard items.
_LARGE_FIRST, _STEP_PENALTY = 0.3, 0.008

TASK = record(
    number="i4",  # of the floor, which marks what is cached about it
    address="i8",  # of the compiled search, for other kernels
    width="i8",
    length="i8",
    num_pieces="i8",
    noise="f8",  # more than any rounding error in an area
    is_reversed="?",  # the first stop is loaded first, and the load mirrored afterwards
    is_complete="?",  # no move was left out for lack of memory
    num_moves="i8",
    num_segments="i8",
    work="i8",  # grows by one for each skyline built and each node opened
)
MOVE = record(
    piece="i8",  # -1 if the move only gives up floor
    is_turned="?",
    x="i8",
    room="i8",  # behind the piece
    left="i8",  # the set of the pieces that remain
    start="i8",  # of the new skyline's segments
    size="i8",
    score="f8",
)
FRAME = record(move="i8", first="i8", next="i8", end="i8", num_segments="i8")
SPOT = record(x="i8", y="i8", is_turned="?")

WORKSPACE = record(
    task=TASK,
    pieces=(PIECE, MAX_PIECES),  # in order of delivery
    spots=(SPOT, MAX_PIECES),  # the load that was found, by piece
    frames=(FRAME, _MAX_SEGMENTS),
    states=(STATE, _MAX_SEGMENTS),
    bands=(BAND, _MAX_SEGMENTS),
    scratch=("i8", MAX_SUMS + 1),
    positions=("i8", 2 * MAX_SUMS),
    remainders=(REMAINDER, _REMAINDERS),
    moves=(MOVE, _MAX_MOVES),
    ranking=("i4", _MAX_MOVES),  # each node's moves, best first
    segments=(SEGMENT, 16 * _MAX_MOVES),
    dead=DEAD_ENDS,
)
"""All that one thread needs to search floors: 120 MB, of which it touches what it uses.

It is one record, so that a call passes one pointer and not a dozen arrays.
"""


@inlined
def list_moves(space: Record, parent: Record) -> None:
    """Append the moves from the state that `parent` leads to."""
    task, pieces = space.task, space.pieces
    line = space.segments[parent.start : parent.start + parent.size]
    first, last = 0, task.num_pieces - 1
    while not parent.left >> first & 1:
        first += 1
    while not parent.left >> last & 1:
        last -= 1
    stage = pieces[first if task.is_reversed else last].stage & parent.left
    is_last_stage = stage == parent.left
    well = _deepest(line)
    free = free_area(line) + task.noise
    for p in range(first, last + 1):
        piece = pieces[p]
        if not stage >> p & 1 or piece.twins & parent.left:
            continue
        rest = remainder_of(space.remainders, task, pieces, parent.left ^ 1 << p, space.scratch)
        for turn in range(1 + (piece.width != piece.other_width)):
            if is_last_stage:
                _fill_well(space, line, well, rest, p, turn == 1)
            else:
                _drop_anywhere(space, line, free - piece.area - rest.area, rest, p, turn == 1)
    if is_last_stage and len(line) > 1:
        rest = remainder_of(space.remainders, task, pieces, parent.left, space.scratch)
        before = line[well - 1].room if well else 0
        after = line[well + 1].room if well + 1 < len(line) else 0
        start = line[well - 1].end if well else 0
        _add_move(space, line, rest, wide(-1), flag(0), start, line[well].end, max(before, after))


@inlined
def _deepest(line: Array) -> int:
    well = 0
    for i in range(len(line)):
        well = i if line[i].room > line[well].room else well
    return well


@inlined
def _drop_anywhere(
    space: Record, line: Array, spare: float, rest: Record, p: int, is_turned: bool
) -> None:
    """While other stops are to come, a piece may go anywhere, and seals off what it passes."""
    piece = space.pieces[p]
    width = piece.other_width if is_turned else piece.width
    length = piece.other_length if is_turned else piece.length
    first = 0
    for x in space.positions[: _list_positions(space, line, rest, width, flag(0))]:
        while line[first].end <= x:
            first += 1
        i, start, room, covered = first, x, line[first].room, 0.0
        while start < x + width:
            end = min(line[i].end, x + width)
            room, covered = min(room, line[i].room), covered + float(end - start) * line[i].room
            i, start = i + 1, end
        if room >= length and covered - float(width) * room <= spare:
            _add_move(space, line, rest, p, is_turned, x, x + width, room - length)


@inlined
def _fill_well(
    space: Record, line: Array, well: int, rest: Record, p: int, is_turned: bool
) -> None:
    """Within the last stop there is no order, so the deepest well may be filled first.

    The piece is the leftmost on the well's bottom. It stands off the well's left side only where
    another piece may reach over that side, and the floor under that overhang is lost.
    """
    piece, bottom = space.pieces[p], line[well]
    width = piece.other_width if is_turned else piece.width
    room = bottom.room - (piece.other_length if is_turned else piece.length)
    start = line[well - 1].end if well else 0
    if room < 0 or start + width > bottom.end:
        return
    _add_move(space, line, rest, p, is_turned, start, start + width, room)
    if well and line[well - 1].room > room and start + width < bottom.end:
        for x in space.positions[: _list_positions(space, line[:well], rest, width, flag(1))]:
            if start < x <= bottom.end - width:
                line[well - 1].end = x
                _add_move(space, line, rest, p, is_turned, x, x + width, room)
        line[well - 1].end = start


@compiled
def _list_positions(space: Record, line: Array, rest: Record, width: int, is_all_left: bool) -> int:
    """In order, where the piece's left side may be. On a flat skyline one half is enough."""
    task, sums, positions = space.task, rest.across, space.positions
    middle, count = (task.width - width) * (1 + is_all_left), 0
    task.is_complete &= sums.count > 0
    for i in range(len(line)):
        start = line[i - 1].end if i else 0
        has_left_side = i == 0 or line[i - 1].room < line[i].room
        has_right_side = i + 1 == len(line) or line[i + 1].room < line[i].room
        has_right_side &= len(line) > 1 and not is_all_left
        for k in range(max(sums.count, 1) if has_left_side else 0):
            x = start + sums.values[k]
            if 2 * x > middle:
                break
            count = _insert(task, positions, count, x)
        for k in range(max(sums.count, 1) if has_right_side else 0):
            x = line[i].end - width - sums.values[k]
            if 2 * x <= middle:
                break
            count = _insert(task, positions, count, x)
    return count


@inlined
def _insert(task: Record, positions: Array, count: int, x: int) -> int:
    place = count
    while place and positions[place - 1] > x:
        place -= 1
    if place and positions[place - 1] == x:
        return count
    if count == len(positions):
        task.is_complete = False
        return count
    for k in range(count, place, -1):
        positions[k] = positions[k - 1]
    positions[place] = x
    return count + 1


@compiled
def _add_move(
    space: Record,
    line: Array,
    rest: Record,
    p: int,
    is_turned: bool,
    left: int,
    right: int,
    room: int,
) -> None:
    """Keep the move unless it leaves too little area. Those that leave the most come first."""
    task = space.task
    if task.num_moves == _MAX_MOVES or task.num_segments + _MAX_SEGMENTS > len(space.segments):
        task.is_complete = False
        return
    task.work += 1
    into = space.segments[task.num_segments :]
    size = place(line, left, right, room, rest, into)
    if free_area(into[:size]) + task.noise < rest.area:
        return
    spare = usable_area(into[:size], rest, space.bands) - rest.area
    if spare + task.noise >= 0:
        move = space.moves[task.num_moves]
        move.piece, move.is_turned, move.x, move.room = p, is_turned, left, room
        move.left, move.start, move.size = rest.pieces, task.num_segments, size
        roughness = _STEP_PENALTY * size * task.width * task.length
        move.score = _LARGE_FIRST * rest.area - spare + roughness
        task.num_moves += 1
        task.num_segments += size
