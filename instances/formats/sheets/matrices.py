"""Matrices of distances and durations, with ids along the top and the left side."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from ...display import counted
from ...errors import Fault, warn
from ..document import ColumnUse, Document
from .cells import as_name, decimal_marks, is_nothing
from .columns import names_in
from .entries import cell_fault
from .headers import MOST_TITLE_ROWS, split_header, unit_in
from .quantities import Units
from .storage.grid import Grid, Row, cell_at
from .times import as_clock
from .units import UNITS, Dimension, folded

MATRICES: dict[str, Dimension] = {"distances": "distance", "durations": "time"}
NO_ROAD = "no road"
_NO_ROAD_WORDS = names_in(
    f"{NO_ROAD}, no route, no way, x, n/a, none, null, nan, inf, infinity, closed, blocked, "
    "forbidden, impossible, unreachable, gesperrt, keine, keine Straße, keine Verbindung, "
    "pas de route, interdit, fermé, sin ruta, sin carretera, cerrado, prohibido, "
    "无, 不通, 不可达, 禁行"
)


def read_matrix(
    grid: Grid,
    name: str,
    ids: Sequence[str],
    spare: Collection[str],
    units: Units,
    document: Document,
) -> list[list[float | None]] | None:
    """The matrix in the order of `ids`, which may repeat. `spare` places have no order today."""
    wanted, dimension, before = set(ids), MATRICES[name], len(document.faults)
    known = wanted.union(spare)
    top_number, top = next(
        (row for row in grid.rows[:MOST_TITLE_ROWS] if known & {*map(_label, row[1][1:])}),
        (0, [None]),
    )
    left = next((k - 1 for k in range(1, len(top)) if _label(top[k]) in known), 0)
    rows = [(number, cells[left:]) for number, cells in grid.rows if number > top_number]
    columns = [_label(cell) for cell in top[left + 1 :] if cell is not None]
    starts = [_label(cell_at(cells, 0)) for _, cells in rows]
    _check_labels(f"{grid.label}, top row", columns, wanted, document)
    _check_labels(f"{grid.label}, first column", starts, wanted, document)
    unit = _unit(grid, (top_number, top[: left + 1]), dimension, document)
    if len(document.faults) > before:
        return None
    if strangers := sorted({*columns, *starts} - known):
        listed = ", ".join(map(repr, strangers[:5]))
        warn(document.source, f"{grid.label} has places without an order, such as {listed}.")
    document.columns.append(ColumnUse(grid.name, "(matrix)", name, unit))
    (units.stated if unit else units.bare)[dimension].append(unit or grid.label)

    marks = decimal_marks(cell for _, cells in rows for cell in cells[1:])
    mark, is_point_usual = marks.pop() if len(marks) == 1 else None, grid.delimiter != ";"
    legs: dict[str, dict[str, float | None]] = {}
    blanks: list[tuple[str, str]] = []
    for start, (number, cells) in zip(starts, rows, strict=True):
        if start not in wanted:
            continue
        where, row = grid.place(number), legs.setdefault(start, {})
        document.places["travel", name, ids.index(start)] = where
        if any(cell is not None for cell in cells[len(columns) + 1 :]):
            document.faults.append(Fault(where, "has more cells than the top row"))
        for k, end in enumerate(columns, 1):
            cell = cell_at(cells, k)
            try:
                if end not in wanted or (end == start and _is_blank(cell)):
                    row[end] = 0.0
                elif cell is None or cell in ("-", "–", "—", "--"):
                    row[end] = None
                    blanks.append((start, end))
                elif _says_no_road(cell):
                    row[end] = None if end != start or cell == NO_ROAD else 0.0
                elif dimension == "time" and (minutes := as_clock(cell, True)) is not None:
                    row[end] = minutes
                else:
                    row[end] = float(units.amount(cell, dimension, unit, mark, is_point_usual))
            except ValueError as error:
                document.faults.append(cell_fault(f"{where}, to {end}", cell or "", error))
    if blanks:
        warn(document.source, _about_blanks(grid, blanks, len(wanted)))
    return [[legs[start].get(end, 0.0) for end in ids] for start in ids]


def _label(cell: Any) -> str:
    return as_name(cell) if isinstance(cell, str | int | float) else ""


def _is_blank(cell: Any) -> bool:
    return cell is None or is_nothing(cell) or cell in ("x", "X")


def _says_no_road(cell: Any) -> bool:
    if not isinstance(cell, str) or cell[0].isdigit() or cell[0] == "#":
        return False
    return cell in ("∞", "×") or folded(cell) in _NO_ROAD_WORDS


def _about_blanks(grid: Grid, blanks: Sequence[tuple[str, str]], size: int) -> str:
    """A blank may be an oversight, and a dash a zero."""
    is_triangle = len({*map(frozenset, blanks)}) == len(blanks) == size * (size - 1) // 2 > 1
    remedy = (
        "That is half of the matrix: if legs are the same both ways, fill in the other half."
        if is_triangle
        else f"Fill in what has a road, and write '{NO_ROAD}' for what has none."
    )
    start, end = blanks[0]
    return (
        f"{grid.label} has {counted(len(blanks), 'blank cell')}, read as no road, the first "
        f"from {start} to {end}. {remedy}"
    )


def _check_labels(where: str, labels: list[str], wanted: set[str], document: Document) -> None:
    counts = Counter(labels)
    if odd := sorted(name for name in wanted if counts[name] != 1):
        listed = ", ".join(map(repr, (odd + sorted(counts.keys() - wanted))[:5]))
        message = (
            f"expected each of the {len(wanted)} depots and customers once; "
            f"found {len(labels)}, differing in {listed}"
        )
        document.faults.append(Fault(where, message))


def _unit(grid: Grid, corner: Row, dimension: Dimension, document: Document) -> str:
    """The unit in the corner, or else in a title above it or in the sheet's name."""
    known = UNITS[dimension]
    text = corner[1][-1] if isinstance(corner[1][-1], str) else ""
    name = folded(text.split("(")[0].split("[")[0])
    unit = split_header(text, {name: ""} if "(" in text or "[" in text else {})[1]
    if unit in known:
        return unit
    if unit and folded(unit) not in ("fromto", "tofrom"):
        message = f"unknown unit {unit!r}; expected one of {', '.join(known)}"
        document.faults.append(Fault(grid.place(corner[0]), message))
    titles = [
        cell
        for number, cells in grid.rows[:MOST_TITLE_ROWS]
        if number < corner[0]
        for cell in cells
    ]
    return next((found for text in (*titles, grid.name) if (found := unit_in(text)) in known), "")
