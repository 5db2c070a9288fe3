"""One run of HiGHS on a model that it already holds."""

import threading
from collections.abc import Callable, Iterable, Mapping
from math import inf, isfinite
from time import monotonic
from typing import Any, NamedTuple

import highspy

from ...runtime.stopping import run_stoppably

Values = Mapping[str, float]

_STATUS = highspy.HighsModelStatus
_OPTIONS = {"mip_rel_gap": 1e-8, "mip_abs_gap": 1e-7}


class Outcome(NamedTuple):
    """No solution is below `bound`, which is infinite if there is none under the cutoff."""

    values: Values | None
    bound: float
    is_finished: bool


class Run(NamedTuple):
    """The limits of one solve, and who hears of its course."""

    deadline: float
    cutoff: float = inf
    workers: int = 1
    on_values: Callable[[Values], None] = lambda _: None
    on_bound: Callable[[float], None] = lambda _: None
    tick: Callable[[], None] = lambda: None


def run_highs(highs: Any, names: list[str], run: Run) -> Outcome:
    """Solve until the deadline or Ctrl-C. `names` are those of the columns."""

    def named(values: Iterable[float]) -> Values:
        return dict(zip(names, map(float, values), strict=True))

    stopping = threading.Event()

    def poll(event: Any) -> None:
        if isfinite(event.data_out.mip_dual_bound):
            run.on_bound(event.data_out.mip_dual_bound)
        event.interrupt(stopping.is_set())

    highs.cbMipInterrupt.subscribe(poll)
    highs.cbMipImprovingSolution.subscribe(lambda e: run.on_values(named(e.data_out.mip_solution)))
    seconds = max(0.0, run.deadline - monotonic())
    limits = {"time_limit": seconds, "objective_bound": run.cutoff, "threads": run.workers}
    for option, value in (_OPTIONS | limits).items():
        highs.setOptionValue(option, value)
    run_stoppably(highs.run, stopping.set, run.tick)

    status, info = highs.getModelStatus(), highs.getInfo()
    # Every variable is bounded, so the second of these can only mean infeasible.
    if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
        return Outcome(None, inf, True)
    if status not in (_STATUS.kOptimal, _STATUS.kTimeLimit):
        raise RuntimeError(f"HiGHS failed: {highs.modelStatusToString(status)}")
    has_solution = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return Outcome(
        named(highs.getSolution().col_value) if has_solution else None,
        info.mip_dual_bound if isfinite(info.mip_dual_bound) else -inf,
        status == _STATUS.kOptimal,
    )
