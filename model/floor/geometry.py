"""One floor and its pieces in whole numbers, and the reductions that keep its answer.

Every reduction rests on one fact. Fix for each pair of pieces which is left of, or in front of,
the other. The pieces then fit if and only if no chain of them is wider or longer than the floor.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from math import gcd
from typing import Literal, NamedTuple

from ...instances import Item, Rules
from ...runtime.units import in_units

ACROSS, ALONG = 0, 1
AXES = (ACROSS, ALONG)

_MAX_BITS = 1 << 14
_MAX_SUMS = 2_000
_MAX_LIFTED = 80

Shape = tuple[int, int]


class Piece(NamedTuple):
    """`shapes` are the ways it may lie, each as (across, along). Stop 0 is delivered first."""

    stop: int
    shapes: tuple[Shape, ...]

    def least(self, axis: int) -> int:
        """The smallest side that it can show along `axis`."""
        return min(shape[axis] for shape in self.shapes)

    @property
    def area(self) -> int:
        """The floor that it covers."""
        return min(across * along for across, along in self.shapes)


class Floor(NamedTuple):
    """`pieces` are in order of delivery. Under free unloading they are all of one stop."""

    size: Shape
    pieces: tuple[Piece, ...]


class Spot(NamedTuple):
    """Where a piece lies, and in which of its shapes."""

    x: int
    y: int
    shape: int


def subset_sums(pieces: Iterable[Piece], axis: int, limit: int) -> list[int] | None:
    """In order, the sizes up to `limit` that chains of the pieces have; None if too many."""
    if limit <= _MAX_BITS:
        bits, mask = 1, (2 << limit) - 1
        for _, shapes in pieces:
            first, second = min(shapes[0][axis], limit + 1), min(shapes[-1][axis], limit + 1)
            bits |= (bits << first | bits << second) & mask
        return [size for size, bit in enumerate(bin(bits)[:1:-1]) if bit == "1"]
    sums = {0}
    for _, shapes in pieces:
        sums |= {s + shape[axis] for shape in shapes for s in sums if s + shape[axis] <= limit}
        if len(sums) > _MAX_SUMS:
            return None
    return sorted(sums)


def merge_stops(floor: Floor) -> Floor:
    """Join successive stops that all take one same kind of piece.

    Equal pieces can be dealt out to those stops afterwards, from the door inwards.
    """
    pieces: list[Piece] = []
    stop, previous = -1, None
    for _, group in groupby(floor.pieces, key=lambda piece: piece.stop):
        shapes = [piece.shapes for piece in group]
        kinds = set(shapes)
        stop += len(kinds) > 1 or kinds != previous
        previous = kinds
        pieces += [Piece(stop, each) for each in shapes]
    return Floor(floor.size, tuple(pieces))


def coarsen(floor: Floor) -> tuple[Floor, Shape]:
    """The floor on the widest grid that holds every piece, and that grid's steps."""
    shapes = {shape for piece in floor.pieces for shape in piece.shapes}
    dx, dy = (gcd(*(shape[axis] for shape in shapes)) for axis in AXES)
    pieces = (Piece(s, tuple((w // dx, h // dy) for w, h in each)) for s, each in floor.pieces)
    return Floor((floor.size[ACROSS] // dx, floor.size[ALONG] // dy), tuple(pieces)), (dx, dy)


def tighten(floor: Floor) -> Floor:
    """Cut off floor that no chain reaches, and grow pieces over gaps that nothing can fill."""
    for axis in AXES:
        if sums := subset_sums(floor.pieces, axis, floor.size[axis]):
            floor = Floor(_resized(floor.size, axis, sums[-1]), floor.pieces)
        if len(floor.pieces) <= _MAX_LIFTED:
            for kind in sorted(Counter(floor.pieces), key=lambda piece: -piece.area):
                floor = _lift(floor, kind, axis)
    return floor


def _lift(floor: Floor, kind: Piece, axis: int) -> Floor:
    """Equal pieces grow together, so that they stay interchangeable."""
    if len(kind.shapes) > 1:
        return floor
    limit, side = floor.size[axis], kind.shapes[0][axis]
    others = [piece for piece in floor.pieces if piece != kind]
    sums = subset_sums(others, axis, limit - side)
    if sums is None:
        return floor
    counts = range(1, min(len(floor.pieces) - len(others), limit // side) + 1)
    grown = min((limit - _largest(sums, limit - n * side)) // n for n in counts)
    if grown == side:
        return floor
    lifted = Piece(kind.stop, (_resized(kind.shapes[0], axis, grown),))
    return Floor(floor.size, tuple(lifted if piece == kind else piece for piece in floor.pieces))


def _largest(sums: Sequence[int], limit: int) -> int:
    return sums[bisect_right(sums, limit) - 1]


def _resized(shape: Shape, axis: int, side: int) -> Shape:
    return (side, shape[ALONG]) if axis == ACROSS else (shape[ACROSS], side)


def shapes_of(item: Item, rules: Rules, unit: Decimal, size: Shape) -> tuple[Shape, ...]:
    """The ways in which an item may lie on a floor of that size, in whole units."""
    shape = in_units(item.width, unit), in_units(item.length, unit)
    shapes = {shape, (shape[ALONG], shape[ACROSS])} if item.may_rotate(rules) else {shape}
    return tuple(sorted(s for s in shapes if s[ACROSS] <= size[ACROSS] and s[ALONG] <= size[ALONG]))


def pushed_forward(floor: Floor, spots: Sequence[Spot]) -> list[Spot]:
    """The load with every piece as far to the front as it goes. Each lane keeps its order."""
    pushed = list(spots)
    rears: list[tuple[int, int, int]] = []
    for k in sorted(range(len(spots)), key=lambda k: spots[k].y):
        x, _, shape = spots[k]
        across, along = floor.pieces[k].shapes[shape]
        y = max((rear for left, right, rear in rears if left < x + across and x < right), default=0)
        pushed[k] = Spot(x, y, shape)
        rears.append((x, x + across, y + along))
    return pushed


Outcome = list[Spot] | Literal["impossible", "unknown"]
"""A spot for each piece, or a proof that there is none, or neither."""
