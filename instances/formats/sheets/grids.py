"""Workbooks and CSV files as plain grids of cells, and grids as a workbook."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import InputError, input_error
from ...limits import MAX_UNPACKED_BYTES
from ..decoding import decode_together, read_bytes
from .storage import ods, xls, xlsx
from .storage.grid import Collector, Grid, Watch

if TYPE_CHECKING:
    from openpyxl import Workbook

_UNSTORABLE = re.compile(r"[\x00-\x08\x0b-\x1f\xa0\ufffe\uffff]|^\s|\s$|_x[0-9A-Fa-f]{4}_")
_FENCE = re.compile(r"```\w*\s*")  # around a table that was copied from a chat
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LINES_BETWEEN_CHECKS = 10_000  # a few hundredths of a second


def is_workbook(content: bytes) -> bool:
    """Whether the content starts as an .xlsx, .ods or .xls file does."""
    return content.startswith((_ZIP, _COMPOUND_FILE))


def workbook_grids(content: bytes, source: object, watch: Watch | None = None) -> list[Grid]:
    """Every sheet that is not empty."""
    collector = Collector(source, watch)
    try:
        if content.startswith(_ZIP):
            _read_archive(content, source, collector)
        else:
            xls.read(content, collector)
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # A damaged file fails in zipfile, zlib, XML or xlrd alike.
        raise input_error(
            source,
            f"is not a readable .xlsx, .ods or .xls workbook ({error}); "
            "save it again, without a password",
        ) from error
    return [grid for grid in collector.grids if grid.rows]


def _read_archive(content: bytes, source: object, collector: Collector) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise input_error(
                source,
                f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB; "
                "if its sheets are formatted far below their data, delete those rows",
            )
        (ods if "content.xml" in archive.namelist() else xlsx).read(archive, collector)


def folder_grids(
    folder: Path, encoding: str | None = None, watch: Watch | None = None
) -> list[Grid]:
    """Every CSV file in a folder."""
    paths = [path for path in sorted(folder.iterdir()) if is_table_file(path)]
    texts = decode_together({path: read_bytes(path) for path in paths}, encoding)
    return [csv_grid(text, path, path.name, watch) for path, text in zip(paths, texts, strict=True)]


def is_table_file(path: Path) -> bool:
    """Whether a folder's reader would take this file."""
    return path.suffix.lower() in (".csv", ".tsv", ".txt") and not path.name.startswith((".", "~"))


def csv_grid(text: str, path: Path, label: str, watch: Watch | None = None) -> Grid:
    """One CSV file, with commas, semicolons or tabs."""
    if stated := re.match(r'"?sep=([,;\t|])"?\n', text):
        delimiter, text = stated[1], text[stated.end() - 1 :]
    else:
        delimiter = _delimiter(text[:50_000])
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    grid = Grid(path.stem, label, [], delimiter)
    try:
        for row in reader:
            if len(row) == 1 and _FENCE.fullmatch(row[0]):
                continue
            if any(row) and any(cells := [_csv_value(cell) for cell in row]):
                grid.rows.append((reader.line_num, cells))
                if watch and len(grid.rows) % _LINES_BETWEEN_CHECKS == 0:
                    watch(grid, 0)
    except csv.Error as error:
        raise input_error(path, str(error), f"line {reader.line_num}") from error
    return grid


def _csv_value(cell: str) -> str | None:
    cell = cell.strip()
    if cell.startswith('="') and cell.endswith('"'):  # Spreadsheets keep text as text so.
        cell = cell[2:-1].strip()
    return cell or None


def _delimiter(sample: str) -> str:
    """The one that splits the most lines, header included, into the same number of cells."""
    lines = [line for line in re.sub(r'"[^"]*"', "q", sample).split("\n") if line.strip()][:50]

    def regularity(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return counts.total() + max(counts.values(), default=0)

    return max("\t;,|", key=regularity)


def workbook_of(sheets: Mapping[str, Iterable[Sequence[Any]]], target: object) -> "Workbook":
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
    return book


def workbook_bytes(book: "Workbook") -> bytes:
    """The content of its file."""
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
