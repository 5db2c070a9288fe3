"""Reading instances and plans, in the format that their content shows."""

import datetime
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from .entities import Convention, Rounding, Unloading
from .errors import input_error, warn
from .formats import bare_routes, native
from .formats.benchmarks import (
    cordeau,
    pollaris,
    solomon,
    standard,
    vrplib_instance,
    vrplib_solution,
)
from .formats.decoding import check_encoding, decode, is_utf8, read_bytes
from .formats.document import Document
from .formats.sheets import grids, instance_sheets, plan_sheets
from .formats.sheets.choices import Choices
from .formats.sheets.size_guard import SizeGuard
from .formats.sheets.storage.grid import Grid, Watch
from .options import changed
from .plan import Plan
from .plausibility import doubts
from .problem import Problem
from .values import FilePath

_BENCHMARK_FORMATS = (standard, pollaris, vrplib_instance, solomon, cordeau)
_LIST_OF_LISTS = re.compile(r"\s*\[\s*[\[\]]")


def read_instance(
    path: FilePath,
    *,
    unloading: Unloading | None = None,
    rotation: bool | None = None,
    rounding: Rounding | None = None,
    unlimited_fleet: bool = False,
    columns: Mapping[str, str] | Iterable[str] | None = None,
    ignore_columns: Iterable[str] | None = None,
    ignore_sheets: Iterable[str] | None = None,
    encoding: str | None = None,
    date: datetime.date | str | None = None,
    split: bool = False,
    convention: Convention | None = None,
    partial: bool = False,
) -> Problem:
    """Read an instance in any format, optionally under other rules or without its vehicle counts.

    `columns` gives headers their fields, as a mapping or as texts `HEADER=FIELD`. `date` is the
    day to plan where orders have dates. With `split`, an order that fits no one vehicle becomes
    several. An instance that has no name gets that of its file. `InputError` lists every fault.
    """
    choices = Choices.of(columns, ignore_columns, ignore_sheets, date)
    problem, _ = read_document(path, choices, encoding)
    return changed(
        problem,
        unloading=unloading,
        rotation=rotation,
        rounding=rounding,
        unlimited_fleet=unlimited_fleet,
        split=split,
        convention=convention,
        partial=partial,
    )


def read_document(
    path: FilePath, choices: Choices, encoding: str | None
) -> tuple[Problem, Document]:
    """The instance as its file has it, and what the reader made of that file."""
    source, check = str(path), True
    content = _content(Path(path), encoding, SizeGuard(path, choices))
    if not isinstance(content, str):
        document = instance_sheets.parse(content, source, choices)
    elif native.is_json(content):
        document = native.parse_instance(content, source)
    else:  # Published instances have no units to get wrong.
        document, check = _benchmark(content, source), False
    if isinstance(content, str) and (choices.columns or choices.date):
        warn(source, "has no tables, so the options for columns and dates change nothing.")
    document.fields.setdefault("name", Path(path).resolve().stem.encode(errors="replace").decode())
    problem = document.validated(Problem)
    for doubt in doubts(problem) if check else ():
        warn(source, doubt)
    return problem, document


def read_plan(
    path: FilePath, problem: Problem | None = None, *, encoding: str | None = None
) -> Plan:
    """Read a plan in any format. Solution files, bare routes and tables need their `problem`.

    `encoding` is that of a text file that is not UTF-8, as the plans written here are.
    """
    if encoding and Path(path).is_file() and is_utf8(read_bytes(Path(path))):
        encoding = None
    source, content = str(path), _content(Path(path), encoding)
    if isinstance(content, str):
        return _plan_document(content, source, problem).validated(Plan)
    return plan_sheets.parse(content, source, problem).validated(Plan)


def _plan_document(text: str, source: str, problem: Problem | None) -> Document:
    if _LIST_OF_LISTS.match(text):
        return bare_routes.parse_json(text, source, required_problem(problem, source))
    share = bare_routes.share_known(text, problem) if problem else 0
    if problem and share == 1:
        return bare_routes.parse_lines(text, source, problem)
    if native.is_json(text):
        return native.parse_plan(text, source)
    if vrplib_solution.recognises(text):
        return vrplib_solution.parse(text, source, required_problem(problem, source))
    if cordeau.recognises_solution(text) and not (share and bare_routes.is_numbers(text)):
        return cordeau.parse_solution(text, source, required_problem(problem, source))
    is_instance = any(known.recognises(text) for known in _BENCHMARK_FORMATS)
    if is_instance and not (bare_routes.is_numbers(text) and _is_short(text, problem)):
        raise input_error(source, "is an instance; expected a plan")
    if share >= 0.5 or bare_routes.is_numbers(text):
        return bare_routes.parse_lines(text, source, required_problem(problem, source))
    return plan_sheets.parse([grids.csv_grid(text, Path(source), "")], source, problem)


def _is_short(text: str, problem: Problem | None) -> bool:
    """Routes name each customer once and at most two depots for it; an instance says more."""
    return problem is not None and len(text.split()) <= 3 * len(problem.customers)


def _content(path: Path, encoding: str | None, watch: Watch | None = None) -> str | list[Grid]:
    check_encoding(encoding)
    if path.is_dir():
        return grids.folder_grids(path, encoding, watch)
    content = read_bytes(path)
    if grids.is_workbook(content):
        return grids.workbook_grids(content, path, watch)
    if not (text := decode(content, path, encoding)).strip():
        raise input_error(path, "is empty")
    return text


def _benchmark(text: str, source: str) -> Document:
    for known in _BENCHMARK_FORMATS:
        if known.recognises(text):
            document: Document = known.parse(text, source)
            return document
    raise input_error(
        source,
        "is not an instance in a known format: JSON, .xlsx, .ods, .xls, 2L-CVRP, Cordeau, Solomon, "
        "Pollaris or VRPLIB. For CSV tables, name the folder that holds them",
    )


def required_problem(problem: Problem | None, path: FilePath) -> Problem:
    """The problem, for a plan format that cannot be read or written without it."""
    if problem is None:
        raise input_error(path, "this format means nothing without its instance; pass `problem`")
    return problem
