"""The command `report`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ..instances import read_plan
from ..instances.output import check_output
from ..report.tables import audit_document
from ..workflows.clock import EXACT_SECONDS
from ..workflows.folders import check_folder
from . import options as o
from .completion import completed
from .status import Exit
from .terminal import show, show_json


def report(
    instance: o.InstancePath,
    plan: o.PlanPath,
    output: Annotated[Path, o.output_option("The HTML file to write.")],
    overrides: o.Overrides,
    figures: Annotated[
        Path | None, Option(metavar="DIR", help="Also write the drawings as SVG files.")
    ] = None,
    reload: o.Reload = False,
    time_limit: o.LoadingTimeLimit = EXACT_SECONDS,
    workers: o.Workers = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Draw a plan, valid or not, as one self-contained HTML page."""
    from ..report import write_report

    problem = overrides.read(instance)
    given = read_plan(plan, problem, encoding=overrides.encoding)
    check_output(output, [instance, plan])
    if figures is not None:
        check_folder(figures)
    done = completed(problem, given, time_limit, workers, reload)
    # The page shows the plan's own claims as such.
    shown = done.plan if reload else given.model_copy(update={"routes": done.plan.routes})
    output = write_report(problem, shown, output, audit=done.audit, figures=figures)
    if as_json:
        written = {"report": str(output), "figures": figures and str(figures)}
        show_json({**written, **audit_document(done.audit)})
    else:
        drawings = f" and the drawings in {figures}" if figures else ""
        show(f"Wrote {output}{drawings}. The plan is {done.audit.verdict}.")
    return Exit.DONE
