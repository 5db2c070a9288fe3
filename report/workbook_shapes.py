"""Rectangles drawn on a worksheet. openpyxl writes none, so they are added to the saved file."""

import io
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

_EMU = 12_700  # in a point
_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_PART = "xl/drawings/floors.xml"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"


class Shape(NamedTuple):
    """A rectangle with a text in its middle. All figures are points; `line` is its outline."""

    left: float
    top: float
    width: float
    height: float
    text: str = ""
    size: float = 9
    fill: str | None = None
    line: float = 0


class Anchored(NamedTuple):
    """A shape within one column. Its ends are a row and the points below that row's top."""

    shape: Shape
    column: int
    start: tuple[int, float]
    end: tuple[int, float]


def anchored(
    shapes: Sequence[Shape], column: int, first_row: int, heights: Sequence[float]
) -> list[Anchored]:
    """Tie shapes to the rows of these heights. Rows and columns count from 0."""
    tops = [0.0, *accumulate(heights)]

    def spot(y: float) -> tuple[int, float]:
        k = max(0, bisect_right(tops, y) - 1)
        return first_row + k, y - tops[k]

    return [Anchored(s, column, spot(s.top), spot(s.top + s.height)) for s in shapes]


def with_shapes(content: bytes, sheet_number: int, shapes: Sequence[Anchored]) -> bytes:
    """A workbook of openpyxl's with the shapes on one sheet, which has no other relations."""
    if not shapes:
        return content
    sheet = f"sheet{sheet_number}.xml"
    endings = {
        f"xl/worksheets/{sheet}": (
            "</worksheet>",
            f'<drawing xmlns:r="{_RELATIONS}" r:id="rId1"/>',
        ),
        "[Content_Types].xml": (
            "</Types>",
            f'<Override PartName="/{_PART}" ContentType="{_CONTENT_TYPE}"/>',
        ),
    }
    buffer = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(buffer, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            if name in endings:
                end, addition = (text.encode() for text in endings[name])
                part = part.replace(end, addition + end)
            new.writestr(name, part)
        new.writestr(
            f"xl/worksheets/_rels/{sheet}.rels",
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{_RELATIONS}/drawing" Target="/{_PART}"/>'
            "</Relationships>",
        )
        new.writestr(
            _PART,
            f'<xdr:wsDr xmlns:xdr="{_SCHEMAS}/drawingml/2006/spreadsheetDrawing" '
            f'xmlns:a="{_SCHEMAS}/drawingml/2006/main">'
            f"{''.join(_xml(k, shape) for k, shape in enumerate(shapes, 2))}</xdr:wsDr>",
        )
    return buffer.getvalue()


def _xml(number: int, at: Anchored) -> str:
    shape = at.shape
    corners = "".join(
        f"<xdr:{tag}><xdr:col>{at.column}</xdr:col><xdr:colOff>{round(x * _EMU)}</xdr:colOff>"
        f"<xdr:row>{row}</xdr:row><xdr:rowOff>{round(y * _EMU)}</xdr:rowOff></xdr:{tag}>"
        for tag, x, (row, y) in (
            ("from", shape.left, at.start),
            ("to", shape.left + shape.width, at.end),
        )
    )
    text = (
        '<xdr:txBody><a:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/>'
        f'<a:p><a:pPr algn="ctr"/><a:r><a:rPr sz="{round(100 * shape.size)}">{_paint("000000")}'
        f'<a:latin typeface="Calibri"/></a:rPr><a:t>{escape(shape.text)}</a:t></a:r></a:p>'
        "</xdr:txBody>"
    )
    return (
        f'<xdr:twoCellAnchor>{corners}<xdr:sp><xdr:nvSpPr><xdr:cNvPr id="{number}" '
        f'name="Shape {number}"/><xdr:cNvSpPr/></xdr:nvSpPr><xdr:spPr><a:xfrm><a:off x="0" y="0"/>'
        f'<a:ext cx="{round(shape.width * _EMU)}" cy="{round(shape.height * _EMU)}"/></a:xfrm>'
        f'<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>{_paint(shape.fill)}'
        f'<a:ln w="{round(shape.line * _EMU)}">{_paint("000000" if shape.line else None)}</a:ln>'
        f"</xdr:spPr>{text if shape.text else ''}</xdr:sp><xdr:clientData/></xdr:twoCellAnchor>"
    )


def _paint(colour: str | None) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>' if colour else "<a:noFill/>"
