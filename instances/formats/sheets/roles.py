"""Which table each sheet or file is, and whether one that is none may be passed over."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ...errors import Fault, warn
from ..document import Document, suggestion
from . import vocabulary
from .choices import Choices
from .columns import DEPOTS, ORDERS, VEHICLES, Schema, names_in
from .headers import MOST_TITLE_ROWS, split_header, words_of
from .storage.grid import Grid
from .tables import Table, find_table
from .units import folded

SCHEMAS: Mapping[str, Schema] = {
    "depots": DEPOTS,
    "vehicles": VEHICLES,
    "customers": ORDERS,
    "orders": ORDERS,
    "items": ORDERS,
}
ORDER_ROLES = ("customers", "orders", "items")
_ROLE_OF = {
    name: role for role, names in vocabulary.TABLES.items() for name in (role, *names_in(names))
}
_NO_RULES = ("name", "text", "date", "degrees", "position")
_UNNAMED = re.compile(r"(sheet|tabelle|feuil|feuille|hoja|工作表)\d+")


def role_of(grid: Grid) -> str | None:
    """The table that a sheet is named after. The name may go on with a unit."""
    # LibreOffice names each sheet's CSV file after the workbook and the sheet.
    name = grid.name.rpartition("-")[2] if grid.delimiter else grid.name
    optional = _ROLE_OF.get(split_header(name, {})[0])
    return (
        _ROLE_OF.get(folded(grid.name))
        or _ROLE_OF.get(split_header(grid.name, {})[0])
        or (optional if optional in ("settings", "distances", "durations", "columns") else None)
    )


def is_unnamed(grid: Grid) -> bool:
    """Whether a sheet still has the name that the spreadsheet gave it."""
    return _UNNAMED.fullmatch(folded(grid.name)) is not None


def sort_grids(
    grids: Iterable[Grid], wanted: Sequence[str], document: Document
) -> tuple[dict[str, Grid], list[Grid]]:
    """The grids by the table that each is named after, and the rest."""
    found: dict[str, Grid] = {}
    rest = []
    for grid in grids:
        role = role_of(grid)
        if role is None or role not in wanted:
            rest.append(grid)
        elif role in found:
            message = f"is a second table of {role}; merge the two, or use --ignore-sheet"
            document.faults.append(Fault(grid.label, message))
        else:
            found[role] = grid
    return found, rest


def adopt(found: dict[str, Grid], rest: list[Grid], choices: Choices, document: Document) -> None:
    """Take for a missing table the only other sheet whose name or headers suit it."""
    for role in ("vehicles", "orders", "depots"):
        if any(SCHEMAS.get(other) is SCHEMAS[role] for other in found):
            continue
        trial = Choices(choices.columns)
        named = [g for g in rest if role in (_ROLE_OF.get(folded(w)) for w in words_of(g.name))]
        suited = [g for g in named if find_table(g, SCHEMAS[role], trial).has("id", "customer")]
        suited = suited or [g for g in rest if _suits(role, g, trial)]
        if len(suited) == 1:
            found[role] = suited[0]
            rest.remove(suited[0])
            warn(document.source, f"{suited[0].label} was read as the {role}.")


def _suits(role: str, grid: Grid, choices: Choices) -> bool:
    table = find_table(grid, SCHEMAS[role], choices)
    if not table.has("id", "customer") or not table.rows:
        return False
    orders = find_table(grid, ORDERS, choices)
    has_goods = orders.has("quantity", "weight", "line_weight", "customer_weight", "length")
    if role == "vehicles":
        return not orders.has("x", "lat", "customer") and len(table.used) > 1
    if role == "orders":
        return has_goods or table.has("service")
    return table.has("x", "lat", "open") and not has_goods


def pass_over(
    rest: Iterable[Grid], missing: Sequence[str], tables: Sequence[Table], document: Document
) -> None:
    """A sheet is a fault if it looks like a missing table, or has rules that the others lack."""
    for grid in rest:
        close = suggestion(folded(grid.name), missing)
        why = f"did you mean {close!r}?" if close else _objection(grid, missing, tables)
        if why:
            message = (
                f"unknown table; {why} Rename it or move its columns, or leave it out with "
                f'--ignore-sheet "{grid.name}"'
            )
            document.faults.append(Fault(grid.label, message))
        else:
            warn(document.source, f"{grid.label} is no known table and was not read.")


def _objection(grid: Grid, missing: Sequence[str], tables: Sequence[Table]) -> str | None:
    named = [(t, t.used[key][0]) for t in tables for key in ("id", "customer") if key in t.used]
    ids = {str(cell) for table, heading in named for cell in table.cells(heading)}
    matrices = [role for role in ("distances", "durations") if role in missing]
    if matrices and _is_matrix(grid, ids):
        return f"it looks like a matrix of {' or '.join(matrices)}."
    if "settings" in missing and tables:
        for _, cells in grid.rows[:MOST_TITLE_ROWS]:
            is_pair = len(cells) in (2, 3) and str(cells[1])[0].isdigit()
            if is_pair and split_header(cells[0], {})[0] in ("speed", "averagespeed", "detour"):
                return "it looks like the settings."
    for schema in (ORDERS, VEHICLES, DEPOTS):
        peers = [table for table in tables if table.schema is schema]
        own = {str(cell) for table, h in named if table.schema is schema for cell in table.cells(h)}
        other = find_table(grid, schema, Choices())
        if not any(str(cell) in own for _, cells in other.rows for cell in cells[:3]):
            continue
        lost = [
            other.used[key][0].text
            for key in other.used
            if schema[key].kind not in _NO_RULES
            and key not in ("x", "y")
            and not any(peer.has(key, *schema[key].parts, *_alike(key)) for peer in peers)
        ]
        if lost:
            return f"its columns {', '.join(map(repr, lost))} hold rules that would be missing."
    return None


def _alike(key: str) -> tuple[str, ...]:
    weights = ("weight", "line_weight", "customer_weight")
    return weights if key in weights else ()


def _is_matrix(grid: Grid, ids: set[str]) -> bool:
    """Whether ids stand along the top and the side, or in pairs before a figure."""
    top = grid.rows[:MOST_TITLE_ROWS]
    across = [sum(str(cell) in ids for cell in cells if isinstance(cell, str)) for _, cells in top]
    is_square = any(
        len({str(cell) for cell in cells[1:]} & ids) >= max(2, len(cells) - 2) for _, cells in top
    )
    is_long = all(len(cells) in (3, 4) for _, cells in top) and across.count(2) >= len(top) - 1 > 1
    return is_long or (is_square and sum(str(cells[0]) in ids for _, cells in top) > 1)
