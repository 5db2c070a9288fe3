"""One run of a campaign: its settings, doing it, and what comes back."""

from dataclasses import asdict, dataclass
from importlib.metadata import version
from typing import Any

from pydantic import Field

from ...heuristic.settings import SETTINGS_OF, Method, Settings
from ...instances import Plan, Problem, Progress
from ...instances.solver_types import Engine, OnProgress
from ...instances.values import Value
from ...instances.writing import TextFormat
from ...report.costs import cost_of
from ..clock import EXACT_SECONDS, Clock
from ..proving import prove
from ..solving import solve
from ..validation.given_plans import Given
from ..validation.judging import judge
from ..validation.solvers import Command, Function
from ..warming import warm_up_both

_MAX_TRACE = 200
GIVEN_PLANS = "given plans"


class Setup(Value):
    """What all runs of a campaign share: a `method`, an `engine` or a `solver`, and its limits.

    `parameters` holds the method's settings that differ from their defaults. `solver` is a
    command line, the name of a function, or `GIVEN_PLANS`.
    """

    method: Method | None = None
    engine: Engine | None = None
    time_limit: float | None = None
    iterations: int | None = None
    workers: int
    parameters: dict[str, Any]
    solver: str | None = None
    solver_format: TextFormat | None = None


class Outcome(Value):
    """A run apart from its plan. `trace` holds (seconds, cost) at each improvement.

    A run that `is_lost` was cut short by its worker's death. That is no result, and is not stored.
    `source` tells a given plan from any other, so that a changed file is judged again.
    """

    instance: str
    seed: int
    setup: Setup
    version: str
    seconds: float = 0.0
    trace: tuple[tuple[float, float], ...] = ()
    error: str | None = None
    source: str | None = None
    is_lost: bool = Field(default=False, exclude=True)


Result = tuple[Outcome, Plan | None]


@dataclass(frozen=True)
class Job:
    """All that a run needs, so that a machine without the files can do it."""

    problem: Problem
    seed: int
    setup: Setup
    version: str
    solver: Command | Function | Given | None = None

    @property
    def source(self) -> str | None:
        """The fingerprint of a given plan."""
        return self.solver.fingerprint if isinstance(self.solver, Given) else None

    def outcome(self, **measured: Any) -> Outcome:
        """The record of this job."""
        names = {"instance": self.problem.name, "seed": self.seed, "version": self.version}
        return Outcome.model_validate(
            {**names, "setup": self.setup, "source": self.source, **measured}
        )

    def lost(self, reason: str) -> Outcome:
        """The record of this job if no worker lived to finish it."""
        return self.outcome(error=reason, is_lost=True)

    def failed(self, error: BaseException) -> Result:
        """The result of this job if `error` ended it."""
        return self.outcome(error=f"{type(error).__name__}: {error}"), None


def changed_parameters(settings: Settings | None) -> dict[str, Any]:
    """The settings that are not at their defaults."""
    if settings is None:
        return {}
    defaults = asdict(type(settings)())
    return {name: value for name, value in asdict(settings).items() if value != defaults[name]}


def execute(job: Job, on_progress: OnProgress | None = None) -> Result:
    """Do one run. A failure is a result too, so that the rest of the campaign goes on."""
    trace: list[tuple[float, float]] = []

    def note(progress: Progress) -> None:
        cost = progress.distance if progress.cost is None else progress.cost
        if cost is not None and (not trace or cost < trace[-1][1]):
            trace.append((round(progress.seconds, 3), cost))
        if on_progress is not None:
            on_progress(progress)

    try:
        if (here := version("stowroute")) != job.version:
            raise RuntimeError(f"the worker has Stowroute {here}; install {job.version} on it")
        if job.solver is not None:
            return _outside(job, job.solver, on_progress)
        _warm_up(job.setup, on_progress)
        clock = Clock(note)
        plan = _solved(job, clock.report)
    except Exception as error:
        return job.failed(error)
    seconds = round(clock.seconds, 3)
    if job.problem.rules.partial:  # Earlier plans may have served fewer.
        trace.clear()
    if (cost := cost_of(plan)) is not None and (not trace or cost < trace[-1][1] - 1e-6):
        trace.append((seconds, cost))
    thinned = trace[: -1 : 1 + len(trace) // _MAX_TRACE] + trace[-1:]
    return job.outcome(seconds=seconds, trace=thinned), plan


def _outside(
    job: Job, solver: Command | Function | Given, on_progress: OnProgress | None
) -> Result:
    """The time is the solver's alone, without that of loading its routes."""
    answer = solver.answer(job.problem, job.seed, job.setup.time_limit)
    found = judge(job.problem, answer, workers=job.setup.workers, on_progress=on_progress)
    seconds, cost = round(answer.seconds, 3), cost_of(found.plan)
    if found.kind not in (None, "no_plan"):
        return job.outcome(seconds=seconds, error=found.plan.reason), None
    trace = [] if cost is None or isinstance(solver, Given) else [(seconds, cost)]
    return job.outcome(seconds=seconds, trace=trace), found.plan


def _warm_up(setup: Setup, on_progress: OnProgress | None) -> None:
    """Before the clock starts, so that a process's first run has as much time as its others."""
    from ... import heuristic

    if setup.engine == "routes":
        warm_up_both(on_progress)
    else:
        heuristic.warm_up(on_progress, method=setup.method or "gls-qpso")


def _solved(job: Job, on_progress: OnProgress) -> Plan:
    setup = job.setup
    if setup.method is None:
        return prove(
            job.problem,
            engine=setup.engine or "routes",
            time_limit=EXACT_SECONDS if setup.time_limit is None else setup.time_limit,
            workers=setup.workers,
            seed=job.seed,
            on_progress=on_progress,
        )
    return solve(
        job.problem,
        method=setup.method,
        time_limit=setup.time_limit,
        iterations=setup.iterations,
        seed=job.seed,
        workers=setup.workers,
        settings=SETTINGS_OF[setup.method](**setup.parameters),
        on_progress=on_progress,
    )
