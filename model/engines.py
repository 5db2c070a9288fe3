"""The three exact engines behind one call."""

from ..instances import Interrupted, Plan, Problem, Route
from ..instances.solver_types import Loader, OnProgress
from ..runtime.cores import usable_cores
from ..verify.gate import audited_plan, check_start, no_plan
from .compact.refinement import Builder, Refinement
from .partial_plans import serve_most
from .size_limits import check_size


def solve(
    problem: Problem,
    *,
    engine: str = "routes",
    time_limit: float = 60.0,
    workers: int | None = None,
    start: Plan | None = None,
    packer: Loader | None = None,
    on_progress: OnProgress | None = None,
) -> Plan:
    """The best plan found within `time_limit` seconds, with a lower bound.

    The status is `optimal` or `infeasible` only with a proof. `start` is a valid plan to improve
    on. `packer` is a quick loader that the `routes` engine tries before exact loading. Ctrl-C
    raises `Interrupted`, which holds the best result so far.
    """
    if not time_limit >= 0:
        raise ValueError(f"time_limit is {time_limit}; expected 0 or more seconds")
    if workers is not None and workers < 1:
        raise ValueError(f"workers is {workers}; expected 1 or more")
    check_size(problem, engine)
    cores = workers or usable_cores()
    routes = None if start is None else check_start(problem, start)

    def search(most_missing: int, first: tuple[Route, ...] | None, seconds: float) -> Plan:
        if engine != "routes":
            refinement = Refinement(problem, engine, seconds, on_progress, most_missing)
            return refinement.run(*_compact(engine), first, cores)
        from . import routes as prover

        return prover.solve(
            problem,
            time_limit=seconds,
            workers=cores,
            start=first,
            packer=packer,
            on_progress=on_progress,
            most_missing=most_missing,
        )

    try:
        if engine == "routes":
            from .routes import warm_up

            warm_up(on_progress)
        else:
            _compact(engine)  # Importing a solver is not on the clock.
        return serve_most(problem, search, routes, time_limit, engine)
    except Interrupted:
        raise
    except KeyboardInterrupt:
        raise Interrupted(_not_started(problem, engine, routes)) from None


def _compact(engine: str) -> tuple[Builder, int]:
    """Each engine imports only its own solver."""
    if engine == "cpsat":
        from .cpsat import engine as cpsat

        return cpsat.CpSatModel, cpsat.RESOLUTION
    from .milp import engine as milp

    return milp.MilpModel, milp.RESOLUTION


def _not_started(problem: Problem, engine: str, routes: tuple[Route, ...] | None) -> Plan:
    if routes is not None:
        return audited_plan(problem, routes, method=engine)
    return no_plan(problem, "unknown", "The search was interrupted as it began.", method=engine)
