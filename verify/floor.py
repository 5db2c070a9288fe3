"""Rules on where pieces lie. Sizes are exact decimals, so there is no tolerance."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..instances import Customer, Item, Placement, Route, Rules, Vehicle
from ..instances.values import plain
from .findings import Violation


@dataclass(frozen=True)
class Piece:
    """A placed piece of one of the route's customers. Stops count from 1."""

    item: Item
    customer: str
    stop: int
    is_rotated: bool
    left: Decimal
    right: Decimal
    front: Decimal
    rear: Decimal


def pieces_of(route: Route, customers: Sequence[Customer]) -> list[Piece]:
    """The load as rectangles, without the pieces that are not this route's."""
    stops = {stop: position for position, stop in reversed(list(enumerate(route.stops, 1)))}
    owners = {item.id: (item, customer.id) for customer in customers for item in customer.items}
    pieces = []
    for at in route.load or ():
        if at.item in owners:
            item, owner = owners[at.item]
            across, along = (item.length, item.width) if at.rotated else (item.width, item.length)
            sides = (at.x, at.x + across, at.y, at.y + along)
            pieces.append(Piece(item, owner, stops[owner], at.rotated, *sides))
    return pieces


def items(
    number: int, customers: Sequence[Customer], load: Sequence[Placement]
) -> Iterator[Violation]:
    """The load holds each piece that the route delivers, and nothing else."""
    loaded = Counter(placement.item for placement in load)
    ordered = {item.id: (item, customer.id) for customer in customers for item in customer.items}
    for item, owner in ordered.values():
        count = loaded[item.id]
        if count != item.quantity:
            message = (
                f"Route {number}: customer {owner} ordered {item.quantity} of item {item.id}, "
                f"but the load holds {count}."
            )
            off_by = abs(count - item.quantity)
            yield Violation("items", message, number, (owner,), (item.id,), off_by)
    for name, count in loaded.items():
        if name not in ordered:
            message = f"Route {number}: item {name} is loaded, but no stop of the route ordered it."
            yield Violation("items", message, number, (), (name,), count)


def bounds(number: int, vehicle: Vehicle, pieces: Sequence[Piece]) -> Iterator[Violation]:
    """Each piece is wholly on the floor."""
    for piece in pieces:
        assert vehicle.width and vehicle.length, "a problem with items has floors"
        overhangs = {
            "left wall": -piece.left,
            "right wall": piece.right - vehicle.width,
            "front wall": -piece.front,
            "door": piece.rear - vehicle.length,
        }
        if passed := [f"{plain(by)} past the {side}" for side, by in overhangs.items() if by > 0]:
            text = f"item {piece.item.id} reaches {' and '.join(passed)}"
            yield _violation("bounds", number, text, [piece], max(overhangs.values()))


def rotation(number: int, rules: Rules, pieces: Sequence[Piece]) -> Iterator[Violation]:
    """Only pieces that may be turned are."""
    for piece in pieces:
        if piece.is_rotated and not piece.item.may_rotate(rules):
            text = f"item {piece.item.id} is turned, which is not allowed for it"
            yield _violation("rotation", number, text, [piece])


def overlap(number: int, pieces: Sequence[Piece]) -> Iterator[Violation]:
    """No two pieces share any floor. The amount is the shared area."""
    for a, b in in_one_lane(pieces):
        along = min(a.rear, b.rear) - max(a.front, b.front)
        if along > 0:
            across = min(a.right, b.right) - max(a.left, b.left)
            text = f"items {a.item.id} and {b.item.id} overlap by {plain(along)} x {plain(across)}"
            yield _violation("overlap", number, text, [a, b], along * across)


def lifo(number: int, pieces: Sequence[Piece]) -> Iterator[Violation]:
    """No piece for a later stop stands between a piece and the door."""
    for a, b in in_one_lane(pieces):
        early, late = (a, b) if a.stop < b.stop else (b, a)
        if early.stop < late.stop and late.front >= early.rear:
            text = (
                f"item {late.item.id} (stop {late.stop}) blocks item {early.item.id} "
                f"(stop {early.stop}) from the door"
            )
            yield _violation("lifo", number, text, [early, late])


def gap(number: int, pieces: Sequence[Piece]) -> Iterator[Violation]:
    """Each piece stands against the front wall or the rear of another, so that it cannot slide."""
    for piece, room in sliding(pieces):
        text = f"item {piece.item.id} has a gap of {plain(room)} in front of it, and can slide"
        yield _violation("gap", number, text, [piece], room)


def sliding(pieces: Sequence[Piece]) -> Iterator[tuple[Piece, Decimal]]:
    """The pieces that have room in front of them, each with the length of that gap."""
    ahead = {id(piece): Decimal(0) for piece in pieces}
    for pair in in_one_lane(pieces):
        for piece, other in (pair, pair[::-1]):
            if other.rear <= piece.front:
                ahead[id(piece)] = max(ahead[id(piece)], other.rear)
    for piece in pieces:
        if (room := piece.front - ahead[id(piece)]) > 0:
            yield piece, room


def is_orderly(pieces: Sequence[Piece], is_lifo: bool) -> bool:
    """Whether no two pieces overlap or, under LIFO, block each other. This tests no pairs.

    Going from the front to the door, it is enough to set each piece against the last in its lanes.
    """
    edges: list[Decimal] = [Decimal("-Infinity")]
    lasts: list[Piece | None] = [None]  # from each edge to the next
    for piece in sorted(pieces, key=lambda piece: piece.front):
        first, end = bisect_right(edges, piece.left) - 1, bisect_left(edges, piece.right)
        for ahead in filter(None, lasts[first:end]):
            if ahead.rear > piece.front or (is_lifo and ahead.stop < piece.stop):
                return False
        start = first + (edges[first] < piece.left)
        if end == len(edges) or edges[end] > piece.right:
            edges.insert(end, piece.right)
            lasts.insert(end, lasts[end - 1])
        edges[start:end], lasts[start:end] = [piece.left], [piece]
    return True


def in_one_lane(pieces: Sequence[Piece]) -> Iterator[tuple[Piece, Piece]]:
    """The pairs whose ranges across the floor overlap."""
    reaching: list[Piece] = []
    for piece in sorted(pieces, key=lambda piece: piece.left):
        reaching = [other for other in reaching if other.right > piece.left]
        yield from ((other, piece) for other in reaching)
        reaching.append(piece)


def _violation(
    rule: str, number: int, text: str, pieces: Sequence[Piece], amount: Decimal | None = None
) -> Violation:
    return Violation(
        rule,
        f"Route {number}: {text}.",
        number,
        tuple(dict.fromkeys(piece.customer for piece in pieces)),
        tuple(piece.item.id for piece in pieces),
        None if amount is None else float(amount),
    )
