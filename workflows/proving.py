"""One instance, solved by an exact engine with the heuristic's help."""

from ..instances import Plan, Problem
from ..instances.solver_types import Engine, OnProgress
from .clock import EXACT_SECONDS, Clock, check_limits
from .preliminaries import check_choice, fallback, keeping, refutation


def prove(
    problem: Problem,
    *,
    engine: Engine = "routes",
    time_limit: float = EXACT_SECONDS,
    workers: int | None = None,
    start: Plan | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> Plan:
    """The proven optimum or, when the time is over, the best plan with a lower bound.

    Without `start`, the engine starts from a short run of the heuristic, which `seed` steers.
    """
    check_limits(time_limit=time_limit, seed=seed, workers=workers)
    check_choice(engine, Engine)
    clock = Clock(on_progress)
    best = fallback(problem, start, engine)
    with keeping(best):
        if start is None and (refuted := refutation(problem, time_limit, clock)):
            return refuted
        from .. import heuristic, model
        from ..model.size_limits import check_size

        check_size(problem, engine)
        if start is None or engine == "routes":
            clock.warm_up(heuristic.warm_up)
        if engine == "routes":
            from ..model import routes

            clock.warm_up(routes.warm_up)
        if start is None:
            best = heuristic.solve(
                problem,
                time_limit=_time_for_start(problem, clock.left(time_limit)),
                seed=seed,
                workers=workers,
                exact_loader=model.load_exactly,
                on_progress=clock.report,
            )
    with keeping(best):
        return model.solve(
            problem,
            engine=engine,
            time_limit=clock.left(time_limit),
            workers=workers,
            start=best if best.status == "feasible" else None,
            packer=heuristic.pack if engine == "routes" else None,
            on_progress=clock.report,
        )


def _time_for_start(problem: Problem, time_limit: float) -> float:
    """Small instances are solved at once; large ones must leave most of the time to the bound."""
    return min(time_limit / 5, 0.1 + 0.004 * len(problem.customers) ** 2)
