"""Quick proofs that pieces cannot share a floor. All arithmetic is in unbounded integers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from operator import mul

from .geometry import ACROSS, ALONG, Floor, Piece

_MAX_THRESHOLDS = 10
_MAX_PAIRED = 200

Scaling = tuple[int, tuple[int, ...]]
"""A floor's side and the pieces' sides, changed so that whatever fitted in a row still does."""


def is_refuted(floor: Floor) -> bool:
    """Whether any of these proofs applies."""
    return exceeds_chains(floor, *margins(floor)) or exceeds_scaled_area(floor)


def exceeds_area(floor: Floor) -> bool:
    """The pieces cover more than the floor."""
    return sum(piece.area for piece in floor.pieces) > floor.size[ACROSS] * floor.size[ALONG]


def exceeds_scaled_area(floor: Floor) -> bool:
    """The pieces cover more than the floor after a dual feasible function on each axis."""
    kinds = Counter(piece.shapes for piece in floor.pieces)
    size, counts = len(kinds), list(kinds.values())
    turns = any(len(shapes) > 1 for shapes in kinds)
    shapes = [each[0] for each in kinds] + [each[-1] for each in kinds if turns]
    lengths = set(scalings(floor.size[ALONG], [shape[ALONG] for shape in shapes]))
    for width, sides in set(scalings(floor.size[ACROSS], [shape[ACROSS] for shape in shapes])):
        weighted = list(map(mul, sides, counts * 2))
        for length, along in lengths:
            areas = list(map(mul, weighted, along))
            if sum(map(min, areas[:size], areas[size:]) if turns else areas) > width * length:
                return True
    return False


def scalings(limit: int, sides: Sequence[int]) -> Iterator[Scaling]:
    """The functions of Fekete and Schepers, and of Carlier, Clautiaux and Moukrim."""
    yield limit, tuple(sides)
    for k in range(1, 5):
        shares = (divmod((k + 1) * side, limit) for side in sides)
        yield k * (k + 1), tuple(whole * (k + 1 if rest else k) for whole, rest in shares)
    thresholds = sorted({min(s, limit - s + 1) for s in sides if 2 * s != limit + 1})
    for k in thresholds[:: len(thresholds) // _MAX_THRESHOLDS + 1]:
        yield limit, tuple(limit if s > limit - k else s if s >= k else 0 for s in sides)
        yield 2 * (limit // k), tuple(_in_steps(side, limit, k) for side in sides)


def _in_steps(side: int, limit: int, step: int) -> int:
    if 2 * side > limit:
        return 2 * (limit // step - (limit - side) // step)
    return limit // step if 2 * side == limit else 2 * (side // step)


def margins(floor: Floor) -> tuple[list[int], list[int]]:
    """For each piece, the length that others must take up in front of it, and behind it."""
    if len(floor.pieces) > _MAX_PAIRED:
        return [0] * len(floor.pieces), [0] * len(floor.pieces)
    width = floor.size[ACROSS]
    return _chains(floor.pieces[::-1], width)[::-1], _chains(floor.pieces, width)


def _chains(pieces: Sequence[Piece], width: int) -> list[int]:
    """Pieces of different stops that cannot stand side by side stand in the order of the stops."""
    sides = [(p.stop, p.least(ACROSS), p.least(ALONG), p.area) for p in pieces]
    reach: list[int] = []
    passed: list[set[int]] = []
    for i, (stop, across, _, _) in enumerate(sides):
        direct = [j for j in range(i) if sides[j][0] != stop and sides[j][1] + across > width]
        passed.append(set(direct).union(*(passed[j] for j in direct)))
        chain = max((reach[j] + sides[j][2] for j in direct), default=0)
        stack = sum(sides[j][2] for j in passed[i] if 2 * sides[j][1] > width)
        area = sum(sides[j][3] for j in passed[i])
        reach.append(max(chain, stack, -(-area // width)))
    return reach


def exceeds_chains(floor: Floor, heads: Sequence[int], tails: Sequence[int]) -> bool:
    """A chain is longer than the floor, or the pieces that must cross one line are wider."""
    width, length = floor.size
    changes = []
    for piece, head, tail in zip(floor.pieces, heads, tails, strict=True):
        along = piece.least(ALONG)
        last_start, first_end = length - tail - along, head + along
        if last_start < head:
            return True
        if last_start < first_end:
            changes += [(last_start, piece.least(ACROSS)), (first_end, -piece.least(ACROSS))]
    taken = 0
    for _, change in sorted(changes):
        taken += change
        if taken > width:
            return True
    return False
