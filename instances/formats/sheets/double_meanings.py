"""Headers that mean one thing or another, and whose cells tell which."""

import re
from contextlib import suppress
from typing import Any

from .cells import as_flag, split_position, split_sizes
from .columns import Schema, names_in
from .pallets import pallet_named
from .times import as_clock, as_dated, is_date, is_padded_clock, split_window
from .units import folded
from .vocabulary import WEEKDAYS

_TYPE = names_in("type, Typ, tipo, unit, uom, 类型")
# Everyday words: a `Service` may be "express", and `By` the clerk who took the order.
_EVERYDAY = names_in("service, servicio, by, de, à, ab, units, pieces, packages, unloading, unload")
_EVERYDAY += names_in("available, range, shift, Schicht, vehicles, trucks")
_OF_SHIFTS = ("open", "close", "window", "max_duration", "returns")


def field_by_content(
    schema: Schema, key: str | None, name: str, is_usual: bool, cells: list[Any]
) -> str | None:
    """The field of a column whose header `name` suggests `key`; None if it has none."""
    if not cells:
        return key if is_usual else None
    has_figures = any(not isinstance(cell, str) or any(map(str.isdigit, cell)) for cell in cells)
    if "returns" in schema and key in _OF_SHIFTS:
        key = _shift_field(key, is_usual, cells)
    if key in ("ready", "due") and "date" in schema and all(map(is_date, cells)):
        return "date"
    if key is None and name in _TYPE and "pallet_type" in schema:
        return "pallet_type" if any(pallet_named(str(cell)) for cell in cells) else None
    if key == "position" and not any(map(split_position, cells)):
        return _id_of(schema) if name == "location" else None
    if key == "sizes" and not any(map(split_sizes, cells)):
        return None
    if name == "nombre" and any(isinstance(cell, str) and cell[0].isalpha() for cell in cells):
        return _id_of(schema)  # a number in French, a name in Spanish
    if name == "nombre" and "count" in schema:
        return "count"
    if name == "tag" and key == "date" and not any(map(is_date, cells)):  # a day in German
        return key if folded(str(cells[0])) in names_in(",".join(WEEKDAYS)) else None
    if name == "pallet" and all(str(cell)[0].isdigit() for cell in cells):
        return None
    return None if name in _EVERYDAY and key != "vehicles" and not has_figures else key


def _shift_field(key: str, is_usual: bool, cells: list[Any]) -> str | None:
    """A `Shift` is a length or a window, a `Return` a yes or a time, a `Start` perhaps a depot."""
    if key in ("max_duration", "window"):
        if any(_is_window(cell) for cell in cells):
            return "window"
        is_hours = key == "window" and any(map(split_window, cells))
        return key if key == "max_duration" or is_hours else None
    has_times = any(map(_is_time, cells))
    if key == "returns":
        return "close" if has_times else key
    return key if has_times or (is_usual and not all(map(_is_worded_flag, cells))) else None


def _is_window(cell: Any) -> bool:
    """`8-10` may be the hours that a shift lasts."""
    ends = split_window(cell)
    return bool(ends and all(ends) and re.search(r":|\dh\d|[ap]m|uhr|\d{4}", cell, re.I))


def _is_time(cell: Any) -> bool:
    with suppress(ValueError):
        if dated := as_dated(cell):
            return bool(dated.minutes)
        return is_padded_clock(cell) or _is_window(cell) or as_clock(cell) is not None
    return False


def _is_worded_flag(cell: Any) -> bool:
    with suppress(ValueError):
        as_flag(cell)
        return not str(cell).isdigit()
    return False


def _id_of(schema: Schema) -> str:
    return next(key for key, column in schema.items() if column.is_required)
