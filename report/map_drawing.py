"""The map of all routes, in straight lines.

Every sign is a `mark`, drawn around its own origin, so that a page can zoom without enlarging it.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from markupsafe import Markup

from ..instances import Customer, Depot, Problem
from ..verify import Audit
from .summary import RouteView, with_own_pages
from .svg import ALARM, HALO, INK, STROKES, Point, drawing, shortened, tag, text

_WIDTH, _LEAST_HEIGHT, _MOST_HEIGHT, _MARGIN = 720, 240, 520, 44
_MOST_LABELLED = 60
_LEFT_OUT = "#b45309"


def draw_map(problem: Problem, views: Sequence[RouteView], audit: Audit) -> Markup | None:
    """None unless every place has a position."""
    if any(place.x is None and place.lat is None for place in problem.places):
        return None
    points, height = _projected(problem)
    at_fault = {name for violation in audit.violations for name in violation.customers}
    unserved, is_sparse = set(audit.unserved), len(problem.customers) <= _MOST_LABELLED
    calls = {
        stop: {"data_route": view.number, "data_stop": position}
        for view in views
        for position, stop in enumerate(view.route.stops, 1)
    }
    parts = [part for view in views if view.customers for part in _way(view, points, is_sparse)]
    for c in problem.customers:
        signs = _customer(c, is_sparse, c.id in unserved, c.id in at_fault)
        kind = "customer unserved" if c.id in unserved else "customer"
        parts.append(_mark(points[c.id], *signs, class_=kind, data_id=c.id, **calls.get(c.id, {})))
    parts += _numbers(views, points)
    parts += [_depot(depot, points[depot.id]) for depot in problem.depots]
    return drawing("Route map", _WIDTH, height, *parts)


def _mark(at: Point, *signs: Markup, **attributes: object) -> Markup:
    place = f"translate({at[0]:.3f} {at[1]:.3f})"
    return tag("g", tag("g", *signs, class_="mark"), transform=place, **attributes)


def _customer(
    customer: Customer, is_sparse: bool, is_unserved: bool, is_at_fault: bool
) -> Iterator[Markup]:
    yield tag("title", " · ".join(filter(None, (customer.id, customer.name, customer.address))))
    if is_unserved:
        yield tag("circle", r=4.5, fill="white", stroke=_LEFT_OUT, stroke_width=2.5)
    else:
        yield tag("circle", r=3.5 if is_sparse else 2.2)
    if is_at_fault:
        yield text("✕", 0, 0, 17, fill=ALARM, font_weight="bold", **HALO)
    label = shortened(customer.name or customer.id, 11, 110)
    yield text(label, 0, -12, 11, class_="label", display=None if is_sparse else "none", **HALO)


def _depot(depot: Depot, at: Point) -> Markup:
    return _mark(
        at,
        tag("title", f"Depot {depot.id}"),
        tag("rect", x=-7, y=-7, width=14, height=14, stroke="white"),
        text(shortened(depot.id, 13, 88), 0, 18, 13, font_weight="bold", **HALO),
    )


def _projected(problem: Problem) -> tuple[dict[str, Point], float]:
    first = problem.places[0]
    squeeze = math.cos(math.radians(first.lat or 0))
    raw = {
        # Longitudes count from the first depot, so that the date line is no edge.
        p.id: (p.x or 0.0, p.y or 0.0)
        if p.lat is None
        else ((((p.lon or 0) - (first.lon or 0) + 180) % 360) * squeeze, p.lat)
        for p in problem.places
    }
    xs, ys = zip(*raw.values(), strict=True)
    across, up = max(xs) - min(xs), max(ys) - min(ys)
    scale = min(
        (_WIDTH - 2 * _MARGIN) / (across or 1e-9), (_MOST_HEIGHT - 2 * _MARGIN) / (up or 1e-9)
    )
    left, west, north = (_WIDTH - across * scale) / 2, min(xs), max(ys)
    height = max(up * scale + 2 * _MARGIN, _LEAST_HEIGHT)
    points = {
        name: (left + (x - west) * scale, (height - up * scale) / 2 + (north - y) * scale)
        for name, (x, y) in raw.items()
    }
    return points, height


def _colour(view: RouteView) -> str:
    return STROKES[(view.number - 1) % len(STROKES)]


def _way(view: RouteView, points: dict[str, Point], is_sparse: bool) -> Iterator[Markup]:
    """A leg without a road breaks the line, and a ring closes an open route."""
    path = [points[name] for name in view.path]
    style = {"fill": "none", "vector_effect": "non-scaling-stroke"}
    steps = ("M" if k - 1 in (-1, *view.roadless) else "L" for k in range(len(path)))
    yield tag(
        "path",
        tag("title", f"Route {view.number}"),
        d="".join(f"{step}{x:.3f} {y:.3f}" for step, (x, y) in zip(steps, path, strict=True)),
        stroke=_colour(view),
        stroke_width=2 if is_sparse else 1,
        stroke_linejoin="round",
        stroke_dasharray="6 4" if view.violations else None,
        class_="way",
        data_route=view.number,
        **style,
    )
    for k, ((a, b), (c, d)) in enumerate(pairwise(path)):
        if k in view.roadless:
            line = f"M{a:.3f} {b:.3f}L{c:.3f} {d:.3f}"
            yield tag("path", d=line, stroke=ALARM, stroke_width=2, stroke_dasharray="2 4", **style)
            words = text("✕ no road", 0, 0, 11, fill=ALARM, font_weight="bold", **HALO)
            yield _mark((0.6 * a + 0.4 * c, 0.6 * b + 0.4 * d), words)
    if view.is_open:
        ring = tag("circle", r=7, fill="none", stroke=_colour(view), stroke_width=2)
        yield _mark(path[-1], tag("title", f"Route {view.number} ends here"), ring)


def _numbers(views: Sequence[RouteView], points: dict[str, Point]) -> Iterator[Markup]:
    """Each route's number sits on its first leg, which also shows the direction."""
    radius, paged = 9 if len(views) <= 40 else 8, {view.number for view in with_own_pages(views)}
    for view in views:
        if view.customers:
            (a, b), (c, d) = points[view.path[0]], points[view.customers[0].id]
            ring = tag("circle", r=radius, fill="white", stroke=_colour(view), stroke_width=1.5)
            size = radius * (1.2 if view.number < 100 else 0.95)
            number = text(str(view.number), 0, 0, size, fill=INK)
            link = (
                tag("a", ring, number, href=f"#route-{view.number}")
                if view.number in paged
                else tag("g", ring, number)
            )
            at = 0.35 * a + 0.65 * c, 0.35 * b + 0.65 * d
            yield _mark(at, link, class_="number", data_route=view.number)
