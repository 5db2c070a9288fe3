"""The rows of tables as typed values, in one unit of each kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...errors import Fault, warn
from ...values import EXACT
from ..document import Document, shown
from .cells import as_clock, as_flag, as_name, as_number, decimal_marks
from .columns import UNITS, Kind
from .grids import Unreadable
from .tables import Table, place_of


@dataclass(frozen=True)
class Entry:
    """One row: the values of its filled cells, and the columns whose cells could not be read."""

    where: str
    values: dict[str, Any]
    unread: set[str]


class Converter:
    """Reads the cells of several tables in one unit of each kind, and with one decimal mark."""

    def __init__(self, tables: Sequence[Table], document: Document) -> None:
        self._document = document
        self.units: dict[Kind, str] = {"moment": "min", "duration": "min"}
        columns = [(table, key) for table in tables for key in table.indices]
        if any(key == "lat" for _, key in columns):
            self.units["distance"] = "km"
        stated = [
            (table.schema[key].kind, table.units[key]) for table, key in columns if table.units[key]
        ]
        # Any unit is an exact decimal of a metric one, but not the other way round.
        for kind, unit in sorted(stated, key=lambda pair: pair[1] in ("in", "ft", "lb")):
            is_mixed_imperial = unit == "ft" and (kind, "in") in stated
            self.units.setdefault(kind, "in" if is_mixed_imperial else unit)
        for kind in ("size", "weight"):
            self._check_units([(t, key) for t, key in columns if t.schema[key].kind == kind])
        numeric = [(t, key) for t, key in columns if t.schema[key].kind not in ("name", "flag")]
        self._marks = {(id(t), key): decimal_marks(t.cells(key)) for t, key in numeric}
        self.has_clock_times = any(
            not isinstance(cell, int | float | str) or ":" in str(cell) or str(cell)[-1:] in "mM"
            for table, key in columns
            if table.schema[key].kind == "moment"
            for cell in table.cells(key)
        )

    def _check_units(self, columns: Sequence[tuple[Table, str]]) -> None:
        stated = sorted({table.units[key] for table, key in columns} - {""})
        for table, key in columns:
            where = f"{table.grid.label}, {table.headers[key]}"
            if len(stated) > 1 and not table.units[key]:
                message = (
                    f"has no unit, while others are in {' and '.join(stated)}; add it in brackets"
                )
                self._document.faults.append(Fault(where, message))
            elif stated and not table.units[key]:
                warn(
                    self._document.source,
                    f"{where} has no unit and was read in {stated[0]}, like the others.",
                )

    def entries(self, table: Table) -> Iterator[Entry]:
        """The table's rows."""
        marks = {key: self._mark(table, key) for key in table.indices}
        for number, cells in table.rows:
            entry = Entry(place_of(table.grid, number), {}, set())
            if any(cell is not None for cell in cells[table.width :]):
                remedy = (
                    "; quote numbers with a decimal comma" if table.grid.delimiter == "," else ""
                )
                self._document.faults.append(
                    Fault(entry.where, f"has more cells than the header{remedy}")
                )
                continue
            for key, k in table.indices.items():
                if k < len(cells) and cells[k] is not None:
                    try:
                        entry.values[key] = self._value(table, key, cells[k], marks[key])
                    except ValueError as error:
                        entry.unread.add(key)
                        self._document.faults.append(
                            cell_fault(f"{entry.where}, {table.headers[key]}", cells[k], error)
                        )
            if entry.values or entry.unread:
                yield entry

    def _mark(self, table: Table, key: str) -> str | None:
        """The column's own habit, or else its table's, or else that of all tables."""
        in_table = [marks for (owner, _), marks in self._marks.items() if owner == id(table)]
        for group in ([self._marks.get((id(table), key), set())], in_table, self._marks.values()):
            if marks := set[str]().union(*group):
                return marks.pop() if len(marks) == 1 else None
        return None

    def _value(self, table: Table, key: str, cell: Any, mark: str | None) -> Any:
        kind, unit = table.schema[key].kind, table.units[key]
        if isinstance(cell, Unreadable):
            raise ValueError(cell.why)
        if kind in ("name", "flag"):
            return as_name(cell) if kind == "name" else as_flag(cell)
        if kind in ("moment", "duration") and (minutes := as_clock(cell)) is not None:
            return minutes
        if key in ("lat", "lon"):  # Degrees never reach a thousand.
            mark = "," if "," in str(cell) else "."
        number = as_number(cell, mark, table.grid.delimiter != ";")
        if kind == "moment" and not unit and 0 < number <= (24 if self.has_clock_times else 1):
            raise ValueError(
                "may be minutes, hours or a share of a day; write it as 8:00, "
                "or put (min) in the header"
            )
        return self.converted(number, kind, unit)

    def converted(self, number: Decimal, kind: Kind, unit: str) -> Decimal:
        """A number in `unit`, in the unit that its kind has throughout."""
        if not unit or unit == self.units.setdefault(kind, unit):
            return number
        factors, target = UNITS[kind], self.units[kind]
        if kind in ("size", "weight"):
            number = Decimal(f"{number:.15g}")  # Scaling would make a float's noise look meant.
        return EXACT.divide(EXACT.multiply(number, factors[unit]), factors[target])


def cell_fault(where: str, cell: Any, error: ValueError) -> Fault:
    """What is wrong with a cell."""
    if isinstance(cell, Unreadable):
        return Fault(where, f"holds {cell.why}")
    return Fault(
        where, f"found {shown(cell if isinstance(cell, str | int | float) else str(cell))}; {error}"
    )
