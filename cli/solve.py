"""The command `solve`."""

from time import monotonic
from typing import Annotated

from .. import workflows
from ..heuristic.settings import heuristic_limit
from ..report.inspection import opening_lines
from ..workflows.clock import time_left
from . import options as o
from .plan_output import Delivery, deliver_plan, delivery_seconds, read_inputs
from .status import Exit
from .terminal import tell


def solve(
    instance: o.InstancePath,
    delivery: Delivery,
    overrides: o.Overrides,
    tuning: o.Tuning,
    method: o.MethodName = "gls-qpso",
    start: o.Start = None,
    reload: o.Reload = False,
    time_limit: Annotated[
        float | None, o.limit_option("S", "Seconds in all. [default: 10, without --iterations]")
    ] = None,
    iterations: o.Iterations = None,
    seed: o.Seed = 0,
    workers: o.Workers = None,
) -> Exit:
    """Find a cheap, loadable plan with the heuristic."""
    began, limit = monotonic(), heuristic_limit(time_limit, iterations)
    settings = tuning.settings(method)
    problem, first = read_inputs(instance, start, overrides, delivery, reload, (limit, workers))
    tell(opening_lines(problem))
    spent = monotonic() - began + delivery_seconds(problem)
    return deliver_plan(
        problem,
        delivery,
        workflows.solve,
        method=method,
        time_limit=None if limit is None else time_left(limit, spent),
        iterations=iterations,
        seed=seed,
        workers=workers,
        start=first,
        settings=settings,
    )
