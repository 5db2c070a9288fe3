"""The report: one HTML file that needs nothing else, and its drawings as SVG files."""

from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from markupsafe import Markup

from ..instances import Plan, Problem
from ..instances.errors import input_error
from ..instances.output import write_whole
from ..instances.values import format_time, plain
from ..verify import Audit
from ..verify import audit as run_audit
from ..verify.remarks import differences
from .axle_loads import Reading, by_axle
from .costs import gap_of
from .driver_sheet import Call, calls_of
from .floor_drawing import draw_floor, draw_load
from .map_drawing import draw_map
from .pieces import ShownPiece, loading_order
from .summary import RouteView, route_views, rules_text, shows_cost, unserved_of, with_own_pages
from .svg import FILLS, printable
from .timeline_drawing import draw_timeline

if TYPE_CHECKING:
    from jinja2 import Template


@dataclass(frozen=True)
class _Sheet:
    view: RouteView
    pieces: list[ShownPiece]
    floor: Markup | None
    timeline: Markup | None
    load: Markup | None
    calls: list[Call]
    axles: list[tuple[Reading, ...]]


def write_report(
    problem: Problem,
    plan: Plan,
    path: str | PathLike[str],
    *,
    audit: Audit | None = None,
    figures: str | PathLike[str] | None = None,
) -> Path:
    """Write the report on a plan, valid or not, and its drawings into the folder `figures`.

    Pass the `audit` of `workflows.complete` to show its explanations; otherwise one is made here.
    """
    audit = audit or run_audit(problem, plan)
    views, is_clock = route_views(problem, plan, audit), problem.has_clock_times
    sheets = [_sheet_of(problem, view) for view in with_own_pages(views)]
    route_map = draw_map(problem, views, audit)

    # A bound says nothing about a broken plan or other rules, and one above the cost is wrong.
    has_bound = (
        audit.verdict == "feasible"
        and not any(differences(problem, plan))
        and (plan.lower_bound or 0) <= audit.cost + 1e-5
    )
    page = template("report.html").render(
        problem=problem,
        plan=plan,
        audit=audit,
        rules=rules_text(problem),
        gap=gap_of(audit.cost, plan.lower_bound) if has_bound else None,
        route_map=route_map,
        views=views,
        sheets=sheets,
        paged={sheet.view.number for sheet in sheets},
        has_cost=shows_cost(problem),
        unserved=unserved_of(problem, plan, audit),
        customers={customer.id: customer for customer in problem.customers},
        at=partial(format_time, is_clock=is_clock),
        fills=FILLS,
    )
    written = write_whole(path, page)
    if figures is not None:
        made = {sheet.view.number: sheet for sheet in sheets}
        _write_figures(Path(figures), {"map": route_map})
        for view in views:
            sheet = made.get(view.number) or _sheet_of(problem, view)
            drawings = {"floor": sheet.floor, "timeline": sheet.timeline, "load": sheet.load}
            _write_figures(
                Path(figures),
                {f"route-{view.number}-{kind}": svg for kind, svg in drawings.items()},
            )
    return written


def _sheet_of(problem: Problem, view: RouteView) -> _Sheet:
    pieces, is_clock = loading_order(problem, view), problem.has_clock_times
    drawings = draw_floor(view, pieces), draw_timeline(view, is_clock), draw_load(view, pieces)
    return _Sheet(view, pieces, *drawings, calls_of(view, pieces, is_clock), by_axle(view))


def template(name: str) -> "Template":
    """A page in which every value is escaped."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["plain"] = plain
    return templates.get_template(name)


def _write_figures(folder: Path, files: dict[str, Markup | None]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise input_error(folder, f"cannot be made: {error.strerror}") from error
    for name, svg in files.items():
        if svg is not None:
            write_whole(folder / f"{name}.svg", f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}\n')
