"""Office Open XML workbooks, read as a stream."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser, fromstring
from zipfile import ZipFile

from .grid import EPOCH_1900, EPOCH_1904, UNCALCULATED, Collector, Stamp, Unreadable, text_cell
from .number_formats import Reading, reading_of

_CHUNK = 1 << 16  # bytes; small enough that the elements of one are soon freed
_COUNTED_FROM = 5_000_000  # bytes; a smaller sheet cannot hold too many rows
_REMEMBERED = 4096  # numbers; times, sizes and counts repeat from row to row
_TRUE = ("1", "true")
_ESCAPE = re.compile("_x((?![dD][89a-fA-F])[0-9A-Fa-f]{4})_")
_ROW_START = re.compile(rb"<(?:\w+:)?row ")
_NUMBERED_ROW = re.compile(rb'<(?:\w+:)?row r="')


def read(archive: ZipFile, collector: Collector) -> None:
    """Collect every worksheet."""
    _Workbook(archive).read(collector)


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        main = next(path for kind, path in self._links("").values() if kind == "officeDocument")
        self._parts, self._root = self._links(main), fromstring(archive.read(main))
        self._ns = self._root.tag.removesuffix("workbook")
        self._value_tag = self._ns + "v"
        self._epoch = EPOCH_1904 if self._is_set("workbookPr", "date1904") else EPOCH_1900
        # Libraries that cannot calculate store 0 for a formula, and ask for this.
        self._is_uncalculated = self._is_set("calcPr", "fullCalcOnLoad")
        paths = dict(self._parts.values())
        self._readings = self._styles(paths.get("styles"))
        self._number = lru_cache(_REMEMBERED)(self._read_number)
        self._strings: list[str | None] = []
        self._more_strings = self._shared_strings(paths.get("sharedStrings"))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part to which `part` refers."""
        folder, name = posixpath.split(part)
        links = fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in links
        }

    def _is_set(self, tag: str, attribute: str) -> bool:
        return any(found.get(attribute) in _TRUE for found in self._root.iter(self._ns + tag))

    def _styles(self, path: str | None) -> dict[str, Reading | None]:
        if path is None:
            return {}
        root = fromstring(self._archive.read(path))
        codes = {f.get("numFmtId"): f.get("formatCode") for f in root.iterfind("{*}numFmts/*")}
        numbers = (style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/*"))
        reading = cache(lambda number: reading_of(int(number), codes.get(number), self._epoch))
        return {str(k): reading(number) for k, number in enumerate(numbers)}

    def _shared_strings(self, path: str | None) -> Iterator[str | None]:
        if path is not None:
            for element in _children(self._chunks(path), "*", Element("top")):
                yield self._text(element)

    def _text(self, element: Element) -> str | None:
        """The text and its runs, without the phonetic guides of Japanese."""
        text, run = self._ns + "t", self._ns + "r"
        if len(element) == 1 and element[0].tag == text:
            return _unescaped(element[0].text or "")
        parts = (
            (child.text if child.tag == text else child.findtext(text)) or ""
            for child in element
            if child.tag in (text, run)
        )
        return _unescaped("".join(parts))

    def _chunks(self, path: str) -> Iterator[bytes]:
        with self._archive.open(path) as file:
            while chunk := file.read(_CHUNK):
                yield chunk

    def read(self, collector: Collector) -> None:
        for sheet in self._root.iter(self._ns + "sheet"):
            link = next((v for key, v in sheet.attrib.items() if key.endswith("}id")), "")
            kind, path = self._parts.get(link, ("", ""))
            if kind == "worksheet":
                is_large = self._archive.getinfo(path).file_size > _COUNTED_FROM
                num_rows = _num_filled(self._chunks(path)) if is_large else 0
                collector.begin(_unescaped(sheet.attrib["name"]) or "", num_rows)
                self._read_sheet(path, collector)

    def _read_sheet(self, path: str, collector: Collector) -> None:
        number, top = 0, Element("top")
        chunks = filter(_may_matter, _by_rows(self._chunks(path)))
        for row in _children(chunks, "*/{*}sheetData", top):
            number = int(row.get("r") or number + 1)
            if cells := self._cells(row):
                collector.add(number, cells, row.get("hidden") in _TRUE)
        for merged in top.iter(self._ns + "mergeCell"):
            if ends := re.fullmatch(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", merged.attrib["ref"]):
                collector.merge(int(ends[2]), int(ends[4]), _column(ends[1]), _column(ends[3]))

    def _cells(self, row: Element) -> list[Any]:
        cells: list[Any] = []
        k = -1
        for cell in row:
            address = cell.get("r")
            k = _column(address.rstrip("0123456789")) if address else k + 1
            if not len(cell) or (value := self._value(cell)) is None:
                continue
            if k == len(cells):
                cells.append(value)
            else:
                cells.extend([None] * (k + 1 - len(cells)))
                cells[k] = value
        return cells

    def _read_number(self, text: str, style: str) -> Any:
        number = int(text) if text.lstrip("-").isdigit() else float(text)
        return reading(number) if (reading := self._readings.get(style)) else number

    def _value(self, cell: Element) -> Any:
        kind, text = cell.get("t", "n"), cell.findtext(self._value_tag)
        if kind == "inlineStr" and (inline := cell.find(self._ns + "is")) is not None:
            return self._text(inline)
        if (not text or text == "0") and cell.find(self._ns + "f") is not None:
            is_placeholder = self._is_uncalculated and kind in ("n", "str")
            if is_placeholder if text else (kind != "str" or text is None):
                return UNCALCULATED
        if not text:
            return None
        if kind == "n":
            return self._number(text, cell.get("s", "0"))
        if kind == "s":
            while len(self._strings) <= int(text):  # As needed, so that a refusal comes early.
                self._strings.append(next(self._more_strings))
            return self._strings[int(text)]
        if kind == "d":
            spelt = text if "-" in text[:5] else f"{self._epoch}T{text.lstrip('T')}"
            return Stamp.of(datetime.fromisoformat(spelt), self._epoch)
        if kind == "e":
            return Unreadable(f"the error {text}")
        return text in _TRUE if kind == "b" else _unescaped(text)


def _children(chunks: Iterable[bytes], parent_path: str, top: Element) -> Iterator[Element]:
    """The children of one element, each dropped after use. The rest of the tree goes into `top`."""
    builder = TreeBuilder()
    holder, parser = builder.start("holder", {}), XMLParser(target=builder)
    for chunk in chunks:
        parser.feed(chunk)
        if (parent := holder.find(parent_path)) is not None:
            yield from parent[:-1]  # The last may still be open.
            del parent[:-1]
    parser.close()
    yield from holder.iterfind(f"{parent_path}/*")
    top.extend(holder)


def _by_rows(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The same bytes, cut only where a row starts."""
    held: list[bytes] = []
    start = b""
    for chunk in chunks:
        if not start and (found := _ROW_START.search(chunk)):
            start = found[0]
        if start and (cut := chunk.rfind(start)) >= 0:
            yield b"".join([*held, chunk[:cut]])
            held, chunk = [], chunk[cut:]
        held.append(chunk)
    yield b"".join(held)


def _has_value(xml: bytes) -> bool:
    return b"v>" in xml or b"is>" in xml or b"f>" in xml


def _may_matter(xml: bytes) -> bool:
    """Rows of nothing but formatting are not even parsed: a sheet may have a million."""
    return not _NUMBERED_ROW.match(xml) or b"sheetData>" in xml or _has_value(xml)


def _num_filled(chunks: Iterable[bytes]) -> int:
    return sum(
        sum(map(_has_value, xml.split(b"row>"))) for xml in _by_rows(chunks) if _has_value(xml)
    )


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"there is no column {letters[:10]!r}")
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(letters[::-1])) - 1


def _unescaped(text: str) -> str | None:
    """`_x000D_` stands for a carriage return."""
    return text_cell(
        _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
    )
