"""Moves on a skyline: where the next piece can go, and the skyline after it has gone there.

A piece is pushed in from the door until it meets the load. Loading the customers in reverse order
of delivery in this way satisfies LIFO by construction.
"""

import numpy as np

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record
from ...runtime.rng import scramble
from .beam import Beam


@compiled
def list_moves(beam: Beam, weights: Record, parent: int) -> None:
    """Add the moves of node `parent` to `beam.moves`, with their scores in `beam.ranks`.

    Under free unloading any piece may come next, so a quick search fills only the lowest level
    that takes one.
    """
    task, node = beam.task[0], beam.layers.nodes[parent]
    line = beam.layers.segments[parent * task.stride : parent * task.stride + node.num_segments]
    before, level = task.num_moves, -1.0
    while task.num_moves == before and level < task.length:
        below, level = level, task.length
        if not task.is_lifo and not task.is_thorough:
            for i in range(len(line)):
                level = min(level, line[i].height) if line[i].height > below else level
        _list_moves_up_to(beam, weights, parent, line, level)


@inlined
def _list_moves_up_to(beam: Beam, weights: Record, parent: int, line: Array, level: float) -> None:
    task, node = beam.task[0], beam.layers.nodes[parent]
    left = beam.layers.left[parent * task.num_shapes : (parent + 1) * task.num_shapes]
    narrowest, stage = task.width, -1
    for s in range(task.num_shapes):
        if left[s]:
            shape = beam.shapes[s]
            narrowest = min(narrowest, shape.width, shape.length if shape.may_rotate else narrowest)
            stage = shape.stage if stage < 0 else stage
    num_options = 2 + (task.num_shapes if task.is_thorough and task.is_lifo else 0)

    for s in range(task.num_shapes):
        shape = beam.shapes[s]
        if left[s] == 0 or shape.stage != stage:
            continue
        for turn in range(1 + shape.may_rotate):
            width, length = (shape.length, shape.width) if turn else (shape.width, shape.length)
            highest = min(level, task.length - length)
            for i in range(len(line)):
                for option in range(num_options if line[i].height <= highest else 0):
                    x = _position(beam.shapes, left, line[i], width, stage, option)
                    is_mirror_image = option == 1 and node.step < 0
                    if x < 0 or x + width > task.width or is_mirror_image:
                        continue
                    if task.num_moves == len(beam.moves):
                        return
                    move = beam.moves[task.num_moves]
                    move.parent, move.shape, move.is_rotated, move.x = parent, s, turn == 1, x
                    score = _drop(task, weights, line, i, move, (width, length, narrowest))
                    if move.y <= highest and node.waste + move.waste <= task.spare_area:
                        rank = beam.ranks[task.num_moves]
                        rank.score = node.score + score + weights.move_gap * (option > 1)
                        rank.index = task.num_moves
                        task.num_moves += 1
                    task.work += 2


@inlined
def _position(
    shapes: Array, left: Array, segment: Record, width: float, stage: int, option: int
) -> float:
    """At a segment's left edge, at its right edge, or one later piece's width in; else -1."""
    x: float = -1.0
    if option == 0:
        x = segment.start
    elif option == 1:
        x = segment.end - width if segment.end - width != segment.start else -1.0
    elif left[option - 2] and shapes[option - 2].stage > stage:
        x = segment.start + shapes[option - 2].width
        x = x if x < segment.end else -1.0
    return x


@inlined
def _drop(
    task: Record,
    weights: Record,
    line: Array,
    near: int,
    move: Record,
    sizes: tuple[float, float, float],
) -> float:
    """Fill in where the piece comes to rest and what it seals off, and score that."""
    width, length, narrowest = sizes
    x, end, first = move.x, move.x + width, near
    while line[first].start > x:
        first -= 1
    last, y, covered = first, 0.0, 0.0
    while True:
        y = max(y, line[last].height)
        covered += line[last].height * (min(end, line[last].end) - max(x, line[last].start))
        if line[last].end >= end:
            break
        last += 1
    move.y, move.waste = y, y * width - covered

    top = y + length
    contact = wall = flush = sliver = 0.0
    for inner, outer, gap in (
        (first, first - 1, x - line[first].start),
        (last, last + 1, line[last].end - end),
    ):
        beside = line[outer].height if 0 <= outer < len(line) else np.inf
        if gap > 0:
            if gap < narrowest and beside > line[inner].height:
                sliver += gap * (min(top, beside) - line[inner].height)
        elif beside == np.inf:
            wall += length
            flush += 1
        else:
            contact += max(0.0, min(top, beside) - y)
            flush += 1 + (beside == top)
    along = task.per_length
    by_area = weights.move_waste * move.waste + weights.move_area * width * length
    by_length = weights.move_height * y + weights.move_contact * contact + weights.move_wall * wall
    by_length += (by_area + weights.move_sliver * sliver) * task.per_width
    score: float = (by_length + weights.move_top * top * top * along) * along
    return score + float(weights.move_flush * flush)


@inlined
def make_move(beam: Beam, move: Record, child: int) -> bool:
    """Build node `child` from a move. False if this layer already had that node."""
    task, shape, layers = beam.task[0], beam.shapes[move.shape], beam.layers
    parent, node = layers.nodes[move.parent], layers.nodes[child]
    if parent.num_segments + 2 > task.stride:
        return False
    width, length = (shape.length, shape.width) if move.is_rotated else (shape.width, shape.length)
    line, count = layers.segments[child * task.stride :], 0
    start, end = move.x, move.x + width
    for i in range(parent.num_segments):
        old = layers.segments[move.parent * task.stride + i]
        if old.start < start:
            count = _extend(line, count, old.start, min(old.end, start), old.height)
        if old.start <= start < old.end:
            count = _extend(line, count, start, end, move.y + length)
        if old.end > end:
            count = _extend(line, count, max(old.start, end), old.end, old.height)

    node.placed_key = parent.placed_key + shape.key
    key = node.placed_key + task.stamp
    for i in range(count):
        corner = np.uint64(np.int64(line[i].end) * 0x9E3779B1 + np.int64(line[i].height))
        key += scramble(corner)
    slot = key & np.uint64(len(beam.seen) - 1 if task.num_moves > 256 else 1023)
    if beam.seen[slot] == key:
        return False
    beam.seen[slot] = key

    node.num_segments = count
    node.waste = parent.waste + move.waste
    node.area = parent.area + width * length
    node.bulk = parent.bulk + (width * task.per_width) ** 2 + (length * task.per_length) ** 2
    own, theirs = child * task.num_shapes, move.parent * task.num_shapes
    for s in range(task.num_shapes):
        layers.left[own + s] = layers.left[theirs + s]
    layers.left[own + move.shape] -= 1
    return True


@inlined
def _extend(line: Array, count: int, start: float, end: float, height: float) -> int:
    if count and line[count - 1].height == height:
        line[count - 1].end = end
        return count
    line[count].start, line[count].end, line[count].height = start, end, height
    return count + 1
