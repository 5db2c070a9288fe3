"""The fleet as planners list it: a row per type or per truck, and depots among the stops."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ...errors import warn
from ..document import Document
from .columns import DEPOTS, names_in
from .entries import Entry
from .storage.grid import cell_at
from .tables import Table
from .units import folded
from .vocabulary import DEPOT_WORDS, PLATES

_DEPOT = names_in(DEPOT_WORDS)
_AS_DEPOT = {"customer": "id", "ready": "open", "due": "close"}


def vehicle_types(
    table: Table, rows: Sequence[Entry], depots: Sequence[Entry], document: Document
) -> tuple[list[Entry], dict[str, list[str]]]:
    """The types, each with its own id, and the ids for which each name stands."""
    if len(depots) == 1:
        for row in rows:
            row.values.setdefault("depot", depots[0].values.get("id"))
    alike: dict[Any, list[Entry]] = {}
    for row in rows:
        traits = frozenset(pair for pair in row.values.items() if pair[0] != "count")
        alike.setdefault(traits, []).append(row)
    headings = (*table.used["id"], *table.unknown)
    is_row_per_truck = "count" not in table.used and (
        len(alike) < len(rows) or any(heading.name in names_in(PLATES) for heading in headings)
    )
    if is_row_per_truck:
        warn(document.source, f"{table.grid.label} has no count, so each row is one vehicle.")
    elif "count" not in table.used:
        warn(
            document.source,
            f"{table.grid.label} has no count, which means no limit: each row may drive any "
            "number of routes. If a row is one truck, add a column count with 1.",
        )
    types = []
    for first, *others in alike.values():
        counts = [
            row.values.get("count", 1 if is_row_per_truck else None) for row in (first, *others)
        ]
        if is_row_per_truck or (others and all(n is not None and n >= 0 for n in counts)):
            first.values["count"] = sum(counts)
            others = []
        types += [first, *others]
    return types, _tell_apart(types)


def _tell_apart(types: Sequence[Entry]) -> dict[str, list[str]]:
    """One name at several depots becomes `Rigid (Leeds)` and `Rigid (York)`."""
    homes = {(row.values.get("id"), row.values.get("depot")) for row in types}
    num_homes = Counter(name for name, _ in homes)
    ids: dict[str, list[str]] = {}
    for values in (row.values for row in types if "id" in row.values):
        if "depot" in values and num_homes[name := values["id"]] > 1:
            values["id"] = f"{name} ({values['depot']})"
            ids.setdefault(name, []).append(values["id"])
        ids[values["id"]] = [values["id"]]
    return ids


def depots_among(table: Table) -> Table | None:
    """Take out of a list of stops the rows that a column such as `Type` calls depots."""
    for heading in table.unknown:
        rows = [row for row in table.rows if folded(str(cell_at(row[1], heading.k))) in _DEPOT]
        if 0 < len(rows) < len(table.rows):
            numbers = {number for number, _ in rows}
            table.rows = [row for row in table.rows if row[0] not in numbers]
            used = {_AS_DEPOT.get(key, key): headings for key, headings in table.used.items()}
            used = {key: headings for key, headings in used.items() if key in DEPOTS}
            return Table(table.grid, DEPOTS, table.header, rows, used)
    return None
