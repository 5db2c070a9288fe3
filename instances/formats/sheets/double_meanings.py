"""Headers that mean one thing or another, and whose cells tell which."""

from typing import Any

from .cells import split_position, split_sizes
from .columns import Schema, names_in
from .pallets import pallet_named
from .times import is_date
from .units import folded
from .vocabulary import WEEKDAYS

_TYPE = names_in("type, Typ, tipo, unit, uom, 类型")
# Everyday words: a `Service` may be "express", and `By` the clerk who took the order.
_EVERYDAY = names_in("service, servicio, by, de, à, ab, units, pieces, packages, unloading, unload")
_EVERYDAY += names_in("available, range, shift, Schicht, vehicles, trucks")


def field_by_content(
    schema: Schema, key: str | None, name: str, is_usual: bool, cells: list[Any]
) -> str | None:
    """The field of a column whose header `name` suggests `key`; None if it has none."""
    if not cells:
        return key if is_usual else None
    has_figures = any(not isinstance(cell, str) or any(map(str.isdigit, cell)) for cell in cells)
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
    if name == "tag" and not any(map(is_date, cells)):  # a day in German
        return key if folded(str(cells[0])) in names_in(",".join(WEEKDAYS)) else None
    if name == "pallet" and all(str(cell)[0].isdigit() for cell in cells):
        return None
    return None if name in _EVERYDAY and not has_figures else key


def _id_of(schema: Schema) -> str:
    return next(key for key, column in schema.items() if column.is_required)
