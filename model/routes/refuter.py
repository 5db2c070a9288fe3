"""Deciding the floors of the routes that the LP uses, ever harder as the proof goes on."""

from ...runtime.records import Array
from ..floor.search import IMPOSSIBLE, UNKNOWN, Verdict
from .context import Context
from .master import Master
from .master_lp import Solution

FIRST_EFFORT = 6
"""About a millisecond, which decides nearly every floor of a few large pieces."""

_GREATEST_EFFORT, _EFFORT_STEP = 10, 2  # beyond some 20 ms, the packer and CP-SAT do better
_FIRST_PATIENCE, _PATIENCE_GROWTH, _MOST_PATIENCE = 0.1, 3, 100.0  # their seconds for one floor
_UNDECIDED_SHARE = 0.05  # of the LP's routes; if fewer are undecided, little is to be gained
_WALK_DISCOUNT = 2  # the walk meets far more floors, so it tries each this much less hard


class Refuter:
    """A route that stays undecided stays in the LP, and so in the bound."""

    def __init__(self, context: Context, master: Master, effort: int) -> None:
        self._context, self._master = context, master
        self.effort, self._patience = effort, 0.0

    @property
    def walk_effort(self) -> int:
        """The effort for the floors that pricing meets."""
        return self.effort - _WALK_DISCOUNT

    def refute(self, solution: Solution) -> bool:
        """Search the undecided floors in use. True if any route was ruled out."""
        columns, used = self._master.columns, self._master.support(solution)[0]
        verdicts, patiences = columns.table["verdict"], columns.table["patience"]
        used = used[verdicts[used] == UNKNOWN]
        verdicts[used] = self._context.check([columns.tour(k) for k in used], self.effort)
        hard = used[(verdicts[used] == UNKNOWN) & (patiences[used] < self._patience)]

        def settle(k: int, _: Array) -> Verdict:
            self._context.incumbent.check()
            seconds = min(self._patience, self._context.incumbent.seconds_left)
            return self._context.loads.settle(columns.tour(hard[k]), seconds)[0]

        if not (verdicts[used] == IMPOSSIBLE).any():
            patiences[hard], verdicts[hard] = self._patience, self._context.map(settle, len(hard))
        return bool((verdicts[used] == IMPOSSIBLE).any())

    def try_harder(self, solution: Solution) -> bool:
        """Raise the effort if the solution rests on undecided floors. True if it was raised."""
        used, amounts = self._master.support(solution)
        undecided = amounts[self._master.columns.table["verdict"][used] == UNKNOWN].sum()
        if undecided <= _UNDECIDED_SHARE * amounts.sum() or self._patience > _MOST_PATIENCE:
            return False
        if self.effort < _GREATEST_EFFORT:
            self.effort += _EFFORT_STEP
        else:
            self._patience = _PATIENCE_GROWTH * self._patience or _FIRST_PATIENCE
        return True
