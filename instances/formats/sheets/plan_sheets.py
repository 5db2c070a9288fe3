"""A plan as tables: its stops, and optionally where the pieces lie and a summary."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...errors import Fault, warn
from ...plan import Plan
from ...problem import Problem
from ..document import Document
from ..native import PLAN
from .choices import Choices
from .columns import LOADS, STOPS, Column, Schema
from .entries import Converter, Entry
from .roles import pass_over, sort_grids
from .settings_sheets import read_settings
from .storage.grid import Grid
from .tables import accept, find_table
from .unknown_columns import check_spelling, name_unread

_TABLES = ("stops", "loads", "summary")
_SUMMARY: Schema = {
    **dict.fromkeys(
        ("format", "instance", "status", "reason", "unloading", "rounding", "method", "version"),
        Column("name"),
    ),
    **dict.fromkeys(("distance", "lower_bound", "seed"), Column("number")),
    "rotation": Column("flag"),
}


def parse(grids: Sequence[Grid], source: str, problem: Problem | None) -> Document:
    """A single table is the stops, whatever its name."""
    document = Document(source, {"routes": []})
    found = {"stops": grids[0]} if len(grids) == 1 else {}
    if not found:
        found, rest = sort_grids(grids, _TABLES, document)
        pass_over(rest, [name for name in _TABLES if name not in found], (), document)
    if "stops" not in found:
        document.faults.append(Fault("", "has no sheet or CSV file named stops or routes"))
    tables = [
        find_table(found[name], schema, Choices())
        for name, schema in (("stops", STOPS), ("loads", LOADS))
        if name in found
    ]
    for table in tables:
        check_spelling(table)
        name_unread(table, document)
        accept(table, document)
    document.stop_on_faults()
    converter = Converter(tables, {}, document)
    stops, *loads = (list(converter.entries(table)) for table in tables)

    by_label = {}
    without_items = {c.id for c in problem.customers if not c.items} if problem else set()
    for label, entries in _routes(stops, document):
        route = by_label[label] = _route(entries, problem, document)
        document.append("routes", route, entries[0].where)
        if loads and without_items.issuperset(route["stops"]):
            route["load"] = []
        for entry in entries:
            if {"x", "y"} & entry.values.keys():
                _place(document, route, entry)
    for entry in loads[0] if loads else ():
        if route := by_label.get(entry.values.get("route", ""), {}):
            _place(document, route, entry)
        else:
            document.faults.append(Fault(f"{entry.where}, route", "names no route of the stops"))
    if "summary" in found:
        _add_summary(document, found["summary"])
    return document


def _routes(stops: Iterable[Entry], document: Document) -> Iterator[tuple[str, list[Entry]]]:
    """The rows of each route. Without a route column, a vehicle's next route restarts its stops."""
    groups: dict[str, list[list[Entry]]] = {}
    taken: dict[str, dict[object, object]] = {}
    for entry in stops:
        values = entry.values
        label = values.get("route", values.get("vehicle"))
        if label is None or "customer" not in values:
            document.faults.append(
                Fault(entry.where, "expected a vehicle or a route, and a customer")
            )
            continue
        trips, calls = groups.setdefault(label, [[]]), taken.setdefault(label, {})
        if (
            "stop" in values
            and calls.setdefault(values["stop"], values["customer"]) != values["customer"]
        ):
            numbers = [earlier.values.get("stop", 0) for earlier in trips[-1]]
            if (
                "route" in values
                or values["stop"] != numbers[0]
                or numbers != sorted(numbers)
                or len(calls) < 2
            ):
                message = (
                    "this stop number is used twice; renumber, or tell routes "
                    "apart in a route column"
                )
                document.faults.append(Fault(f"{entry.where}, stop", message))
            trips.append([])
            taken[label] = {values["stop"]: values["customer"]}
        trips[-1].append(entry)
    return ((label, entries) for label, trips in groups.items() for entries in trips)


def _route(entries: Sequence[Entry], problem: Problem | None, document: Document) -> dict[str, Any]:
    numbered = [entry for entry in entries if "stop" in entry.values]
    vehicles = {entry.values["vehicle"] for entry in entries if "vehicle" in entry.values}
    if len(vehicles) > 1 or 0 < len(numbered) < len(entries):
        message = "expected one vehicle on all rows of this route, and stop numbers on all or none"
        document.faults.append(Fault(entries[0].where, message))
    # Rows of one stop repeat its customer, once for each piece.
    calls = [(entry.values.get("stop", 0), entry.values["customer"]) for entry in entries]
    calls.sort(key=lambda call: call[0])
    stops = [call[1] for k, call in enumerate(calls) if k == 0 or call != calls[k - 1]]
    vehicle = min(vehicles, default=entries[0].values.get("route", ""))
    if problem is not None:
        vehicle = _type_of(vehicle, bool(vehicles), problem, document)
        home = next((v.depot for v in problem.vehicles if v.id == vehicle), None)
        stops = stops[stops[0] == home : len(stops) - (stops[-1] == home)]
    return {"vehicle": vehicle, "stops": stops}


def _type_of(label: str, is_named: bool, problem: Problem, document: Document) -> str:
    """`van-2` or `van #2` is one of the type `van`; with a single type, so is any label."""
    types, stem = (
        [vehicle.id for vehicle in problem.vehicles],
        re.sub(r"[\s#_/.-]{1,3}\d{1,6}$", "", label),
    )
    if label in types or stem in types:
        return label if label in types else stem
    if len(types) == 1 and is_named:
        warn(
            document.source,
            f"vehicles that the instance does not name were read as type {types[0]}.",
        )
    return types[0] if len(types) == 1 else label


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


def _add_summary(document: Document, grid: Grid) -> None:
    for key, value, where in read_settings(grid, _SUMMARY, document):
        path = {"unloading": ("origin", "rules"), "rotation": ("origin", "rules")}.get(
            key, ("origin",)
        )
        holder = document.fields
        for step in () if key in Plan.model_fields or key == "format" else path:
            holder = holder.setdefault(step, {})
        if key != "format":
            holder[key] = value
        elif value != PLAN:
            document.faults.append(Fault(where, f"found {value!r}; this version reads {PLAN!r}"))


def sheets_of(plan: Plan, problem: Problem) -> dict[str, Iterable[Sequence[Any]]]:
    """The stops, each route's pieces in the order to load them, and the summary."""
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
    summary = plan.model_dump(exclude={"routes"}, exclude_none=True)
    summary |= summary.pop("origin", {})
    summary |= summary.pop("rules", {})
    return {
        "stops": stops,
        "loads": loads,
        "summary": [("setting", "value"), ("format", PLAN), *summary.items()],
    }
