"""The floor rules of the compact CP-SAT model."""

from collections.abc import Callable, Mapping

from ortools.sat.python import cp_model

from ..compact.network import Arc, Network, Piece
from ..compact.relaxation import check_time
from ..floor.geometry import ACROSS, ALONG, AXES

Variable = cp_model.IntVar


class Floors:
    """Gives each piece one spot, on the floor of whichever vehicle serves its customer."""

    def __init__(
        self,
        model: cp_model.CpModel,
        network: Network,
        served: Mapping[int, Mapping[int, Variable]],
        before: Mapping[Arc, Variable],
        deadline: float,
    ) -> None:
        self._model, self._network, self._before = model, network, before
        self._size = [int(max(kind.size[axis] for kind in network.kinds)) for axis in AXES]
        self._corners: dict[str, list[Variable]] = {}
        self._sides: dict[str, list[cp_model.LinearExpr | int]] = {}
        self._turned: dict[str, Variable] = {}
        for piece in network.pieces:
            self._add_bounds(piece, served[piece.place])
        for p, q in network.piece_pairs():
            check_time(deadline)
            self._add_separation(p, q)

    def _add_bounds(self, piece: Piece, served: Mapping[int, Variable]) -> None:
        model = self._model
        corner = [model.new_int_var(0, self._size[a] - int(piece.least(a)), "") for a in AXES]
        across, along = map(int, piece.size)
        sides: list[cp_model.LinearExpr | int] = [across, along]
        if piece.may_rotate and across != along:
            turned = self._turned[piece.name] = model.new_bool_var("")
            sides = [across + (along - across) * turned, along + (across - along) * turned]
        self._corners[piece.name], self._sides[piece.name] = corner, sides
        for k, is_served in served.items():
            for axis in AXES:
                limit = int(self._network.kinds[k].size[axis])
                model.add(corner[axis] + sides[axis] <= limit).only_enforce_if(is_served)

    def _add_separation(self, p: Piece, q: Piece) -> None:
        model = self._model
        beside = self._clears(p, q, ACROSS) + self._clears(q, p, ACROSS)
        p_in_front, q_in_front = self._clears(p, q, ALONG), self._clears(q, p, ALONG)
        if p.place == q.place:
            model.add_bool_or(beside + p_in_front + q_in_front)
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

    def spots(self, value: Callable[[Variable], int]) -> dict[str, tuple[int, int, bool]]:
        """Each piece's corner and turn in a solution."""
        return {
            name: (value(x), value(y), name in self._turned and bool(value(self._turned[name])))
            for name, (x, y) in self._corners.items()
        }
