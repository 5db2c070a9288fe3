"""Writing instances and plans, in the format that the suffix names."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args

from .errors import InputError, input_error
from .formats import native
from .formats.benchmarks import standard_writer, vrplib_solution, vrplib_writer
from .formats.sheets import grids, instance_sheets, plan_sheets
from .output import check_output, write_whole
from .plan import Plan
from .problem import Problem
from .reading import required_problem
from .values import FilePath

TextFormat = Literal["json", "2l-cvrp", "vrplib"]
WRITERS = {"2l-cvrp": standard_writer, "vrplib": vrplib_writer}

_INSTANCE_SUFFIXES = (".json", ".xlsx", ".vrp")
_PLAN_SUFFIXES = (".json", ".xlsx", ".sol")


def write_instance(problem: Problem, path: FilePath, *, format: TextFormat | None = None) -> Path:
    """Write an instance as .json, .xlsx or .vrp, or in `format`, and return the path written.

    `InputError` names all that a published format cannot hold.
    """
    if format not in (None, *get_args(TextFormat)):
        raise input_error("format", f"found {format!r}; expected {', '.join(get_args(TextFormat))}")
    suffix = _suffix(path, _INSTANCE_SUFFIXES)
    if format is not None and suffix == ".xlsx":
        raise input_error(path, f"names a workbook, but the format is {format}; change one")
    if writer := WRITERS.get(format or ("vrplib" if suffix == ".vrp" else "json")):
        if faults := [*writer.refusals(problem), *writer.unstated(problem)]:
            raise InputError(str(path), faults)
        return write_whole(path, writer.text(problem))
    if suffix == ".xlsx":
        book = grids.workbook_of(instance_sheets.sheets_of(problem), path)
        return write_whole(path, grids.workbook_bytes(book))
    return write_whole(path, native.instance_json(problem))


def write_plan(plan: Plan, path: FilePath, problem: Problem | None = None) -> Path:
    """Write a plan as .json or, given its `problem`, as .xlsx or (without the loads) .sol.

    Returns the path written: one beside `path` if that file cannot be replaced.
    """
    suffix = _suffix(path, _PLAN_SUFFIXES)
    if suffix == ".xlsx":
        problem = required_problem(problem, path)
        book = grids.workbook_of(plan_sheets.sheets_of(plan, problem), path)
        # The sheets to print show what the audit computes, and that comes later in the imports.
        printing = import_module("..report.workbook", __package__)
        return write_whole(path, printing.with_printed_sheets(book, problem, plan))
    if suffix == ".sol":
        return write_whole(
            path, vrplib_solution.solution_text(plan, required_problem(problem, path), path)
        )
    return write_whole(path, native.plan_json(plan))


def check_instance_output(path: FilePath, inputs: Iterable[FilePath]) -> None:
    """Refuse, before the work, a path to which no instance could be written."""
    check_output(path, inputs)
    _suffix(path, _INSTANCE_SUFFIXES)


def check_plan_output(path: FilePath, problem: Problem, inputs: Iterable[FilePath]) -> None:
    """Refuse, before the work, a path to which no plan of `problem` could be written."""
    check_output(path, inputs)
    if _suffix(path, _PLAN_SUFFIXES) == ".xlsx":
        names = [problem.name, *(vehicle.id for vehicle in problem.vehicles)]
        names += [name for c in problem.customers for name in (c.id, *(i.id for i in c.items))]
        for name in names:
            grids.check_storable(name, path)


def _suffix(path: FilePath, known: tuple[str, ...]) -> str:
    """Any name gets JSON, except one that promises a format that is not written here."""
    suffix = Path(path).suffix.lower()
    others = (".sol", ".res", ".vrp", ".csv", ".tsv", ".xls", ".xlsm", ".ods", ".html", ".pdf")
    if suffix in others and suffix not in known:
        raise input_error(path, f"cannot be written as {suffix}; use {' or '.join(known)}")
    return suffix
