"""The beam search's evaluation of a partial load, by the pieces that are still to come."""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from ...runtime.intrinsics import choose
from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, wide
from .beam import Beam

_MAX_LOOKAHEAD = 32  # with more shapes to come, nearly any gap can still be filled
_VAST = 1e100


@compiled
def evaluate(beam: Beam, weights: Record, index: int) -> float:
    """The score of node `index`, or infinity if the rest cannot go in."""
    task, node, wells = beam.task[0], beam.layers.nodes[index], beam.evaluation.wells
    line = beam.layers.segments[index * task.stride : index * task.stride + node.num_segments]
    per_area = task.per_width * task.per_length
    score: float = (node.waste + weights.area * node.area) * per_area + weights.bulk * node.bulk
    score += _roughness(task, weights, line)
    if task.rest_key != node.placed_key + task.stamp:  # Most nodes of a layer lack the same pieces.
        task.rest_key = node.placed_key + task.stamp
        _list_rest(beam, index)
    rest = beam.evaluation.rest[: task.num_rest]
    task.work += 6
    if len(rest) == 0 or len(rest) > _MAX_LOOKAHEAD:
        return score
    task.work += len(line) * (4 + len(rest)) // 2

    across = along = 0.0
    for i in range(len(line)):
        well = wells[i]
        depth = _survey(task, line, i, well)
        span, room, breadth = well.span, well.room, well.breadth
        # Area must stay empty if no sides add up to a band's width or a lane's length, or too few.
        in_band = in_lane = 0.0
        for k in range(len(rest)):
            piece = rest[k]
            in_band += min(piece.area, piece.widths * depth) * choose(
                piece.narrow <= span, 1.0, 0.0
            )
            in_lane += min(piece.area, piece.lengths * breadth) * choose(
                piece.short <= room, 1.0, 0.0
            )
        across += span * depth - min(
            _best_sum(task.sums_across, span, task.cells_across) * depth, in_band
        )
        along += room * breadth - min(
            _best_sum(task.sums_along, room, task.cells_along) * breadth, in_lane
        )
    lost = node.waste + max(across, along)
    if lost > task.spare_area:
        return np.inf
    score += (weights.lost_across * across + weights.lost_along * along) * per_area
    score += weights.lost_squared * lost * lost * task.per_spare_area * per_area
    return float(score + _difficulty(task, weights, rest, wells[: len(line)]))


@inlined
def _roughness(task: Record, weights: Record, line: Array) -> float:
    steps = spread = 0.0
    for i in range(len(line)):
        spread += (line[i].end - line[i].start) * line[i].height ** 2
        steps += abs(line[i].height - line[max(i - 1, 0)].height)
    walls = line[0].height + line[len(line) - 1].height
    spread *= task.per_width * task.per_length
    by_length = weights.steps * steps + weights.walls * walls + weights.spread * spread
    return float(weights.segments * len(line) + by_length * task.per_length)


@inlined
def _list_rest(beam: Beam, index: int) -> None:
    """Set out the shapes with pieces left, longest first."""
    task, count, stage = beam.task[0], 0, 1 << 40
    across = along = np.uint64(1)
    for k in range(task.num_shapes):
        s = beam.evaluation.by_length[k]
        left = wide(beam.layers.left[index * task.num_shapes + s])
        if left == 0:
            continue
        shape, rest = beam.shapes[s], beam.evaluation.rest[count]
        width, length, turns = shape.width, shape.length, shape.may_rotate
        rest.width, rest.length, rest.stage = width, length, shape.stage
        rest.turned_width, rest.turned_length = (
            length if turns else width,
            width if turns else length,
        )
        rest.narrow, rest.short = min(width, rest.turned_width), min(length, rest.turned_length)
        rest.per_short = (1 + 1e-13) / rest.short
        rest.area, rest.narrows = width * length * left, rest.narrow * left
        rest.widths, rest.lengths = (
            _VAST if turns else width * left,
            _VAST if turns else length * left,
        )
        across = _add_sums(across, left, width, rest.turned_width, task.cells_across)
        along = _add_sums(along, left, length, rest.turned_length, task.cells_along)
        count, stage = count + 1, min(stage, wide(shape.stage))
    task.num_rest, task.next_stage, task.sums_across, task.sums_along = count, stage, across, along
    task.work += task.num_shapes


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
    needed = crowding = cost = 0.0
    for k in range(len(rest)):
        piece = rest[k]
        lanes, open_width, drop = 0.0, 0.0, _VAST
        for i in range(len(wells)):
            well = wells[i]
            lanes += well.breadth * np.floor(well.room * piece.per_short)
            fits = (piece.width <= well.span) & (piece.length <= well.room)
            fits_turned = (piece.turned_width <= well.span) & (piece.turned_length <= well.room)
            open_width += choose(fits | fits_turned, well.breadth, 0.0)
            across = choose(fits, piece.width, piece.turned_width)
            drop = min(drop, choose(fits | fits_turned, across * well.hollow, _VAST))
        # Pieces come longest first, so all so far compete for the lanes that take this one.
        needed += piece.narrows
        if open_width == 0 or needed > lanes:
            return np.inf
        crowding = max(crowding, needed / lanes)
        cost += weights.cramped * piece.area * (1 - open_width * task.per_width)
        cost += (weights.drop_next if piece.stage == task.next_stage else weights.drop_later) * drop
    return float(weights.crowding * crowding + cost * task.per_width * task.per_length)
