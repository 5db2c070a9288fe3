"""One instance, solved by an exact engine with the heuristic's help."""

from ..instances import Plan, Problem
from ..instances.solver_types import Engine, OnProgress
from ..runtime.cores import usable_cores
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

    The heuristic, which `seed` steers, gives a first plan. With the engine `routes` it goes on
    improving the plan for as long as a proof is out of reach.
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
            return _prove_by_routes(
                problem, best, time_limit, workers or usable_cores(), seed, clock
            )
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
            on_progress=clock.report,
        )


def _prove_by_routes(
    problem: Problem, start: Plan, time_limit: float, workers: int, seed: int, clock: Clock
) -> Plan:
    """The prover gives the heuristic its turns, and takes over its plans and its routes."""
    from ..heuristic import SwarmSettings, pack
    from ..heuristic.session import Session
    from ..model import load_exactly, routes

    clock.warm_up(routes.warm_up)
    return routes.solve(
        problem,
        time_limit=clock.left(time_limit),
        workers=workers,
        start=start.routes if start.status == "feasible" else None,
        packer=pack,
        heuristic=Session(problem, SwarmSettings(), seed, workers, load_exactly),
        on_progress=clock.report,
    )


def _time_for_start(problem: Problem, time_limit: float) -> float:
    """Small instances are solved at once; large ones must leave most of the time to the engine."""
    return min(time_limit / 5, 0.1 + 0.004 * len(problem.customers) ** 2)
