"""OpenDocument spreadsheets, read as a stream."""

import re
from datetime import date, datetime
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ..units import unit_named
from .grid import EPOCH_1900, UNCALCULATED, Collector, Stamp, Unreadable, text_cell
from .number_formats import labelled, padded

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_REPEATS = 16_384  # the width of a sheet

_Range = tuple[int, int, int, int]


def read(archive: ZipFile, collector: Collector) -> None:
    """Collect every sheet."""
    epoch, number = EPOCH_1900, 1
    merged: list[_Range] = []
    with archive.open("content.xml") as file:
        for event, element in iterparse(file, ("start", "end")):
            tag = element.tag.removeprefix(_TABLE)
            if event == "start":
                if tag == "table":
                    collector.begin(element.get(_TABLE + "name", ""))
                    number, merged = 1, []
            elif tag == "table-row":
                repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
                if cells := _cells(element, number, epoch, merged):
                    is_hidden = element.get(_TABLE + "visibility", "visible") != "visible"
                    for k in range(repeats):
                        collector.add(number + k, list(cells), is_hidden)
                number += repeats
                element.clear()
            elif tag == "table":
                for area in merged:
                    collector.merge(*area)
            elif tag == "null-date":
                epoch = date.fromisoformat(element.get(_TABLE + "date-value", str(epoch))[:10])


def _cells(row: Element, number: int, epoch: date, merged: list[_Range]) -> list[Any]:
    cells: list[Any] = []
    k = 0
    for cell in row:
        repeats = min(int(cell.get(_TABLE + "number-columns-repeated", 1)), _MOST_REPEATS)
        is_shown = cell.tag == _TABLE + "table-cell" and k < _MOST_REPEATS
        if is_shown and (value := _value(cell, epoch)) is not None:
            cells += [None] * (k - len(cells)) + [value] * repeats
            height = int(cell.get(_TABLE + "number-rows-spanned", 1))
            width = min(int(cell.get(_TABLE + "number-columns-spanned", 1)), _MOST_REPEATS)
            if height * width > 1:
                merged += [
                    (number, number + height - 1, left, left + width - 1)
                    for left in range(k, k + repeats)
                ]
        k += repeats
    return cells


def _value(cell: Element, epoch: date) -> Any:
    kind = cell.get(_OFFICE + "value-type")
    shown = "\n".join(_text(part) for part in cell if part.tag == _TEXT + "p")
    is_formula = _TABLE + "formula" in cell.attrib
    if cell.get(_CALC + "value-type") == "error" or (
        is_formula and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown)
    ):
        return Unreadable(f"the error {shown}")
    if is_formula and kind is None and not len(cell):
        return UNCALCULATED
    if kind in ("float", "percentage", "currency"):
        stored = cell.get(_OFFICE + "value")
        return UNCALCULATED if stored is None else _number(float(stored), shown)
    if kind == "date":
        return Stamp.of(datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"]), epoch)
    if kind == "time" and (parts := _DURATION.fullmatch(cell.attrib[_OFFICE + "time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        days += (hours + (minutes + seconds / 60) / 60) / 24
        is_elapsed = shown.startswith(f"{round(days * 24)}:")
        return Stamp(-days if parts[1] else days, epoch, is_elapsed)
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    return text_cell(cell.get(_OFFICE + "string-value") or shown)


def _number(value: float, shown: str) -> Any:
    """The text that a cell shows tells what its format adds."""
    if re.fullmatch(r"0\d+", shown):
        return padded(value, len(shown))
    if re.fullmatch(r"\d\d?:\d\d", shown):
        return shown
    if unit := unit_named(shown.lstrip("0123456789.,- \u00a0\u202f")):
        return labelled(value, unit)
    return int(value) if value.is_integer() else value


def _text(element: Element) -> str:
    if element.tag == _TEXT + "s":
        return " " * min(int(element.get(_TEXT + "c", 1)), _MOST_REPEATS)
    own = {_TEXT + "line-break": "\n", _TEXT + "tab": "\t"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
