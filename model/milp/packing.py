"""The rows on where pieces lie: equations 8-13."""

from collections.abc import Iterator

from ..compact.network import Piece
from ..floor.geometry import ACROSS, ALONG, AXES
from .rows import Row, Scope, Term, before, clears, corner, loaded, skipped, total, turned


def items(place: int, number: int, quantity: int) -> Row:
    """As many pieces of an item are on board as the customer ordered."""
    return Row(f"items_{place}_{number}", [(1, loaded(place, number))], "==", quantity, (place,))


def rotation(scope: Scope) -> Iterator[Row]:
    """Only pieces that may be turned are."""
    for p in scope.pieces:
        if not p.may_rotate:
            yield Row(f"rotation_{p.name}", [(1, turned(p))], "<=", 0, pieces=(p,))


def bounds(scope: Scope) -> Iterator[Row]:
    """(8, 9) Each piece is wholly on the floor of the vehicle that serves its customer.

    The pieces of a customer that is left out have room to lie on each other in the corner.
    """
    for p in scope.pieces:
        for axis, name in zip(AXES, ("eq8_bounds", "eq9_bounds"), strict=True):
            floor = [(-t.kind.size[axis], t.visits(p.place)) for t in scope.servers[p.place]]
            if p.place in scope.network.optional:
                floor.append((-(max(p.size) if p.may_rotate else p.size[axis]), skipped(p.place)))
            yield Row(f"{name}_low_{p.name}", [(1, corner(p, axis))], ">=", 0, pieces=(p,))
            terms = far_side(p, axis) + floor
            yield Row(f"{name}_high_{p.name}", terms, "<=", -p.size[axis], pieces=(p,))


def far_side(piece: Piece, axis: int) -> list[Term]:
    """Where the piece ends, less its unturned side."""
    return [(1, corner(piece, axis)), (piece.size[1 - axis] - piece.size[axis], turned(piece))]


def gaps(scope: Scope) -> Iterator[Row]:
    """(10, 11) A piece that clears another ends before that one starts."""
    for axis, name in ((ALONG, "eq10_gap"), (ACROSS, "eq11_gap")):
        reach = {
            place: max((truck.kind.size[axis] for truck in trucks), default=0)
            for place, trucks in scope.servers.items()
        }
        for pair in scope.piece_pairs:
            for p, q in (pair, pair[::-1]):
                big = reach[p.place]
                terms = [*far_side(p, axis), (-1, corner(q, axis)), (big, clears(p, q, axis))]
                yield Row(f"{name}_{p.name}_{q.name}", terms, "<=", big - p.size[axis], pieces=pair)


def overlap(scope: Scope) -> Iterator[Row]:
    """(12) Of two pieces on one floor, one clears the other, along the floor or across it."""
    for p, q in scope.piece_pairs:
        terms = total(clears(a, b, axis) for a, b in ((p, q), (q, p)) for axis in AXES)
        if p.place != q.place:
            terms += total([before(p.place, q.place), before(q.place, p.place)], -1)
        elif p.place in scope.network.optional:
            terms.append((1, skipped(p.place)))
        name = f"eq12_overlap_{p.name}_{q.name}"
        yield Row(name, terms, ">=", int(p.place == q.place), pieces=(p, q))


def lifo(scope: Scope) -> Iterator[Row]:
    """(13) A piece may clear another by lying in front of it only if it is delivered later."""
    for pair in scope.piece_pairs if scope.network.problem.rules.unloading == "lifo" else ():
        for p, q in (pair, pair[::-1]):
            if p.place != q.place:
                terms = [(1, clears(p, q, ALONG)), (-1, before(q.place, p.place))]
                yield Row(f"eq13_lifo_{p.name}_{q.name}", terms, "<=", 0, pieces=(p, q))
