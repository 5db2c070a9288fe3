"""The two tables that are not lists of rows: settings, and matrices."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...errors import Fault
from ..document import Document, suggestion
from .cells import as_flag, as_name, as_number, decimal_marks
from .columns import UNITS, Kind, Schema, folded, names_of, split_header
from .entries import Converter, cell_fault
from .grids import Grid, Unreadable
from .tables import place_of


def read_settings(grid: Grid, schema: Schema, document: Document) -> Iterator[tuple[str, Any, str]]:
    """The key, value and place of each row that sets something. A row of one cell is a title."""
    names, seen = names_of(schema), set()
    for number, row in grid.rows:
        cells, where = [cell for cell in row if cell is not None], place_of(grid, number)
        name, unit = split_header(cells[0], names)
        if len(cells) < 2 or (folded(cells[1]) == "value" and name not in names):
            continue
        key = names.get(name)
        if key is None:
            close = suggestion(name, names)
            hint = (
                f"did you mean {names[close]!r}?"
                if close
                else f"expected one of {', '.join(schema)}"
            )
            document.faults.append(Fault(where, f"unknown setting {cells[0]!r}; {hint}"))
        elif (
            key in seen
            or folded(unit) not in ("", "kmh")
            or (grid.delimiter == "," and len(cells) > 2)
        ):
            message = f"expected {key} once, with one value and no unit other than km/h"
            document.faults.append(Fault(where, message))
        else:
            seen.add(key)
            try:
                yield key, _setting(cells[1], schema[key].kind), f"{where}, {key}"
            except ValueError as error:
                document.faults.append(cell_fault(f"{where}, {key}", cells[1], error))


def _setting(cell: Any, kind: Kind) -> Any:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if kind == "name":
        return as_name(cell)
    return as_flag(cell) if kind == "flag" else as_number(cell, None)


def read_matrix(
    grid: Grid, kind: Kind, ids: Sequence[str], converter: Converter, document: Document
) -> list[list[Any]] | None:
    """A matrix with ids along its top and its left side, in any order, put into that of `ids`."""
    index, before = {name: k for k, name in enumerate(ids)}, len(document.faults)

    def label(cell: Any) -> str:
        return as_name(cell) if isinstance(cell, str | int | float) else ""

    top_number, top = next(
        (row for row in grid.rows[:20] if any(label(cell) in index for cell in row[1][1:])),
        (0, [None]),
    )
    left = next((k - 1 for k in range(1, len(top)) if label(top[k]) in index), 0)
    columns = [label(cell) for cell in top[left + 1 :] if cell is not None]
    rows = [(number, cells[left:]) for number, cells in grid.rows if number > top_number]
    for side, labels in (
        ("top row", columns),
        ("first column", [label((*cells, None)[0]) for _, cells in rows]),
    ):
        if sorted(labels) != sorted(ids):
            odd = sorted(set(labels) ^ set(ids))[:5]
            found = f"found {len(labels)}" + (
                f", differing in {', '.join(map(repr, odd))}" if odd else ""
            )
            document.faults.append(
                Fault(
                    f"{grid.label}, {side}",
                    f"expected each of the {len(ids)} depots and customers once; {found}",
                )
            )
    unit = split_header(top[left] or "", {})[1]
    if unit and unit not in UNITS[kind]:
        document.faults.append(
            Fault(
                place_of(grid, top_number),
                f"unknown unit {unit!r}; expected one of {', '.join(UNITS[kind])}",
            )
        )
    if len(document.faults) > before:
        return None

    marks = decimal_marks(cell for _, cells in rows for cell in cells[1:])
    mark = marks.pop() if len(marks) == 1 else None
    matrix: list[list[Any]] = [[0] * len(ids) for _ in ids]
    for number, (start, *cells) in rows:
        i, where = index[label(start)], place_of(grid, number)
        document.places["travel", f"{kind}s", i] = where
        if any(cell is not None for cell in cells[len(ids) :]):
            document.faults.append(Fault(where, "has more cells than the top row"))
        for end, cell in zip(columns, cells + [None] * len(ids), strict=False):
            try:
                if cell is None and index[end] != i:
                    raise ValueError("expected a number for every leg")
                value = as_number(0 if cell is None else cell, mark, grid.delimiter != ";")
                matrix[i][index[end]] = float(converter.converted(value, kind, unit))
            except ValueError as error:
                document.faults.append(
                    cell_fault(f"{where}, to {end}", "" if cell is None else cell, error)
                )
    return matrix
