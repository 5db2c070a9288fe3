"""The complete search for one floor's load, by CP-SAT."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from time import monotonic
from typing import NamedTuple

from ortools.sat.python import cp_model

from ...runtime.stopping import run_stoppably
from ..cpsat_solver import new_solver
from .bounds import margins
from .geometry import ACROSS, ALONG, AXES, Floor, Outcome, Piece, Spot, subset_sums

# CP-SAT multiplies sides in 64 bits. Finer floors get only the constraints that do not.
_MAX_AREA = 1 << 50
_MAX_PIECES = 600
_MAX_HOLES = 400


class Box(NamedTuple):
    """A piece's variables. Lists are by axis."""

    piece: Piece
    corner: list[cp_model.IntVar]
    sides: list[cp_model.LinearExpr | int]
    spans: list[cp_model.IntervalVar]
    turned: cp_model.IntVar | None


def search(floor: Floor, deadline: float) -> Outcome:
    """A spot for each piece, or a proof that there is none, if the time allows."""
    if len(floor.pieces) > _MAX_PIECES:
        return "unknown"
    model, (heads, tails) = cp_model.CpModel(), margins(floor)
    boxes = []
    for i in range(len(floor.pieces)):
        domains = [
            _positions(floor, i, ACROSS, 0, 0),
            _positions(floor, i, ALONG, heads[i], tails[i]),
        ]
        if any(domain.is_empty() for domain in domains):
            return "impossible"
        if monotonic() > deadline:
            return "unknown"
        boxes.append(new_box(model, floor, floor.pieces[i], domains))
    is_coarse = floor.size[ACROSS] * floor.size[ALONG] < _MAX_AREA
    if is_coarse:
        share_floor(model, floor, boxes)
    for i, j in combinations(range(len(boxes)), 2):
        if monotonic() > deadline:
            return "unknown"
        _separate(model, floor, boxes[i], boxes[j])
    _break_mirrors(model, floor, boxes)
    return _solve(model, boxes, deadline)


def _positions(floor: Floor, index: int, axis: int, head: int, tail: int) -> cp_model.Domain:
    """Pushed to the front left, a piece starts where a chain of others ends.

    Only pieces of its own or a later stop can be in front of it.
    """
    piece = floor.pieces[index]
    last = floor.size[axis] - tail - piece.least(axis)
    if last < head:
        return cp_model.Domain.from_values([])
    others = (
        other
        for i, other in enumerate(floor.pieces)
        if i != index and (axis == ACROSS or other.stop >= piece.stop)
    )
    sums = subset_sums(others, axis, last)
    if sums is None or len(sums) > _MAX_HOLES:
        return cp_model.Domain(head, last)
    return cp_model.Domain.from_values([position for position in sums if position >= head])


def new_box(
    model: cp_model.CpModel, floor: Floor, piece: Piece, domains: Sequence[cp_model.Domain]
) -> Box:
    """The variables of a piece whose corner lies in these domains."""
    corner = [model.new_int_var_from_domain(domain, "") for domain in domains]
    if len(piece.shapes) == 1:
        shape = piece.shapes[0]
        spans = [model.new_fixed_size_interval_var(corner[a], shape[a], "") for a in AXES]
        return Box(piece, corner, list(shape), spans, None)
    turned = model.new_bool_var("")
    sides: list[cp_model.LinearExpr | int] = [
        first + (second - first) * turned for first, second in zip(*piece.shapes, strict=True)
    ]
    ends = [model.new_int_var(0, size, "") for size in floor.size]
    spans = [model.new_interval_var(corner[a], sides[a], ends[a], "") for a in AXES]
    return Box(piece, corner, sides, spans, turned)


def share_floor(model: cp_model.CpModel, floor: Floor, boxes: Sequence[Box]) -> None:
    """No line across or along the floor meets more than it can hold."""
    for axis in AXES:
        demands = [box.sides[1 - axis] for box in boxes]
        model.add_cumulative([box.spans[axis] for box in boxes], demands, floor.size[1 - axis])


def _separate(model: cp_model.CpModel, floor: Floor, early: Box, late: Box) -> None:
    """The two stand side by side, or `late` is in front, or, within one stop, either is."""
    ways = [(early, late, ACROSS), (late, early, ACROSS), (late, early, ALONG)]
    if early.piece == late.piece:
        model.add(late.corner[ALONG] <= early.corner[ALONG])
    elif early.piece.stop == late.piece.stop:
        ways.append((early, late, ALONG))
    choices = []
    for first, second, axis in ways:
        if first.piece.least(axis) + second.piece.least(axis) <= floor.size[axis]:
            choices.append(model.new_bool_var(""))
            clears = first.corner[axis] + first.sides[axis] <= second.corner[axis]
            model.add(clears).only_enforce_if(choices[-1])
    model.add_bool_or(choices)


def _break_mirrors(model: cp_model.CpModel, floor: Floor, boxes: Sequence[Box]) -> None:
    """Keep one piece in the left half and, if the order of stops is no matter, the front half.

    It must have no twin, since twins are already ordered among themselves.
    """
    counts = Counter(floor.pieces)
    if single := [box for box in boxes if counts[box.piece] == 1]:
        box = max(single, key=lambda box: box.piece.area)
        for axis in AXES if floor.pieces[0].stop == floor.pieces[-1].stop else (ACROSS,):
            model.add(2 * box.corner[axis] + box.sides[axis] <= floor.size[axis])


def _solve(model: cp_model.CpModel, boxes: Sequence[Box], deadline: float) -> Outcome:
    solver = new_solver(deadline, workers=1)
    # Most floors are decided in milliseconds, less than these take to prepare.
    solver.parameters.linearization_level = 0
    solver.parameters.use_sat_inprocessing = False
    solver.parameters.use_disjunctive_constraint_in_cumulative = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    status = run_stoppably(lambda: solver.solve(model), solver.stop_search)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused a loading model: {model.validate()}")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return "impossible" if status == cp_model.INFEASIBLE else "unknown"
    return [
        Spot(
            solver.value(box.corner[ACROSS]),
            solver.value(box.corner[ALONG]),
            0 if box.turned is None else solver.value(box.turned),
        )
        for box in boxes
    ]
