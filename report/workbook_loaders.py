"""The loaders' sheet of a workbook: the pieces in loading order, beside a drawing of the floor."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from openpyxl.worksheet.worksheet import Worksheet

from ..instances import Problem, Vehicle
from ..instances.values import plain
from ..verify.floor import Piece
from .pieces import loading_order
from .summary import RouteView
from .workbook_pages import FONT_SIZES, PAGE_HEIGHT, Pages, Row, heading
from .workbook_shapes import Anchored, Shape, anchored

_COLUMNS = {
    "No.": 5,
    "Stop": 5,
    "Customer": 20,
    "Item": 20,
    "Size": 11,
    "From front": 7,
    "From left": 7,
}
_DRAWING_COLUMN = 33  # characters
_LEFT, _WIDTH, _LENGTH = 10.0, 122.0, 520.0  # points for the floor; the axles' names go beside it
_LABEL = 13.0  # points
_FILLS = ("CFE3F5", "FBDDB8", "CDEBC5", "F6CCD0", "DED3EE", "F7F0B5", "C4EAE6", "E4D5C7")
_AXLE_SPANS = (2, 1, 1, 1, 2)


def add_loaders(sheet: Worksheet, problem: Problem, views: Sequence[RouteView]) -> list[Anchored]:
    """A page for each route. Returns the shapes of the drawings, which are no part of the cells."""
    pages = Pages(sheet, f"Loader's sheet: {problem.name}", [*_COLUMNS.values(), _DRAWING_COLUMN])
    shapes = [shape for view in views for shape in _add_route(pages, problem, view)]
    pages.finish()
    return shapes


def _add_route(pages: Pages, problem: Problem, view: RouteView) -> list[Anchored]:
    top = [pages.route_title(view), pages.line(_outline(view)), *pages.alerts(view), *_axles(view)]
    pieces = [shown.piece for shown in loading_order(problem, view)]
    if not pieces:
        pages.start_page(top)
        return []
    names = {customer.id: customer.name or customer.id for customer in view.customers}
    lines = [_texts(k, piece, names[piece.customer]) for k, piece in enumerate(pieces, 1)]
    for size in FONT_SIZES:
        columns = heading(list(_COLUMNS), size)
        rows = [
            Row(texts, size, is_ruled=True, fill=_fill(piece))
            for texts, piece in zip(lines, pieces, strict=True)
        ]
        if pages.height(*top, columns, *rows) <= PAGE_HEIGHT:
            break
    pages.start_page(top)
    room = max(4 * _LABEL, min(_LENGTH, PAGE_HEIGHT - pages.used - 5 * _LABEL))
    shapes = list(_drawing(view.vehicle, pieces, room)) if view.vehicle else []
    first, heights = pages.num_rows, [pages.add(columns)]
    while rows and pages.used + pages.height(rows[0]) <= PAGE_HEIGHT:
        heights.append(pages.add(rows.pop(0)))
    bottom = max((shape.top + shape.height for shape in shapes), default=0.0)
    while not rows and sum(heights) <= bottom:
        heights.append(pages.add(Row([])))
    pages.flow(rows, [pages.route_title(view, is_continued=True), columns])
    return anchored(shapes, len(_COLUMNS), first, heights)


def _outline(view: RouteView) -> str:
    text = f"Weight {view.weight}, floor {view.floor} full."
    if view.is_undecided:
        return f"{text} The plan has no load for this route: `stowroute verify` finds one."
    return text + (
        " Load in this order. Sizes are along by across the floor, and positions are those of "
        "the front left corner."
    ) * bool(view.route.load)


def _axles(view: RouteView) -> list[Row]:
    if not view.facts.axle_loads or view.vehicle is None or view.vehicle.axles is None:
        return []
    rows = [heading(["Axle", "Load at departure", "Maximum", "Used", "Minimum"], 10, _AXLE_SPANS)]
    for name, load in view.facts.axle_loads[0].loads:
        axle = view.vehicle.axles.named[name]
        most, least = ("" if limit is None else plain(limit) for limit in (axle.max, axle.min))
        used = f"{load / float(axle.max):.0%}" if axle.max else ""
        figure = f"{load:.0f}" if abs(load) >= 1000 else f"{load:.4g}"
        rows.append(Row([name, figure, most, used, least], 10, _AXLE_SPANS, is_ruled=True))
    return [*rows, Row([])]


def _texts(turn: int, piece: Piece, customer: str) -> list[str]:
    item = piece.item
    remarks = [item.name, "turned" * piece.is_rotated, "fragile" * item.fragile, item.note]
    size = f"{plain(piece.rear - piece.front)} × {plain(piece.right - piece.left)}"
    goods = ", ".join(filter(None, (item.id, *remarks)))
    return [
        str(turn),
        str(piece.stop),
        customer,
        goods,
        size,
        plain(piece.front),
        plain(piece.left),
    ]


def _fill(piece: Piece) -> str:
    return _FILLS[(piece.stop - 1) % len(_FILLS)]


def _drawing(vehicle: Vehicle, pieces: Sequence[Piece], room: float) -> Iterator[Shape]:
    """To scale, with the front at the top. Each piece has its number in the list."""
    assert vehicle.length and vehicle.width, "a problem with items has floors"
    axles = {name: axle.y for name, axle in vehicle.axles.named.items()} if vehicle.axles else {}
    if vehicle.axles and vehicle.axles.kingpin is not None:
        axles["kingpin"] = vehicle.axles.kingpin
    ys = [
        Decimal(0),
        vehicle.length,
        *axles.values(),
        *(y for p in pieces for y in (p.front, p.rear)),
    ]
    xs = [Decimal(0), vehicle.width, *(x for p in pieces for x in (p.left, p.right))]
    x0, y0 = min(xs), min(ys)
    scale = min(_WIDTH / float(max(xs) - x0), room / float(max(ys) - y0))

    def box(
        left: Decimal, front: Decimal, right: Decimal, rear: Decimal
    ) -> tuple[float, float, float, float]:
        x, y, width, height = (
            scale * float(side) for side in (left - x0, front - y0, right - left, rear - front)
        )
        return _LEFT + x, _LABEL + y, width, height

    left, top, width, height = box(Decimal(0), Decimal(0), vehicle.width, vehicle.length)
    yield Shape(left, top, width, height, fill="FFFFFF", line=1.5)
    yield Shape(_LEFT, top - _LABEL, max(width, 50), _LABEL, "Front wall")
    yield Shape(_LEFT, top + height, max(width, 50), _LABEL, "Door")
    for name, y in axles.items():
        level = _LABEL + scale * float(y - y0)
        yield Shape(left + width, level - 1, 6, 2, fill="000000")
        yield Shape(left + width + 6, level - _LABEL / 2, 34, _LABEL, name, size=8)
    for turn, piece in enumerate(pieces, 1):
        left, top, width, height = box(piece.left, piece.front, piece.right, piece.rear)
        size = min(11.0, 0.8 * height, 1.6 * width / len(str(turn)))
        yield Shape(left, top, width, height, str(turn) * (size >= 3), size, _fill(piece), 0.5)
