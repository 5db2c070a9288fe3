"""One instance, solved by the heuristic with the exact loader's help."""

from ..heuristic.settings import Method, Settings, heuristic_limit
from ..instances import Plan, Problem
from ..instances.solver_types import OnProgress
from .clock import Clock, check_limits
from .preliminaries import check_choice, fallback, keeping, refutation


def solve(
    problem: Problem,
    *,
    method: Method = "gls-qpso",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
) -> Plan:
    """The heuristic's best plan, or a proof that there is none, or status `unknown`.

    With neither limit it takes 10 s. Ctrl-C raises `Interrupted`, which holds the best plan.
    """
    check_limits(time_limit=time_limit, iterations=iterations, seed=seed, workers=workers)
    check_choice(method, Method)
    clock, time_limit = Clock(on_progress), heuristic_limit(time_limit, iterations)
    best = fallback(problem, start, method)
    with keeping(best):
        if start is None and (refuted := refutation(problem, time_limit, clock)):
            return refuted
        from .. import heuristic, model

        clock.warm_up(lambda report: heuristic.warm_up(report, method=method))
        return heuristic.solve(
            problem,
            method=method,
            time_limit=None if time_limit is None else clock.left(time_limit),
            iterations=iterations,
            seed=seed,
            workers=workers,
            start=start,
            exact_loader=model.load_exactly,
            settings=settings,
            on_progress=clock.report,
        )
