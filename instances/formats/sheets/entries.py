"""The rows of tables as typed values, in one unit of each dimension."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...errors import Fault, warn
from ..document import Document, shown
from . import cells as c
from . import times
from .axle_columns import PATHS as AXLE_COLUMNS
from .clock_style import ClockStyle
from .columns import DIMENSIONS, Kind, names_in
from .money import bare_sum, currencies_in
from .quantities import Units
from .storage.grid import Stamp, Unreadable
from .tables import Heading, Table
from .units import HHMM, UNITS, Dimension, folded
from .vocabulary import PHONES, RESTRICTIONS

_WORDED: tuple[Kind, ...] = ("name", "names", "text", "flag", "date")
_PRICED: tuple[Kind, ...] = ("money", "rate")
_AMOUNTS: tuple[Kind, ...] = ("weight", "number", "size", "degrees")
_SEPARATORS = {"address": ", ", "note": "; "}
_WINDOW_ENDS = {key: ends for ends in (("ready", "due"), ("open", "close")) for key in ends}
_PAIRS = {
    "window": "a window such as 08:00-12:00, or one time in a column named ready or due",
    "sizes": "a length and a width, such as 120 x 80",
    "position": "a latitude and a longitude, such as 53.96, -1.08",
}

Values = dict[str, Any]


@dataclass(frozen=True)
class Entry:
    """One row: the values of its filled cells, and the columns whose cells could not be read.

    `shared` are the fields whose cells are merged with those of the row above.
    """

    where: str
    values: Values
    unread: set[str]
    shared: tuple[str, ...] = ()


class Converter:
    """Reads the cells of several tables in one unit of each kind, and with one decimal mark."""

    def __init__(
        self, tables: Sequence[Table], defaults: Mapping[Dimension, str], document: Document
    ) -> None:
        self._document = document
        self.units = Units(tables, defaults, document)
        self.clock = ClockStyle(tables, "time" in defaults, document)
        self._marks = {
            (id(table), key): c.decimal_marks(_figures(table, key, headings[0]))
            for table in tables
            for key, headings in table.used.items()
            if table.schema[key].kind not in _WORDED
        }
        _check_currencies(tables, document)

    def entries(self, table: Table) -> Iterator[Entry]:
        """The table's rows."""
        grid, width = table.grid, len(table.header[1])
        columns = [
            (key, heading, self._reader(table, key, heading))
            for key, headings in table.used.items()
            for heading in headings
        ]
        for number, cells in table.rows:
            shared = (key for key, heading, _ in columns if (number, heading.k) in grid.copies)
            entry = Entry(grid.place(number), {}, set(), tuple(shared) if grid.copies else ())
            if grid.delimiter and any(cells[width:]):
                remedy = "; quote numbers with a decimal comma" * (grid.delimiter == ",")
                self._complain(entry.where, f"has more cells than the header{remedy}")
                continue
            for key, heading, read in columns:
                if heading.k < len(cells) and (cell := cells[heading.k]) is not None:
                    try:
                        _merge(entry.values, read(cell))
                    except ValueError as error:
                        entry.unread.update(table.schema[key].parts or (key,))
                        where = f"{entry.where}, {heading.text}"
                        self._document.faults.append(cell_fault(where, cell, error))
            if entry.values or entry.unread:
                yield entry

    def _complain(self, where: str, message: str) -> None:
        self._document.faults.append(Fault(where, message))

    def mark(self, table: Table | None = None, key: str = "") -> str | None:
        """The decimal mark of a column, or else its table's, or else that of all tables."""
        in_table = [marks for (owner, _), marks in self._marks.items() if owner == id(table)]
        for group in ([self._marks.get((id(table), key), set())], in_table, self._marks.values()):
            if marks := set[str]().union(*group):
                return marks.pop() if len(marks) == 1 else None
        return None

    def _reader(self, table: Table, key: str, heading: Heading) -> Callable[[Any], Values]:
        """Reads a column's cells, each different one once."""
        read = partial(self._values, table, key, heading, self.mark(table, key))
        known: dict[tuple[type, Any], Values] = {}

        def read_once(cell: Any) -> Values:
            if type(cell) not in (str, int, float, Stamp):
                return read(cell)
            if (found := known.get((type(cell), cell))) is None:
                found = known[type(cell), cell] = read(cell)
            return found

        return read_once

    def _values(
        self, table: Table, key: str, heading: Heading, mark: str | None, cell: Any
    ) -> Values:
        column = table.schema[key]
        if column.kind == "text":
            return _text(key, heading, cell)
        if key == "order" and isinstance(cell, Unreadable | Stamp):
            return {}
        if isinstance(cell, Unreadable) or (type(cell) is str and c.ERROR_VALUE.fullmatch(cell)):
            raise ValueError("mend the formula")
        if column.kind == "name":
            return {key: c.as_name(cell)}
        if column.kind == "names":
            is_free = heading.name in names_in(RESTRICTIONS) and c.is_nothing(cell)
            return {} if is_free else {key: c.as_name(cell)}
        if key in AXLE_COLUMNS and c.is_nothing(cell):
            return {}
        # A window may not apply, but a weight or a count that is n/a is only unknown.
        if c.is_nothing(cell) and (column.kind not in _AMOUNTS or folded(cell) != "na"):
            # A dash for a count is none, while an empty cell is the default.
            is_count = column.kind == "number" and not any(map(str.isalnum, cell))
            return {key: 0} if is_count else {}
        if key == "open_route":
            return {"returns": not c.as_flag(cell)}
        parts, halves = column.parts, None
        if column.kind == "window" or (column.kind == "moment" and isinstance(cell, str)):
            halves = times.split_window(cell, heading.unit)
            parts = parts or (_WINDOW_ENDS[key] if halves else ())
        if not parts:
            return {key: self._value(table, column.kind, heading, mark, cell)}
        split = {"sizes": c.split_sizes, "position": c.split_position}.get(column.kind)
        if (pair := split(cell) if split else halves) is None:
            raise ValueError(f"expected {_PAIRS[column.kind]}")
        return {
            part: self._value(table, table.schema[part].kind, heading, mark, half)
            for part, half in zip(parts, pair, strict=True)
            if half is not None
        }

    def _value(
        self, table: Table, kind: Kind, heading: Heading, mark: str | None, cell: Any
    ) -> Any:
        is_point_usual = table.grid.delimiter != ";"
        if kind == "degrees":
            return c.as_degrees(cell)
        if kind == "flag":
            return c.as_flag(cell)
        if kind == "date":
            return times.as_dated(cell) or (cell if isinstance(cell, Stamp) else c.as_name(cell))
        if kind == "number":
            figure, unit = c.split_unit(cell)
            return c.as_number(cell if unit else figure, mark, is_point_usual)
        if kind in _PRICED:
            figure, unit = c.split_unit(bare_sum(cell))
            if unit and (kind == "money" or unit not in UNITS["distance"]):
                raise ValueError("expected a sum of money" + " per km or mile" * (kind == "rate"))
            number = c.as_number(figure, mark, is_point_usual)
            return (number, unit or heading.unit) if kind == "rate" else number
        if kind == "speed":
            figure, unit = c.split_unit(cell)
            return c.as_number(figure, mark, is_point_usual), unit or heading.unit
        if kind == "moment" and (moment := self.clock.moment(cell, heading.unit)) is not None:
            return moment
        if kind == "duration" and (minutes := times.as_clock(cell, is_duration=True)) is not None:
            return minutes
        if kind == "duration" and (heading.unit == HHMM or times.is_padded_clock(cell)):
            return times.as_hhmm(cell)
        unit = "" if heading.unit == HHMM else heading.unit
        amount = self.units.amount(cell, DIMENSIONS[kind], unit, mark, is_point_usual)
        if amount and not unit and not c.split_unit(cell)[1]:
            if kind == "moment":
                self.clock.check_bare(amount)
            elif self.units.is_mixed(table, heading):
                raise ValueError("has no unit, while others in its column have; add it")
        return amount


def _figures(table: Table, key: str, heading: Heading) -> Iterator[Any]:
    cells = table.cells(heading)
    return map(bare_sum, cells) if table.schema[key].kind in _PRICED else cells


def _check_currencies(tables: Sequence[Table], document: Document) -> None:
    texts = {
        text
        for table in tables
        for key, (heading, *_) in table.used.items()
        if table.schema[key].kind in _PRICED
        for text in (heading.text, *table.cells(heading))
    }
    if len(named := set[str]().union(*map(currencies_in, texts))) > 1:
        listed = " and ".join(sorted(named))
        warn(document.source, f"costs are in {listed}, and were added up without conversion.")


def _text(key: str, heading: Heading, cell: Any) -> Values:
    """Text for people never stops a run."""
    if isinstance(cell, Unreadable):
        return {}
    text = times.spelt(cell) if isinstance(cell, Stamp) else c.as_name(cell)
    return {key: f"{heading.text}: {text}" if heading.name in names_in(PHONES) else text}


def _merge(values: Values, more: Values) -> None:
    for key, value in more.items():
        if key not in values:
            values[key] = value
        elif key in _SEPARATORS:
            values[key] += _SEPARATORS[key] + value
        elif values[key] != value:
            raise ValueError(f"another cell of this row gives another {key}; make them agree")


def cell_fault(where: str, cell: Any, error: ValueError) -> Fault:
    """What is wrong with a cell."""
    if isinstance(cell, Unreadable):
        return Fault(where, f"holds {cell.why}")
    return Fault(
        where, f"found {shown(times.spelt(cell) if isinstance(cell, Stamp) else cell)}; {error}"
    )
