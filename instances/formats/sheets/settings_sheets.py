"""Tables of names and values: an instance's settings, and a plan's summary."""

from collections.abc import Iterator
from typing import Any

from ...errors import Fault
from ..document import Document, suggestion
from .cells import as_flag, as_name, as_number, split_unit
from .columns import Column, Kind, Schema, names_in, names_of
from .entries import cell_fault
from .headers import split_header
from .storage.grid import Grid, Unreadable
from .units import UNITS, folded, unit_named

SETTINGS: Schema = {
    "format": Column("name"),
    "name": Column("name", "instance"),
    "unloading": Column("name"),
    "rotation": Column("flag"),
    "all_vehicles": Column(
        "flag",
        "use all vehicles, use every vehicle, whole fleet, alle Fahrzeuge, alle Fahrzeuge nutzen, "
        "tous les véhicules, todos los vehículos, 使用全部车辆",
    ),
    "min_stops": Column(
        "number",
        "minimum stops, min stops per route, minimum stops per route, min drops, Mindeststopps, "
        "min Stopps, arrêts min, arrêts minimum, paradas mínimas, 最少停靠点",
    ),
    "partial": Column(
        "flag",
        "partial plan, allow unserved, Teilplan, plan partiel, plan parcial, 允许部分配送",
    ),
    "speed": Column("speed", "average speed, avg speed, Geschwindigkeit, vitesse, velocidad, 速度"),
    "rounding": Column("name"),
    "detour": Column("number", "detour factor"),
    "pallet_type": Column("name", "pallet"),
    "size_unit": Column("name", "size units, length unit, length units, dimension unit, sizes"),
    "weight_unit": Column("name", "weight units, weights"),
    "distance_unit": Column("name", "distance units, distances"),
    "time_unit": Column("name", "time units, duration unit, durations"),
}
_VALUE = names_in("value, values, Wert, valeur, valor, 值, 数值")


def read_settings(grid: Grid, schema: Schema, document: Document) -> Iterator[tuple[str, Any, str]]:
    """The key, value and place of each row that sets something. A row of one cell is a title.

    A speed is a number with its unit, which may follow the name, the number or the cell.
    """
    names, seen = names_of(schema), set[str]()
    for number, row in grid.rows:
        cells, where = [cell for cell in row if cell is not None], grid.place(number)
        name, unit = split_header(cells[0], names)
        key = names.get(name)
        is_header = len(cells) > 1 and folded(str(cells[1])) in _VALUE
        if len(cells) < 2 or (is_header and (key is None or not seen)):
            continue
        if len(cells) > 2 and (beside := unit_named(str(cells[2]))):
            unit, cells = beside, cells[:2]
        if key is None:
            close = suggestion(name, names)
            known = ", ".join(schema)
            hint = f"did you mean {names[close]!r}?" if close else f"expected one of {known}"
            document.faults.append(Fault(where, f"unknown setting {cells[0]!r}; {hint}"))
        elif key in seen or (grid.delimiter == "," and len(cells) > 2):
            document.faults.append(Fault(where, f"expected {key} once, with one value"))
        else:
            seen.add(key)
            try:
                yield key, _setting(cells[1], schema[key].kind, unit), f"{where}, {key}"
            except ValueError as error:
                document.faults.append(cell_fault(f"{where}, {key}", cells[1], error))


def _setting(cell: Any, kind: Kind, unit: str) -> Any:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if kind == "speed":
        figure, own = split_unit(cell)
        if (own or unit) not in ("", *UNITS["speed"]):
            raise ValueError(f"expected a speed in one of {', '.join(UNITS['speed'])}")
        return as_number(figure, None), own or unit
    if kind == "name":
        return as_name(cell)
    if unit:
        raise ValueError("this setting takes no unit")
    return as_flag(cell) if kind == "flag" else as_number(cell, None)
