"""Axles on a floor drawing: where they are, the centre of gravity, and their loads on each leg."""

from collections.abc import Iterator

from markupsafe import Markup

from ..instances import Axles
from .axle_loads import Reading, amount, readings
from .floor_frame import Frame
from .summary import RouteView
from .svg import ALARM, FAINT, INK, tag, text

_ROW, _BAR_LEFT, _BAR_WIDTH = 22, 84, 300


def axle_marks(axles: Axles, frame: Frame) -> Iterator[Markup]:
    """Each axle with its wheels and its name beside the left wall; the kingpin by the right one."""
    for name, axle in axles.named.items():
        at = float(axle.y)
        wheels = [
            frame.line(
                frame.beside(at, side, 7, -11), frame.beside(at, side, 7, 11), stroke_width=8
            )
            for side in ("left", "right")
        ]
        across = frame.beside(at, "left", 7), frame.beside(at, "right", 7)
        yield tag(
            "g",
            tag("title", f"The {name} axle, at {at:g}"),
            frame.line(*across, stroke_dasharray="9 3 2 3", stroke_opacity=0.55),
            *wheels,
            frame.caption(name, frame.beside(at, "left", 21), 12),
            class_="axle",
        )
    if axles.kingpin is not None:
        at = float(axles.kingpin)
        x, y = pin = frame.beside(at, "right", 18)
        yield tag(
            "g",
            tag("title", f"The kingpin, at {at:g}"),
            frame.line(frame.beside(at, "left", 0), pin, stroke_dasharray="1 3"),
            tag("circle", cx=x, cy=y, r=4, fill="white", stroke=INK, stroke_width=2.5),
            frame.caption("kingpin", frame.beside(at, "right", 35), 12),
            class_="kingpin",
        )


def gravity_mark(centre: float | None, frame: Frame) -> Iterator[Markup]:
    """Beside the floor, since only its position along the length is known."""
    if centre is not None:
        mark = frame.beside(centre, "right", 21)
        yield tag(
            "g",
            tag("title", f"The goods' centre of gravity, at {centre:.2f}"),
            frame.line(frame.beside(centre, "right", 0), mark, stroke_width=2),
            _gravity_sign(*mark),
            class_="gravity",
        )


def _gravity_sign(x: float, y: float) -> Markup:
    quarters = f"M{x - 7:.1f} {y:.1f}h14a7 7 0 0 0 -7 -7v14a7 7 0 0 1 -7 -7"
    return tag("circle", cx=x, cy=y, r=7, fill="white", stroke=INK) + tag("path", d=quarters)


def panel_height(axles: Axles) -> float:
    """The room that `leg_panels` needs."""
    return (len(axles.named) + 1) * _ROW


def leg_panels(view: RouteView, axles: Axles, frame: Frame, top: float) -> Iterator[Markup]:
    """A group for each leg, and one for the empty vehicle. Only the departure's is displayed."""
    legs = view.facts.axle_loads
    every = [readings(axles, leg) for leg in legs]
    most = max(max(r.load, r.max or 0, r.min or 0) for leg in every for r in leg) or 1.0
    for leg, loads in zip(legs, every, strict=True):
        done = view.route.stops.index(leg.after) + 1 if leg.after else 0
        when = f"After stop {done}" if done else "At departure"
        heading = [text(f"{when}: goods of {amount(leg.weight)}", 34, top, 13, "start")]
        if leg.centre is not None:
            words = f"centre of gravity {leg.centre:.2f} from the front wall"
            x = _BAR_LEFT + _BAR_WIDTH + 12
            heading += [_gravity_sign(x + 7, top), text(words, x + 20, top, 13, "start")]
        bars = [_bar(reading, top + row * _ROW, most) for row, reading in enumerate(loads, 1)]
        yield _leg(done, *gravity_mark(leg.centre, frame), *heading, *bars)
    names = list(dict.fromkeys(customer.id for customer in view.customers))
    done = view.route.stops.index(names[len(legs) - 1]) + 1
    yield _leg(done, text("No goods are aboard.", 34, top, 13, "start", fill=FAINT))


def _leg(done: int, *children: Markup) -> Markup:
    return tag("g", *children, class_="leg", data_done=done, display="none" if done else None)


def _bar(reading: Reading, y: float, most: float) -> Markup:
    def width(load: float) -> float:
        return _BAR_WIDTH * max(load, 0) / most

    colour = ALARM if reading.fault else "#7d8ba1"
    limits = [limit for limit in (reading.min, reading.max) if limit is not None]
    words = f"{amount(reading.load)} ({reading.limits})"
    alarm = {"fill": ALARM, "font_weight": "bold"} if reading.fault else {}
    return tag(
        "g",
        text(reading.axle, 34, y, 13, "start"),
        tag("rect", x=_BAR_LEFT, y=y - 6, width=_BAR_WIDTH, height=12, fill="#e4e7ec"),
        tag("rect", x=_BAR_LEFT, y=y - 6, width=width(reading.load), height=12, fill=colour),
        *(
            tag(
                "path", d=f"M{_BAR_LEFT + width(at):.1f} {y - 9:.1f}v18", stroke=INK, stroke_width=2
            )
            for at in limits
        ),
        text(
            f"✕ {reading.fault}: {words}" if reading.fault else words,
            _BAR_LEFT + _BAR_WIDTH + 12,
            y,
            13,
            "start",
            **alarm,
        ),
    )
