"""A failure on disk: the instance, both plans, their drawings, and the line that repeats it."""

import shlex

from ...instances import write_instance, write_plan
from ...instances.output import write_whole
from ...instances.writing import TextFormat
from ...report import write_report
from ...report.validation import Failure
from ..folders import make_folder
from .exchange import FILE_NAMES, instance_text
from .solvers import Command, Function

_NOT_ALWAYS_THERE = (
    "solver.plan.json",
    "solver.html",
    "output.txt",
    "instance.txt",
    "instance.vrp",
)


def save(failure: Failure, format: TextFormat) -> None:
    """Write the failure into the folder of its `instance`, in place of an earlier one."""
    assert failure.instance is not None
    folder, problem = make_folder(failure.instance.parent), failure.problem
    for name in _NOT_ALWAYS_THERE:
        (folder / name).unlink(missing_ok=True)
    write_instance(problem, failure.instance)
    if format != "json":
        write_whole(folder / FILE_NAMES[format][0], instance_text(problem, format))
    write_plan(failure.optimum, folder / "optimal.plan.json")
    write_report(problem, failure.optimum, folder / "optimal.html")
    if failure.plan is not None:
        write_plan(failure.plan, folder / "solver.plan.json")
        write_report(problem, failure.plan, folder / "solver.html", audit=failure.audit)
    if failure.output:
        write_whole(folder / "output.txt", failure.output + "\n")
    write_whole(folder / "repeat.txt", f"{failure.repeat}\n")


def repeating_line(
    failure: Failure,
    solver: Command | Function,
    seed: int,
    time_limit: float | None,
    max_gap: float | None,
) -> str:
    """A command line for a command, and a call for a function."""
    options = {"seed": seed, "time_limit": time_limit, "max_gap": max_gap}
    given = {name: value for name, value in options.items() if value is not None}
    is_command = isinstance(solver, Command)
    if is_command and failure.instance is not None:
        words = ["stowroute", "validate", "--solver", solver.label]
        words += ["--solver-format", solver.format] * (solver.format != "json")
        words += [w for k, v in given.items() for w in (f"--{k.replace('_', '-')}", str(v))]
        return shlex.join([*words, "--replay", str(failure.instance)])
    source = repr(str(failure.instance)) if failure.instance else "failure.problem"
    arguments = [f"replay={source}", *(f"{name}={value}" for name, value in given.items())]
    arguments += [f"solver_format={solver.format!r}"] * (solver.format != "json")
    return f"validate(solver, {', '.join(arguments)})"
