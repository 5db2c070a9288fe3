"""One instance, solved by an exact engine with the heuristic's help."""

from ..instances import Plan, Problem, Route
from ..instances.solver_types import Engine, OnProgress
from ..runtime.cores import usable_cores
from .clock import EXACT_SECONDS, Clock, check_limits
from .completion import reloaded_start
from .preliminaries import check_choice, keeping, run_solver
from .warming import warm_up_both


def prove(
    problem: Problem,
    *,
    engine: Engine = "routes",
    time_limit: float = EXACT_SECONDS,
    workers: int | None = None,
    start: Plan | None = None,
    seed: int = 0,
    partial: bool = False,
    reload: bool = False,
    on_progress: OnProgress | None = None,
) -> Plan:
    """The proven optimum or, when the time is over, the best plan with a lower bound.

    The heuristic, which `seed` steers, gives a first plan. With the engine `routes` it goes on
    improving the plan for as long as a proof is out of reach. `partial` and `reload` are as in
    `solve`.
    """
    check_limits(time_limit=time_limit, seed=seed, workers=workers)
    check_choice(engine, Engine)
    problem, clock = problem.with_overrides(partial=partial or None), Clock(on_progress)
    start = reloaded_start(problem, start, time_limit, workers, clock).plan if reload else start

    def solver(servable: Problem, best: Plan) -> Plan:
        from .. import heuristic, model
        from ..model.size_limits import check_size

        check_size(servable, engine)
        if start is None or engine == "routes":
            clock.warm_up(warm_up_both if engine == "routes" else heuristic.warm_up)
        if start is None and (engine != "routes" or problem.rules.partial):
            best = heuristic.solve(
                servable,
                time_limit=_time_for_start(servable, clock.left(time_limit)),
                seed=seed,
                workers=workers,
                exact_loader=model.load_exactly,
                on_progress=clock.report,
            )
        first = best if best.status == "feasible" else None
        with keeping(best):
            if engine == "routes":
                cores = workers or usable_cores()
                return _prove_by_routes(servable, first, time_limit, cores, seed, clock)
            return model.solve(
                servable,
                engine=engine,
                time_limit=clock.left(time_limit),
                workers=workers,
                start=first,
                on_progress=clock.report,
            )

    return run_solver(problem, solver, start, engine, time_limit, clock)


def _prove_by_routes(
    problem: Problem, start: Plan | None, time_limit: float, workers: int, seed: int, clock: Clock
) -> Plan:
    """The prover gives the heuristic its turns, and takes over its plans and its routes."""
    from ..heuristic import SwarmSettings, pack
    from ..heuristic.session import Session
    from ..model import load_exactly, routes
    from ..model.partial_plans import serve_most

    session = Session(problem, SwarmSettings(), seed, workers, load_exactly)

    def search(most_missing: int, first: tuple[Route, ...] | None, seconds: float) -> Plan:
        return routes.solve(
            problem,
            time_limit=seconds,
            workers=workers,
            start=first,
            packer=pack,
            heuristic=session,
            on_progress=clock.report,
            most_missing=most_missing,
        )

    return serve_most(
        problem, search, start.routes if start else None, clock.left(time_limit), "routes"
    )


def _time_for_start(problem: Problem, time_limit: float) -> float:
    """Small instances are solved at once; large ones must leave most of the time to the engine."""
    return min(time_limit / 5, 0.1 + 0.004 * len(problem.customers) ** 2)
