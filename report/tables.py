"""Plans and audits as text for a terminal, and audits as JSON."""

import json
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from tabulate import tabulate

from ..instances import Plan, Problem
from ..instances.formats.json_text import dump
from ..verify import Audit, Violation
from .axle_loads import by_axle
from .costs import gap_of
from .summary import (
    SCHEDULE_HEADERS,
    RouteView,
    route_views,
    rules_text,
    schedule_rows,
    shows_cost,
    unserved_of,
)

_WIDTH = 100


def plan_text(problem: Problem, plan: Plan, audit: Audit, *, schedule: bool = False) -> str:
    """The result of a solver."""
    heading = f"{problem.name}: {rules_text(problem)}"
    bound = "" if plan.lower_bound is None else f"lower bound {plan.lower_bound:.2f}"
    if plan.distance is None:
        status = (
            "infeasible: it is proven that no plan exists"
            if plan.status == "infeasible"
            else "unknown"
        )
        return "\n".join(
            filter(None, (heading, f"Status: {status}.", plan.reason, bound.capitalize()))
        )
    result = (
        f"Status: {plan.status}. {_totals(problem, audit)}, {_counted(len(plan.routes), 'route')}"
    )
    result += f", {len(audit.unserved)} unserved" * bool(audit.unserved)
    if plan.status != "optimal" and (gap := gap_of(audit.cost, plan.lower_bound)) is not None:
        result += f", {bound}, at most {gap:.2f}% over the optimum"
        result += " for as many customers" * problem.rules.partial
    return "\n\n".join(
        [
            heading,
            *_route_tables(problem, plan, audit, schedule),
            f"{result}. Audit: {audit.verdict}.",
        ]
    )


def audit_text(problem: Problem, plan: Plan, audit: Audit, *, schedule: bool = False) -> str:
    """The routes, every violation, and the verdict."""
    findings = [
        f"{v.rule}{f' [eq. {v.equation}]' * bool(v.equation)}: {v.message}"
        for v in audit.violations
    ]
    findings += [
        f"undecided: Route {n} has no load, and whether it has one is not known."
        for n in audit.undecided
    ]
    findings += [f"note: {note}" for note in audit.notes]
    wrapped = "\n".join(_wrapped(finding, _WIDTH, "    ") for finding in findings)
    verdict = (
        f"Verdict: {audit.verdict}. {_totals(problem, audit)}, "
        f"{_counted(len(audit.violations), 'violation')}."
    )
    parts = [
        f"{problem.name}: {rules_text(problem)}",
        *_route_tables(problem, plan, audit, schedule),
        wrapped,
        verdict,
    ]
    return "\n\n".join(filter(None, parts))


def audit_document(audit: Audit) -> dict[str, Any]:
    """The audit as plain JSON values."""
    return {
        "verdict": audit.verdict,
        "distance": round(audit.distance, 6),
        "cost": round(audit.cost, 6),
        "unserved": list(audit.unserved),
        "axle_loads": [
            {"route": number, **asdict(leg), "loads": dict(leg.loads)}
            for number, facts in enumerate(audit.routes, 1)
            for leg in facts.axle_loads
        ],
        "violations": [_violation_document(violation) for violation in audit.violations],
        "undecided": list(audit.undecided),
        "notes": list(audit.notes),
    }


def _violation_document(violation: Violation) -> dict[str, Any]:
    keys = ("rule", "route", "customers", "items", "amount", "equation", "message")
    document = {key: getattr(violation, key) for key in keys}
    if violation.rule == "unloadable":
        document |= {"cause": violation.cause, "fix": None}
    if fix := violation.fix:
        routes = [
            {"route": number, **json.loads(dump(route.model_dump()))}
            for number, route in fix.routes
        ]
        document["fix"] = {
            "kind": fix.kind,
            "message": fix.message,
            "extra_distance": fix.extra_distance,
            "extra_cost": fix.extra_cost,
            "routes": routes,
        }
    return document


def _totals(problem: Problem, audit: Audit) -> str:
    if shows_cost(problem):
        return f"Cost {audit.cost:.2f}, distance {audit.distance:.2f}"
    return f"Distance {audit.distance:.2f}"


def _route_tables(problem: Problem, plan: Plan, audit: Audit, schedule: bool) -> Iterator[str]:
    views, has_cost = route_views(problem, plan, audit), shows_cost(problem)
    if views:
        rows = [
            (
                str(v.number),
                v.route.vehicle,
                *[v.cost] * has_cost,
                v.distance,
                v.weight,
                v.floor,
                _wrapped(
                    " > ".join(v.route.stops) + " (ends there)" * v.is_open, 52 - 9 * has_cost
                ),
            )
            for v in views
        ]
        headers = ("Route", "Vehicle", *["Cost"] * has_cost, "Distance", "Weight", "Floor", "Stops")
        yield _table(rows, headers, f"rl{'r' * has_cost}rrrl")
    for view in views if schedule else ():
        if times := schedule_rows(view, problem.has_clock_times):
            yield f"Route {view.number}\n{_table(times, SCHEDULE_HEADERS, 'rlrrrrl')}"
        if view.facts.axle_loads:
            yield _axle_table(view)
    if unserved := unserved_of(problem, plan, audit):
        reasons = [(entry.customer, _wrapped(entry.reason, 80)) for entry in unserved]
        yield _table(reasons, ("Unserved", "Reason"), "ll")


def _axle_table(view: RouteView) -> str:
    legs = [f"after {leg.after}" if leg.after else "at departure" for leg in view.facts.axle_loads]
    axles = by_axle(view)
    headers = ["Axle loads", *(f"{first.axle} ({first.limits})" for first, *_ in axles)]
    rows = [[str(cell) for cell in row] for row in zip(legs, *axles, strict=True)]
    return _table(rows, headers, "l" + "r" * len(axles))


def _table(rows: Iterable[Sequence[str]], headers: Sequence[str], sides: str) -> str:
    alignment = ["right" if side == "r" else "left" for side in sides]
    # Without the last option, the id 007 would be shown as 7.
    return tabulate(list(rows), headers, colalign=alignment, disable_numparse=True)


def _wrapped(text: str, width: int, indent: str = "") -> str:
    return textwrap.fill(
        text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
