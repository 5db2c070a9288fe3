"""VRPLIB instances, also with explicit matrices and in PyVRP's dialect."""

import re
from typing import Any

from ...errors import input_error
from ..document import Document
from ..lines import Reader
from .vrplib_fleet import Access, has_vehicle_costs, vehicle_types
from .vrplib_layout import Layout, read_layout

_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW", "MDVRP", "MDCVRP", "MDVRPTW")
_TYPES_OF_FLEETS = ("HFVRP", "HFVRPTW", "HVRP", "HVRPTW")
# The section that makes each of these types. Without it, SD stands for split deliveries.
_TYPES_BY_SECTION = {
    **dict.fromkeys(("SDVRP", "SDVRPTW"), "VEHICLES_ALLOWED_CLIENTS"),
    **dict.fromkeys(("PCVRP", "PCVRPTW"), "PRIZE"),
}
_ROUNDINGS = {"EUC_2D": "nearest", "FLOOR_2D": "floor", "EXACT_2D": "none", "EXPLICIT": "none"}
# For each layout of a matrix, the columns that are listed in row i of n.
_MATRICES = {
    "FULL_MATRIX": lambda i, n: range(n),
    "LOWER_ROW": lambda i, n: range(i),
    "LOWER_DIAG_ROW": lambda i, n: range(i + 1),
    "UPPER_ROW": lambda i, n: range(i + 1, n),
    "UPPER_DIAG_ROW": lambda i, n: range(i, n),
}


def recognises(text: str) -> bool:
    """Whether the text has one of this format's keys."""
    return bool(
        re.search(r"^[ \t]*(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:", text[:20_000], re.M | re.I)
    )


def parse(text: str, source: str) -> Document:
    """A customer's id is its node number, which counts from 1."""
    reader = Reader(text, source)
    layout, document = read_layout(reader), reader.document
    kind = _choice(layout, source, "TYPE", (*_TYPES, *_TYPES_OF_FLEETS, *_TYPES_BY_SECTION))
    if (section := _TYPES_BY_SECTION.get(kind)) and section not in layout.sections:
        message = f"TYPE {kind} is not modelled without a {section}_SECTION"
        raise input_error(source, message, layout.keys["TYPE"].where)
    weights = _choice(layout, source, "EDGE_WEIGHT_TYPE", tuple(_ROUNDINGS))
    size, values = int(layout.values["dimension"]), layout.values
    depots = _depots(reader, layout, size, kind)
    order = [*depots, *(node for node in range(size) if node not in depots)]
    if "demand" not in values and "capacity" in values:
        raise input_error(source, "DEMAND_SECTION is missing; is the file cut off?")

    vehicles, access = vehicle_types(layout, depots, source)
    for vehicle in vehicles:
        document.append("vehicles", vehicle, "the vehicles")
    document.stop_if_oversized()
    document.fields["customers"] = []
    for node in order:
        rows = [
            lines[node]
            for name, lines in layout.sections.items()
            if name in ("NODE_COORD", "DEMAND", "TIME_WINDOW", "PRIZE")
        ]
        where = f"node {node + 1} (lines {', '.join(str(row.number) for row in rows)})"
        document.append(
            "depots" if node in depots else "customers", _place(layout, node, depots, access), where
        )

    travel: dict[str, Any] = {"rounding": _ROUNDINGS[weights]}
    if weights == "EUC_2D" and (
        len(depots) > 1
        or has_vehicle_costs(layout)
        or any(v % 1 for xy in values.get("node_coord", ()) for v in xy)
    ):
        travel["rounding"] = "none"
    elif weights == "EUC_2D" and "time_window" in values:
        travel["rounding"] = "floor1"
    elif weights == "EXPLICIT":
        matrix = _matrix(reader, layout, size)
        travel["distances"] = [[matrix[i][j] for j in order] for i in order]
    document.fields["travel"] = travel
    return document


def _choice(layout: Layout, source: str, key: str, choices: tuple[str, ...]) -> str:
    line = layout.keys.get(key)
    if line is not None and line.text not in choices:
        raise input_error(
            source, f"{key} {line.text} is not modelled; only {', '.join(choices)} are", line.where
        )
    return choices[0] if line is None else line.text


def _free_numbers(reader: Reader, layout: Layout, name: str) -> list[float]:
    if name not in layout.sections:
        raise input_error(
            reader.document.source, f"{name}_SECTION is missing; is the file cut off?"
        )
    rows = [reader.numbers(line, "value", is_open=True) for line in layout.sections[name]]
    reader.document.stop_on_faults()
    return [float(value) for row in rows for value in row or ()]


def _depots(reader: Reader, layout: Layout, size: int, kind: str) -> dict[int, int]:
    """The number of the depot at each depot's node, counted from 0. A lone one may go unnamed."""
    is_alone = not kind.startswith("MD") and "vehicles_depot" not in layout.values
    is_whole = layout.has_end and size > 0 and "DEPOT" not in layout.sections
    if is_alone and is_whole and not layout.at("demand", 0):
        return {0: 1}
    nodes = [node for node in _free_numbers(reader, layout, "DEPOT") if node != -1]
    if not nodes or len(set(nodes)) < len(nodes) or any(n % 1 or not 1 <= n <= size for n in nodes):
        raise input_error(
            reader.document.source, f"expected different nodes from 1 to {size}", "DEPOT_SECTION"
        )
    return {int(node) - 1: k for k, node in enumerate(nodes, 1)}


def _place(layout: Layout, node: int, depots: dict[int, int], access: Access) -> dict[str, Any]:
    point = layout.at("node_coord", node) or layout.at("display_data", node) or ()
    place: dict[str, Any] = dict(zip("xy", point, strict=False))
    names = ("open", "close") if node in depots else ("ready", "due")
    place |= zip(names, layout.at("time_window", node) or (), strict=False)
    if node in depots:
        return {"id": f"D{depots[node]}", **place}
    admitted = [name for name, clients in access.items() if node in clients]
    return {
        "id": str(node + 1),
        **place,
        "weight": layout.at("demand", node) or 0,
        "service": layout.at("service_time", node) or 0,
        "prize": layout.at("prize", node) or None,  # A customer without one must be served.
        "vehicles": admitted if len(admitted) < len(access) else None,
    }


def _matrix(reader: Reader, layout: Layout, size: int) -> list[list[float]]:
    """Read here because files wrap rows freely and use layouts that the package does not know."""
    name = _choice(layout, reader.document.source, "EDGE_WEIGHT_FORMAT", tuple(_MATRICES))
    numbers = _free_numbers(reader, layout, "EDGE_WEIGHT")
    rows: list[range] = [_MATRICES[name](i, size) for i in range(size)]
    if len(numbers) != (expected := sum(map(len, rows))):
        message = f"found {len(numbers):,} values; expected {expected:,} for {name} of {size} nodes"
        raise input_error(reader.document.source, message, "EDGE_WEIGHT_SECTION")
    matrix, remaining = [[0.0] * size for _ in range(size)], iter(numbers)
    for i, columns in enumerate(rows):
        for j in columns:
            value = next(remaining)
            matrix[i][j] = value if i != j else 0.0
            if name != "FULL_MATRIX":
                matrix[j][i] = matrix[i][j]
    return matrix
