"""The entry point: from a problem and limits to an audited plan."""

import math
import time
from threading import Event

import numpy as np

from ..instances import Interrupted, Plan, Problem, Progress
from ..instances.solver_types import Loader, OnProgress
from ..runtime.cores import MAX_WORKERS, usable_cores
from ..runtime.jit import on_compilation
from ..verify.gate import audited_plan, check_start, no_plan
from .budget import Budget
from .exact_fallback import load_hard_customers
from .kernel_warm_up import exercise_kernels
from .published.hybrid import PaperMethod
from .settings import (
    DEFAULT_TIME_LIMIT,
    SETTINGS_OF,
    Method,
    PaperSettings,
    Settings,
    require_amount,
    require_count,
)
from .swarm.qpso import Swarm
from .swarm.worker_pool import WorkerPool
from .translation import Translation

_GENERATION_SECONDS_PER_CUSTOMER = 0.004  # the work that one counted generation stands for
_AUDIT_SECONDS_PER_ENTRY = 7e-5  # what the final audit takes for each piece and customer
_MOST_NAMED = 20  # hard customers in a message


def solve(
    problem: Problem,
    *,
    method: Method = "gls-qpso",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    exact_loader: Loader | None = None,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
) -> Plan:
    """Search for a short plan. Its status is `feasible`, or `unknown` if none was found.

    The search ends after `time_limit` seconds or `iterations` generations, whichever comes first;
    with neither, after 10 seconds. The same seed, iterations and workers give the same plan unless
    the time limit cuts in. The result is never worse than `start`. `exact_loader` is asked for
    customers whose own goods the packer cannot load. Ctrl-C raises `Interrupted`.
    """
    require_amount("time_limit", time_limit)
    require_count("iterations", iterations, least=0)
    require_count("seed", seed, least=0)
    require_count("workers", workers, most=MAX_WORKERS)
    settings = _settings_for(method, settings)
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf

    run = _Run(problem, method, seed, on_progress, start)
    try:
        run.search(settings, time_limit, iterations, workers or usable_cores(), exact_loader)
    except KeyboardInterrupt:
        raise Interrupted(run.result()) from None
    return run.result()


def warm_up(on_progress: OnProgress | None = None, *, method: Method = "gls-qpso") -> None:
    """Load the compiled code, compiling it first if this is its first use on this machine."""
    _settings_for(method, None)
    with on_compilation(on_progress):
        exercise_kernels(is_paper=method == "paper")


def _settings_for(method: Method, settings: Settings | None) -> Settings:
    if method not in SETTINGS_OF:
        raise ValueError(f"method must be one of {', '.join(SETTINGS_OF)}; found {method!r}")
    if settings is not None and not isinstance(settings, SETTINGS_OF[method]):
        raise ValueError(
            f"method {method} takes {SETTINGS_OF[method].__name__}; found {settings!r}"
        )
    return settings or SETTINGS_OF[method]()


class _Run:
    """One call of `solve`, which can give its result at any moment."""

    def __init__(
        self,
        problem: Problem,
        method: Method,
        seed: int,
        on_progress: OnProgress | None,
        start: Plan | None,
    ) -> None:
        self._problem, self._method, self._seed = problem, method, seed
        self._on_progress, self._started = on_progress, time.monotonic()
        self._start = None if start is None else check_start(problem, start)
        self._translation: Translation | None = None
        self._solver: Swarm | PaperMethod | None = None

    def search(
        self,
        settings: Settings,
        time_limit: float,
        iterations: int | None,
        workers: int,
        exact_loader: Loader | None,
    ) -> None:
        problem = self._problem
        if not problem.customers or all(vehicle.count == 0 for vehicle in problem.vehicles):
            return
        paused = time.monotonic()
        warm_up(self._on_progress, method=self._method)
        self._started += time.monotonic() - paused
        self._translation = translation = Translation(problem)
        start = translation.solution_of(self._start or ())
        # The audit of the result is part of the solve, so it gets its share of the time.
        auditing = _AUDIT_SECONDS_PER_ENTRY * (len(start.spots) + len(problem.customers))
        deadline = self._started + time_limit - auditing
        seconds = (iterations or 0) * _GENERATION_SECONDS_PER_CUSTOMER * len(problem.customers)
        budget = Budget(seconds, iterations is not None, deadline, Event())

        if isinstance(settings, PaperSettings):
            is_fragile = np.array([i.fragile for c in problem.customers for i in c.items], bool)
            self._solver = PaperMethod(translation.data, is_fragile, settings, self._seed, start)
            self._solver.run(budget, iterations, self._report)
        else:
            rng = np.random.default_rng(self._seed)
            with WorkerPool(translation.data, workers, rng, budget.stop, self._report) as pool:
                self._solver = swarm = Swarm(translation.data, pool, settings, rng)
                swarm.start_from(start, budget.with_grace())
                if exact_loader and len(swarm.best.absent):
                    swarm.start_from(
                        load_hard_customers(translation, swarm.best, exact_loader, budget), budget
                    )
                self._report()
                swarm.run(budget if budget.is_counted else budget.rest(), iterations)
        self._report()

    def result(self) -> Plan:
        """The best plan so far."""
        routes, hard = self._start if self._problem.customers else (), []
        if self._translation and self._solver:
            best = self._solver.best
            if len(best.absent) == 0:
                routes = tuple(self._translation.routes_of(best))
            elif isinstance(self._solver, Swarm):
                hard = self._translation.names(best.absent)
        if routes is not None:
            return audited_plan(self._problem, routes, method=self._method, seed=self._seed)
        reason = "No plan was found within the limit; one may still exist."
        if hard:
            more = f" and {len(hard) - _MOST_NAMED} more" if len(hard) > _MOST_NAMED else ""
            names = ", ".join(hard[:_MOST_NAMED])
            reason += f" Hard to place: customer{'s' * (len(hard) > 1)} {names}{more}."
        reason += " Try more time, more vehicles or fewer goods."
        return no_plan(self._problem, "unknown", reason, method=self._method, seed=self._seed)

    def _report(self) -> None:
        if self._on_progress and self._solver:
            seconds = time.monotonic() - self._started
            shortest = self._solver.shortest
            self._on_progress(
                Progress("searching", seconds, shortest if shortest < math.inf else None)
            )
