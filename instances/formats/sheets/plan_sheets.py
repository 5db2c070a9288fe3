"""A plan as tables: its stops, and optionally its loads, the unserved and a summary."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...display import counted
from ...entities import Rules
from ...errors import Fault, warn
from ...plan import Plan
from ...problem import Problem
from ..document import Document
from ..native import PLAN, rules_fields
from .choices import Choices
from .columns import LOADS, STOPS, UNSERVED, Column, Schema
from .entries import Converter, Entry
from .roles import pass_over, sort_grids
from .settings_sheets import read_settings
from .stop_rows import routes_in
from .storage.grid import Grid
from .tables import accept, find_table
from .unknown_columns import check_spelling, name_unread

DRIVERS, LOADERS = "drivers", "loaders"
"""The sheets to print, which are written but never read."""

_TABLES = ("stops", "loads", "unserved", "summary")
_SUMMARY: Schema = {
    **dict.fromkeys(
        ("format", "instance", "status", "reason", "unloading", "rounding", "method", "version"),
        Column("name"),
    ),
    **dict.fromkeys(("distance", "cost", "lower_bound", "seed", "min_stops"), Column("number")),
    **dict.fromkeys(("rotation", "all_vehicles", "partial"), Column("flag")),
}


def parse(grids: Sequence[Grid], source: str, problem: Problem | None) -> Document:
    """A single table is the stops, whatever its name."""
    document = Document(source, {"routes": []})
    if len(grids) > 1:
        grids = [grid for grid in grids if grid.name.lower() not in (DRIVERS, LOADERS)]
    found = {"stops": grids[0]} if len(grids) == 1 else {}
    if not found:
        found, rest = sort_grids(grids, _TABLES, document)
        pass_over(rest, [name for name in _TABLES if name not in found], (), document)
    if "stops" not in found:
        document.faults.append(Fault("", "has no sheet or CSV file named stops or routes"))
    tables = {
        name: find_table(found[name], schema, Choices())
        for name, schema in (("stops", STOPS), ("loads", LOADS), ("unserved", UNSERVED))
        if name in found
    }
    for table in tables.values():
        check_spelling(table)
        name_unread(table, document)
        accept(table, document)
    document.stop_on_faults()
    converter = Converter(list(tables.values()), {}, document)
    rows = {name: list(converter.entries(table)) for name, table in tables.items()}

    by_label = {}
    without_items = {c.id for c in problem.customers if not c.items} if problem else set()
    for label, entries, route in routes_in(rows["stops"], problem, document):
        by_label[label] = route
        document.append("routes", route, entries[0].where)
        if "loads" in rows and without_items.issuperset(route["stops"]):
            route["load"] = []
        for entry in entries:
            if {"x", "y"} & entry.values.keys():
                _place(document, route, entry)
    _add_loads(document, rows.get("loads", ()), by_label)
    _add_unserved(document, rows.get("unserved", ()))
    if "summary" in found:
        _add_summary(document, found["summary"])
    return document


def _add_loads(
    document: Document, entries: Iterable[Entry], routes: Mapping[str, dict[str, Any]]
) -> None:
    strays = []
    for entry in entries:
        if entry.values.get("route") in routes:
            _place(document, routes[entry.values["route"]], entry)
        else:
            strays.append(entry)
    if strays:
        warn(
            document.source,
            f"the loads have {counted(len(strays), 'piece')} on no route of the stops, the first "
            f"at {strays[0].where}; these were not read.",
        )


def _place(document: Document, route: dict[str, Any], entry: Entry) -> None:
    if missing := [
        key for key in ("item", "x", "y") if key not in entry.values.keys() | entry.unread
    ]:
        document.faults.append(
            Fault(entry.where, f"a piece's position also needs {' and '.join(missing)}")
        )
    elif not entry.unread:
        spot = {
            key: entry.values[key] for key in ("item", "x", "y", "rotated") if key in entry.values
        }
        route.setdefault("load", []).append(spot)


def _add_unserved(document: Document, entries: Iterable[Entry]) -> None:
    """A customer whom an edit has put on a route is served."""
    served = {stop for route in document.fields["routes"] for stop in route["stops"]}
    for entry in entries:
        if entry.values.get("customer") not in served:
            document.append("unserved", entry.values, entry.where)


def _add_summary(document: Document, grid: Grid) -> None:
    for key, value, where in read_settings(grid, _SUMMARY, document):
        path = ("origin", "rules") if key in Rules.model_fields else ("origin",)
        holder = document.fields
        for step in () if key in Plan.model_fields or key == "format" else path:
            holder = holder.setdefault(step, {})
        if key != "format":
            holder[key] = value
        elif value != PLAN:
            document.faults.append(Fault(where, f"found {value!r}; this version reads {PLAN!r}"))


def sheets_of(plan: Plan, problem: Problem) -> dict[str, Iterable[Sequence[Any]]]:
    """The stops, each route's pieces from the front wall, the unserved and the summary."""
    items = {
        item.id: (customer.id, item) for customer in problem.customers for item in customer.items
    }
    stops: list[Sequence[Any]] = [("route", "vehicle", "stop", "customer")]
    loads: list[Sequence[Any]] = [
        ("route", "customer", "item", "length", "width", "x", "y", "rotated")
    ]
    for number, route in enumerate(plan.routes, 1):
        stops += [(number, route.vehicle, k, stop) for k, stop in enumerate(route.stops, 1)]
        # Front to door: each piece then goes in after all that stand in its lane beyond it.
        for at in sorted(route.load or (), key=lambda at: (at.y, at.x)):
            owner, item = items.get(at.item, (None, None))
            loads.append(
                (
                    number,
                    owner,
                    at.item,
                    item and item.length,
                    item and item.width,
                    at.x,
                    at.y,
                    at.rotated,
                )
            )
    summary = plan.model_dump(exclude={"routes", "unserved"}, exclude_none=True)
    summary |= summary.pop("origin", {})
    if summary.pop("rules", None) and plan.origin and plan.origin.rules:
        summary |= rules_fields(plan.origin.rules)
    unserved = [(entry.customer, entry.reason.strip() or None) for entry in plan.unserved]
    return {
        "stops": stops,
        "loads": loads,
        **({"unserved": [("customer", "reason"), *unserved]} if unserved else {}),
        "summary": [("setting", "value"), ("format", PLAN), *summary.items()],
    }
