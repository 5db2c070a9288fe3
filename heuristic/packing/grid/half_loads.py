"""A beam search for the best ways to push some pieces up to one end of the floor.

A piece is tried in all columns at once, and scores are bytes, so a node costs little.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ....runtime import lanes
from ....runtime.jit import compiled, inlined
from ....runtime.lanes import (
    FULL,
    NUM_LANES,
    ONE,
    Lanes,
    both,
    equal,
    larger,
    minus,
    plus,
    read,
    spread,
)
from ....runtime.records import Record, wide
from ....runtime.rng import scramble
from .workspace import MOST_DROPS, Workspace

_SAMPLE = 24  # drops, from which the score that fills the beam is estimated
_FEW = 256  # choices, whose repeats are looked for in a table that stays in the core's cache
_DROP_BITS = NUM_LANES.bit_length()  # a drop has two rows of `outcomes`
_NO_PLACE = 1 << NUM_LANES


@compiled
def load_half(
    space: Workspace, task: Record, blocks: tuple[int, int, int], root: int, widths: tuple[int, int]
) -> tuple[int, int]:
    """Place `count` blocks from `first` on, in steps of 1 or -1. Returns the last layer's nodes.

    Nodes are numbered from `root`. `widths` are those of the beam and of its last layer.
    """
    (first, count, step), job, node = blocks, space.job[0], space.nodes[root]
    node.placed, node.parent, node.area, node.score, node.bonus = 0, -1, 0, 0, 0.0
    node.room = min(FULL, job.spare_area)
    lanes.write(space.skylines, root * NUM_LANES, equal(lanes.span(1, job.across), spread(0)))
    start, end, job.best_score = root, root + 1, 0
    for depth in range(count):
        stage, lead, job.num_drops = space.blocks[first + step * depth].stage, -np.inf, 0
        for b in range(job.num_pieces):
            if space.blocks[b].stage == stage:
                lead = max(lead, _lead(space, b))
        for b in range(job.num_pieces):
            block = space.blocks[b]
            for turn in range(1 + (block.turned_width > 0) if block.stage == stage else 0):
                _drop_on_all(space, b, turn == 1, (start, end), lead)
        width = widths[1] if depth == count - 1 else widths[0]
        size = _skip_repeats(space, task, _choose(space, width))
        _build(space, end, size)
        start, end = end, end + size
        task.work += 20 + job.num_drops + size
        if depth < count - 1:
            _score(space, start, end)
            task.work += size // 2
    return start, end


@inlined
def _lead(space: Workspace, b: int) -> float:
    block = space.blocks[b]
    return float(
        block.bonus - space.weights[0].drop_length * space.job[0].per_length * block.length
    )


@inlined
def _drop_on_all(
    space: Workspace, b: int, is_turned: bool, parents: tuple[int, int], lead: float
) -> None:
    """Score block b in every column of each parent that still lacks it."""
    job, weights, block, heights = space.job[0], space.weights[0], space.blocks[b], space.skylines
    width = block.turned_width if is_turned else block.width
    length = block.turned_length if is_turned else block.length
    # Of equal pieces, the first goes first.
    twin = 1 << b >> 1 if b and space.blocks[b - 1].item == block.item else 0
    waste_factor = _byte(ONE * job.per_area * _waste_weight(job, weights))
    exposed_factor = _byte(ONE * job.per_length * weights.exposed)
    loose, adrift = spread(_byte(weights.loose)), spread(_byte(weights.adrift))
    uneven, tall, door = spread(_byte(weights.uneven)), spread(length), spread(job.along)
    # A load and its mirror image are one, so the first piece stays on the left.
    is_root = space.nodes[parents[0]].parent < 0
    last_lane = (job.across - width) // 2 + 1 if is_root else job.across
    barred = equal(lanes.span(1, last_lane), spread(0))
    handicap, count = int(lead - _lead(space, b)) - job.best_score, job.num_drops
    for parent in range(parents[0], parents[1]):
        node, row = space.nodes[parent], parent * NUM_LANES
        if node.placed & (1 << b | twin) != twin or count == MOST_DROPS:
            continue
        rest = first = read(heights, row)
        for column in range(row + 1, row + width):
            rest = larger(rest, read(heights, column))
        waste = minus(rest, first)
        for column in range(row + 1, row + width):
            waste = plus(waste, minus(rest, read(heights, column)))
        top, left, right = plus(rest, tall), read(heights, row - 1), read(heights, row + width)
        exposed = plus(minus(top, larger(left, rest)), minus(top, larger(right, rest)))
        score = plus(lanes.scaled(waste, waste_factor), lanes.scaled(exposed, exposed_factor))
        is_left, is_right = equal(left, first), equal(right, read(heights, row + width - 1))
        score = plus(score, plus(both(is_left, loose), both(is_right, loose)))
        score = plus(score, both(both(is_left, is_right), adrift))
        score = plus(score, both(lanes.unequal(top, left), uneven))
        score = plus(score, both(lanes.unequal(top, right), uneven))
        score = plus(score, spread(min(FULL, handicap + node.score)))
        excess = larger(minus(top, door), minus(waste, spread(node.room)))
        is_bad = lanes.either(lanes.unequal(excess, spread(0)), barred)
        score = larger(lanes.smaller(score, spread(FULL - 1)), is_bad)
        lanes.write(space.outcomes, 2 * count * NUM_LANES, score)
        lanes.write(space.outcomes, (2 * count + 1) * NUM_LANES, rest)
        drop = space.drops[count]
        drop.parent, drop.block, drop.is_turned = parent, b, is_turned
        drop.width, drop.length = width, length
        count += 1
    job.num_drops = count


@inlined
def _byte(value: float) -> int:
    return int(max(0.0, min(FULL, value + 0.5)))


@inlined
def _waste_weight(job: Record, weights: Record) -> float:
    return float(weights.waste + weights.waste_by_number * job.num_pieces / 10)


@inlined
def _choose(space: Workspace, width: int) -> int:
    """List about `width` of the best lanes of all drops, and at most twice as many."""
    num_drops, outcomes, chosen = space.job[0].num_drops, space.outcomes, space.chosen
    stride, cutoff, step = 1 + num_drops // (_SAMPLE + width // 8), 0, 128
    while step:
        limit, count = spread(cutoff + step - 1), 0
        for row in range(0, 2 * num_drops * NUM_LANES, 2 * stride * NUM_LANES):
            count += lanes.count(lanes.at_most(read(outcomes, row), limit))
        cutoff, step = cutoff + step * (count * stride < width), step // 2
    limit, count = spread(min(cutoff, FULL - 1)), 0
    for row in range(0, 2 * num_drops * NUM_LANES, 2 * NUM_LANES):
        is_good = lanes.at_most(read(outcomes, row), limit)
        good, end = lanes.bits(is_good), count + lanes.count(is_good)
        # Most drops have at most two good lanes, which are listed without a branch.
        for k in range(2):
            chosen[count + k].at, good = row + trailing_zeros(good | _NO_PLACE), good & good - 1
        while good:
            chosen[count + 2].at, good = row + trailing_zeros(good), good & good - 1
            count += 1
        count = end
        if count >= 2 * width:
            return 2 * width
    return count


@inlined
def _grown(space: Workspace, at: int) -> tuple[Lanes, int]:
    """The skyline after one lane of a drop, and the blocks then placed."""
    drop, lane = space.drops[at >> _DROP_BITS], at & NUM_LANES - 1
    piece = both(lanes.span(lane, drop.width), spread(space.outcomes[at + NUM_LANES] + drop.length))
    skyline = larger(read(space.skylines, drop.parent * NUM_LANES), piece)
    return skyline, space.nodes[drop.parent].placed | 1 << wide(drop.block)


@inlined
def _skip_repeats(space: Workspace, task: Record, num_chosen: int) -> int:
    """Keep one of the choices that lead to the same skyline with the same blocks."""
    chosen, seen, count = space.chosen, space.seen, 0
    task.stamp = stamp = scramble(task.stamp + np.uint64(1))
    for k in range(num_chosen):
        skyline, placed = _grown(space, chosen[k].at)
        chosen[k].key = lanes.digest(skyline, np.uint64(placed))
    # In one loop with the above, each turn would wait for the last.
    mask = np.uint64(len(seen) - 1 if num_chosen > _FEW else 4 * _FEW - 1)
    for k in range(num_chosen):
        key, chosen[count].at = chosen[k].key, chosen[k].at
        slot = key >> np.uint64(48) & mask
        count, seen[slot] = count + (seen[slot] != key + stamp), key + stamp
    return count


@inlined
def _build(space: Workspace, first: int, count: int) -> None:
    """Make a node of each choice."""
    for k in range(count):
        at, node = space.chosen[k].at, space.nodes[first + k]
        drop, (skyline, node.placed) = space.drops[at >> _DROP_BITS], _grown(space, at)
        lanes.write(space.skylines, (first + k) * NUM_LANES, skyline)
        node.parent, node.block, node.is_turned = drop.parent, drop.block, drop.is_turned
        node.lane, node.rest = at & NUM_LANES - 1, space.outcomes[at + NUM_LANES]


@inlined
def _score(space: Workspace, start: int, end: int) -> None:
    job, weights, heights = space.job[0], space.weights[0], space.skylines
    floor, inner = lanes.span(1, job.across), lanes.span(2, job.across - 1)
    per_waste, per_column = job.per_area * _waste_weight(job, weights), 1 / job.across
    per_step, per_edge = job.per_length * weights.steps, weights.edges
    per_slit, per_peak, best = job.per_area * weights.slits, job.per_area * weights.peaks, 1 << 30
    spare, share = job.spare_area, weights.parent
    for k in range(start, end):
        node, row = space.nodes[k], k * NUM_LANES
        parent, block = space.nodes[node.parent], space.blocks[node.block]
        node.area, node.bonus = parent.area + block.area, parent.bonus + block.bonus
        here, left, right = read(heights, row), read(heights, row - 1), read(heights, row + 1)
        covered, steps = lanes.total(both(here, floor)), plus(minus(here, left), minus(left, here))
        peaks = both(minus(here, spread(int(covered * per_column))), floor)
        waste, steps = covered - node.area, both(steps, inner)
        score = per_waste * waste - node.bonus + per_step * lanes.total(steps)
        score += per_edge * lanes.count(lanes.unequal(steps, spread(0)))
        score += per_slit * lanes.total(minus(lanes.smaller(left, right), here))
        node.score = int(share * (score + per_peak * lanes.total(peaks)))
        node.room = min(FULL, max(0, spare - waste))
        best = min(best, node.score)
    job.best_score = best
