"""The complete search for a load that keeps the axles' limits, by CP-SAT.

Across the floor, pieces are bound only by sums of whole widths, and by sharing some width with the
piece ahead. So a grid with a step for each piece within one unit holds every arrangement. Without
gaps, positions along the floor are sums of lengths. With gaps they are rounded down here, and
`spacing` finds the true ones for the order of pieces that this search proposes.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from time import monotonic
from typing import Literal

from ortools.sat.python import cp_model

from ...runtime.stopping import run_stoppably
from ..cpsat_solver import new_solver
from .cpsat_search import Box, new_box, share_floor
from .geometry import ACROSS, ALONG, AXES, Floor, Piece
from .moments import Balance, Position
from .spacing import space_out

_MAX_PIECES = 120
_MAX_AREA = 1 << 50  # CP-SAT multiplies sides in 64 bits
_MAX_MOMENT = 1 << 55
_STEPS_ALONG = 4096  # at least, on the floor's length, where gaps are allowed

Pair = tuple[int, int]


def search(balance: Balance, deadline: float) -> list[Position] | Literal["impossible", "unknown"]:
    """A position for each piece, or a proof that there is none, if the time allows."""
    if len(balance.floor.pieces) > _MAX_PIECES:
        return "unknown"
    model, is_complete = _Model(balance), True
    while monotonic() < deadline:
        solver = new_solver(deadline, workers=1)
        status = run_stoppably(partial(solver.solve, model.model), solver.stop_search)
        if status == cp_model.INFEASIBLE and is_complete:
            return "impossible"
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            break
        load, order = model.load(solver), model.order(solver)
        if balance.holds(load):
            return load
        if balance.has_gaps:
            spaced = space_out(balance, load, order)
            if not isinstance(spaced, str):
                return spaced
            is_complete &= spaced == "impossible"
        else:  # The weights were rounded, or the load lies between the two tolerances.
            is_complete = False
        model.forbid(order, load)
    return "unknown"


class _Model:
    def __init__(self, balance: Balance) -> None:
        self._balance, self.model = balance, cp_model.CpModel()
        floor = balance.floor
        shapes = [shape for piece in floor.pieces for shape in piece.shapes]
        if balance.has_gaps:
            across = Fraction(math.gcd(*(shape[ACROSS] for shape in shapes)))
            along = Fraction(1, 1 << (_STEPS_ALONG // floor.size[ALONG]).bit_length())
        else:
            across = Fraction(1, 1 << len(floor.pieces).bit_length())
            along = Fraction(math.gcd(*(shape[ALONG] for shape in shapes)))
        self._steps = across, along
        pieces = (Piece(stop, tuple(map(self._on_grid, each))) for stop, each in floor.pieces)
        self._floor = floor = Floor(self._on_grid(floor.size), tuple(pieces))
        self._boxes = [
            new_box(
                self.model,
                floor,
                piece,
                [cp_model.Domain(0, floor.size[a] - piece.least(a)) for a in AXES],
            )
            for piece in floor.pieces
        ]
        if floor.size[ACROSS] * floor.size[ALONG] < _MAX_AREA:
            share_floor(self.model, floor, self._boxes)
        self._ahead: dict[Pair, cp_model.IntVar] = {}
        for i, j in combinations(range(len(self._boxes)), 2):
            self._separate(i, j)
        for k in () if balance.has_gaps else range(len(self._boxes)):
            self._support(k)
        self._limit_moments()

    def _on_grid(self, shape: tuple[int, int]) -> tuple[int, int]:
        return shape[ACROSS] // self._steps[ACROSS], shape[ALONG] // self._steps[ALONG]

    def _separate(self, early: int, late: int) -> None:
        """Side by side, or `late` is ahead, or, within one stop, either is."""
        model, boxes, balance = self.model, self._boxes, self._balance
        ways = [(early, late, ACROSS), (late, early, ACROSS), (late, early, ALONG)]
        first, second = (
            (boxes[k].piece, balance.weights[k], balance.last_legs[k]) for k in (early, late)
        )
        if first == second:
            model.add(boxes[late].corner[ALONG] <= boxes[early].corner[ALONG])
        elif boxes[early].piece.stop == boxes[late].piece.stop:
            ways.append((early, late, ALONG))
        choices = [model.new_bool_var("") for _ in ways]
        for (i, j, axis), choice in zip(ways, choices, strict=True):
            model.add(_end(boxes[i], axis) <= boxes[j].corner[axis]).only_enforce_if(choice)
            if axis == ALONG:
                self._ahead[i, j] = choice
        model.add_bool_or(choices)

    def _support(self, k: int) -> None:
        model, box = self.model, self._boxes[k]
        choices = [model.new_bool_var("")]
        model.add(box.corner[ALONG] == 0).only_enforce_if(choices[0])
        for i, other in enumerate(self._boxes):
            if (i, k) in self._ahead:
                choices.append(touches := model.new_bool_var(""))
                model.add(box.corner[ALONG] == _end(other, ALONG)).only_enforce_if(touches)
                model.add(box.corner[ACROSS] < _end(other, ACROSS)).only_enforce_if(touches)
                model.add(other.corner[ACROSS] < _end(box, ACROSS)).only_enforce_if(touches)
        model.add_bool_or(choices)

    def _limit_moments(self) -> None:
        """In half steps. Weights are whole numbers where they can be, else rounded leniently."""
        balance, length = self._balance, self._floor.size[ALONG]
        scale = Fraction(math.lcm(*(weight.denominator for weight in balance.weights)))
        scale = min(scale, _MAX_MOMENT / (2 * (length + 1) * (sum(balance.weights) + Fraction(1))))
        for leg, (least, most) in enumerate(balance.lenient):
            scaled = [(balance.weights[k] * scale, self._boxes[k]) for k in balance.aboard(leg)]
            centres = [2 * box.corner[ALONG] + box.sides[ALONG] for _, box in scaled]
            moment = cp_model.LinearExpr.weighted_sum(centres, [math.floor(w) for w, _ in scaled])
            lost = sum(2 * (w % 1 * length + w * balance.has_gaps) for w, _ in scaled)
            factor = 2 * scale / self._steps[ALONG]
            self.model.add(moment >= math.ceil(least * factor - lost))
            self.model.add(moment <= math.floor(most * factor))

    def load(self, solver: cp_model.CpSolver) -> list[Position]:
        return [
            Position(
                solver.value(box.corner[ACROSS]) * self._steps[ACROSS],
                solver.value(box.corner[ALONG]) * self._steps[ALONG],
                0 if box.turned is None else solver.value(box.turned),
            )
            for box in self._boxes
        ]

    def order(self, solver: cp_model.CpSolver) -> list[Pair]:
        """The pairs that share a lane, the one ahead first."""
        lefts = [solver.value(box.corner[ACROSS]) for box in self._boxes]
        rights = [solver.value(_end(box, ACROSS)) for box in self._boxes]
        return [
            (i, j)
            for (i, j), choice in self._ahead.items()
            if solver.value(choice) and lefts[i] < rights[j] and lefts[j] < rights[i]
        ]

    def forbid(self, order: Sequence[Pair], load: Sequence[Position]) -> None:
        """Rule out the loads that have these pairs in this order, and are turned alike."""
        turns = zip((box.turned for box in self._boxes), load, strict=True)
        changes = [~turned if at.shape else turned for turned, at in turns if turned is not None]
        self.model.add_bool_or([*(~self._ahead[pair] for pair in order), *changes])


def _end(box: Box, axis: int) -> cp_model.LinearExpr:
    return box.corner[axis] + box.sides[axis]
