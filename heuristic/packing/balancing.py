"""Rearranging a load that fits until the axles hold on every leg: simulated annealing.

A load is a list of pieces in loading order, each with its place across the floor. Each is pushed in
from the door until it meets the load, so that LIFO and the rule on gaps hold by construction. Its
failure is never a proof.
"""

import math

import numpy as np

from ...runtime.jit import addressable, compiled, inlined
from ...runtime.records import Array, Record
from ...runtime.rng import uniform
from ..time_windows import SLACK
from .beam import Beam
from .shifting import shift

Cargo = tuple[Array, Array, Array]
"""The `items`, `firsts` and `loose` of `Goods`."""

_MOVES_PER_PIECE, _GROWTH = 4.0, 1.6  # at the first effort, and from each to the next
_MOST_WORK = 5_000_000  # some tens of milliseconds
# Temperatures, in the distance by which a centre of gravity moves if one piece moves by its length.
_HOT, _COLD = 0.6, 0.02
_OVERHANG_PRICE = 0.5  # for floor past the door, against a centre of gravity that is as far off


@addressable
def balance(beam: Beam, floor: Record, cargo: Cargo, stops: Array, effort: int) -> bool:
    """Rearrange `beam.spots`, a load of `stops` that fits. False if no legal one is found."""
    task, legs = beam.task[0], beam.balance.legs[: len(stops)]
    boxes, kept = beam.balance.boxes[: task.num_pieces], beam.balance.kept
    _list_boxes(beam, floor, cargo, stops)
    task.unplaced, task.is_exhausted = 1.0, True
    if not _set_legs(floor, cargo[2], stops, boxes, legs):
        return False
    move_work, length = 8 + len(boxes) ** 2 // 12 + len(boxes) + len(legs), 0.0
    for box in boxes:
        length += box.length / len(boxes) ** 2
    num_moves = min(int(_MOVES_PER_PIECE * len(boxes) * _GROWTH**effort), _MOST_WORK // move_work)
    best = cost = _drop_all(floor, boxes, legs)
    temperature, cooling = _HOT * length, (_COLD / _HOT) ** (1 / max(1, num_moves))
    _copy(boxes, kept)
    for _ in range(num_moves):
        if cost == 0:
            break
        task.work += move_work
        shift(task, floor, boxes)
        new, temperature = _drop_all(floor, boxes, legs), temperature * cooling
        if new == 0 or new < cost - temperature * math.log(uniform(task)):
            cost, best = new, min(best, new)
            _copy(boxes, kept)
        else:
            _copy(kept[: len(boxes)], boxes)
    task.unplaced, task.is_exhausted = min(1.0, math.sqrt(best / floor.length)), False
    for k in range(len(boxes)):
        box, spot = boxes[k], beam.spots[k]
        spot.item, spot.is_rotated, spot.x, spot.y = box.item, box.is_rotated, box.x, box.y
    return cost == 0


@inlined
def _list_boxes(beam: Beam, floor: Record, cargo: Cargo, stops: Array) -> None:
    """From the front to the door; under LIFO stop by stop."""
    (items, firsts, _), boxes, new = cargo, beam.balance.boxes, beam.balance.kept[0]
    for k in range(beam.task[0].num_pieces):
        spot = beam.spots[k]
        item, leg = items[spot.item], 0
        while not firsts[stops[leg]] <= spot.item < firsts[stops[leg] + 1]:
            leg += 1
        new.item, new.leg, new.weight, new.is_rotated = spot.item, leg, item.weight, spot.is_rotated
        new.width = item.length if spot.is_rotated else item.width
        new.length = item.width if spot.is_rotated else item.length
        new.may_rotate = item.may_rotate and new.length <= floor.width and new.width <= floor.length
        new.x, new.y, new.least_y = spot.x, spot.y, 0.0
        while k and (-boxes[k - 1].leg * floor.is_lifo, boxes[k - 1].y) > (
            -leg * floor.is_lifo,
            new.y,
        ):
            boxes[k], k = boxes[k - 1], k - 1
        boxes[k] = new


@inlined
def _set_legs(floor: Record, loose: Array, stops: Array, boxes: Array, legs: Array) -> bool:
    """Turn the axles' limits into a range of moments for each leg. False if one is out of reach."""
    weight, has_goods, reach = 0.0, False, 0.0
    for box in boxes:
        reach += max(box.length, box.width * box.may_rotate)
    reach = floor.length if floor.has_gaps else min(floor.length, max(reach, floor.length / 2))
    for k in range(len(legs) - 1, -1, -1):
        leg = legs[k]
        weight += loose[stops[k]]
        for box in boxes:
            weight, has_goods = weight + box.weight * (box.leg == k), has_goods or box.leg == k
        has_goods |= weight > 0
        leg.least, leg.most, leg.loose = -np.inf, np.inf, loose[stops[k]] * floor.length / 2
        leg.per_weight = 1 / weight if weight else 1.0
        for r in range(len(floor.rows) if has_goods else 0):
            row = floor.rows[r]
            size = abs(row.room) + weight * (
                abs(row.per_weight) + abs(row.per_moment) * floor.length
            )
            room = row.room - row.per_weight * weight + SLACK - 1e-13 * size
            if row.per_moment > 0:
                leg.most = min(leg.most, room / row.per_moment)
            elif row.per_moment < 0:
                leg.least = max(leg.least, room / row.per_moment)
            elif room < 0:
                return False
        if max(leg.least, 0.0) > min(leg.most, weight * reach):
            return False
    return True


@compiled
def _drop_all(floor: Record, boxes: Array, legs: Array) -> float:
    """Push the pieces in. Returns how far the load and its centres of gravity are out of bounds."""
    for leg in legs:
        leg.moment = leg.loose
    cost = moment = 0.0
    for k in range(len(boxes)):
        box = boxes[k]
        y, left, right = box.least_y, box.x, box.x + box.width
        for j in range(k):
            other = boxes[j]
            is_ahead = (other.x < right) & (left < other.x + other.width)
            y = max(y, (other.y + other.length) * is_ahead)
        box.y = y
        cost += _OVERHANG_PRICE * max(0.0, y + box.length - floor.length) * box.width / floor.width
        legs[box.leg].moment += box.weight * (y + box.length / 2)
    for k in range(len(legs) - 1, -1, -1):
        moment += legs[k].moment
        cost += max(0.0, legs[k].least - moment, moment - legs[k].most) * legs[k].per_weight
    return cost


@inlined
def _copy(source: Array, target: Array) -> None:
    for k in range(len(source)):
        target[k] = source[k]
