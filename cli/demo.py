"""The command `demo`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from .. import workflows
from ..report.comparison import comparison_text
from ..report.tables import plan_text
from ..verify import audit
from . import options as o
from .progress import progress_display
from .status import Exit, exit_for
from .terminal import show, show_json, tell


def demo(
    out: Annotated[
        Path, Option(metavar="DIR", help="Where the examples, the plan and the report go.")
    ] = Path("stowroute-demo"),
    workers: o.Workers = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Solve, prove, audit and draw a bundled instance, and copy out the examples."""
    with progress_display() as display:
        done = workflows.demo(out=out, workers=workers, on_progress=display)
    for path in done.kept:
        tell(f"Kept {path}, which differs from the bundled example.")
    plan = done.comparison.exact
    if as_json:
        files = {"plan": str(done.plan_path), "report": str(done.report_path)}
        show_json(done.comparison.document() | files)
    else:
        show(plan_text(done.problem, plan, audit(done.problem, plan)))
        show("\n" + comparison_text([done.comparison]))
        show(f"\nExamples: {out}\nPlan:     {done.plan_path}\nReport:   {done.report_path}")
    return exit_for([plan.status])
