"""A route's day: for each stop its window, the arrival, the wait and the service."""

from collections.abc import Callable, Iterator

from markupsafe import Markup

from ..instances.values import format_time
from .summary import RouteView
from .svg import ALARM, FAINT, FILLS, HALO, INK, Point, drawing, shortened, tag, text

_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 720, 130, 56, 24, 22
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 1440)


def draw_timeline(view: RouteView, is_clock: bool) -> Markup | None:
    """None for a route without times."""
    schedule = view.facts.schedule
    if schedule is None or view.vehicle is None or not schedule.visits:
        return None
    span = max(schedule.back - schedule.departure, 1.0)
    first, last = max(0.0, schedule.departure - 0.06 * span), schedule.departure + 1.06 * span

    def x_of(minutes: float) -> float:
        return _LEFT + (min(max(minutes, first), last) - first) / (last - first) * (
            _WIDTH - _LEFT - _RIGHT
        )

    def y_of(row: int) -> float:
        return _TOP + (row + 0.5) * _ROW

    def window(row: int, start: float, end: float | None) -> Markup:
        left, right = x_of(start), x_of(last if end is None else end)
        size = {"width": max(right - left, 1), "height": 18}
        return tag("rect", x=left, y=y_of(row) - 9, **size, fill="#e4e7ec", stroke="#b8bfca")

    last_row = len(schedule.visits) + 1
    bottom = y_of(last_row) + _ROW / 2
    parts = list(_ticks(first, last, x_of, bottom, is_clock))
    if shift := view.shift(is_clock):
        parts += [window(row, view.vehicle.open or 0, view.vehicle.close) for row in (0, last_row)]
    late = view.late
    way = [(x_of(schedule.departure), y_of(0))]
    for row, (customer, visit) in enumerate(zip(view.customers, schedule.visits, strict=True), 1):
        y, (arrival, start, end) = y_of(row), map(x_of, (visit.arrival, visit.start, visit.end))
        parts.append(
            text(
                shortened(f"{row} · {customer.name or customer.id}", 12, _LEFT - 12),
                4,
                y,
                anchor="start",
            )
        )
        if customer.due is not None or customer.ready:
            parts.append(window(row, customer.ready, customer.due))
        parts.append(
            tag(
                "path",
                d=f"M{arrival:.1f} {y}H{start:.1f}",
                stroke=INK,
                stroke_width=3,
                stroke_dasharray="2 3",
            )
        )
        parts.append(
            tag(
                "rect",
                x=start,
                y=y - 6,
                width=max(end - start, 2),
                height=12,
                fill=FILLS[(row - 1) % len(FILLS)],
                stroke=INK,
            )
        )
        parts.append(tag("circle", cx=arrival, cy=y, r=3))
        if customer.id in late:
            parts.append(text("✕ late", end + 5, y, anchor="start", fill=ALARM, font_weight="bold"))
        way += [(arrival, y), (end, y)]
    way.append((x_of(schedule.back), y_of(last_row)))
    parts += _drives(view, way)
    ends = view.vehicle.depot, "End, no return" if view.is_open else view.vehicle.depot
    for name, (x, y) in zip(ends, (way[0], way[-1]), strict=True):
        parts.append(text(shortened(name, 12, _LEFT - 12), 4, y, 12, "start", font_weight="bold"))
        parts.append(tag("rect", x=x - 4, y=y - 4, width=8, height=8))
    if any(v.rule in ("depot_hours", "max_duration") for v in view.violations):
        parts.append(
            text(
                "✕ late", way[-1][0] + 8, way[-1][1], anchor="start", fill=ALARM, font_weight="bold"
            )
        )
    key = "grey box: window   ·   dot: arrival   ·   dotted: wait   ·   coloured box: service"
    key += f"   ·   shift {shift}" * bool(shift)
    return drawing(
        f"Timeline of route {view.number}",
        _WIDTH,
        bottom + 24,
        *parts,
        text(key, _WIDTH / 2, bottom + 13, 11, fill=FAINT),
    )


def _drives(view: RouteView, way: list[Point]) -> Iterator[Markup]:
    """A line for each leg that is driven, from the points at which legs start and end."""
    for k in range(len(view.path) - 1):
        (a, b), (c, d) = way[2 * k : 2 * k + 2]
        line = f"M{a:.1f} {b}L{c:.1f} {d}"
        if k in view.roadless:
            yield tag("path", d=line, stroke=ALARM, stroke_width=2, stroke_dasharray="2 3")
            style = {"fill": ALARM, "font_weight": "bold", **HALO}
            yield text("✕ no road", a - 6, (b + d) / 2, 11, "end", **style)
        else:
            yield tag("path", d=line, stroke=FAINT)


def _ticks(
    first: float, last: float, x_of: Callable[[float], float], bottom: float, is_clock: bool
) -> Iterator[Markup]:
    step = next(
        (s for s in _STEPS if (last - first) / s <= 9), 10 ** len(str(int((last - first) / 9)))
    )
    for minutes in range(-(-int(first + 0.999) // step) * step, int(last) + 1, step):
        yield tag("path", d=f"M{x_of(minutes):.1f} {_TOP - 4}V{bottom}", stroke="#eceef2")
        yield text(format_time(minutes, is_clock), x_of(minutes), 10, 11, fill=FAINT)
