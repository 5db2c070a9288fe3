"""Loading the last stops from the front wall and the first from the door, to meet in the middle.

Both halves start from a flat end, where pieces pack densely. Any two whose skylines interlock make
a LIFO load, so a few hundred of each stand for a great many loads.
"""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....runtime import lanes
from ....runtime.jit import inlined
from ....runtime.lanes import FULL, NUM_LANES, both, read, spread
from ....runtime.records import Array, Record, wide
from .half_loads import load_half
from .workspace import MOST_NODES, MOST_PIECES, Workspace

_LEAST_STOPS, _MOST_ITEMS_PER_STOP = 3, 6  # with freer loads, looking ahead does better
_LAST_LAYER = 6  # times as wide as the others: its nodes are cheap, and all pairs of them count
_BATCH = 8 * NUM_LANES  # skylines that are tested at once, with a bit for each
_MEASURED_SHARE = 0.12  # of the floor's length; a greater overlap is not told apart


@inlined
def list_blocks(space: Workspace, floor: Record, items: Array, firsts: Array, stops: Array) -> bool:
    """Round the pieces up to whole cells. False if this is no load for the grid."""
    job, weights = space.job[0], space.weights[0]
    across, along, count, stage = floor.cells_across, floor.cells_along, 0, 0
    width, length = wide(floor.width), wide(floor.length)
    job.across, job.along, job.spare_area = across, along, across * along
    job.is_exact, widths, lengths = across == width and along == length, 0, 0
    for stop in stops[: len(stops) if across else 0]:
        if firsts[stop + 1] - firsts[stop] > _MOST_ITEMS_PER_STOP:
            return False
        for i in range(firsts[stop], firsts[stop + 1]):
            item = items[i]
            sides = _cells(item.width, width, across), _cells(item.length, length, along)
            turned = wide(0), wide(0)
            if item.may_rotate and item.width != item.length:
                turned = _cells(item.length, width, across), _cells(item.width, length, along)
                turned = turned if turned[0] <= across and turned[1] <= along else (0, 0)
            if count + item.quantity > MOST_PIECES or sides[0] > across or sides[1] > along:
                return False
            area = min(sides[0] * sides[1], turned[0] * turned[1] or across * along)
            for block in space.blocks[count : count + item.quantity]:
                block.item, block.stage, block.area = i, stage, area
                block.width, block.length = sides
                block.turned_width, block.turned_length = turned
                job.spare_area -= area
                widths, lengths = widths + sides[0], lengths + sides[1]
            count += item.quantity
        stage += firsts[stop + 1] > firsts[stop]
    if stage < _LEAST_STOPS or job.spare_area < 0:
        return False
    job.num_pieces, job.per_length = count, count / lengths
    job.per_area = job.per_length * count / widths
    per_area = job.per_area * (weights.area + weights.area_by_number * count / 10)
    for block in space.blocks[:count]:
        block.bonus = block.width * (per_area * block.length + weights.width * count / widths)
        block.bonus += weights.length * job.per_length * block.length
    return True


@inlined
def _cells(side: float, size: int, num_cells: int) -> int:
    if size == num_cells or side > size:
        return wide(side)
    return -(-wide(side) * num_cells // size)


@inlined
def meet(
    space: Workspace, task: Record, floor: Record, spots: Array, width: int, turn: int
) -> float:
    """The share of the floor's length by which the best two halves overlap; with 0, see `spots`.

    `turn` chooses between the two stops at which the halves are most alike in size.
    """
    job, count = space.job[0], space.job[0].num_pieces
    cut, width = _cut(space, turn), min(width, MOST_NODES // (2 * count + 4 * _LAST_LAYER + 1))
    widths = width, _LAST_LAYER * width
    near = load_half(space, task, (wide(0), cut, wide(1)), wide(1), widths)
    far = near[1], near[1]
    if near[0] < near[1]:
        far = load_half(space, task, (count - 1, count - cut, wide(-1)), near[1], widths)
    measured = 2 + int(_MEASURED_SHARE * job.along)
    overlap, other = measured + (far[0] == far[1]), 0
    task.is_exhausted = max(near[1] - near[0], far[1] - far[0]) < width
    for batch in range(far[0], far[1], _BATCH):
        size = min(_BATCH, far[1] - batch)
        _index(space, batch, size, job.along + overlap)
        task.work += 40 + size + (near[1] - near[0]) // 2
        for node in range(near[0], near[1]):
            while overlap:
                other = _partner(space, node, overlap - 1)
                if other < 0:
                    break
                overlap -= 1
            if overlap == 0:
                _write_spots(space, floor, spots, (batch + other // 2, node), other % 2 == 1)
                task.num_pieces = count
                return 0.0
    return float(overlap / job.along)


@inlined
def _cut(space: Workspace, turn: int) -> int:
    """How many blocks go in from the door: all those of some stops."""
    count, best, second = space.job[0].num_pieces, 0, 0
    for b in range(1, count):
        if space.blocks[b].stage != space.blocks[b - 1].stage:
            if abs(2 * b - count) < abs(2 * best - count):
                best, second = b, best
            elif abs(2 * b - count) < abs(2 * second - count):
                second = b
    return second if turn else best


@inlined
def _index(space: Workspace, first: int, size: int, height: int) -> None:
    """Fill `lower` for the skylines from `first` on, below that height."""
    lower, across = space.lower, space.job[0].across
    for row in range(across * height):
        lanes.write(lower, row * NUM_LANES, spread(0))
    for k in range(size):
        for column in range(across):
            reach = space.skylines[(first + k) * NUM_LANES + 1 + column]
            lower[(reach * across + column) * NUM_LANES + (k >> 3)] |= 1 << (k & 7)
    for row in range(across, across * height):
        below = read(lower, (row - across) * NUM_LANES)
        lanes.write(lower, row * NUM_LANES, lanes.either(below, read(lower, row * NUM_LANES)))


@inlined
def _partner(space: Workspace, node: int, overlap: int) -> int:
    """An indexed skyline that overlaps this one no more: twice its number, and 1 if mirrored."""
    lower, across = space.lower, space.job[0].across
    length, straight, mirrored = space.job[0].along + overlap, spread(FULL), spread(FULL)
    # Columns far apart rule out most pairs soonest.
    for first in range(3):
        for column in range(first, across, 3):
            row = (length - space.skylines[node * NUM_LANES + 1 + column]) * across
            straight = both(straight, read(lower, (row + column) * NUM_LANES))
            mirrored = both(mirrored, read(lower, (row + across - 1 - column) * NUM_LANES))
        if not lanes.bits(lanes.unequal(lanes.either(straight, mirrored), spread(0))):
            return -1
    is_mirrored = not lanes.bits(lanes.unequal(straight, spread(0)))
    fitting = mirrored if is_mirrored else straight
    lane = wide(trailing_zeros(lanes.bits(lanes.unequal(fitting, spread(0)))))
    bit = wide(trailing_zeros(lanes.total(both(fitting, lanes.span(lane, 1)))))
    return 2 * (8 * lane + bit) + is_mirrored


@inlined
def _write_spots(
    space: Workspace, floor: Record, spots: Array, halves: tuple[int, int], is_mirrored: bool
) -> None:
    """The pieces of the half at the front wall and of that at the door, in the floor's units."""
    job = space.job[0]
    for is_at_door in range(2):
        node = space.nodes[halves[is_at_door]]
        while node.parent >= 0:
            block, spot = space.blocks[node.block], spots[node.block]
            width = block.turned_width if node.is_turned else block.width
            length = block.turned_length if node.is_turned else block.length
            x, y = wide(node.lane) - 1, wide(node.rest)
            if is_at_door:
                x, y = job.across - x - width if is_mirrored else x, job.along - y - length
            spot.item, spot.is_rotated = block.item, node.is_turned
            spot.x, spot.y = (
                x * wide(floor.width) // job.across,
                y * wide(floor.length) // job.along,
            )
            node = space.nodes[node.parent]
