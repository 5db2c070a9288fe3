"""The random moves by which `balancing` rearranges a load.

Positions stay multiples of 1/64 of a unit, which doubles add exactly and decimals can state.
"""

from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record
from ...runtime.rng import below, uniform

_NEAR = 5  # places in the loading order, within which most pairs are drawn
_FAR_SHARE = 0.2  # of the pairs are drawn from the whole load
_GAP_SHARE = 0.4  # of the moves, where gaps are allowed
_FINEST = 64
# The running sums of the shares of the other moves; the rest mirror a part of the load.
_SLIDE, _SWAP_LANES, _SWAP_PIECES, _TURN = 0.35, 0.6, 0.88, 0.94


@compiled
def shift(source: Record, floor: Record, boxes: Array) -> None:
    """Change one or two pieces, or all from one on."""
    i = below(source, len(boxes))
    j = max(0, min(len(boxes) - 1, i + below(source, 2 * _NEAR + 1) - _NEAR))
    j = below(source, len(boxes)) if uniform(source) < _FAR_SHARE else j
    box, other, kind = boxes[i], boxes[j], uniform(source)
    may_swap = other.leg == box.leg or not floor.is_lifo
    if floor.has_gaps and uniform(source) < _GAP_SHARE:
        _change_gaps(source, floor, boxes, i)
    elif kind >= _TURN:
        for later in boxes[i:]:
            later.x = floor.width - later.x - later.width
    elif kind >= _SWAP_PIECES and box.may_rotate:
        box.width, box.length, box.is_rotated = box.length, box.width, not box.is_rotated
    elif kind < _SLIDE or i == j:
        box.x = _place_beside(source, floor, box, other)
    elif kind < _SWAP_LANES or not may_swap:
        box.x, other.x = other.x, box.x
    else:
        _swap_goods(box, other)
        if uniform(source) < _FAR_SHARE:
            box.x, other.x = other.x, box.x
    for moved in (box, other):
        moved.x = max(0.0, min(floor.width - moved.width, moved.x))


@inlined
def _place_beside(source: Record, floor: Record, box: Record, other: Record) -> float:
    """At a wall or in the middle; or in line with another piece, next to it or partly behind it."""
    shared = _some_length(source, min(box.width, other.width) / 2) * below(source, 2)
    places = (
        0.0,
        floor.width - box.width,
        (floor.width - box.width) / 2,
        other.x,
        other.x + other.width - box.width,
        other.x + other.width - shared,
        other.x - box.width + shared,
    )
    return float(places[below(source, len(places))])


@inlined
def _some_length(source: Record, most: float) -> float:
    """Whole units or halves are drawn most often, and short lengths as often as long ones."""
    steps = 2.0
    while steps < _FINEST and below(source, 2):
        steps *= 2
    return (1 + int(most * steps * uniform(source) ** 3)) / steps


@inlined
def _change_gaps(source: Record, floor: Record, boxes: Array, first: int) -> None:
    step = _some_length(source, floor.length / 2) * (2 * below(source, 2) - 1)
    for box in boxes[first : len(boxes) if below(source, 2) else first + 1]:
        box.least_y = max(0.0, min(floor.length - box.length, box.y + step))


@inlined
def _swap_goods(a: Record, b: Record) -> None:
    a.item, a.leg, a.weight, b.item, b.leg, b.weight = (
        b.item,
        b.leg,
        b.weight,
        a.item,
        a.leg,
        a.weight,
    )
    a.width, a.length, b.width, b.length = b.width, b.length, a.width, a.length
    a.is_rotated, b.is_rotated = b.is_rotated, a.is_rotated
    a.may_rotate, b.may_rotate = b.may_rotate, a.may_rotate
