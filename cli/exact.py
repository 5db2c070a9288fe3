"""The command `exact`."""

from pathlib import Path
from time import monotonic
from typing import Annotated

from typer import Option

from .. import workflows
from ..instances.errors import input_error
from ..instances.output import check_output
from ..workflows.clock import EXACT_SECONDS, time_left
from . import options as o
from .plan_output import Delivery, deliver_plan, delivery_seconds, read_inputs
from .status import Exit
from .terminal import show_json, tell


def exact(
    instance: o.InstancePath,
    delivery: Delivery,
    overrides: o.Overrides,
    engine: o.EngineName = "routes",
    start: o.Start = None,
    reload: o.Reload = False,
    time_limit: Annotated[float, o.limit_option("S", "Seconds in all.")] = EXACT_SECONDS,
    workers: o.Workers = None,
    export: Annotated[
        Path | None, Option(metavar="FILE", help="First write the paper's MILP: .lp or .mps.")
    ] = None,
    export_only: Annotated[bool, Option("--export-only", help="Stop after --export.")] = False,
) -> Exit:
    """Prove the optimum, or give the best plan with a lower bound."""
    began = monotonic()
    if export_only and (export is None or delivery.output is not None):
        raise input_error("--export-only", "needs --export FILE and makes no plan for -o")
    problem, first = read_inputs(
        instance, start, overrides, delivery, reload, (time_limit, workers)
    )
    limit = time_left(time_limit, monotonic() - began + delivery_seconds(problem))
    if export is not None:
        from .. import model

        check_output(export, filter(None, (instance, start)))
        export = model.export(problem, export)
        tell(f"Wrote {export}")
    if export_only:
        if delivery.as_json:
            show_json({"export": str(export)})
        return Exit.DONE
    settings = {"engine": engine, "time_limit": limit, "workers": workers, "start": first}
    return deliver_plan(problem, delivery, workflows.prove, **settings)
