"""The floor rules of the compact CP-SAT model."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction

from ortools.sat.python import cp_model

from ..compact.network import Arc, Network, Piece
from ..compact.relaxation import check_time
from ..compact.rounding import Number
from ..floor.geometry import ACROSS, ALONG, AXES
from .choices import Choices, Variable

_LENGTH_BITS = 10
"""Where gaps are allowed, the longest floor is cut into about 2 to this power of steps or more."""


class Floors:
    """Gives each piece one spot, on the floor of whichever vehicle serves its customer.

    With axles a piece may have to stand off the network's grid, so each step of that is cut into
    `fineness` steps, across and along.
    """

    def __init__(
        self,
        model: cp_model.CpModel,
        network: Network,
        choices: Choices,
        before: Mapping[Arc, Variable],
        deadline: float,
    ) -> None:
        self._model, self._network, self._before = model, network, before
        self._skipped = choices.skipped
        size = [int(max(kind.size[axis] for kind in network.kinds)) for axis in AXES]
        self.fineness = [1, 1]
        if any(kind.forbids_gaps for kind in network.kinds):
            self.fineness[ACROSS] = network.scales.sliver.denominator
        if any(kind.allows_gaps for kind in network.kinds):
            self.fineness[ALONG] <<= max(0, _LENGTH_BITS - size[ALONG].bit_length())
        self._size = size
        self._held_on = {
            i: [literal for k, literal in served.items() if network.kinds[k].forbids_gaps]
            for i, served in choices.served.items()
        }
        self._supports: dict[str, list[Variable]] = defaultdict(list)
        self._corners: dict[str, list[Variable]] = {}
        self._sides: dict[str, list[cp_model.LinearExpr | int]] = {}
        self._turned: dict[str, Variable] = {}
        for piece in network.pieces:
            self._add_bounds(piece, choices.served[piece.place])
        for p, q in network.piece_pairs():
            check_time(deadline)
            self._add_separation(p, q)
        for piece in network.pieces:
            self._add_no_gap(piece)

    def _add_bounds(self, piece: Piece, served: Mapping[int, Variable]) -> None:
        model, fine = self._model, self.fineness
        rooms = ((self._size[a] - int(piece.least(a))) * fine[a] for a in AXES)
        corner = [model.new_int_var(0, room, "") for room in rooms]
        across, along = map(int, piece.size)
        sides: list[cp_model.LinearExpr | int] = [across, along]
        if piece.may_rotate and across != along:
            turned = self._turned[piece.name] = model.new_bool_var("")
            sides = [across + (along - across) * turned, along + (across - along) * turned]
        sides = [sides[axis] * fine[axis] for axis in AXES]
        self._corners[piece.name], self._sides[piece.name] = corner, sides
        for k, is_served in served.items():
            for axis in AXES:
                limit = int(self._network.kinds[k].size[axis]) * fine[axis]
                model.add(corner[axis] + sides[axis] <= limit).only_enforce_if(is_served)

    def _add_separation(self, p: Piece, q: Piece) -> None:
        model = self._model
        beside = self._clears(p, q, ACROSS) + self._clears(q, p, ACROSS)
        p_in_front, q_in_front = self._clears(p, q, ALONG), self._clears(q, p, ALONG)
        self._add_support(p, q, q_in_front)
        self._add_support(q, p, p_in_front)
        if p.place == q.place:
            skipped = [self._skipped[p.place]] if p.place in self._skipped else []
            model.add_bool_or(beside + p_in_front + q_in_front + skipped)
            if p.item is q.item:
                model.add(self._corners[p.name][ALONG] <= self._corners[q.name][ALONG])
            return
        if self._network.problem.rules.unloading == "free":
            p_in_front = q_in_front = p_in_front + q_in_front
        model.add_bool_or([~self._before[p.place, q.place], *beside, *q_in_front])
        model.add_bool_or([~self._before[q.place, p.place], *beside, *p_in_front])

    def _clears(self, first: Piece, second: Piece, axis: int) -> list[Variable]:
        """A literal by which `first` ends before `second` starts, if there is room for that."""
        if first.least(axis) + second.least(axis) > self._size[axis]:
            return []
        literal = self._model.new_bool_var("")
        end = self._corners[first.name][axis] + self._sides[first.name][axis]
        self._model.add(end <= self._corners[second.name][axis]).only_enforce_if(literal)
        return [literal]

    def _add_support(self, piece: Piece, other: Piece, in_front: list[Variable]) -> None:
        """A literal by which `piece` stands against the rear of `other`, which is `in_front`."""
        if not (in_front and self._held_on[piece.place] and self._held_on[other.place]):
            return
        model, scales, fine = self._model, self._network.scales, self.fineness
        rests = model.new_bool_var("")
        self._supports[piece.name].append(rests)
        model.add_implication(rests, in_front[0])
        if piece.place != other.place:
            orders = [self._before[piece.place, other.place]]
            if self._network.problem.rules.unloading == "free":
                orders.append(self._before[other.place, piece.place])
            model.add_bool_or([~rests, *orders])
        sliver, play = int(scales.sliver * fine[ACROSS]), scales.blur * fine[ALONG]
        for a, b, axis, by in (
            (piece, other, ALONG, -play),
            (piece, other, ACROSS, sliver),
            (other, piece, ACROSS, sliver),
        ):
            end = self._corners[b.name][axis] + self._sides[b.name][axis]
            model.add(self._corners[a.name][axis] + by <= end).only_enforce_if(rests)

    def _add_no_gap(self, piece: Piece) -> None:
        for is_held in self._held_on[piece.place]:
            unsupported = [~rests for rests in self._supports[piece.name]]
            at_wall = self._corners[piece.name][ALONG] == 0
            self._model.add(at_wall).only_enforce_if([is_held, *unsupported])

    def twice_centre(self, piece: Piece) -> cp_model.LinearExpr:
        """How far behind the front wall the piece's centre lies, in half steps."""
        return 2 * self._corners[piece.name][ALONG] + self._sides[piece.name][ALONG]

    def spots(self, value: Callable[[Variable], int]) -> dict[str, tuple[Number, Number, bool]]:
        """Each piece's corner, in the network's steps, and its turn in a solution."""
        return {
            name: (
                Fraction(value(x), self.fineness[ACROSS]),
                Fraction(value(y), self.fineness[ALONG]),
                name in self._turned and bool(value(self._turned[name])),
            )
            for name, (x, y) in self._corners.items()
        }
