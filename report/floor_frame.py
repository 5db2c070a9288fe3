"""Where a floor lies in a drawing, seen from above: lengthwise, or upright, front on top."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from markupsafe import Markup

from ..instances import Vehicle
from ..verify.floor import Piece
from .svg import FAINT, HALO, INK, Point, tag, text


@dataclass(frozen=True)
class Frame:
    """What is drawn reaches from `start` to `end` along the floor, and `low` to `high` across."""

    length: float
    width: float
    start: float
    end: float
    low: float
    high: float
    is_upright: bool = False
    scale: float = 1.0
    corner: Point = (0.0, 0.0)

    @classmethod
    def around(cls, vehicle: Vehicle, pieces: Sequence[Piece], *, is_upright: bool = False) -> Self:
        """The floor, its axles, and pieces that stick out by up to half a floor."""
        length, width = float(vehicle.length or 0), float(vehicle.width or 0)
        along = [float(side) for piece in pieces for side in (piece.front, piece.rear)]
        along = [min(max(side, -length / 2), 1.5 * length) for side in along] + [0.0, length]
        if axles := vehicle.axles:
            along += [float(axles.front.y), float(axles.rear.y), float(axles.kingpin or 0)]
        across = [float(side) for piece in pieces for side in (piece.left, piece.right)]
        across = [min(max(side, -width / 2), 1.5 * width) for side in across] + [0.0, width]
        return cls(length, width, min(along), max(along), min(across), max(across), is_upright)

    def fitted(self, width: float, height: float, margin: Point) -> Self:
        """As large as this room allows, and in the middle of its width."""
        wide, tall = self.size
        scale = min(width / wide, height / tall)
        return replace(
            self, scale=scale, corner=(margin[0] + (width - wide * scale) / 2, margin[1])
        )

    @property
    def size(self) -> Point:
        """In the drawing."""
        along, across = (self.end - self.start) * self.scale, (self.high - self.low) * self.scale
        return (across, along) if self.is_upright else (along, across)

    def point(self, along: float, across: float) -> Point:
        """The left wall is on the left if upright, and else at the bottom."""
        x, y = along - self.start, self.high - across
        if self.is_upright:
            x, y = across - self.low, x
        return self.corner[0] + x * self.scale, self.corner[1] + y * self.scale

    def beside(
        self, along: float, wall: Literal["left", "right"], away: float, back: float = 0
    ) -> Point:
        """So many units of the drawing outside a wall, and towards the door."""
        across = -away / self.scale if wall == "left" else self.width + away / self.scale
        return self.point(along + back / self.scale, across)

    def box(self, front: float, rear: float, left: float, right: float) -> dict[str, float]:
        """The attributes of a `rect`."""
        (a, b), (c, d) = self.point(front, left), self.point(rear, right)
        return {"x": min(a, c), "y": min(b, d), "width": abs(c - a), "height": abs(d - b)}

    def line(self, *points: Point, **style: object) -> Markup:
        """Through these points of the drawing."""
        way = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
        return tag("path", d=f"M{way}", fill="none", stroke=INK, **style)

    def caption(self, words: str, at: Point, size: float, **style: Any) -> Markup:
        """Text that runs along the floor."""
        return _turned(words, at, size, -90 if self.is_upright else 0, **style)

    def ground(self) -> Markup:
        """The empty floor."""
        return tag("rect", **self.box(0, self.length, 0, self.width), fill="#f4f5f7")

    def walls(self) -> Iterator[Markup]:
        """Three walls and the door, and which end is which."""
        corners = [(self.length, 0), (0, 0), (0, self.width), (self.length, self.width)]
        points = [self.point(*corner) for corner in corners]
        yield self.line(*points, stroke_width=3)
        yield self.line(points[0], points[-1], stroke_width=2, stroke_dasharray="7 5")
        away, turn = 15 / self.scale, 0 if self.is_upright else 90
        front, door = (self.point(at, self.width / 2) for at in (-away, self.length + away))
        yield _turned("FRONT", front, 13, -turn, fill=FAINT, **HALO)
        yield _turned("DOOR", door, 14, turn, font_weight="bold", **HALO)


def _turned(words: str, at: Point, size: float, angle: int, **style: Any) -> Markup:
    place = f"translate({at[0]:.1f} {at[1]:.1f}) rotate({angle})"
    return text(words, 0, 0, size, transform=place, **style)
