"""How the tables write times of day, which decides what a bare number among them is."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from ...errors import Fault, warn
from ..document import Document
from .storage.grid import Stamp
from .tables import Table
from .times import DAY, Dated, as_clock, as_dated, as_hhmm, is_padded_clock, split_window
from .units import HHMM

_EARLIEST_LIKELY = 400  # 04:00; a smaller number is much rather minutes


class ClockStyle:
    """`has_clock_times` if any time is written by the clock, and `is_hhmm` if one is like 0800."""

    def __init__(self, tables: Sequence[Table], has_time_unit: bool, document: Document) -> None:
        columns = [
            (table, headings[0], set(table.cells(headings[0])))
            for table in tables
            for key, headings in table.used.items()
            if table.schema[key].kind in ("moment", "window")
        ]
        self._has_time_unit = has_time_unit
        self.is_hhmm = any(
            heading.unit == HHMM or any(map(is_padded_clock, table.cells(heading)))
            for table, heading, _ in columns
            if heading.unit in ("", HHMM)
        )
        self.has_clock_times = self.is_hhmm or any(
            _is_clock(cell, heading.unit) for _, heading, cells in columns for cell in cells
        )
        bare = {
            f"{table.grid.label}, {heading.text}": numbers
            for table, heading, cells in columns
            if not heading.unit and (numbers := _whole_numbers(cells))
        }
        if bare and not self.is_hhmm and not has_time_unit:
            self._check_not_hhmm(next(iter(bare)), set[int]().union(*bare.values()), document)

    def _check_not_hhmm(self, where: str, numbers: set[int], document: Document) -> None:
        """800 and 1200 may be minutes or clock times. The likelier the latter, the louder."""
        if not all(_EARLIEST_LIKELY <= n <= 2400 and n % 100 < 60 for n in numbers - {0}):
            return
        odd = sorted(n for n in numbers if n % 30 or n > DAY)  # unusual as minutes
        is_round = all(n % 100 in (0, 15, 30, 45) for n in numbers)
        if not (example := next(iter(odd), max(numbers))):
            return
        doubt = (
            f"{example} may be minutes or {example // 100}:{example % 100:02d}; "
            "put (min) or (HHMM) in the header"
        )
        is_pattern = self.has_clock_times or (len(numbers) > 1 and 0 not in numbers)
        if odd and is_round and is_pattern:
            document.faults.append(Fault(where, doubt))
        elif is_pattern:
            warn(document.source, f"{where} was read as minutes, but {doubt}.")

    def moment(self, cell: Any, unit: str) -> Dated | float | None:
        """A time by the clock, perhaps with its date; None if the cell is a quantity of time."""
        if dated := as_dated(cell):
            if dated.minutes is None:
                raise ValueError("expected a time of day beside the date")
            return dated
        if unit == "h" and isinstance(cell, str) and ":" not in cell and cell[-1].isdigit():
            return None
        if (minutes := as_clock(cell)) is not None:
            return minutes
        return as_hhmm(cell) if unit == HHMM or (self.is_hhmm and not unit) else None

    def check_bare(self, number: Decimal) -> None:
        """Refuse a number without a unit that is too small to be meant as minutes."""
        if not self._has_time_unit and 0 < number <= (24 if self.has_clock_times else 1):
            raise ValueError(
                "may be minutes, hours or a share of a day; write it as 8:00, "
                "or put (min) in the header"
            )


def _is_clock(cell: Any, unit: str) -> bool:
    with suppress(ValueError):
        if isinstance(cell, str):
            cell = next(filter(None, split_window(cell, unit) or ()), cell)
        return isinstance(cell, Stamp) or bool(as_dated(cell)) or as_clock(cell) is not None
    return False


def _whole_numbers(cells: set[Any]) -> set[int]:
    return {
        int(cell)
        for cell in cells
        if (isinstance(cell, str) and cell.isdecimal() and len(cell) < 10)
        or (isinstance(cell, int | float) and cell % 1 == 0)
    }
