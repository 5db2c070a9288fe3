"""The command `compare`."""

from .. import workflows
from ..report.comparison import comparison_text
from ..workflows.campaign.collection import read_collection
from . import options as o
from .progress import progress_display
from .status import Exit, exit_for
from .terminal import show, show_json, tell


def compare(
    instances: o.InstancePaths,
    overrides: o.Overrides,
    tuning: o.Tuning,
    engine: o.EngineName = "routes",
    method: o.MethodName = "gls-qpso",
    time_limit: o.EachTimeLimit = None,
    iterations: o.Iterations = None,
    seed: o.Seed = 0,
    workers: o.Workers = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Show how far the heuristic is from the optimum, or from a lower bound."""
    from ..model.size_limits import check_size

    settings = tuning.settings(method)
    problems = [member.problem for member in read_collection(instances, overrides.read)]
    for problem in problems:
        check_size(problem, engine)
    rows = []
    try:
        with progress_display() as display:
            for problem in problems:
                display.title = problem.name
                row = workflows.compare(
                    problem,
                    engine=engine,
                    method=method,
                    time_limit=time_limit,
                    iterations=iterations,
                    seed=seed,
                    workers=workers,
                    settings=settings,
                    on_progress=display,
                )
                rows.append(row)
        status = exit_for(row.exact.status for row in rows)
    except KeyboardInterrupt:
        tell(f"Interrupted after {len(rows)} of {len(problems)} instances.")
        status = Exit.INTERRUPTED
    if as_json:
        show_json([row.document() for row in rows])
    elif rows:
        show(comparison_text(rows))
    return status
