"""A header's name and unit, and the row or two rows in which the headers stand."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from .storage.grid import Grid, Row, cell_at
from .units import HHMM, dimension_of, folded, unit_named

MOST_TITLE_ROWS = 20
_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_WORD = re.compile(r"(?i:km/hr?|m/s|hh:mm)|[\u3400-\u9fff]+|[^\W_\u3400-\u9fff]+")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BEFORE_UNIT = ("in", "en")
# `Depot latitude` is a latitude, but `Vehicle number` is no count and `Truck weight` no payload.
_OWNER = re.compile("^(customer|client|delivery|depot|warehouse|site|stop|truck|vehicle|van|item)")
_OWNED = re.compile(
    "lat|lon|lng|[xy]$|length|width|open|clos|capacity|payload|count|address|postcode|note|phone"
)


def words_of(text: str) -> list[str]:
    """The words of a header, also where only a capital or the script divides them."""
    return _WORD.findall(_HUMP.sub(" ", unicodedata.normalize("NFKC", text[:200])))


def split_header(header: object, names: Mapping[str, str]) -> tuple[str, str]:
    """A header's folded name and its unit, as in `Length (mm)`, `Kg per pallet` or `length_mm`.

    Brackets that hold no unit and are no part of a name are returned as an unknown unit.
    """
    text = unicodedata.normalize("NFKC", str(header))[:200].replace("#", " no ")
    outside, unit, remarks = _BRACKETS.sub(" ", text), "", []
    for inside in _BRACKETS.findall(text):
        rest, found = _without_unit(inside)
        if (whole := unit_named(inside)) is not None:
            rest, found = "", whole
        remarks += [(rest, inside)] * bool(rest)
        unit = unit or found
    name, found = _without_unit(outside)
    if (spelt := _known(folded(outside), names)) in names:
        # `Max kg` names its unit. `Drop time`, `W` and `Axle min` only look as if they did.
        name, found = spelt, found if (len(found) > 1 and found != "min") or found == "h" else ""
    name, unit = _known(name, names), unit or found
    longer = name + "".join(rest for rest, _ in remarks)
    if remarks and longer not in names and name in names:
        return name, remarks[0][1]
    return longer, unit


def _known(name: str, names: Mapping[str, str]) -> str:
    bare = _OWNER.sub("", name)
    return bare if name not in names and bare in names and _OWNED.match(bare) else name


def _without_unit(text: str) -> tuple[str, str]:
    words = words_of(text)
    for k in reversed(range(len(words))):
        unit, is_last = unit_named(words[k]), k == len(words) - 1
        is_unmistakable = unit in ("kg", "lb", "mm", "cm", "km", "mi", HHMM) or len(words[k]) > 3
        if unit is not None and ((is_last and (k or unit)) or (unit and is_unmistakable)):
            start = k - (k > 0 and words[k - 1].lower() in _BEFORE_UNIT)
            return folded("".join(words[:start] + words[k + 1 :])), unit
    return folded(text), ""


def unit_in(text: object) -> str:
    """The unit in a title, a sheet's name or the corner of a matrix."""
    return split_header(text, {})[1] if isinstance(text, str) else ""


def header_row(grid: Grid, names: Mapping[str, str]) -> Row:
    """The first of the top rows that names the most columns, joined with any that belongs to it.

    The number is that of the last row of the header.
    """

    def num_known(row: Row) -> int:
        texts = (cell for cell in row[1] if isinstance(cell, str))
        return len({names.get(split_header(text, names)[0]) for text in texts} - {None})

    top = grid.rows[:MOST_TITLE_ROWS]
    k = max(range(len(top)), key=lambda k: num_known(top[k]), default=None)
    if k is None:
        return 1, []
    header = top[k]
    for upper, lower in zip(top[max(0, k - 1) : k + 1], top[max(1, k) : k + 2], strict=False):
        joined = _joined(grid, upper, lower, names)
        is_words = all(isinstance(c, str) and not c[0].isdigit() for c in filter(None, lower[1]))
        is_grouped = any(
            width < len(lower[1]) / 2 for at, width in grid.spans.items() if at[0] == upper[0]
        )
        gain = num_known(joined) - num_known(header)
        if is_words and lower[0] == upper[0] + 1 and gain >= (0 if is_grouped else 1):
            header = joined
    if (below := next((row for row in top if row[0] > header[0]), None)) and _are_units(below[1]):
        return below[0], [
            _with_unit(text, cell_at(below[1], k)) for k, text in enumerate(header[1])
        ]
    return header


def _with_unit(header: Any, below: str | None) -> Any:
    unit = (below or "").strip("()[]-– ")
    return f"{header} ({unit})" if header and unit else header


def _joined(grid: Grid, upper: Row, lower: Row, names: Mapping[str, str]) -> Row:
    """`Window` above `From` and `To`, or `Size (cm)` above `Length` and `Width`."""
    above = list(upper[1])
    for (number, k), width in grid.spans.items():
        if number == upper[0]:
            above[k : k + width] = [above[k]] * width
    cells = []
    for k in range(max(len(above), len(lower[1]))):
        group, own = cell_at(above, k), cell_at(lower[1], k)
        if group is None or own is None or group == own:
            cells.append(own or group)
        elif split_header(f"{group} {own}", names)[0] in names:
            cells.append(f"{group} {own}")
        else:
            unit = "" if unit_in(own) else unit_in(group)
            cells.append(f"{own} ({unit})" if unit else own)
    return lower[0], cells


def _are_units(cells: list[Any]) -> bool:
    """Whether a row holds the units of the headers above it, and no figures."""
    units = [unit_named(c) if isinstance(c, str) else None for c in cells if c is not None]
    has_figures = any(not isinstance(c, str) or c[0].isdigit() for c in cells if c is not None)
    num_units = sum(bool(dimension_of(unit or "")) for unit in units)
    if not has_figures and len(units) > 1 and all(_is_remark(c) for c in cells if c is not None):
        return True
    # A lone word in the first column is a depot or a customer called M.
    return not has_figures and num_units > (cells[0] is not None or None in units)


def _is_remark(text: str) -> bool:
    return not folded(text) or unit_named(text) is not None
