"""Grids as tables: which table each is, where its header stands, and what its columns mean."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ...errors import Fault, warn
from ..document import Document, suggestion
from .cells import as_number, decimal_marks
from .columns import TABLE_NAMES, UNITS, Schema, folded, names_of, split_header
from .grids import Grid, Row

_MOST_TITLE_ROWS = 20
_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt", "合计", "总计")


@dataclass
class Table:
    """A grid whose columns are known."""

    grid: Grid
    schema: Schema
    rows: list[Row]
    width: int
    indices: dict[str, int] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def cells(self, key: str) -> Iterator[Any]:
        """The filled cells of a column."""
        k = self.indices[key]
        return (cells[k] for _, cells in self.rows if k < len(cells) and cells[k] is not None)


def place_of(grid: Grid, number: int) -> str:
    """A row's place, for a message."""
    return ", ".join(filter(None, (grid.label, f"{'line' if grid.delimiter else 'row'} {number}")))


def sort_grids(grids: Iterable[Grid], wanted: Sequence[str], document: Document) -> dict[str, Grid]:
    """The grids by the table that each is named after."""
    names = {name: key for key, others in TABLE_NAMES.items() for name in (key, *others.split())}
    found: dict[str, Grid] = {}
    for grid in grids:
        key = names.get(folded(grid.name))
        if key in found:
            document.faults.append(Fault(grid.label, f"is a second table of {key}; merge the two"))
        elif key is not None:
            found[key] = grid
        elif close := suggestion(folded(grid.name), wanted):
            document.faults.append(Fault(grid.label, f"unknown table; did you mean {close!r}?"))
        else:
            warn(document.source, f"{grid.label} is none of {', '.join(wanted)} and was not read.")
    return found


def find_table(grid: Grid, schema: Schema, document: Document) -> Table | None:
    """The header is the first of the top rows that names the most columns."""
    names = names_of(schema)

    def num_known(row: Row) -> int:
        return len({names.get(split_header(cell, names)[0]) for cell in row[1] if cell} - {None})

    header = max(grid.rows[:_MOST_TITLE_ROWS], key=num_known, default=(1, []))
    rows = [row for row in grid.rows if row[0] > header[0] and row[1] != header[1]]
    if rows and _is_totals(rows[-1], rows[:-1]):
        warn(
            document.source, f"{place_of(grid, rows.pop()[0])} is a row of totals and was not read."
        )
    table, before = Table(grid, schema, rows, len(header[1])), len(document.faults)
    where, unknown = place_of(grid, header[0]), {}
    for k, cell in enumerate(header[1]):
        name, unit = split_header(cell or "", names)
        key = names.get(name)
        if key is None:
            unknown[k] = name
        elif key in table.indices:
            document.faults.append(
                Fault(where, f"{table.headers[key]!r} and {cell!r} both mean {key}; keep one")
            )
        elif unit and unit not in (known := UNITS.get(schema[key].kind, {})):
            expected = f"expected one of {', '.join(known)}" if known else "this column takes none"
            document.faults.append(Fault(f"{where}, {cell}", f"unknown unit {unit!r}; {expected}"))
        else:
            table.indices[key], table.headers[key], table.units[key] = k, str(cell), unit
    if "id" in schema and "id" not in table.indices and "name" in unknown.values():
        k = next(k for k, name in unknown.items() if name == "name")
        table.indices["id"], table.headers["id"], table.units["id"] = k, str(header[1][k]), ""
        del unknown[k]
    _pass_over(table, header, unknown, document)
    for key, column in schema.items():
        if column.is_required and key not in table.indices:
            document.faults.append(Fault(where, f"expected a header with the column {key!r}"))
    return table if len(document.faults) == before else None


def _is_totals(row: Row, above: Sequence[Row]) -> bool:
    """A customer may be named Total too, but then most of its numbers are not sums."""
    if folded(next(filter(None, row[1]), "")) not in _TOTALS:
        return False
    others = [_amounts(cells) for _, cells in above]
    are_sums = [
        math.isclose(stated, sum(amounts.get(k, 0) for amounts in others), rel_tol=1e-3)
        for k, stated in _amounts(row[1]).items()
    ]
    return 2 * sum(are_sums) >= len(are_sums)


def _amounts(cells: Sequence[Any]) -> dict[int, float]:
    """The numbers in a row, by column."""
    mark, amounts = "," if decimal_marks(cells) == {","} else ".", {}
    for k, cell in enumerate(cells):
        with suppress(ValueError):
            amounts[k] = float(as_number(cell, mark))
    return amounts


def _pass_over(table: Table, header: Row, unknown: Mapping[int, str], document: Document) -> None:
    """A column that looks like a missing one misspelt is a fault: it may hold a constraint."""
    missing = {
        name: key
        for name, key in names_of(table.schema).items()
        if key not in table.indices and len(name) > 2
    }
    passed = []
    for k, name in unknown.items():
        if name != "height" and (close := suggestion(name, missing)):
            message = f"unknown column {header[1][k]!r}; did you mean {missing[close]!r}?"
            document.faults.append(Fault(place_of(table.grid, header[0]), message))
        elif any(k < len(cells) and cells[k] is not None for _, cells in table.rows):
            passed.append(str(header[1][k] or f"number {k + 1}"))
    if passed:
        warn(
            document.source,
            f"{table.grid.label or 'the table'} has columns that were not "
            f"read: {', '.join(passed)}.",
        )
