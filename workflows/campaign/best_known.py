"""The table of best-known costs: a CSV file with a row for each instance and variant."""

import warnings
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import get_args

from ...instances import InputWarning
from ...instances.entities import Rounding, Unloading
from ...instances.errors import Fault, InputError, input_error
from ...instances.formats.decoding import decode, read_bytes
from ...instances.formats.sheets.cells import as_name, as_number
from ...instances.formats.sheets.grids import csv_grid
from ...instances.values import TOLERANCE, FilePath
from .collection import Member

_VARIANTS = {
    "unloading": get_args(Unloading),
    "rotation": ("true", "false"),
    "rounding": get_args(Rounding),
}

Variant = tuple[str, ...]
"""A cell for each of `_VARIANTS`; an empty one means any."""


def is_record(distance: float, printed: Decimal) -> bool:
    """Whether `distance` is shorter than every cost that could have been printed so."""
    rounding = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    return distance < float(printed) - rounding - TOLERANCE


def read_best_known(path: FilePath, members: Sequence[Member]) -> dict[str, Decimal]:
    """The cost, as printed, of each of these instances that the table lists, by its name."""
    table, costs = _read_table(path), {}
    for member in members:
        problem = member.problem
        own = problem.rules.unloading, str(problem.rules.rotation).lower(), problem.travel.rounding
        matches = [
            (variant.count(""), cost)
            for variant, cost in (table.get(problem.name) or table.get(member.stem, {})).items()
            if all(cell in ("", value) for cell, value in zip(variant, own, strict=True))
        ]
        if matches:
            costs[problem.name] = min(matches)[1]
    if missing := [m.problem.name for m in members if m.problem.name not in costs]:
        names = ", ".join(missing[:5]) + ", ..." * (len(missing) > 5)
        warnings.warn(f"{path} has no cost under these rules for {names}.", InputWarning, 1)
    return costs


def _read_table(path: FilePath) -> dict[str, dict[Variant, Decimal]]:
    table: dict[str, dict[Variant, Decimal]] = {}
    faults = []
    for line, row in _rows(path):
        if found := list(_faults(line, row)):
            faults += found
            continue
        variant = tuple(row.get(column, "").lower() for column in _VARIANTS)
        cost = as_number(row["cost"], None)
        if table.setdefault(as_name(row["instance"]), {}).setdefault(variant, cost) != cost:
            faults.append(Fault(line, "an earlier row gives this variant another cost; keep one"))
    if faults:
        raise InputError(str(path), faults)
    return table


def _faults(line: str, row: dict[str, str]) -> Iterator[Fault]:
    if row.get(""):
        yield Fault(line, "has more cells than the header; write decimals with a point")
    if not row.get("instance"):
        yield Fault(f"{line}, instance", "is empty; expected the instance's name")
    try:
        if not 0 <= as_number(cost := row.get("cost", ""), None) < 10**15:
            raise ValueError("expected a distance")
    except ValueError as error:
        yield Fault(f"{line}, cost", f"found {cost!r}; {error}")
    for column, choices in _VARIANTS.items():
        if (cell := row.get(column, "")).lower() not in ("", *choices):
            expected = f"expected {', '.join(choices)}, or nothing for any"
            yield Fault(f"{line}, {column}", f"found {cell!r}; {expected}")


def _rows(path: FilePath) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row by column. Cells beyond the header's are joined under the empty name."""
    grid = csv_grid(decode(read_bytes(Path(path)), path), Path(path), "")
    rows = ((number, [cell or "" for cell in cells]) for number, cells in grid.rows)
    lowered = ([cell.lower() for cell in cells] for _, cells in rows)
    header = next((cells for cells in lowered if {"instance", "cost"} <= set(cells)), None)
    if header is None:
        message = f"expected the columns instance and cost, and any of {', '.join(_VARIANTS)}"
        raise input_error(path, message, "header")
    for number, cells in rows:
        row = dict(zip(header, cells, strict=False)) | {"": "".join(cells[len(header) :])}
        yield f"line {number}", row
