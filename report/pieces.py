"""A route's pieces as the report shows them, in the order in which they are loaded."""

from collections import defaultdict
from dataclasses import dataclass
from heapq import heappop, heappush

from ..instances import Problem
from ..verify import floor
from .summary import RouteView


@dataclass(frozen=True)
class ShownPiece:
    """A piece with its turn in loading, and the rules that this very piece breaks."""

    turn: int
    piece: floor.Piece
    broken: tuple[str, ...]


def loading_order(problem: Problem, view: RouteView) -> list[ShownPiece]:
    """The last stop goes first, and then front to back, as far as no piece must pass another."""
    pieces = floor.pieces_of(view.route, view.customers)
    pieces.sort(key=lambda piece: (-piece.stop, piece.front, piece.item.fragile, piece.left))
    if problem.rules.unloading == "free" or any(
        violation.rule == "lifo" for violation in view.violations
    ):
        pieces = _without_passing(pieces)
    broken = _broken_rules(problem, view, pieces) if view.violations else {}
    return [
        ShownPiece(k + 1, piece, tuple(broken.get(id(piece), ()))) for k, piece in enumerate(pieces)
    ]


def _without_passing(pieces: list[floor.Piece]) -> list[floor.Piece]:
    """In this order as far as may be, but each piece after those that stand ahead of it."""
    index = {id(piece): k for k, piece in enumerate(pieces)}
    behind, num_ahead = defaultdict(list), [0] * len(pieces)
    for pair in floor.in_one_lane(pieces):
        first, second = sorted((piece.front, index[id(piece)]) for piece in pair)
        behind[first[1]].append(second[1])
        num_ahead[second[1]] += 1
    ready, order = [k for k, count in enumerate(num_ahead) if not count], []
    while ready:
        order.append(pieces[k := heappop(ready)])
        for other in behind[k]:
            num_ahead[other] -= 1
            if not num_ahead[other]:
                heappush(ready, other)
    return order


def _broken_rules(
    problem: Problem, view: RouteView, pieces: list[floor.Piece]
) -> dict[int, dict[str, None]]:
    """A violation names items, but of an item's many pieces only some may be at fault."""
    found = []
    for piece in pieces:
        found += [(v, [piece]) for v in floor.rotation(0, problem.rules, [piece])]
        found += (
            [(v, [piece]) for v in floor.bounds(0, view.vehicle, [piece])] if view.vehicle else []
        )
    for pair in map(list, floor.in_one_lane(pieces)):
        found += [(v, pair) for v in floor.overlap(0, pair)]
        found += [(v, pair) for v in floor.lifo(0, pair) if problem.rules.unloading == "lifo"]
    broken: dict[int, dict[str, None]] = defaultdict(dict)
    for violation, culprits in found:
        for piece in culprits:
            broken[id(piece)][violation.rule] = None
    if view.axles and not view.axles.gaps:
        for piece, _ in floor.sliding(pieces):
            broken[id(piece)]["gap"] = None
    return broken
