"""One instance, solved by the heuristic with the exact loader's help."""

from contextlib import suppress

from ..heuristic.settings import Method, Settings, heuristic_limit
from ..instances import Plan, Problem, Progress
from ..instances.solver_types import OnProgress
from .clock import Clock, check_limits
from .completion import reloaded_start
from .preliminaries import check_choice, run_solver

# A small day for which the search has no plan after so many seconds may well have none. The prover
# then gets a part of the time to say so.
_SMALL, _PATIENCE, _LONGEST_PROOF = 40, 0.7, 5.0


class _Stuck(Exception):
    """Ends a search that has found no plan."""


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
    partial: bool = False,
    reload: bool = False,
    on_progress: OnProgress | None = None,
) -> Plan:
    """The heuristic's best plan, or a proof that there is none, or status `unknown`.

    With neither limit it takes 10 s. With `partial` it serves as many customers as it can. With
    `reload`, `start` may have been edited by hand. Ctrl-C raises `Interrupted`, which holds the
    best plan.
    """
    check_limits(time_limit=time_limit, iterations=iterations, seed=seed, workers=workers)
    check_choice(method, Method)
    clock, limit = Clock(on_progress), heuristic_limit(time_limit, iterations)
    problem = problem.with_overrides(partial=partial or None)
    start = reloaded_start(problem, start, limit, workers, clock).plan if reload else start

    def search(servable: Problem, first: Plan | None, listen: OnProgress) -> Plan:
        from .. import heuristic, model
        from ..heuristic.published.hybrid import check_rules

        if method == "paper":
            check_rules(servable)
        clock.warm_up(lambda report: heuristic.warm_up(report, method=method))
        return heuristic.solve(
            servable,
            method=method,
            time_limit=None if limit is None else clock.left(limit),
            iterations=iterations,
            seed=seed,
            workers=workers,
            start=first,
            exact_loader=model.load_exactly,
            settings=settings,
            on_progress=listen,
        )

    def listen(progress: Progress) -> None:
        clock.report(progress)
        if progress.cost is None and progress.seconds > _PATIENCE:
            raise _Stuck

    def solver(servable: Problem, _: Plan) -> Plan:
        if method == "paper" or iterations is not None or len(servable.customers) > _SMALL:
            return search(servable, start, clock.report)
        with suppress(_Stuck):
            return search(servable, start, listen)
        proven = _try_proof(servable, limit or 0, workers, clock)
        if proven.status == "infeasible":
            return proven
        return search(servable, None if proven.cost is None else proven, clock.report)

    return run_solver(problem, solver, start, method, limit, clock)


def _try_proof(problem: Problem, time_limit: float, workers: int | None, clock: Clock) -> Plan:
    from .. import heuristic, model
    from ..model import routes

    clock.warm_up(routes.warm_up)
    seconds = min(clock.left(time_limit) / 4, _LONGEST_PROOF)
    return model.solve(problem, time_limit=seconds, workers=workers, packer=heuristic.pack)
