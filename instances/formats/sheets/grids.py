"""Workbooks and CSV files as plain grids of cells, and grids as a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from ...errors import InputError, input_error, temporary_warning_filters
from ...limits import MAX_CELLS, MAX_UNPACKED_BYTES
from ..decoding import decode, read_bytes

Row = tuple[int, list[Any]]
"""A row's number and its cells. Text is stripped, and an empty cell is None."""

_UNSTORABLE = re.compile(r"[\x00-\x08\x0b-\x1f\xa0\ufffe\uffff]|^\s|\s$|_x[0-9A-Fa-f]{4}_")


@dataclass(frozen=True)
class Grid:
    """The rows of a sheet or a file that are not empty. `label` names it in messages."""

    name: str
    label: str
    rows: list[Row]
    delimiter: str = ""


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds an error, or a formula that was never calculated."""

    why: str


class Padded(int):
    """A whole number that the sheet shows with leading zeros, as it does the id 007."""

    text: str


def is_workbook(content: bytes, source: object) -> bool:
    """Whether the content is zipped, as an .xlsx file is."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise input_error(source, "is an old or encrypted Excel file; save it as a plain .xlsx")
    return content.startswith(b"PK\x03\x04")


def workbook_grids(content: bytes, source: object) -> list[Grid]:
    """Every sheet."""
    try:
        with (
            zipfile.ZipFile(io.BytesIO(content)) as archive,
            temporary_warning_filters() as may_filter,
        ):
            if may_filter:  # openpyxl warns of styles and extensions, which are not read.
                warnings.filterwarnings("ignore", module="openpyxl")
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise input_error(
                    source, f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB"
                )
            sheets = [name for name in archive.namelist() if "worksheets/" in name]
            has_formulas = any(re.search(rb"[<:]f[ >]", archive.read(name)) for name in sheets)
            return _read_sheets(content, source, has_formulas)
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib, XML or openpyxl alike.
        raise input_error(
            source, f"is not a readable .xlsx workbook ({error}); save it again"
        ) from error


def _read_sheets(content: bytes, source: object, has_formulas: bool) -> list[Grid]:
    from openpyxl import load_workbook

    def cells(data_only: bool) -> Iterator[tuple[str, int, Any]]:
        count = 0
        for sheet in load_workbook(
            io.BytesIO(content), read_only=True, data_only=data_only
        ).worksheets:
            sheet.reset_dimensions()  # type: ignore[attr-defined, unused-ignore]
            for number, row in enumerate(sheet.iter_rows(), 1):
                if (count := count + len(row) + 4) > MAX_CELLS:
                    raise input_error(source, f"spans more than the limit of {MAX_CELLS:,} cells")
                yield sheet.title, number, row

    formulas = {
        (title, number, k)
        for title, number, row in (cells(data_only=False) if has_formulas else ())
        for k, cell in enumerate(row)
        if cell.data_type == "f"
    }
    grids: dict[str, Grid] = {}
    for title, number, row in cells(data_only=True):
        values = [_value(cell, (title, number, k) in formulas) for k, cell in enumerate(row)]
        if any(value is not None for value in values):
            grids.setdefault(title, Grid(title, f"sheet {title}", [])).rows.append((number, values))
    return list(grids.values())


def _value(cell: Any, is_formula: bool) -> Any:
    value = cell.value
    if value is None and is_formula and cell.data_type == "n":
        return Unreadable("a formula without a result; open the workbook and save it")
    if cell.data_type == "e":
        return Unreadable(f"the error {value}")
    if isinstance(value, str):
        return value.strip() or None
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        value = Padded(value)
        value.text = f"{value:0{len(cell.number_format)}d}"
    return value


def folder_grids(folder: Path) -> list[Grid]:
    """Every CSV file in a folder."""
    paths = [path for path in sorted(folder.iterdir()) if is_table_file(path)]
    return [csv_grid(decode(read_bytes(path), path), path, path.name) for path in paths]


def is_table_file(path: Path) -> bool:
    """Whether a folder's reader would take this file."""
    return path.suffix.lower() in (".csv", ".tsv", ".txt") and not path.name.startswith((".", "~"))


def csv_grid(text: str, path: Path, label: str) -> Grid:
    """One CSV file, with commas, semicolons or tabs."""
    if stated := re.match(r'"?sep=([,;\t|])"?\n', text):
        delimiter, text = stated[1], text[stated.end() - 1 :]
    else:
        delimiter = _delimiter(text[:50_000])
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [_csv_value(cell) for cell in row]) for row in reader if any(row)]
    except csv.Error as error:
        raise input_error(path, str(error), f"line {reader.line_num}") from error
    return Grid(path.stem, label, [row for row in rows if any(row[1])], delimiter)


def _csv_value(cell: str) -> str | None:
    # Spreadsheets write ="007" to keep text as text.
    return re.sub(r'^="(.*)"$', r"\1", cell.strip()).strip() or None


def _delimiter(sample: str) -> str:
    """The one that splits the most lines, header included, into the same number of cells."""
    lines = [line for line in re.sub(r'"[^"]*"', "q", sample).split("\n") if line.strip()][:50]

    def regularity(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return counts.total() + max(counts.values(), default=0)

    return max("\t;,|", key=regularity)


def workbook_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]], target: object) -> bytes:
    """A workbook in which each sheet starts with its header, and text is never a formula."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column, stored := _storable(value, target))
                if isinstance(stored, str):
                    cell.data_type, cell.quotePrefix = "s", stored[:1] in "=+-@"
                if number == 1:
                    cell.font = Font(bold=True)
                    sheet.column_dimensions[get_column_letter(column)].width = max(
                        12, len(str(value)) + 3
                    )
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def check_storable(text: str, target: object) -> None:
    """Refuse text that a cell would not give back unchanged."""
    if len(text) > 32_767 or _UNSTORABLE.search(text):
        raise input_error(
            target, f"a workbook cannot hold {text[:60]!r} as it is; rename it or write .json"
        )


def _storable(value: Any, target: object) -> Any:
    """A number that a cell would round goes in as text."""
    if isinstance(value, str):
        check_storable(value, target)
    elif isinstance(value, float | Decimal):
        is_kept = Decimal(f"{float(value):.15g}") == Decimal(str(value))
        return float(value) if is_kept else str(value)
    return value
