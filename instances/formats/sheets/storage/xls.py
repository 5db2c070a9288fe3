"""Excel 97-2003 workbooks."""

import io
from typing import Any

from .grid import EPOCH_1900, EPOCH_1904, Collector, Unreadable, text_cell
from .number_formats import reading_of


def read(content: bytes, collector: Collector) -> None:
    """Collect every sheet."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    epoch = EPOCH_1904 if book.datemode else EPOCH_1900
    codes = {number: stated.format_str for number, stated in book.format_map.items()}
    readings = [reading_of(xf.format_key, codes.get(xf.format_key), epoch) for xf in book.xf_list]

    def value(cell: Any) -> Any:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            number = int(cell.value) if float(cell.value).is_integer() else cell.value
            return reading(number) if (reading := readings[cell.xf_index]) else number
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(f"the error {xlrd.error_text_from_code.get(cell.value, '')}")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else text_cell(cell.value)

    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        collector.begin(sheet.name)
        for k in range(sheet.nrows):
            if any(stored != "" for stored in sheet.row_values(k)):
                cells = [value(cell) for cell in sheet.row(k)]
                while cells and cells[-1] is None:
                    cells.pop()
                if cells:
                    is_hidden = k in sheet.rowinfo_map and sheet.rowinfo_map[k].hidden
                    collector.add(k + 1, cells, bool(is_hidden))
        for top, bottom, left, right in sheet.merged_cells:
            collector.merge(top + 1, bottom, left, right - 1)
        book.unload_sheet(index)
