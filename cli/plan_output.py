"""Reading the inputs and delivering the plan, as `solve` and `exact` both do."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..instances import InputError, Interrupted, Plan, Problem, read_plan, write_plan
from ..instances.errors import Fault
from ..instances.formats.native import plan_json
from ..instances.writing import check_plan_output
from ..report.tables import plan_text
from ..verify import audit
from ..verify.gate import check_start
from ..workflows.clock import Clock
from ..workflows.completion import reloaded_start
from ..workflows.reloading import reload_advice
from . import options as o
from .progress import progress_display
from .status import Exit, exit_for
from .terminal import show, show_json_text, tell

_SECONDS_PER_CUSTOMER, _SECONDS_PER_PIECE = 6e-5, 2e-5


@dataclass(frozen=True)
class Delivery:
    """Where a plan goes."""

    output: o.PlanOutput = None
    schedule: o.Schedule = False
    as_json: o.AsJson = False


def read_inputs(
    instance: Path,
    start: Path | None,
    overrides: o.Overrides,
    delivery: Delivery,
    reload: bool,
    limits: tuple[float | None, int | None],
) -> tuple[Problem, Plan | None]:
    """The problem and the starting plan, once the output path has been checked.

    `limits` are the command's seconds and workers, which hold for `reload` too.
    """
    problem = overrides.read(instance)
    if overrides.split and any(customer.id.endswith("/2") for customer in problem.customers):
        tell("Orders were split. Proofs and bounds hold for this division of them.")
    if delivery.output is not None:
        check_plan_output(delivery.output, problem, [p for p in (instance, start) if p])
    plan = None if start is None else read_plan(start, problem, encoding=overrides.encoding)
    try:
        if reload:
            with progress_display() as display:
                done = reloaded_start(problem, plan, *limits, Clock(display))
            tell("\n".join(done.audit.notes))
            return problem, done.plan
        if plan is not None:
            check_start(problem, plan)
    except InputError as error:
        if plan is None:
            raise
        advice = [] if reload else [Fault("", text) for text in reload_advice(audit(problem, plan))]
        raise InputError(f"--start {start}", [*error.faults, *advice]) from error
    return problem, plan


def delivery_seconds(problem: Problem) -> float:
    """About how long it takes to write a plan, to audit it and to print it."""
    pieces = sum(item.quantity for customer in problem.customers for item in customer.items)
    return _SECONDS_PER_CUSTOMER * len(problem.customers) + _SECONDS_PER_PIECE * pieces


def deliver_plan(
    problem: Problem, delivery: Delivery, solver: Callable[..., Plan], **settings: object
) -> Exit:
    """Run `solver`, then write and print its plan, also after Ctrl-C."""
    try:
        with progress_display() as display:
            plan = solver(problem, on_progress=display, **settings)
        status = exit_for([plan.status])
    except Interrupted as stop:
        plan, status = stop.plan, Exit.INTERRUPTED
    if delivery.output is not None:
        with _ignoring_ctrl_c():
            status = _write(problem, plan, delivery.output, status)
    if delivery.as_json:
        show_json_text(plan_json(plan))
    else:
        show(plan_text(problem, plan, audit(problem, plan), schedule=delivery.schedule))
    return status


def _write(problem: Problem, plan: Plan, path: Path, status: Exit) -> Exit:
    """A write that fails must not cost the result too, which is still to be printed."""
    if plan.distance is None and (status == Exit.INTERRUPTED and path.exists()):
        tell(f"There is no plan yet, so {path} is unchanged.")
    elif plan.distance is None and path.suffix.lower() != ".json":
        tell(f"There is no plan, so {path} was not written.")
    else:
        try:
            written = write_plan(plan, path, problem)
        except InputError as error:
            tell(f"Error: {error}")
            return Exit.BAD_INPUT
        tell(f"Wrote {written}")
    return status


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield  # Ctrl-C never reaches this thread, and only the main one may set a handler.
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
