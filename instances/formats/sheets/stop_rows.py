"""The rows of a table of stops as routes, also after rows were moved, added or cleared by hand."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ...errors import Fault, warn
from ...problem import Problem
from ..document import Document
from .entries import Entry
from .units import folded


def routes_in(
    stops: Sequence[Entry], problem: Problem | None, document: Document
) -> Iterator[tuple[str, list[Entry], dict[str, Any]]]:
    """Each route's label, its rows and its fields."""
    if any("route" in entry.values for entry in stops):
        stops = _filled_in(stops, document)
    if problem is not None:
        _restore_zeros(stops, problem)
    positions = {id(entry): k for k, entry in enumerate(stops)}
    for label, entries in _grouped(stops, document):
        rows = [positions[id(entry)] for entry in entries]
        calls = _in_order(entries, rows, document)
        vehicle, is_named = _vehicle(entries, document)
        if problem is not None:
            vehicle = _type_of(vehicle, is_named, problem, document)
            home = next((v.depot for v in problem.vehicles if v.id == vehicle), None)
            calls = calls[calls[0] == home : len(calls) - (calls[-1] == home)]
        yield label, entries, {"vehicle": vehicle, "stops": calls}


def _filled_in(stops: Sequence[Entry], document: Document) -> list[Entry]:
    """Without the rows whose customer was cleared. A row put in has the route of the row above."""
    kept: list[Entry] = []
    for entry in stops:
        values, above = entry.values, kept[-1].values if kept else {}
        if values.keys() <= {"route", "vehicle", "stop"} and not entry.unread:
            warn(document.source, f"{entry.where} has no customer and was not read.")
            continue
        is_same_vehicle = values.get("vehicle") in (None, above.get("vehicle"))
        if "route" not in values and "route" in above and is_same_vehicle:
            values["route"] = above["route"]
            warn(document.source, f"{entry.where} has no route, and joins route {above['route']}.")
        kept.append(entry)
    return kept


def _restore_zeros(stops: Sequence[Entry], problem: Problem) -> None:
    """A spreadsheet turns a typed 007 into 7."""
    ids = {place.id for place in problem.places}
    padded = Counter(name.lstrip("0") for name in ids)
    whole = {name.lstrip("0"): name for name in ids if name.isdigit()}
    for values in (entry.values for entry in stops):
        if (name := values.get("customer", "")) not in ids and name in whole and padded[name] == 1:
            values["customer"] = whole[name]


def _grouped(stops: Sequence[Entry], document: Document) -> Iterator[tuple[str, list[Entry]]]:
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
            and "route" not in values
            and calls.setdefault(values["stop"], values["customer"]) != values["customer"]
        ):
            numbers = [earlier.values.get("stop", 0) for earlier in trips[-1]]
            if values["stop"] != numbers[0] or numbers != sorted(numbers) or len(calls) < 2:
                message = (
                    "this stop number is used twice; renumber, or tell routes "
                    "apart in a route column"
                )
                document.faults.append(Fault(f"{entry.where}, stop", message))
            trips.append([])
            taken[label] = {values["stop"]: values["customer"]}
        trips[-1].append(entry)
    return ((label, entries) for label, trips in groups.items() for entries in trips)


def _in_order(entries: Sequence[Entry], rows: Sequence[int], document: Document) -> list[str]:
    """The customers by their stop numbers or, where an edit has spoilt those, by their `rows`."""
    calls = [(entry.values.get("stop"), entry.values["customer"]) for entry in entries]
    numbers = [number for number, _ in dict.fromkeys(calls)]
    is_spoilt = set(numbers) != {None} and (None in numbers or len(set(numbers)) < len(numbers))
    # Rows that stand together have the same offset from their place in the route.
    offsets = [row - k for k, row in enumerate(rows)]
    block = Counter(offsets).most_common(1)[0][0]
    if not is_spoilt or len(set(offsets)) > 1:
        keys, last = [], 0
        for (number, _), offset in zip(calls, offsets, strict=True):
            last = last if number is None else number
            keys.append((last, is_spoilt and offset == block))  # A row from elsewhere cuts in.
        calls = [calls[k] for k in sorted(range(len(calls)), key=keys.__getitem__)]
    # Rows of one stop repeat its customer, once for each piece.
    stops = [call[1] for k, call in enumerate(calls) if k == 0 or call != calls[k - 1]]
    if is_spoilt:
        warn(
            document.source,
            f"the route at {entries[0].where} has stop numbers that are missing or used twice, and "
            f"was read as {', '.join(stops)}; renumber its stops for another order.",
        )
    return stops


def _vehicle(entries: Sequence[Entry], document: Document) -> tuple[str, bool]:
    """The vehicle on most rows, since a moved row keeps its old one; else the route's label."""
    by_stop = sorted(entries, key=lambda entry: entry.values.get("stop", 0))
    named = Counter(entry.values["vehicle"] for entry in by_stop if "vehicle" in entry.values)
    if not named:
        return entries[0].values.get("route", ""), False
    vehicle = named.most_common(1)[0][0]
    if len(named) > 1:
        warn(
            document.source,
            f"the route at {entries[0].where} names the vehicles {' and '.join(named)}, and was "
            f"given to {vehicle}; for another, name that on all its rows.",
        )
    return vehicle, True


def _type_of(label: str, is_named: bool, problem: Problem, document: Document) -> str:
    """`van-2` or `van #2` is one of the type `van`; with a single type, so is any label."""
    types, stem = (
        [vehicle.id for vehicle in problem.vehicles],
        re.sub(r"[\s#_/.-]{1,3}\d{1,6}$", "", label),
    )
    if label in types or stem in types:
        return label if label in types else stem
    if len(alike := [name for name in types if folded(name) == folded(label)]) == 1:
        return alike[0]
    if len(types) == 1 and is_named:
        warn(
            document.source,
            f"vehicles that the instance does not name were read as type {types[0]}.",
        )
    return types[0] if len(types) == 1 else label
