"""Grids as tables: their rows, and what their columns mean."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...errors import Fault, warn
from ..document import Document
from . import vocabulary
from .choices import Choices
from .columns import DIMENSIONS, Schema, names_in, names_of
from .double_meanings import field_by_content
from .headers import header_row, split_header
from .money import priced_header
from .storage.grid import Grid, Row, cell_at
from .totals import is_totals
from .units import HHMM, UNITS, folded

_JOINED = ("address", "note")  # several columns make one text
_SECOND_MEANING = {"customer": "name", "item": "item_name"}
_PRICED = ("money", "rate")
_STATED, _USUAL, _OTHER = range(3)


class Heading(NamedTuple):
    """A column's position, its header, and the header's folded name and unit."""

    k: int
    text: str
    name: str
    unit: str = ""
    rank: int = _OTHER

    @property
    def is_stated(self) -> bool:
        """Whether the user has said what the column is."""
        return self.rank == _STATED


@dataclass
class Table:
    """A grid whose columns are known. `used` has the columns of each field."""

    grid: Grid
    schema: Schema
    header: Row
    rows: list[Row]
    used: dict[str, list[Heading]] = field(default_factory=dict)
    unknown: list[Heading] = field(default_factory=list)
    ignored: list[Heading] = field(default_factory=list)
    unit_columns: list[Heading] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def cells(self, heading: Heading) -> Iterator[Any]:
        """The filled cells of a column."""
        k = heading.k
        return (cells[k] for _, cells in self.rows if k < len(cells) and cells[k] is not None)

    def has(self, *keys: str) -> bool:
        """Whether any of these fields has a column, or a part of one."""
        return any(
            key in keys or not {*self.schema[key].parts}.isdisjoint(keys) for key in self.used
        )

    def complain(self, message: str) -> None:
        """Note a fault in the header."""
        self.faults.append(Fault(self.grid.place(self.header[0]), message))


def find_table(grid: Grid, schema: Schema, choices: Choices) -> Table:
    """The table in a grid. Nothing is reported yet, so this also serves to try a schema."""
    names = names_of(schema)
    stated = {split_header(text, {})[0]: text for text in choices.columns}
    header = header_row(grid, stated | names)
    rows = [row for row in grid.rows if row[0] > header[0] and row[1] != header[1]]
    table = Table(grid, schema, header, rows)
    width = len(header[1]) if grid.delimiter else max(len(row[1]) for row in (header, *rows))
    claims: dict[str, list[Heading]] = {}
    for k in range(width):
        key, heading = _meaning(table, k, names, choices)
        if key is not None:
            claims.setdefault(key, []).append(heading)
    _name_the_rows(table, claims)
    for key, headings in claims.items():
        _settle(table, key, headings)
    for key in [key for key in table.used if schema[key].parts]:
        if all(part in table.used for part in schema[key].parts):
            table.unknown += table.used.pop(key)
    for key, column in schema.items():
        if column.is_required and key not in table.used:
            table.complain(f'expected a header with the column {key!r}, or --column "HEADER={key}"')
    return table


def _meaning(
    table: Table, k: int, names: Mapping[str, str], choices: Choices
) -> tuple[str | None, Heading]:
    cell = cell_at(table.header[1], k)
    text = f"column {k + 1}" if cell is None else str(cell)
    name, unit = split_header(text, names)
    heading = Heading(k, text, name, unit)
    for stated in choices.matching(table.grid.name, text, split_header(text, {})[0]):
        if (meaning := choices.columns[stated]) is None:
            choices.used.add(stated)
            table.ignored.append(heading)
            return None, heading
        field_name, field_unit = split_header(meaning, names)
        if field_name in names:
            choices.used.add(stated)
            key = next(
                (key for key in table.schema if folded(key) == field_name), names[field_name]
            )
            if table.schema[key].kind in _PRICED:  # Any other remark in the header is overruled.
                unit = unit if key == "distance_cost" and unit in UNITS["distance"] else ""
            return key, Heading(k, text, field_name, field_unit or unit, _STATED)
    known = names.get(name)
    if known is None or table.schema[known].kind in _PRICED:
        known, unit = priced_header(text, table.schema, names) or (known, unit)
        implied = (u for u, listed in vocabulary.RATE_UNITS.items() if _begins(text, listed))
        heading = heading._replace(unit=unit or next(implied, "") if known else unit)
    if known and (name == folded(known) or name in names_in(table.schema[known].synonyms)):
        heading = heading._replace(rank=_USUAL)
    cells = list(table.cells(heading))
    if (
        found := field_by_content(table.schema, known, name, heading.rank == _USUAL, cells)
    ) is None:
        table.unknown.append(heading)
    return found, heading


def _begins(text: str, listed: str) -> bool:
    return folded(text).startswith(names_in(listed))


def _name_the_rows(table: Table, claims: dict[str, list[Heading]]) -> None:
    """Of several columns that could name a row, one is its id; the others are text or ignored."""
    if "name" in table.schema and "customer" not in claims:
        for key in ("name", "order", "address"):
            if key in claims:
                claims["customer"] = [claims[key].pop(0)]
                break
    for key in [key for key in ("id", "customer", "item", "order") if claims.get(key)]:
        column = table.schema[key]
        order = (*names_in(column.synonyms), folded(key), *names_in(column.others))
        first, *rest = sorted(claims[key], key=lambda h: (h.rank, (*order, h.name).index(h.name)))
        for k, other in enumerate(rest):
            is_code = other.name in names_in(vocabulary.CUSTOMER_CODES) and not first.is_stated
            if is_code and len(set(table.cells(other))) > len(set(table.cells(first))):
                first, rest[k] = other, first  # Branches of a chain share their name.
        claims[key] = [first]
        for other in rest:
            second = _SECOND_MEANING.get(key, "")
            if second in table.schema and other.name in names_in(table.schema[second].others):
                claims.setdefault(second, []).append(other)
            else:
                table.unknown.append(other)


def _settle(table: Table, key: str, headings: list[Heading]) -> None:
    """Choose among the columns that claim one field, and check the unit."""
    if not headings:
        return
    kind = table.schema[key].kind
    if key in _JOINED:
        table.used[key] = headings
        return
    first, *rest = sorted(headings, key=lambda h: (not h.is_stated, _is_empty(table, h), h.rank))
    for other in rest:
        is_rival = other.rank == first.rank and kind != "text" and not _is_empty(table, other)
        if is_rival and list(table.cells(other)) != list(table.cells(first)):
            table.complain(
                f"{first.text!r} and {other.text!r} both mean {key}; keep one, with "
                '--ignore-column HEADER or --column "HEADER=FIELD"'
            )
        else:
            table.unknown.append(other)
    known = [*UNITS[DIMENSIONS[kind]]] if kind in DIMENSIONS else []
    known += UNITS["distance"] if kind == "rate" else ()
    if kind in ("name", "names", "text", "flag", "date", "position"):
        first = first._replace(unit="")
    elif first.unit and first.unit not in known + [HHMM] * ("min" in known):
        expected = f"expected one of {', '.join(known)}" if known else "this column takes none"
        table.complain(
            f"{first.text!r} has the unknown unit {first.unit!r}; {expected}. Say what it is with "
            f'--column "{first.text}=FIELD (UNIT)", or leave it out with --ignore-column'
        )
        first = first._replace(unit="")
    table.used[key] = [first]


def _is_empty(table: Table, heading: Heading) -> bool:
    return next(table.cells(heading), None) is None


def accept(table: Table, document: Document) -> None:
    """Report what is wrong with a table, and leave out the rows that are no data."""
    document.faults += table.faults
    rows, grid = table.rows, table.grid
    if rows and is_totals(rows[-1], rows[:-1]):
        warn(document.source, f"{grid.place(rows.pop()[0])} is a row of totals and was not read.")
    if hidden := sum(number in grid.hidden for number, _ in rows):
        warn(
            document.source,
            f"{grid.label} has {hidden} hidden row{'s' * (hidden > 1)}, read like the others; "
            "delete any that should not be planned.",
        )
