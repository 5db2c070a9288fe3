"""Writing instances and plans, in the format that the suffix names."""

from collections.abc import Iterable
from pathlib import Path

from .errors import input_error
from .formats import native
from .formats.benchmarks import vrplib_solution
from .formats.sheets import grids, instance_sheets, plan_sheets
from .output import check_output, write_whole
from .plan import Plan
from .problem import Problem
from .reading import required_problem
from .values import FilePath

_INSTANCE_SUFFIXES = (".json", ".xlsx")


_PLAN_SUFFIXES = (".json", ".xlsx", ".sol")


def write_instance(problem: Problem, path: FilePath) -> Path:
    """Write an instance as .json or .xlsx, and return the path written."""
    if _suffix(path, _INSTANCE_SUFFIXES) == ".xlsx":
        return write_whole(path, grids.workbook_bytes(instance_sheets.sheets_of(problem), path))
    return write_whole(path, native.instance_json(problem))


def write_plan(plan: Plan, path: FilePath, problem: Problem | None = None) -> Path:
    """Write a plan as .json or, given its `problem`, as .xlsx or (without the loads) .sol.

    Returns the path written: one beside `path` if that file cannot be replaced.
    """
    suffix = _suffix(path, _PLAN_SUFFIXES)
    if suffix == ".xlsx":
        return write_whole(
            path,
            grids.workbook_bytes(
                plan_sheets.sheets_of(plan, required_problem(problem, path)), path
            ),
        )
    if suffix == ".sol":
        return write_whole(
            path, vrplib_solution.solution_text(plan, required_problem(problem, path))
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
