"""The command `compare`."""

from typing import Any

from .. import workflows
from ..instances import read_plan
from ..report.comparison import comparison_text
from ..workflows.campaign.collection import read_collection
from ..workflows.comparing import compare_outside
from ..workflows.validation.exchange import check_format
from ..workflows.validation.given_plans import check_plans, given_plan
from ..workflows.validation.solvers import check_program, chosen_solver
from . import options as o
from .outside import Outside
from .progress import progress_display
from .status import Exit, exit_for
from .terminal import show, show_json, tell


def compare(
    instances: o.InstancePaths,
    overrides: o.Overrides,
    tuning: o.Tuning,
    outside: Outside,
    engine: o.EngineName = "routes",
    method: o.MethodName = "gls-qpso",
    time_limit: o.EachTimeLimit = None,
    iterations: o.Iterations = None,
    seed: o.Seed = 0,
    workers: o.Workers = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Show how far a heuristic, ours or yours, is from the optimum, or from a lower bound."""
    from ..model.size_limits import check_size

    settings = tuning.settings(method)
    own = {"method": None if method == "gls-qpso" else method, "iterations": iterations}
    solver = chosen_solver(
        outside.solver, outside.solver_format, outside.plans, own | {"settings": settings}
    )
    members = read_collection(instances, overrides.read)
    problems = [member.problem for member in members]
    check_format(problems, outside.solver_format)
    if solver is not None:
        check_program(solver)
    elif outside.plans is not None:
        check_plans(outside.plans, len(members))
        if not outside.plans.is_dir():  # A single plan that cannot be read is bad input.
            read_plan(outside.plans, problems[0])
    for problem in problems:
        check_size(problem, engine)
    rows = []
    try:
        with progress_display() as display:
            shared: dict[str, Any] = {"engine": engine, "time_limit": time_limit, "seed": seed}
            shared |= {"workers": workers, "on_progress": display}
            for problem, member in zip(problems, members, strict=True):
                display.title = problem.name
                given = outside.plans and given_plan(outside.plans, problem, member.stem, 0)
                if theirs := given or solver:
                    row = compare_outside(problem, theirs, **shared)
                else:
                    row = workflows.compare(
                        problem, method=method, iterations=iterations, settings=settings, **shared
                    )
                rows.append(row)
        statuses = [row.exact.status for row in rows]
        if solver or outside.plans:
            statuses += [
                "infeasible" if row.failure == "violation" else row.heuristic.status for row in rows
            ]
        status = exit_for(statuses)
    except KeyboardInterrupt:
        tell(f"Interrupted after {len(rows)} of {len(problems)} instances.")
        status = Exit.INTERRUPTED
    if as_json:
        show_json([row.document() for row in rows])
    elif rows:
        show(comparison_text(rows))
    return status
