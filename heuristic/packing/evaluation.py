"""The beam search's evaluation of a partial load, by the pieces that are still to come."""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record
from .beam import Beam

_MAX_LOOKAHEAD = 32  # with more shapes to come, nearly any gap can still be filled


@compiled
def evaluate(beam: Beam, weights: Record, index: int) -> float:
    """The score of node `index`, or infinity if the rest cannot go in."""
    task, node, wells = beam.task[0], beam.layers.nodes[index], beam.evaluation.wells
    line = beam.layers.segments[index * task.stride : index * task.stride + node.num_segments]
    floor = task.width * task.length
    score: float = (node.waste + weights.area * node.area) / floor + weights.bulk * node.bulk
    score += _roughness(task, weights, line)
    rest = beam.evaluation.rest[: _list_rest(beam, index)]
    task.work += 8 + task.num_shapes
    if len(rest) == 0 or len(rest) > _MAX_LOOKAHEAD:
        return score
    task.work += len(line) * (2 + len(rest))

    across = along = 0.0
    for i in range(len(line)):
        depth = _survey(task, line, i, wells[i])
        across += _lost_across(task, rest, wells[i].span, depth)
        along += _lost_along(task, rest, wells[i])
    lost = node.waste + max(across, along)
    if lost > task.spare_area:
        return np.inf
    score += (weights.lost_across * across + weights.lost_along * along) / floor
    score += weights.lost_squared * lost * lost / (task.spare_area * floor)
    return float(score + _difficulty(task, weights, rest, wells[: len(line)]))


@inlined
def _roughness(task: Record, weights: Record, line: Array) -> float:
    steps = spread = 0.0
    for i in range(len(line)):
        spread += (line[i].end - line[i].start) * line[i].height ** 2
        steps += abs(line[i].height - line[max(i - 1, 0)].height)
    walls = line[0].height + line[len(line) - 1].height
    spread /= task.width * task.length
    by_length = weights.steps * steps + weights.walls * walls + weights.spread * spread
    return float(weights.segments * len(line) + by_length / task.length)


@inlined
def _list_rest(beam: Beam, index: int) -> int:
    """Set out the shapes with pieces left, longest first, and count them."""
    num_shapes, count = beam.task[0].num_shapes, 0
    for k in range(num_shapes):
        s = beam.evaluation.by_length[k]
        shape, rest = beam.shapes[s], beam.evaluation.rest[count]
        rest.count = beam.layers.left[index * num_shapes + s]
        rest.width, rest.length, rest.stage = shape.width, shape.length, shape.stage
        rest.may_rotate = shape.may_rotate
        least = min(shape.width, shape.length)
        rest.narrow = least if shape.may_rotate else shape.width
        rest.short = least if shape.may_rotate else shape.length
        rest.area = shape.width * shape.length * rest.count
        count += rest.count > 0
    return count


@inlined
def _survey(task: Record, line: Array, i: int, well: Record) -> float:
    """Measure the free span at the level of segment i. Returns how deep it is to the next level."""
    height = line[i].height
    first, last, is_counted, hollow = i, i, False, 0.0
    while first > 0 and line[first - 1].height <= height:
        first -= 1
        is_counted |= line[first].height == height
        hollow += (height - line[first].height) * (line[first].end - line[first].start)
    while last + 1 < len(line) and line[last + 1].height <= height:
        last += 1
        hollow += (height - line[last].height) * (line[last].end - line[last].start)
    well.span, well.room = line[last].end - line[first].start, task.length - height
    well.breadth, well.hollow = line[i].end - line[i].start, hollow / well.span
    rim = line[first - 1].height if first > 0 else task.length
    rim = min(rim, line[last + 1].height) if last + 1 < len(line) else rim
    return 0.0 if is_counted else float(rim - height)


@inlined
def _lost_across(task: Record, rest: Array, span: float, depth: float) -> float:
    """Area of a band `span` wide that must stay empty: no widths add up to it, or too few."""
    if depth == 0:
        return 0.0
    sums, fill = np.uint64(1), 0.0
    for k in range(len(rest)):
        piece = rest[k]
        if piece.narrow <= span:
            fill += (
                piece.area
                if piece.may_rotate
                else min(piece.area, piece.width * depth * piece.count)
            )
            other = piece.length if piece.may_rotate else piece.width
            sums = _add_sums(sums, piece.count, piece.width, other, task.cells_across)
    usable = _best_sum(sums, span, task.cells_across)
    return span * depth - min(usable * depth, fill)


@inlined
def _lost_along(task: Record, rest: Array, well: Record) -> float:
    """Area of the lane from a segment to the door that must stay empty, in the same way."""
    sums, fill = np.uint64(1), 0.0
    for k in range(len(rest)):
        piece = rest[k]
        if piece.short <= well.room:
            inside = piece.length * well.breadth * piece.count
            fill += piece.area if piece.may_rotate else min(piece.area, inside)
            other = piece.width if piece.may_rotate else piece.length
            sums = _add_sums(sums, piece.count, piece.length, other, task.cells_along)
    usable = _best_sum(sums, well.room, task.cells_along)
    return float(well.room * well.breadth - min(usable * well.breadth, fill))


@inlined
def _add_sums(sums: np.uint64, count: int, side: float, other: float, cells: float) -> np.uint64:
    """Bit b of the result is set if some pieces add up to b cells, each with either side."""
    first, second = np.uint64(np.int64(side * cells)), np.uint64(np.int64(other * cells))
    sums |= (sums << first) | (sums << second)
    for _ in range(min(count, 64) - 1):
        sums |= (sums << first) | (sums << second)
    return sums


@inlined
def _best_sum(sums: np.uint64, size: float, cells: float) -> float:
    """How much of `size` the pieces can fill. Where cells are coarse it errs on the high side."""
    limit = np.int64(size * cells)
    short = np.int64(leading_zeros(sums << np.uint64(63 - limit)))
    if cells == 1:
        return size - float(short)
    # Each piece was rounded down by up to a cell, and with no sum at all they may be that small.
    return size if short == limit else size - max(0.0, float(short) - 2) / cells


@inlined
def _difficulty(task: Record, weights: Record, rest: Array, wells: Array) -> float:
    """What the remaining pieces would cost to place now; infinity if one has no place left."""
    stage = rest[0].stage
    for k in range(len(rest)):
        stage = min(stage, rest[k].stage)
    needed = crowding = cost = 0.0
    for k in range(len(rest)):
        piece = rest[k]
        lanes, open_width, drop, per_length = 0.0, 0.0, np.inf, (1 + 1e-13) / piece.short
        for i in range(len(wells)):
            well = wells[i]
            lanes += well.breadth * np.floor(well.room * per_length)
            if piece.width <= well.span and piece.length <= well.room:
                open_width += well.breadth
                drop = min(drop, piece.width * well.hollow)
            elif piece.may_rotate and piece.length <= well.span and piece.width <= well.room:
                open_width += well.breadth
                drop = min(drop, piece.length * well.hollow)
        # Pieces come longest first, so all so far compete for the lanes that take this one.
        needed += piece.narrow * piece.count
        if open_width == 0 or needed > lanes:
            return np.inf
        crowding = max(crowding, needed / lanes)
        cost += weights.cramped * piece.area * (1 - open_width / task.width)
        cost += (weights.drop_next if piece.stage == stage else weights.drop_later) * drop
    return float(weights.crowding * crowding + cost / (task.width * task.length))
