"""A worksheet laid out as printed pages. Rows have set heights, so the breaks are known."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.merge import MergedCellRange
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from .summary import RouteView

PAGE_HEIGHT = 760.0
"""Points below the title row, on A4 or Letter, for columns that are 108 characters wide."""

FONT_SIZES = (10, 9, 8, 7)
"""A route gets the largest at which it fits on one page."""

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT = 32_767
_TALLEST_ROW = 409.0
_MOST_BREAKS = 1023  # Excel holds no more.
_RULE = Border(bottom=Side("thin", "FF999999"))
_TOP = Alignment(horizontal="left", vertical="top", wrap_text=True)
_GREY = "E3E3E3"


@dataclass(frozen=True)
class Row:
    """Texts for the columns from the left, each over as many as its entry in `spans` says.

    `fill` is the colour of its first cell or, in a heading, of all.
    """

    texts: Sequence[str]
    size: int = 10
    spans: Sequence[int] = ()
    is_bold: bool = False
    is_ruled: bool = False
    fill: str | None = None


def heading(texts: Sequence[str], size: int, spans: Sequence[int] = ()) -> Row:
    """The names of a table's columns."""
    return Row(texts, size, spans, is_bold=True, is_ruled=True, fill=_GREY)


def fit_to_width(sheet: Worksheet) -> None:
    """Print a sheet one page wide, with its first row on every page."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup = sheet.page_setup
    setup.orientation, setup.paperSize = "portrait", 9  # A4
    setup.fitToWidth, setup.fitToHeight = 1, 0
    sheet.print_title_rows = "1:1"


class Pages:
    """Appends rows and page breaks to a sheet, whose first row is repeated on every page."""

    def __init__(self, sheet: Worksheet, title: str, widths: Sequence[int]) -> None:
        self._sheet, self._widths = sheet, widths
        self._styles: dict[tuple[object, ...], str] = {}
        self.num_rows, self.used = 0, 0.0
        for k, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(k)].width = width
        sheet.sheet_view.showGridLines = False
        fit_to_width(sheet)
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.45
        margins.bottom, margins.footer = 0.55, 0.25
        if sheet.oddFooter is not None:
            sheet.oddFooter.right.text = "Page &P of &N"
        self.add(self.line(title[:100], 9))
        self.used = 0.0

    def line(self, text: str, size: int = 10, is_bold: bool = False) -> Row:
        """A text across the page."""
        return Row([text], size, [len(self._widths)], is_bold)

    def route_title(self, view: RouteView, is_continued: bool = False) -> Row:
        """The top of a route's page."""
        text = f"Route {view.number}: {view.route.vehicle}{' (continued)' * is_continued}"
        return self.line(text, 15, is_bold=True)

    def alerts(self, view: RouteView) -> list[Row]:
        """Nobody should drive off with a sheet that hides a broken rule."""
        rules = ", ".join(dict.fromkeys(violation.rule for violation in view.violations))
        return [self.line(f"This route breaks rules: {rules}.", is_bold=True)] if rules else []

    def height(self, *rows: Row) -> float:
        """The points that these rows take together."""
        total = 0.0
        for row in rows:
            lines = (
                _num_lines(text, room * 10 / row.size) for text, _, _, room in self._cells(row)
            )
            total += min(_TALLEST_ROW, max(lines, default=1) * 1.25 * row.size + 3.5)
        return total

    def _cells(self, row: Row) -> list[tuple[str, int, int, int]]:
        """Each text with its first column, its number of columns and their width."""
        cells, first = [], 0
        for text, span in zip(row.texts, row.spans or [1] * len(row.texts), strict=True):
            cells.append((text, first + 1, span, sum(self._widths[first : first + span])))
            first += span
        return cells

    def add(self, row: Row, height: float | None = None) -> float:
        """Append a row, whose texts are never formulas, and return its height."""
        self.num_rows += 1
        height = height or self.height(row)
        self.used += height
        self._sheet.row_dimensions[self.num_rows].height = height
        for text, column, span, _ in self._cells(row):
            text = _UNPRINTABLE.sub(" ", text)[:_LONGEST_TEXT]
            cell = self._sheet.cell(self.num_rows, column, text or None)
            cell.style = self._style(row, row.fill if column == 1 or row.is_bold else None)
            if text:
                cell.data_type = "s"
                if text[0] in "=+-@":
                    cell.quotePrefix = True
            if span > 1:
                # `merge_cells` would first compare the range with every earlier one.
                end = f"{get_column_letter(column + span - 1)}{self.num_rows}"
                merged = MergedCellRange(self._sheet, f"{cell.coordinate}:{end}")
                self._sheet.merged_cells.ranges.add(merged)
                if row.is_ruled:
                    merged.format()
        return height

    def _style(self, row: Row, fill: str | None) -> str:
        """Setting a named style is much quicker than setting its parts."""
        if (key := (row.size, row.is_bold, row.is_ruled, fill)) not in self._styles:
            style = NamedStyle(
                f"{self._sheet.title} {len(self._styles) + 1}",
                font=Font("Calibri", row.size, b=row.is_bold),
                fill=PatternFill("solid", fill) if fill else None,
                border=_RULE if row.is_ruled else None,
                alignment=_TOP,
                hidden=True,
            )
            assert self._sheet.parent is not None, "a sheet is made by its workbook"
            self._sheet.parent.add_named_style(style)
            self._styles[key] = style.name
        return self._styles[key]

    def start_page(self, top: Sequence[Row]) -> None:
        """Begin a page with these rows."""
        if self.used and len(self._sheet.row_breaks) < _MOST_BREAKS:
            self._sheet.row_breaks.append(Break(self.num_rows))
        self.used = 0.0
        for row in top:
            self.add(row)

    def flow(self, rows: Sequence[Row], top: Sequence[Row]) -> None:
        """Append rows; each further page that they need begins with `top`."""
        for row in rows:
            if self.used + (height := self.height(row)) > PAGE_HEIGHT:
                self.start_page(top)
            self.add(row, height)

    def finish(self) -> None:
        """Print all the columns, also one that holds only drawings."""
        self._sheet.print_area = f"A1:{get_column_letter(len(self._widths))}{self.num_rows}"


def _num_lines(text: str, room: float) -> int:
    """The lines of a text that wraps at `room` digits."""
    count = 0
    for line in text.split("\n"):
        count, used = count + 1, 0.0
        for word in line.split(" "):
            width = sum(map(_width, word))
            if used and used + width > room:
                count, used = count + 1, 0.0
            count += max(0, math.ceil(width / room) - 1)
            used += (width % room if width > room else width) + 0.5
    return count


@cache
def _width(letter: str) -> float:
    return (
        2.0 if unicodedata.east_asian_width(letter) in "WF" else 1.25 if letter.isupper() else 1.0
    )
