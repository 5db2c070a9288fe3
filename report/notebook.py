"""Values as Jupyter shows them. The HTML has no scripts, and no styles that reach the notebook."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from functools import singledispatch

from markupsafe import Markup

from ..instances import Plan, Problem, Unserved, Vehicle
from ..instances.display import Drawn
from ..instances.values import plain
from ..verify import Audit, audit
from . import campaign, comparison, study_charts, study_tables, validation
from .costs import cost_of
from .floor_drawing import draw_floor
from .map_drawing import draw_map
from .pieces import loading_order
from .result_table import Table, number
from .route_charts import draw_lengths, draw_stops
from .study import Study
from .summary import route_views, rules_text, shows_cost, unserved_of, window_text
from .svg import tag

_MAX_ROWS = 30  # of a table or list, and
_MAX_FLOORS = 6  # drawn, so that a large value does not swamp the notebook

Parts = Iterator[Markup]


def html_of(value: object) -> str:
    """The heading is the value's `repr`."""
    return str(tag("div", tag("p", tag("b", repr(value).strip("<>"))), *_parts(value)))


@singledispatch
def _parts(value: object) -> Parts:
    """Any other result shows the values that it holds."""
    for field in fields(value) if is_dataclass(value) else ():
        if isinstance(part := getattr(value, field.name), Drawn):
            yield from _parts(part)


@_parts.register
def _(problem: Problem) -> Parts:
    yield tag("p", rules_text(problem))
    yield _figures([("", draw_map(problem, (), Audit(0.0, (), ())))])
    rows = [
        (
            v.id,
            v.depot,
            "any" if v.count is None else str(v.count),
            "-" if v.max_weight is None else plain(v.max_weight),
            f"{plain(v.length)} × {plain(v.width)}" if v.length and v.width else "-",
            _terms(v, problem),
        )
        for v in problem.vehicles
    ]
    headers = ("Vehicle", "Depot", "Count", "Payload", "Floor", "Terms")
    shown = len(headers) - (not any(row[-1] for row in rows))
    yield from _table(Table(headers[:shown], [row[:shown] for row in rows]))


def _terms(vehicle: Vehicle, problem: Problem) -> str:
    shift = window_text(vehicle.open or 0, vehicle.close, problem.has_clock_times)
    terms = {
        f"costs {vehicle.fixed_cost:g} + {vehicle.distance_cost:g} × distance": shows_cost(problem),
        f"shift {shift}": shift,
        "does not return": not vehicle.returns,
        "axle limits": vehicle.axles,
    }
    return ", ".join(words for words, applies in terms.items() if applies)


@_parts.register
def _(plan: Plan) -> Parts:
    yield from _lines([plan.reason] if plan.reason else [])
    if (problem := getattr(plan, "_drawn_on", None)) is not None and (plan.routes or plan.unserved):
        yield from _on_map(problem, plan, audit(problem, plan))
        return
    if plan.routes:
        yield _figures([("plan.drawn_on(problem) shows the map and the floors.", draw_stops(plan))])
    yield from _unserved(plan.unserved)


def _unserved(entries: Iterable[Unserved]) -> Parts:
    if rows := [(entry.customer, entry.reason) for entry in entries]:
        yield from _table(Table(("Unserved", "Reason"), rows))


def _on_map(problem: Problem, plan: Plan, result: Audit) -> Parts:
    views = route_views(problem, plan, result)
    floors = [
        (f"Route {v.number}: {' > '.join(v.route.stops)}", draw_floor(v, loading_order(problem, v)))
        for v in sorted(views, key=lambda view: not view.violations)[:_MAX_FLOORS]
    ]
    shown = f" The floors of {len(floors)} routes follow." if len(floors) < len(views) else ""
    route_map = draw_map(problem, views, result) or draw_stops(plan)
    yield _figures([(f"Audit: {result.verdict}.{shown}", route_map), *floors])
    yield from _unserved(unserved_of(problem, plan, result))
    yield from _violations(result)


@_parts.register
def _(result: Audit) -> Parts:
    yield from _violations(result)
    yield from _lines(result.notes)
    if names := result.unserved:
        yield tag(
            "p", f"Unserved: {', '.join(names[:_MAX_ROWS])}{', ...' * (len(names) > _MAX_ROWS)}"
        )
    yield _figures([("The length of each route", draw_lengths(result))])


def _violations(result: Audit) -> Parts:
    return _lines(f"{violation.rule}: {violation.message}" for violation in result.violations)


@_parts.register
def _(row: comparison.Comparison) -> Parts:
    yield from _table(comparison.comparison_table([row]))
    for title, plan in (("Heuristic", row.heuristic), ("Exact", row.exact)):
        yield tag("details", tag("summary", f"{title}: {number(cost_of(plan))}"), *_parts(plan))


@_parts.register
def _(run: campaign.Run) -> Parts:
    yield from _lines([run.reason] if run.reason else [])
    yield from _parts(campaign.Runs([run]))


@_parts.register
def _(runs: campaign.Runs) -> Parts:
    yield from _table(campaign.results_table(runs))
    yield from _lines(campaign.totals(runs))
    if any(run.trace for run in runs):
        yield _figures([("", Markup(campaign.gap_chart(runs)))])


@_parts.register
def _(failure: validation.Failure) -> Parts:
    if failure.audit is None or not failure.audit.violations:
        yield tag("p", failure.message)
    if failure.plan is not None and failure.audit is not None:
        yield tag("p", "The solver's plan:")
        yield from _on_map(failure.problem, failure.plan, failure.audit)
    if failure.output:
        yield tag("pre", failure.output)
    yield tag("p", f"The optimal plan, of {number(cost_of(failure.optimum))}:")
    yield from _parts(failure.optimum)
    yield tag("pre", failure.repeat)


@_parts.register
def _(result: validation.Validation) -> Parts:
    yield from _lines(validation.totals(result))
    for failure in result.failures:
        heading = tag("summary", validation.headline(failure))
        yield tag("details", heading, *_parts(failure))
    tested = _table(validation.tested_table(result))
    yield tag("details", tag("summary", "The rules that were tested"), *tested)


@_parts.register
def _(study: Study) -> Parts:
    yield from _table(study_tables.summary_table(study))
    if study.pairs:
        yield from _table(study_tables.pair_table(study))
    yield from _lines(study_tables.remarks(study))
    yield _figures([("", study_charts.profile_chart(study)), ("", study_charts.time_chart(study))])
    yield from _table(study_tables.instance_table(study))


def _table(table: Table) -> Parts:
    yield Table(table.headers, table.rows[:_MAX_ROWS], table.groups).html()
    if len(table.rows) > _MAX_ROWS:
        yield tag("p", f"... and {len(table.rows) - _MAX_ROWS:,} more rows")


def _lines(lines: Iterable[str]) -> Parts:
    every = list(lines)
    yield from (tag("p", line) for line in every[:_MAX_ROWS])
    if len(every) > _MAX_ROWS:
        yield tag("p", f"... and {len(every) - _MAX_ROWS:,} more")


def _figures(drawings: Iterable[tuple[str, Markup | None]]) -> Markup:
    figures = [
        tag("div", svg, tag("small", caption or " "), style="width: 36em; max-width: 100%")
        for caption, svg in drawings
        if svg is not None
    ]
    return tag("div", " ", *figures, style="display: flex; flex-wrap: wrap; gap: 1em")
