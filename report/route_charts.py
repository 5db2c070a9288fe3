"""Drawings of a plan or an audit alone, without the positions that only its problem knows."""

from markupsafe import Markup

from ..instances import Plan
from ..verify import Audit
from .svg import ALARM, STROKES, drawing, shortened, tag, text

_WIDTH, _ROW, _LABEL = 560, 34, 110
_MAX_ROUTES = 25
_FIGURES = 170  # the room beside the longest bar
_STOP_ROOM = 56  # for a stop, if the longest route allows


def draw_stops(plan: Plan) -> Markup:
    """Each route as a line of its stops."""
    routes = plan.routes[:_MAX_ROUTES]
    longest = max((len(route.stops) for route in routes), default=0)
    step, parts = min(_STOP_ROOM, (_WIDTH - _LABEL) / (longest + 1)), []
    for k, route in enumerate(routes):
        y, colour = (k + 0.7) * _ROW, STROKES[k % len(STROKES)]
        parts.append(
            text(shortened(f"{k + 1} · {route.vehicle}", 13, _LABEL - 12), 4, y, 13, "start")
        )
        parts.append(
            tag("path", d=f"M{_LABEL} {y:.1f}h{step * len(route.stops):.1f}", stroke=colour)
        )
        parts.append(tag("rect", x=_LABEL - 5, y=y - 5, width=10, height=10))
        for position, stop in enumerate(route.stops, 1):
            x = _LABEL + position * step
            parts.append(tag("circle", tag("title", stop), cx=x, cy=y, r=4, fill=colour))
            if label := shortened(stop, 12, step - 2):
                parts.append(text(label, x, y - 13))
    return _framed("Stops of each route", parts, len(plan.routes))


def draw_lengths(audit: Audit) -> Markup | None:
    """A bar for each route, marked if the route breaks a rule."""
    if not audit.routes:
        return None
    lengths = [facts.distance or 0.0 for facts in audit.routes[:_MAX_ROUTES]]
    broken, parts = {violation.route for violation in audit.violations}, []
    for number, length in enumerate(lengths, 1):
        y, width = (
            (number - 0.3) * _ROW,
            (_WIDTH - _LABEL - _FIGURES) * length / (max(lengths) or 1),
        )
        mark = "✕" if number in broken else "?" if number in audit.undecided else "✓"
        fill = ALARM if number in broken else STROKES[3]
        parts.append(text(f"{mark} Route {number}", 4, y, 13, "start"))
        parts.append(tag("rect", x=_LABEL, y=y - 9, width=width, height=18, fill=fill))
        cost = audit.routes[number - 1].cost
        words = f"{length:.2f}" + (f", cost {cost:.2f}" if cost not in (None, length) else "")
        parts.append(text(words, _LABEL + width + 6, y, 13, "start"))
    return _framed("Length of each route", parts, len(audit.routes))


def _framed(title: str, parts: list[Markup], num_routes: int) -> Markup:
    if (more := num_routes - _MAX_ROUTES) > 0:
        parts.append(
            text(f"... and {more:,} more routes", 4, (_MAX_ROUTES + 0.7) * _ROW, 13, "start")
        )
    return drawing(title, _WIDTH, (min(num_routes, _MAX_ROUTES + 1) + 0.3) * _ROW, *parts)
