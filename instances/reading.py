"""Reading instances and plans, in the format that their content shows."""

from pathlib import Path

from .entities import Rounding, Unloading
from .errors import input_error
from .formats import native
from .formats.benchmarks import cordeau, solomon, standard, vrplib_instance, vrplib_solution
from .formats.decoding import decode, read_bytes
from .formats.document import Document
from .formats.sheets import grids, instance_sheets, plan_sheets
from .plan import Plan
from .problem import Problem
from .values import FilePath

_BENCHMARK_FORMATS = (standard, vrplib_instance, solomon, cordeau)


def read_instance(
    path: FilePath,
    *,
    unloading: Unloading | None = None,
    rotation: bool | None = None,
    rounding: Rounding | None = None,
    unlimited_fleet: bool = False,
) -> Problem:
    """Read an instance in any format, optionally under other rules or without its vehicle counts.

    An instance that has no name gets that of its file. `InputError` lists every fault in it.
    """
    document = _instance_document(Path(path))
    document.fields.setdefault("name", Path(path).resolve().stem.encode(errors="replace").decode())
    problem = document.validated(Problem)
    if unlimited_fleet:
        vehicles = tuple(v.model_copy(update={"count": None}) for v in problem.vehicles)
        problem = problem.model_copy(update={"vehicles": vehicles})
    return problem.with_overrides(unloading=unloading, rotation=rotation, rounding=rounding)


def read_plan(path: FilePath, problem: Problem | None = None) -> Plan:
    """Read a plan in any format. Solution files and tables of stops need their `problem`."""
    source, content = str(path), _content(Path(path))
    if not isinstance(content, str):
        document = plan_sheets.parse(content, source, problem)
    elif native.is_json(content):
        document = native.parse_plan(content, source)
    elif vrplib_solution.recognises(content):
        document = vrplib_solution.parse(content, source, required_problem(problem, path))
    elif cordeau.recognises_solution(content):
        document = cordeau.parse_solution(content, source, required_problem(problem, path))
    elif any(known.recognises(content) for known in _BENCHMARK_FORMATS):
        raise input_error(path, "is an instance; expected a plan")
    else:
        document = plan_sheets.parse([grids.csv_grid(content, Path(path), "")], source, problem)
    return document.validated(Plan)


def _content(path: Path) -> str | list[grids.Grid]:
    if path.is_dir():
        return grids.folder_grids(path)
    content = read_bytes(path)
    if grids.is_workbook(content, path):
        return grids.workbook_grids(content, path)
    if not (text := decode(content, path)).strip():
        raise input_error(path, "is empty")
    return text


def _instance_document(path: Path) -> Document:
    content = _content(path)
    if not isinstance(content, str):
        return instance_sheets.parse(content, str(path))
    if native.is_json(content):
        return native.parse_instance(content, str(path))
    for known in _BENCHMARK_FORMATS:
        if known.recognises(content):
            document: Document = known.parse(content, str(path))
            return document
    raise input_error(
        path,
        "is not an instance in a known format: JSON, .xlsx, 2L-CVRP, Cordeau, Solomon or VRPLIB. "
        "For CSV tables, name the folder that holds them",
    )


def required_problem(problem: Problem | None, path: FilePath) -> Problem:
    """The problem, for a plan format that cannot be read or written without it."""
    if problem is None:
        raise input_error(path, "this format means nothing without its instance; pass `problem`")
    return problem
