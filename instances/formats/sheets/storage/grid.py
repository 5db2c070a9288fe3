"""The cells of one sheet, and how a reader collects them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from operator import itemgetter
from typing import Any

from ....errors import input_error
from ....limits import MAX_CELLS

Row = tuple[int, list[Any]]
"""A row's number and its cells. Text is stripped, and an empty cell is None."""

EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)
_ROWS_BETWEEN_CHECKS = 1000  # a few hundredths of a second


@dataclass(frozen=True)
class Grid:
    """The rows of a sheet or a file that are not empty. `label` names it in messages.

    Rows count from 1 and columns from 0. `copies` are the cells filled from a merged range above
    them, and `spans` the widths of ranges that are merged across columns.
    """

    name: str
    label: str
    rows: list[Row]
    delimiter: str = ""
    hidden: set[int] = field(default_factory=set)
    copies: set[tuple[int, int]] = field(default_factory=set)
    spans: dict[tuple[int, int], int] = field(default_factory=dict)

    def place(self, number: int) -> str:
        """A row's place, for a message."""
        row = f"{'line' if self.delimiter else 'row'} {number}"
        return f"{self.label}, {row}" if self.label else row


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds an error, or a formula that was never calculated."""

    why: str


UNCALCULATED = Unreadable(
    "a formula without a result; open the workbook, recalculate it and save it"
)


class Padded(int):
    """A whole number that the sheet shows with leading zeros, as it does the id 007."""

    text: str


class Labelled(float):
    """A number that the sheet shows with a unit, as the format `0 "kg"` does."""

    unit: str


@dataclass(frozen=True)
class Stamp:
    """A number shown as a date or a time. `is_elapsed` says that its hours run on past 24."""

    days: float
    epoch: date = EPOCH_1900
    is_elapsed: bool = False

    @classmethod
    def of(cls, moment: datetime, epoch: date) -> "Stamp":
        """The stamp of a moment that a file spells out."""
        start = datetime(epoch.year, epoch.month, epoch.day)
        return cls((moment.replace(tzinfo=None) - start) / timedelta(days=1), epoch)


Watch = Callable[[Grid, int], None]
"""Sees a grid as it grows, with its final number of rows or 0, and may refuse it."""


class Collector:
    """Collects the sheets of one workbook, within the limits."""

    def __init__(self, source: object, watch: Watch | None) -> None:
        self.grids: list[Grid] = []
        self._source, self._watch = source, watch
        self._num_cells = self._num_rows = 0

    def begin(self, name: str, num_rows: int = 0) -> None:
        """Start a sheet. `num_rows` is the number of its filled rows, if that is known."""
        self.grids.append(Grid(name, f"sheet {name}", []))
        self._num_rows = num_rows

    def add(self, number: int, cells: list[Any], is_hidden: bool) -> None:
        """Add a row that is not empty."""
        grid = self.grids[-1]
        self._count(len(cells))
        grid.rows.append((number, cells))
        if is_hidden:
            grid.hidden.add(number)
        if self._watch and len(grid.rows) % _ROWS_BETWEEN_CHECKS == 0:
            self._watch(grid, self._num_rows)

    def merge(self, top: int, bottom: int, left: int, right: int) -> None:
        """Give a merged range's value to all its rows; words are not repeated sideways."""
        grid = self.grids[-1]
        first = bisect_left(grid.rows, top, key=itemgetter(0))
        rows = grid.rows[first : bisect_right(grid.rows, bottom, key=itemgetter(0))]
        if not rows or rows[0][0] != top or (value := cell_at(rows[0][1], left)) is None:
            return
        if right > left:
            grid.spans[top, left] = right - left + 1
        if isinstance(value, str) and not value[0].isdigit():
            right = left
        for number, cells in rows:
            self._count(right + 1 - min(left, len(cells)))
            cells.extend([None] * (right + 1 - len(cells)))
            cells[left : right + 1] = [value] * (right + 1 - left)
            if number > top:
                grid.copies.update((number, k) for k in range(left, right + 1))

    def _count(self, num_cells: int) -> None:
        self._num_cells += num_cells
        if self._num_cells > MAX_CELLS:
            raise input_error(self._source, f"spans more than the limit of {MAX_CELLS:,} cells")


def cell_at(cells: list[Any], k: int) -> Any:
    """A row's cell. Rows end with their last filled one."""
    return cells[k] if k < len(cells) else None


def text_cell(text: str) -> str | None:
    """Text without the space around it, and with plain line breaks."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.strip() or None
