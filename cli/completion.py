"""Loading a given plan, as `verify` and `report` both do."""

from .. import workflows
from ..instances import Plan, Problem
from .progress import progress_display


def completed(
    problem: Problem, plan: Plan, time_limit: float, workers: int | None, reload: bool
) -> workflows.Completion:
    """The plan with its missing loads, found while progress is shown."""
    with progress_display() as display:
        return workflows.complete(
            problem,
            plan,
            time_limit=time_limit,
            workers=workers,
            reload=reload,
            on_progress=display,
        )
