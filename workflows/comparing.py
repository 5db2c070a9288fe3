"""How far a heuristic, ours or someone else's, is from the optimum."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..heuristic.settings import DEFAULT_TIME_LIMIT, Method, Settings
from ..instances import Plan, Problem
from ..instances.solver_types import Engine, OnProgress
from ..instances.writing import TextFormat
from ..report.comparison import Comparison
from ..verify import audit
from ..verify.gate import num_missing
from .clock import EXACT_SECONDS, check_limits
from .preliminaries import check_choice
from .proving import prove
from .solving import solve
from .validation.exchange import check_format
from .validation.given_plans import Given
from .validation.judging import judge
from .validation.route_lists import plan_of
from .validation.solvers import Answer, Command, Function, Solver, check_program, chosen_solver


def compare(
    problem: Problem,
    *,
    engine: Engine = "routes",
    method: Method = "gls-qpso",
    solver: Solver | None = None,
    solver_format: TextFormat = "json",
    plan: Plan | Iterable[Iterable[Any]] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    settings: Settings | None = None,
    partial: bool = False,
    on_progress: OnProgress | None = None,
) -> Comparison:
    """Run the heuristic and then an exact engine, each within `time_limit` or its own default.

    Someone else's `solver`, or a `plan` of theirs, may take the heuristic's place. With `partial`,
    plans may leave customers out, and have a gap only if they serve as many.
    """
    from ..model.size_limits import check_size

    if partial:
        problem = problem.with_overrides(partial=True)
    check_choice(engine, Engine)
    check_size(problem, engine)
    other = None if method == "gls-qpso" else method
    own = {"method": other, "iterations": iterations, "settings": settings}
    if outside := chosen_solver(solver, solver_format, plan, own):
        check_limits(time_limit=time_limit, seed=seed, workers=workers)
        check_program(outside)
        check_format([problem], solver_format)
    if outside is not None or plan is not None:
        return compare_outside(
            problem,
            outside or Given(Answer(plan_of(plan, problem))),
            engine=engine,
            time_limit=time_limit,
            seed=seed,
            workers=workers,
            on_progress=on_progress,
        )
    found = solve(
        problem,
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        settings=settings,
        on_progress=on_progress,
    )
    if found.status == "infeasible":
        return comparison_of(problem, found, found)
    # The published method is a baseline: the engine gets a better start from a run of its own.
    is_good_start = found.status == "feasible" and method == "gls-qpso"
    proven = prove(
        problem,
        engine=engine,
        time_limit=EXACT_SECONDS if time_limit is None else time_limit,
        workers=workers,
        start=found if is_good_start else None,
        seed=seed,
        on_progress=on_progress,
    )
    return comparison_of(problem, found, proven)


def compare_outside(
    problem: Problem,
    solver: Command | Function | Given,
    *,
    engine: Engine,
    time_limit: float | None,
    seed: int,
    workers: int | None,
    on_progress: OnProgress | None,
) -> Comparison:
    """The engine starts from a run of our own, since the solver's plan may be a poor start."""
    is_open = time_limit is None and isinstance(solver, Command)
    answer = solver.answer(problem, seed, DEFAULT_TIME_LIMIT if is_open else time_limit)
    limit = EXACT_SECONDS if time_limit is None else time_limit
    found = judge(problem, answer, workers=workers, on_progress=on_progress)
    proven = prove(
        problem,
        engine=engine,
        time_limit=limit,
        workers=workers,
        seed=seed,
        on_progress=on_progress,
    )
    is_right = found.kind == "no_plan" and proven.status == "infeasible"
    row = comparison_of(problem, found.plan, proven)
    is_verified = row.verified and found.plan.distance is not None
    return replace(row, verified=is_verified, failure=None if is_right else found.kind)


def comparison_of(problem: Problem, found: Plan, proven: Plan) -> Comparison:
    """Set a heuristic's result beside an engine's, auditing both."""
    plans = [plan for plan in (found, proven) if plan.distance is not None]
    is_valid = bool(plans) and all(audit(problem, plan).verdict == "feasible" for plan in plans)
    missing = _missing(problem, found), _missing(problem, proven)
    sides = found.drawn_on(problem), proven.drawn_on(problem)
    return Comparison(problem.name, *sides, is_valid, missing=missing)


def _missing(problem: Problem, plan: Plan) -> int:
    return 0 if plan.distance is None else num_missing(problem, plan.routes)
