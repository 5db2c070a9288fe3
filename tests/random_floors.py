"""Random floors near the limit of fitting, and the check of a load on one."""

import random
from itertools import combinations

from stowroute.model.floor.geometry import Floor, Piece

VARIANTS = [(is_lifo, may_turn) for is_lifo in (True, False) for may_turn in (False, True)]


def random_floor(seed, is_lifo, may_turn):
    """Up to 10 pieces that nearly fill it. Every fourth has fine sizes with no common divisor."""
    rng = random.Random(seed)
    width, length = rng.choice([(20, 40), (12, 30), (8, 11), (24, 72)])
    scale = rng.choice([7, 100, 10**6]) if seed % 4 == 0 else 1
    fill = rng.uniform(0.78, 0.95) + 0.02 * may_turn + 0.02 * (not is_lifo)
    sides = [[rng.uniform(0.3, 1), rng.uniform(0.25, 1)] for _ in range(rng.randint(4, 9))]
    sides += [sides[0]] * (rng.random() < 0.3)
    shrink = (fill / sum(a * b for a, b in sides)) ** 0.5
    pieces, stop, shaving = [], 0, {}
    for across, along in sides:
        shape = tuple(
            shaving.setdefault(
                (share, side),
                max(1, min(side, round(share * shrink * side))) * scale
                - rng.randrange(min(scale, 5)),
            )
            for share, side in ((across, width), (along, length))
        )
        turns = may_turn and rng.random() < 0.8 and shape[1] <= width * scale
        pieces.append(Piece(stop, tuple(sorted({shape, shape[::-1] if turns else shape}))))
        stop += is_lifo and rng.random() < 0.6
    return Floor((width * scale, length * scale), tuple(pieces))


def is_valid_load(floor, spots):
    boxes = [
        (piece.stop, x, x + piece.shapes[k][0], y, y + piece.shapes[k][1])
        for piece, (x, y, k) in zip(floor.pieces, spots, strict=True)
    ]

    def are_apart(early, late):
        is_beside = early[2] <= late[1] or late[2] <= early[1]
        return is_beside or late[4] <= early[3] or (early[0] == late[0] and early[4] <= late[3])

    width, length = floor.size
    is_inside = all(
        min(x, y) >= 0 and right <= width and rear <= length for _, x, right, y, rear in boxes
    )
    return is_inside and all(are_apart(*pair) for pair in combinations(boxes, 2))
