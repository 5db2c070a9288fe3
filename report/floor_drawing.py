"""A vehicle's floor from above and to scale, with its pieces and its axles."""

from collections.abc import Callable, Sequence

from markupsafe import Markup

from ..instances.values import plain
from .axle_drawing import axle_marks, gravity_mark, leg_panels, panel_height
from .floor_frame import Frame
from .pieces import ShownPiece
from .summary import RouteView
from .svg import ALARM, FAINT, FILLS, INK, drawing, shortened, tag, text, text_width

_WIDTH, _MOST_HEIGHT, _MARGIN = 720, 330, 34
_UPRIGHT_WIDTH, _UPRIGHT_HEIGHT = 160, 700  # of the floor alone
_AXLE_ROOM = 46  # on each side, for wheels, marks and their names

Labels = Callable[[ShownPiece, float, float, float, float], list[Markup]]
"""The text on a piece, given its centre and its size."""


def draw_floor(view: RouteView, pieces: Sequence[ShownPiece]) -> Markup | None:
    """The front wall is on the left, and pieces show their stops. None if it carries nothing."""
    vehicle, legs = view.vehicle, view.facts.axle_loads
    if vehicle is None or vehicle.length is None or vehicle.width is None or not (pieces or legs):
        return None
    axles = vehicle.axles
    frame = Frame.around(vehicle, [shown.piece for shown in pieces]).fitted(
        _WIDTH - 2 * _MARGIN, _MOST_HEIGHT, (_MARGIN, _AXLE_ROOM if axles else 8)
    )
    below = frame.corner[1] + frame.size[1] + (40 if axles else 16)
    size = f"left wall · floor {plain(vehicle.length)} × {plain(vehicle.width)}"
    parts = [
        frame.ground(),
        *(_piece(shown, frame, _stop_labels) for shown in pieces),
        *(axle_marks(axles, frame) if axles else ()),
        *frame.walls(),
        text(size, frame.point(frame.length / 2, 0)[0], below, 13, fill=FAINT),
    ]
    if axles and legs:
        parts += leg_panels(view, axles, frame, below + 26)
        below += panel_height(axles) + 4
    return drawing(f"Floor of route {view.number}", _WIDTH, below + 12, *parts)


def draw_load(view: RouteView, pieces: Sequence[ShownPiece]) -> Markup | None:
    """The floor for its loader: the front wall on top, and pieces numbered in loading order."""
    vehicle = view.vehicle
    if vehicle is None or not pieces:
        return None
    side = _AXLE_ROOM if vehicle.axles else 22
    room = _UPRIGHT_WIDTH + 2 * (_AXLE_ROOM - side)
    frame = Frame.around(vehicle, [shown.piece for shown in pieces], is_upright=True)
    frame = frame.fitted(room, _UPRIGHT_HEIGHT, (side, 28))
    parts = [frame.ground(), *(_piece(shown, frame, _turn_labels) for shown in pieces)]
    if vehicle.axles:
        parts += axle_marks(vehicle.axles, frame)
        for leg in view.facts.axle_loads[:1]:
            parts += gravity_mark(leg.centre, frame)
    title = f"Loading order of route {view.number}"
    return drawing(title, room + 2 * side, frame.size[1] + 56, *parts, *frame.walls())


def _piece(shown: ShownPiece, frame: Frame, labels: Labels) -> Markup:
    piece = shown.piece
    place = frame.box(*map(float, (piece.front, piece.rear, piece.left, piece.right)))
    x, y, width, height = place.values()
    hint = (
        f"Item {piece.item.id}, customer {piece.customer}, stop {piece.stop}, "
        f"loaded as number {shown.turn}"
    )
    hint += f". Breaks: {', '.join(shown.broken)}" * bool(shown.broken)
    outline = (
        {"stroke": ALARM, "stroke_width": 4, "stroke_dasharray": "8 3"}
        if shown.broken
        else {"stroke": INK}
    )
    fill = FILLS[(piece.stop - 1) % len(FILLS)]
    box = tag("rect", **place, fill=fill, fill_opacity=0.75 if shown.broken else None, **outline)
    return tag(
        "g",
        tag("title", hint),
        box,
        *labels(shown, x + width / 2, y + height / 2, width, height),
        class_="piece",
        data_stop=piece.stop,
    )


def _turn_labels(
    shown: ShownPiece, x: float, y: float, width: float, height: float
) -> list[Markup]:
    """The number in the loading order always, and the stop if it fits."""
    turn, stop = f"{'✕ ' * bool(shown.broken)}{shown.turn}", f"stop {shown.piece.stop}"
    size = max(5.0, min(18.0, 0.8 * height, 0.85 * width / text_width(turn, 1)))
    if height >= 34 and text_width(stop, 10) < width - 2:
        return [text(turn, x, y - 6, size, font_weight="bold"), text(stop, x, y + 10, 10)]
    return [text(turn, x, y, size, font_weight="bold")]


def _stop_labels(
    shown: ShownPiece, x: float, y: float, width: float, height: float
) -> list[Markup]:
    """The stop's number always, so that colour is never needed; the item and faults if they fit."""
    stop, name = f"{'✕ ' * bool(shown.broken)}{shown.piece.stop}", shown.piece.item.id
    size = max(5.0, min(17.0, 0.8 * height, 0.9 * width / text_width(stop, 1)))
    if height >= 34 and (short := shortened(name, 11, width - 4)):
        faults = shortened(", ".join(shown.broken), 11, width - 4) if height >= 62 else ""
        lines = [text(stop, x, y - 7, size, font_weight="bold"), text(short, x, y + 9, 11)]
        return [
            *lines,
            *([text(faults, x, y + 22, 11, fill=ALARM, font_weight="bold")] if faults else []),
        ]
    if height >= 12 and text_width(f"{stop} · {name}", 12) < width - 4:
        return [text(f"{stop} · {name}", x, y, 12)]
    return [text(stop, x, y, size, font_weight="bold")]
