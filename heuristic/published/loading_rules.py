"""The paper's loading: three order rules, each tried with six position rules.

A position is a corner with the width and length that are free from it. A piece may take one only if
it can come in from the door past the pieces of later stops, which are loaded before it.
"""

import numpy as np

from ...runtime.jit import inlined, kernel
from ...runtime.records import Array, Record, record

BY_AREA, BY_LENGTH, BY_WIDTH = ORDER_RULES = range(3)
LEAST_WASTE, LEFT_FIRST, FRONT_FIRST, MOST_TOUCHING, MOST_TOUCHING_PIECES, SMALLEST_SPACE = range(6)
NUM_POSITION_RULES = 6

BOX = record(
    item="i4", stop="i4", may_rotate="?", is_rotated="?", width="f8", length="f8", x="f8", y="f8"
)
"""A piece. `width` and `length` are as it lies, so they swap when it is turned."""
CORNER = record(x="f8", y="f8")


def loading_order(boxes: Array, is_fragile: Array, rule: int) -> Array:
    """Last stop first; within a stop sturdy before fragile, then by the order rule."""
    width, length = boxes["width"], boxes["length"]
    first, second = {
        BY_AREA: (width * length, length),
        BY_LENGTH: (length, width),
        BY_WIDTH: (width, length),
    }[rule]
    ordered: Array = boxes[np.lexsort((-second, -first, is_fragile, -boxes["stop"]))]
    return ordered


def load(floor: Record, boxes: Array, is_fragile: Array) -> Array | None:
    """The pieces as placed by the first pair of rules that places them all."""
    corners = np.zeros(4 * len(boxes) + 1, CORNER)
    for order_rule in ORDER_RULES:
        in_order = loading_order(boxes, is_fragile, order_rule)
        for position_rule in range(NUM_POSITION_RULES):
            ordered = in_order.copy()
            if place_all(floor, ordered, corners, position_rule):
                return ordered
    return None


@kernel
def place_all(floor: Record, boxes: Array, corners: Array, rule: int) -> bool:
    """Give each piece in turn the open position with the lowest score. False if one has none."""
    corners[0].x = corners[0].y = 0.0
    count = 1
    for k in range(len(boxes)):
        box, placed = boxes[k], boxes[:k]
        best, chosen, is_best_turned = (np.inf, np.inf, np.inf), -1, False
        for turn in range(1 + box.may_rotate):
            for c in range(count):
                box.x, box.y = corners[c].x, corners[c].y
                if _is_open(floor, placed, box):
                    score = (position_score(floor, placed, box, rule), box.y, box.x)
                    if score < best:
                        best, chosen, is_best_turned = score, c, turn == 1
            if box.may_rotate:
                box.width, box.length = box.length, box.width
        if chosen < 0:
            return False
        if is_best_turned:
            box.width, box.length, box.is_rotated = box.length, box.width, True
        box.x, box.y = corners[chosen].x, corners[chosen].y
        corners[chosen] = corners[count - 1]
        count = _add_corners(placed, box, corners, count - 1)
    return True


@inlined
def _is_open(floor: Record, placed: Array, box: Record) -> bool:
    if box.x + box.width > floor.width or box.y + box.length > floor.length:
        return False
    for other in placed:
        if _shared(box.x, box.width, other.x, other.width) > 0:
            is_in_the_way = floor.is_lifo and other.stop != box.stop and other.y >= box.y
            if is_in_the_way or _shared(box.y, box.length, other.y, other.length) > 0:
                return False
    return True


@inlined
def _shared(start: float, size: float, other_start: float, other_size: float) -> float:
    return max(0.0, min(start + size, other_start + other_size) - max(start, other_start))


@kernel
def position_score(floor: Record, placed: Array, box: Record, rule: int) -> float:
    """How a position rule rates the piece where it stands. Ties go to the front, then the left."""
    free_width, free_length = floor.width - box.x, floor.length - box.y
    touching = 0.0
    for other in placed:
        if other.y <= box.y < other.y + other.length and other.x >= box.x:
            free_width = min(free_width, other.x - box.x)
        if other.x <= box.x < other.x + other.width and other.y >= box.y:
            free_length = min(free_length, other.y - box.y)
        if other.x + other.width == box.x or box.x + box.width == other.x:
            touching += _shared(box.y, box.length, other.y, other.length)
        if other.y + other.length == box.y or box.y + box.length == other.y:
            touching += _shared(box.x, box.width, other.x, other.width)
    walls = box.length * (int(box.x == 0) + int(box.x + box.width == floor.width))
    walls += box.width * (int(box.y == 0) + int(box.y + box.length == floor.length))

    least_waste = 1.0 + 2 * (box.width < free_width) + (box.length < free_length)
    scores = (least_waste, box.x, box.y, -touching - walls, -touching, free_width * free_length)
    return float(scores[rule])


@inlined
def _add_corners(placed: Array, box: Record, corners: Array, count: int) -> int:
    """Open the corners beside and behind a piece, and where they reach if slid front and left."""
    right, rear = box.x + box.width, box.y + box.length
    front = left = 0.0
    for other in placed:
        if other.x <= right < other.x + other.width and other.y + other.length <= box.y:
            front = max(front, other.y + other.length)
        if other.y <= rear < other.y + other.length and other.x + other.width <= box.x:
            left = max(left, other.x + other.width)
    for x, y in ((right, box.y), (box.x, rear), (right, front), (left, rear)):
        is_new = True
        for c in range(count):
            is_new &= corners[c].x != x or corners[c].y != y
        if is_new:
            corners[count].x, corners[count].y = x, y
            count += 1
    return count
