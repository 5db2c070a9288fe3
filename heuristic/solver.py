"""The entry point: from a problem and limits to an audited plan."""

import math

from ..instances import Interrupted, Plan, Problem, Progress
from ..instances.solver_types import Loader, OnProgress
from ..runtime.cores import MAX_WORKERS, usable_cores
from ..runtime.jit import on_compilation
from ..verify.gate import check_start
from .kernel_warm_up import exercise_kernels
from .published.hybrid import check_rules
from .session import Session
from .settings import (
    SETTINGS_OF,
    Method,
    Settings,
    heuristic_limit,
    require_amount,
    require_count,
)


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
    """Search for a cheap plan. Its status is `feasible`, or `unknown` if none was found.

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
    if method == "paper":
        check_rules(problem)
    time_limit = heuristic_limit(time_limit, iterations)

    def goes_on(progress: Progress) -> bool:
        if on_progress:
            on_progress(progress)
        return True

    routes = None if start is None else check_start(problem, start)
    session = Session(problem, settings, seed, workers or usable_cores(), exact_loader)
    try:
        if problem.customers:
            warm_up(on_progress, method=method)
        session.search(routes, math.inf if time_limit is None else time_limit, iterations, goes_on)
    except KeyboardInterrupt:
        raise Interrupted(session.result(routes)) from None
    return session.result(routes)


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
