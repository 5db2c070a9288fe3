"""The command `bench`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Option

from .. import workflows
from ..heuristic.settings import Method
from ..instances import Progress
from ..instances.solver_types import Engine
from ..report.campaign import campaign_text, result_text
from ..report.result_table import number
from ..workflows.validation.judging import OUTPUT_HEADING
from . import options as o
from .outside import Outside
from .progress import progress_display
from .status import Exit, exit_for
from .terminal import show, show_json, tell


def bench(
    instances: o.InstancePaths,
    overrides: o.Overrides,
    tuning: o.Tuning,
    outside: Outside,
    best_known: Annotated[
        Path | None,
        Option(
            metavar="CSV",
            help="A table with the columns instance and cost, or a campaign's folder.",
        ),
    ] = None,
    seeds: Annotated[int, o.limit_option("N", "Runs per instance, with seeds 0, 1, ...")] = 1,
    time_limit: o.EachTimeLimit = None,
    iterations: o.Iterations = None,
    workers: o.Workers = None,
    method: Annotated[Method | None, Option(help="The heuristic. [default: gls-qpso]")] = None,
    engine: Annotated[Engine | None, Option(help="Run this exact engine instead.")] = None,
    name: Annotated[
        str | None,
        Option(
            "--name", metavar="NAME", help="The campaign's name in a study. [default: its folder's]"
        ),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Save every run here, and resume from here.")
    ] = None,
    records: Annotated[
        Path | None,
        Option(metavar="DIR", help="For new records. [default: OUT/records or stowroute-records]"),
    ] = None,
    retry_failed: Annotated[
        bool, Option("--retry-failed", help="Repeat the saved runs that ended in an error.")
    ] = False,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    ] = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Run instances times seeds, audit every plan, and compare with best-known costs."""
    if best_known and (overrides.rounding or overrides.unlimited_fleet):
        tell(f"Warning: gaps and records hold only if {best_known} has this rounding and fleet.")
    if best_known and (overrides.convention or overrides.split):
        option = f"--convention {overrides.convention}" if overrides.convention else "--split"
        tell(f"Warning: gaps and records hold only if {best_known} was made with {option}.")
    finished: list[workflows.Run] = []

    def note(run: workflows.Run, total: int) -> None:
        finished.append(run)
        display.title = f"{len(finished)}/{total} done"
        display(Progress("running"))
        tell(f"[{len(finished)}/{total}] {_run_line(run)}")

    try:
        with progress_display() as display:
            runs: Sequence[workflows.Run] = workflows.bench(
                instances,
                best_known=best_known,
                seeds=seeds,
                method=method,
                engine=engine,
                solver=outside.solver,
                solver_format=outside.solver_format,
                plans=outside.plans,
                name=name,
                time_limit=time_limit,
                iterations=iterations,
                workers=workers,
                settings=tuning.settings(method or "gls-qpso"),
                out=out,
                records=records or (None if out else "stowroute-records"),
                scheduler=scheduler,
                retry_failed=retry_failed,
                reader=overrides.read,
                on_run=note,
                on_progress=display,
            )
        status = exit_for(run.status for run in runs)
    except KeyboardInterrupt:
        tell("Interrupted." + (" Repeat the command to go on." if out else ""))
        runs, status = finished, Exit.INTERRUPTED
    if as_json:
        show_json([run.document() for run in runs])
    elif runs:
        show(campaign_text(runs))
    return status


def _run_line(run: workflows.Run) -> str:
    reason = (run.reason or "").partition(OUTPUT_HEADING)[0]
    parts = [run.status, result_text(run) if run.verified else reason]
    if run.gap is not None:
        parts.append(f"gap {number(run.gap)}%")
    parts += ["a new record"] * run.is_record
    return f"{run.instance}, seed {run.seed}: {', '.join(parts)}"
