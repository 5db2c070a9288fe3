"""The paper's model as an engine."""

from collections.abc import Sequence
from fractions import Fraction
from time import monotonic

from ..compact.network import Network, Piece
from ..compact.relaxation import Answer, Listener, Solution, Tour, follow
from ..compact.rounding import Number
from ..floor.geometry import ACROSS, ALONG
from .full_model import build, on_grid, whole_scope
from .highs import Run, Values
from .rows import Row, corner, skipped, total, turned

RESOLUTION = 1 << 16
"""With no larger coefficient, HiGHS's tolerance of 1e-6 on a binary moves a row by far less than
one step, and no valid plan is within rounding error of being cut off."""

_PARTS_OF_A_STEP = 10**8  # in which a position off the grid is read


class MilpModel:
    """A `Relaxation`."""

    def __init__(self, network: Network, deadline: float) -> None:
        self._scope = whole_scope(network)
        # Handing the model to HiGHS cannot be cut short, and takes about as long as building it.
        self._program = build(self._scope, (monotonic() + deadline) / 2)
        self._num_cuts = 0

    def forbid(self, tours: Sequence[Tour], left_out: Sequence[int] = ()) -> None:
        """Rule out the solutions that hold all of these tours and leave out these customers."""
        used = {(tour.kind, arc) for tour in tours for arc in tour.arcs(self._scope.network)}
        terms = total(
            truck.drives(*arc)
            for truck in self._scope.trucks
            for arc in truck.kind.arcs
            if (truck.kind_index, arc) in used
        )
        terms += total(map(skipped, left_out))
        self._num_cuts += 1
        limit = len(used) + len(left_out) - 1
        self._program.add_row(Row(f"cut_audit_{self._num_cuts}", terms, "<=", limit))

    def solve(self, deadline: float, cutoff: float, workers: int, listener: Listener) -> Answer:
        """Search until the deadline for solutions no dearer than `cutoff`."""

        def on_values(values: Values) -> None:
            listener.on_solution(self._solution(values))

        run = Run(deadline, cutoff, workers, on_values, listener.on_bound, listener.tick)
        values, bound, is_finished = self._program.solve(run)
        return Answer(None if values is None else self._solution(values), bound, is_finished)

    def _solution(self, values: Values) -> Solution:
        def whole(name: str) -> int:
            return round(values.get(name, 0))  # PuLP 3.3 drops variables that are in no row.

        def position(piece: Piece, axis: int) -> Number:
            parts = 1 if is_whole[axis] else _PARTS_OF_A_STEP
            return Fraction(round(values.get(corner(piece, axis), 0) * parts), parts)

        is_whole, tours = on_grid(self._scope.network), []
        for truck in self._scope.trucks:
            depot = truck.kind.depot
            arcs = {i: j for i, j in truck.kind.arcs if j != depot and whole(truck.drives(i, j))}
            if depot in arcs:
                tours.append(follow(truck.kind_index, arcs[depot], arcs))
        spots = {
            p.name: (position(p, ACROSS), position(p, ALONG), bool(whole(turned(p))))
            for p in self._scope.pieces
        }
        return Solution(tuple(tours), spots)
