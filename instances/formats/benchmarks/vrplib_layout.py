"""The layout of a VRPLIB file, checked line by line before the `vrplib` package reads the values.

That package reports no line numbers, ignores the numbers of rows and accepts any section.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ...errors import input_error
from ...limits import MAX_PLACES
from ..lines import Line, Reader

_NODE_SECTIONS = {
    "NODE_COORD": "node, x, y",
    "DISPLAY_DATA": "node, x, y",
    "DEMAND": "node, demand",
    "SERVICE_TIME": "node, service time",
    "TIME_WINDOW": "node, ready, due",
    "PRIZE": "node, prize",
}
_VEHICLE_SECTIONS = {
    "CAPACITY": "vehicle, capacity",
    "VEHICLES_DEPOT": "vehicle, depot",
    "VEHICLES_MAX_DISTANCE": "vehicle, distance",
    "VEHICLES_MAX_DURATION": "vehicle, duration",
    "VEHICLES_FIXED_COST": "vehicle, cost",
    "VEHICLES_UNIT_DISTANCE_COST": "vehicle, cost",
}
_ALLOWED = "VEHICLES_ALLOWED_CLIENTS"
_FREE_SECTIONS = ("DEPOT", "EDGE_WEIGHT", _ALLOWED)
_NUMBER_KEYS = ("DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", *_VEHICLE_SECTIONS)
_WORD_KEYS = ("TYPE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_REMARKS = ("NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE")


@dataclass
class Layout:
    """A checked file. `values` has what the package read, under its lower-case names."""

    keys: dict[str, Line] = field(default_factory=dict)
    sections: dict[str, list[Line]] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    has_end: bool = False

    def at(self, name: str, index: int) -> Any:
        """A value that may be given once for all, or in a section."""
        value = self.values.get(name)
        return value[index] if isinstance(value, list) else value


def read_layout(reader: Reader) -> Layout:
    """Refuse by name whatever is not modelled, and check the shape of the rest."""
    from vrplib.parse import parse_vrplib

    layout = _split(reader)
    source = reader.document.source
    if "DIMENSION" not in layout.keys:
        raise input_error(source, "DIMENSION is missing")
    counts = {}
    for key, line in layout.keys.items():
        if key in _NUMBER_KEYS:
            (counts[key],) = reader.header(line, key)
    sizes = {
        "node": reader.count(counts["DIMENSION"], "nodes", layout.keys["DIMENSION"], MAX_PLACES),
        "vehicle": reader.count(
            counts.get("VEHICLES", Decimal(0)),
            "vehicles",
            layout.keys.get("VEHICLES", Line(0, "")),
            10**6,
        ),
    }
    text = [f"{key}: {line.text}" for key, line in layout.keys.items()]
    for name, columns in (_NODE_SECTIONS | _VEHICLE_SECTIONS).items():
        if name in layout.sections:
            rows = _ordered(
                reader, name, layout.sections[name], columns, sizes[columns.split(",")[0]]
            )
            text += [f"{name}_SECTION", *rows]
    reader.document.stop_on_faults()
    parsed = parse_vrplib("\n".join(text), compute_edge_weights=False)
    layout.values = {key: v.tolist() if hasattr(v, "tolist") else v for key, v in parsed.items()}
    if _ALLOWED in layout.sections:
        layout.values[_ALLOWED.lower()] = _allowed(reader, layout.sections[_ALLOWED], sizes)
    return layout


def _allowed(reader: Reader, lines: list[Line], sizes: dict[str, int]) -> list[frozenset[int]]:
    """Each vehicle's nodes, counted from 0. These rows differ in length."""
    _ordered(reader, _ALLOWED, lines, "vehicle", sizes["vehicle"], is_open=True)
    allowed = []
    for line in lines:
        nodes = list(map(Decimal, line.words[1:]))
        if bad := [n for n in nodes if not 1 <= n <= sizes["node"] or n % 1]:
            message = f"there is no node {bad[0]}; nodes run from 1 to {sizes['node']}"
            reader.complain(line.where, message)
        else:
            allowed.append(frozenset(int(node) - 1 for node in nodes))
    reader.document.stop_on_faults()
    return allowed


def _split(reader: Reader) -> Layout:
    layout, rows = Layout(), None
    for line in reader.rest:
        head, colon, value = (part.strip() for part in line.text.partition(":"))
        name = head.upper().removesuffix("_SECTION")
        if name == "EOF":
            layout.has_end = True
            break
        if name in layout.keys or name in layout.sections:
            reader.complain(line.where, f"{name} is given twice; keep one")
        if name != head.upper():
            rows = layout.sections[name] = []
            if name not in (*_NODE_SECTIONS, *_VEHICLE_SECTIONS, *_FREE_SECTIONS):
                reader.complain(
                    line.where,
                    f"{head[:60]} is not modelled, and ignoring it would change the problem",
                )
        elif colon and name in (*_NUMBER_KEYS, *_WORD_KEYS):
            layout.keys[name] = Line(line.number, value.upper() or "?")
        elif colon and name not in _REMARKS:
            reader.complain(
                line.where, f"{head[:60]} is not modelled, and ignoring it would change the problem"
            )
        elif not colon and rows is not None:
            rows.append(line)
        elif not colon and not head.startswith("#"):
            reader.complain(line.where, "expected KEY: value, or the name of a section")
    for key in _WORD_KEYS:
        if key in layout.keys and not layout.keys[key].text.replace("_", "").isalnum():
            reader.complain(layout.keys[key].where, f"expected one word for {key}")
    reader.document.stop_on_faults()
    return layout


def _ordered(
    reader: Reader, name: str, lines: list[Line], columns: str, size: int, is_open: bool = False
) -> list[str]:
    """Sort the rows of a section by their numbers, which must be 1 to `size`."""
    rows = [(values, line) for line in lines if (values := reader.numbers(line, columns, is_open))]
    rows.sort(key=lambda row: row[0][0])
    if len(rows) == len(lines) and (
        not rows or [values[0] for values, _ in rows] != list(range(1, size + 1))
    ):
        what = columns.split(",")[0]
        reader.complain(
            f"{name}_SECTION",
            f"found {len(rows)} rows; expected one for each {what} from 1 to {size}",
        )
    lines[:] = [line for _, line in rows]
    return [" ".join(repr(float(value)) for value in values) for values, _ in rows]
