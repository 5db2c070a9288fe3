"""How far the heuristic is from the optimum."""

from ..heuristic.settings import Method, Settings
from ..instances import Plan, Problem
from ..instances.solver_types import Engine, OnProgress
from ..report.comparison import Comparison
from ..verify import audit
from .clock import EXACT_SECONDS
from .preliminaries import check_choice
from .proving import prove
from .solving import solve


def compare(
    problem: Problem,
    *,
    engine: Engine = "routes",
    method: Method = "gls-qpso",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
) -> Comparison:
    """Run the heuristic and then an exact engine, each within `time_limit` or its own default."""
    from ..model.size_limits import check_size

    check_choice(engine, Engine)
    check_size(problem, engine)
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


def comparison_of(problem: Problem, found: Plan, proven: Plan) -> Comparison:
    """Set a heuristic's result beside an engine's, auditing both."""
    plans = [plan for plan in (found, proven) if plan.distance is not None]
    is_valid = bool(plans) and all(audit(problem, plan).verdict == "feasible" for plan in plans)
    return Comparison(problem.name, found, proven, is_valid)
