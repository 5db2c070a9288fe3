"""The packer for any load: a beam search over skylines, in exact coordinates."""

import numpy as np

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, wide
from ...runtime.rng import scramble
from .beam import CELLS, MAX_WIDTH, Beam
from .evaluation import evaluate
from .score_weights import FREE, LIFO
from .skyline import list_moves, make_move

_MOST_LAYER_WORK = 1_000_000  # beam width times pieces times shapes: some tens of milliseconds
_TRIES_PER_CHILD = 6  # moves made for each place in a layer, as many give duplicates or dead ends
_THOROUGH_EFFORT = 10  # from here on, every other pair of efforts tries more positions


@inlined
def search_beam(
    beam: Beam, floor: Record, items: Array, firsts: Array, stops: Array, effort: int
) -> bool:
    """See `pack_floor`.

    Odd efforts search from the other end, or across the floor under free unloading, which often
    succeeds where the first direction fails.
    """
    task = beam.task[0]
    is_flipped = (effort % 2 == 1) != (
        floor.is_lifo and _is_worse_first(floor, items, firsts, stops)
    )
    is_transposed = is_flipped and not floor.is_lifo
    task.is_lifo, task.unplaced, task.is_exhausted = floor.is_lifo, 1.0, True
    task.width = floor.length if is_transposed else floor.width
    task.length = floor.width if is_transposed else floor.length
    task.is_thorough = effort >= _THOROUGH_EFFORT and effort % 4 >= 2
    if not _list_shapes(beam, items, firsts, stops, is_flipped):
        return False
    step = _search(beam, 1 << (effort // 2))
    if step < 0:
        return False

    for k in range(task.num_pieces):
        move, spot = beam.steps[step], beam.spots[k]
        shape = beam.shapes[move.shape]
        item = items[shape.item]
        spot.item = shape.item
        spot.x, spot.y = (move.y, move.x) if is_transposed else (move.x, move.y)
        across = shape.length if move.is_rotated != is_transposed else shape.width
        spot.is_rotated = across != item.width
        if is_flipped and floor.is_lifo:
            spot.y = floor.length - spot.y - (item.width if spot.is_rotated else item.length)
        step = move.parent
    return True


@inlined
def _is_worse_first(floor: Record, items: Array, firsts: Array, stops: Array) -> bool:
    """Whether the bulkier pieces are for the early stops: the search does best to start there."""
    moment = 0.0
    for position in range(len(stops)):
        for i in range(firsts[stops[position]], firsts[stops[position] + 1]):
            bulk = (items[i].length / floor.length) ** 2 + (items[i].width / floor.width) ** 2
            moment += bulk * items[i].quantity * (2 * position + 1 - len(stops))
    return moment < 0


@inlined
def _list_shapes(beam: Beam, items: Array, firsts: Array, stops: Array, is_flipped: bool) -> bool:
    """Set out the shapes in loading order. False if they plainly cannot fit."""
    task, order = beam.task[0], beam.evaluation.by_length
    task.num_shapes = task.num_pieces = 0
    task.spare_area = task.width * task.length * (1 + 1e-12)
    for stage in range(len(stops)):
        stop = stops[stage if is_flipped else len(stops) - 1 - stage]
        for i in range(firsts[stop], firsts[stop + 1]):
            item, shape = items[i], beam.shapes[task.num_shapes]
            is_transposed = is_flipped and not task.is_lifo
            width, length = (
                (item.length, item.width) if is_transposed else (item.width, item.length)
            )
            fits = width <= task.width and length <= task.length
            fits_turned = item.may_rotate and length <= task.width and width <= task.length
            if not fits and not fits_turned:
                return False
            shape.width, shape.length = (width, length) if fits else (length, width)
            shape.may_rotate = fits and fits_turned and width != length
            shape.item, shape.quantity, shape.stage = i, item.quantity, stage * task.is_lifo
            # Equal sizes share a key, so that swapping two such pieces makes no new node.
            sizes = scramble(np.uint64(np.int64(width))) + np.uint64(np.int64(length))
            shape.key = scramble(scramble(sizes) + np.uint64(2 * shape.stage + shape.may_rotate))
            k = task.num_shapes
            while k > 0 and _shortest(beam.shapes[order[k - 1]]) < _shortest(shape):
                order[k] = order[k - 1]
                k -= 1
            order[k] = task.num_shapes
            task.num_shapes += 1
            task.num_pieces += item.quantity
            task.spare_area -= width * length * item.quantity
    task.cells_across, task.cells_along = (
        min(1.0, CELLS / task.width),
        min(1.0, CELLS / task.length),
    )
    task.per_width, task.per_length = 1 / task.width, 1 / task.length
    task.per_spare_area = 1 / task.spare_area
    task.stride = min(task.num_pieces + 3, 256)
    task.work += 10 + 3 * task.num_shapes
    return bool(task.spare_area >= 0)


@inlined
def _shortest(shape: Record) -> float:
    return float(min(shape.width, shape.length) if shape.may_rotate else shape.length)


@inlined
def _search(beam: Beam, width: int) -> int:
    """Place one piece per layer, keeping the `width` best partial loads. Returns the last step."""
    task, nodes, ranks = beam.task[0], beam.layers.nodes, beam.ranks
    weights = beam.weights[LIFO if task.is_lifo else FREE]
    room = min(len(beam.layers.segments) // task.stride, len(beam.layers.left) // task.num_shapes)
    # Huge loads get a narrow beam, which also keeps every call short.
    affordable = max(1, _MOST_LAYER_WORK // (task.num_pieces * task.num_shapes))
    widest = min(MAX_WIDTH, room // 4, len(beam.steps) // (2 * task.num_pieces), affordable)
    if width > max(32, 4 * widest):
        return -1  # every kind of search has been tried at the widest
    width = min(width, widest)
    size = 2 * width
    _plant_root(beam)
    count, num_steps, total = 1, 0, task.width * task.length - task.spare_area
    for depth in range(task.num_pieces):
        parents, children = size * (depth % 2), size * (1 - depth % 2)
        task.stamp = scramble(task.stamp + np.uint64(1))
        task.unplaced = (total - nodes[parents].area) / (task.width * task.length)
        task.is_exhausted &= count <= width
        cutoff = _cutoff(nodes[parents : parents + count], ranks, width)
        task.num_moves = 0
        for parent in range(parents, parents + count):
            if nodes[parent].score <= cutoff:
                list_moves(beam, weights, parent)

        queued, count = task.num_moves, 0
        _heapify(ranks, queued)
        for _ in range(min(queued, _TRIES_PER_CHILD * size)):
            move = beam.moves[_pop(ranks, queued)]
            queued -= 1
            child = nodes[children + count]
            task.work += 8
            if not make_move(beam, move, children + count):
                continue
            child.score = evaluate(beam, weights, children + count)
            if child.score < np.inf:
                step = beam.steps[num_steps]
                step.parent, step.shape = nodes[move.parent].step, move.shape
                step.x, step.y, step.is_rotated = move.x, move.y, move.is_rotated
                child.step = num_steps
                num_steps += 1
                count += 1
                if depth == task.num_pieces - 1:
                    return num_steps - 1
                if count == size:
                    break
        task.is_exhausted &= queued == 0
        if count == 0:
            break
    return -1


@inlined
def _plant_root(beam: Beam) -> None:
    task, root, segment = beam.task[0], beam.layers.nodes[0], beam.layers.segments[0]
    root.num_segments, root.step, root.placed_key = 1, -1, 0
    root.waste = root.area = root.bulk = root.score = 0.0
    segment.start, segment.end, segment.height = 0.0, task.width, 0.0
    for s in range(task.num_shapes):
        beam.layers.left[s] = beam.shapes[s].quantity


@inlined
def _cutoff(nodes: Array, ranks: Array, width: int) -> float:
    """The score of the last node that is within the beam."""
    count = len(nodes)
    if count <= width:
        return np.inf
    for k in range(count):
        ranks[k].score, ranks[k].index = nodes[k].score, k
    _heapify(ranks, count)
    for k in range(width - 1):
        _pop(ranks, count - k)
    return float(ranks[0].score)


@inlined
def _heapify(ranks: Array, count: int) -> None:
    for k in range(count // 2 - 1, -1, -1):
        _sink(ranks, count, k, ranks[k].score, ranks[k].index)


@inlined
def _pop(ranks: Array, count: int) -> int:
    index: int = ranks[0].index
    _sink(ranks, count - 1, wide(0), ranks[count - 1].score, ranks[count - 1].index)
    return index


@compiled
def _sink(ranks: Array, count: int, slot: int, score: float, index: int) -> None:
    while 2 * slot + 1 < count:
        child = 2 * slot + 1
        child += child + 1 < count and ranks[child + 1].score < ranks[child].score
        if ranks[child].score >= score:
            break
        ranks[slot].score, ranks[slot].index = ranks[child].score, ranks[child].index
        slot = child
    ranks[slot].score, ranks[slot].index = score, index
