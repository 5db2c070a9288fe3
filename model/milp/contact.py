"""The rows of the rule `gap`, which the paper lacks: no piece can slide forward."""

from collections import defaultdict
from collections.abc import Iterator

from ..compact.network import Piece
from ..floor.geometry import ACROSS, ALONG, AXES
from .packing import far_side
from .rows import Row, Scope, before, clears, corner, rests, total


def _holding(scope: Scope) -> dict[int, list[str]]:
    """For each customer, its variable of every vehicle that allows no gaps."""
    return {
        place: [truck.visits(place) for truck in trucks if truck.kind.forbids_gaps]
        for place, trucks in scope.servers.items()
    }


def supports(scope: Scope) -> Iterator[tuple[Piece, Piece | None]]:
    """Each piece with each thing that it may stand against. None is the front wall."""
    holding = _holding(scope)
    yield from ((p, None) for p in scope.pieces if holding[p.place])
    for p, q in scope.piece_pairs:
        if holding[p.place] and holding[q.place]:
            yield from ((p, q), (q, p))


def held(scope: Scope) -> Iterator[Row]:
    """On a vehicle that allows no gaps, each piece stands against something."""
    holding, options = _holding(scope), defaultdict(list)
    for p, q in supports(scope):
        options[p.name].append(rests(p, q))
    for p in (p for p in scope.pieces if p.name in options):
        terms = total(options[p.name]) + total(holding[p.place], -1)
        yield Row(f"gap_held_{p.name}", terms, ">=", 0, pieces=(p,))


def touching(scope: Scope) -> Iterator[Row]:
    """A piece starts where its support ends, and shares some of its width.

    The last term of each row is the binary that switches it on.
    """
    scales, kinds = scope.network.scales, scope.network.kinds
    width, length = (max((kind.size[axis] for kind in kinds), default=0) for axis in AXES)
    for p, q in supports(scope):
        switch = rests(p, q)
        if q is None:
            terms = [(1, corner(p, ALONG)), (length, switch)]
            yield Row(f"gap_wall_{p.name}", terms, "<=", length, pieces=(p,))
            continue
        pair = f"{p.name}_{q.name}"
        terms = [(-1, clears(q, p, ALONG)), (1, switch)]
        yield Row(f"gap_behind_{pair}", terms, "<=", 0, pieces=(p, q))
        if p.place != q.place:
            terms = [*total([before(p.place, q.place), before(q.place, p.place)], -1), (1, switch)]
            yield Row(f"gap_together_{pair}", terms, "<=", 0, pieces=(p, q))
        for name, a, b, axis, by, big in (
            ("touch", p, q, ALONG, -scales.blur, length),
            ("left", p, q, ACROSS, scales.sliver, width + 1),
            ("right", q, p, ACROSS, scales.sliver, width + 1),
        ):
            end = [(-factor, variable) for factor, variable in far_side(b, axis)]
            terms = [(1, corner(a, axis)), *end, (big, switch)]
            yield Row(f"gap_{name}_{pair}", terms, "<=", big + b.size[axis] - by, pieces=(p, q))


def one_floor(scope: Scope) -> Iterator[Row]:
    """A customer on a vehicle that allows no gaps is in an order only with others on it."""
    for truck in (truck for truck in scope.trucks if truck.kind.forbids_gaps):
        places = set(truck.kind.places)
        for pair in scope.network.pairs:
            for i, j in (pair, pair[::-1]):
                if i in places and scope.pieces_at[i] and scope.pieces_at[j]:
                    terms = total([before(i, j), before(j, i), truck.visits(i)])
                    terms += [(-1, truck.visits(j))] * (j in places)
                    yield Row(f"gap_floor_{truck.number}_{i}_{j}", terms, "<=", 1)
