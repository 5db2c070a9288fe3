"""VRPLIB instances, also with explicit matrices and in PyVRP's multi-depot dialect."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from ...errors import input_error
from ..document import Document
from ..lines import Reader
from .vrplib_layout import Layout, read_layout

_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW", "MDVRP", "MDCVRP", "MDVRPTW")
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
    _choice(layout, source, "TYPE", _TYPES)
    weights = _choice(layout, source, "EDGE_WEIGHT_TYPE", tuple(_ROUNDINGS))
    size, values = int(layout.values["dimension"]), layout.values
    depots = _depots(reader, layout, size)
    order = [*depots, *(node for node in range(size) if node not in depots)]
    if "demand" not in values and "capacity" in values:
        raise input_error(source, "DEMAND_SECTION is missing; is the file cut off?")

    document.fields["customers"] = []
    for node in order:
        rows = [
            lines[node]
            for name, lines in layout.sections.items()
            if name in ("NODE_COORD", "DEMAND", "TIME_WINDOW")
        ]
        where = f"node {node + 1} (lines {', '.join(str(row.number) for row in rows)})"
        document.append(
            "depots" if node in depots else "customers", _place(values, node, depots), where
        )
    for vehicle in _vehicles(reader, values, depots):
        document.append("vehicles", vehicle, "the vehicles")

    travel: dict[str, Any] = {"rounding": _ROUNDINGS[weights]}
    if weights == "EUC_2D" and (
        len(depots) > 1 or any(v % 1 for xy in values.get("node_coord", ()) for v in xy)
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


def _depots(reader: Reader, layout: Layout, size: int) -> dict[int, int]:
    """The number of the depot at each depot's node, counted from 0."""
    nodes = [node for node in _free_numbers(reader, layout, "DEPOT") if node != -1]
    if not nodes or len(set(nodes)) < len(nodes) or any(n % 1 or not 1 <= n <= size for n in nodes):
        raise input_error(
            reader.document.source, f"expected different nodes from 1 to {size}", "DEPOT_SECTION"
        )
    return {int(node) - 1: k for k, node in enumerate(nodes, 1)}


def _at(values: dict[str, Any], name: str, index: int) -> Any:
    """A value that may be given once for all, or in a section."""
    value = values.get(name)
    return value[index] if isinstance(value, list) else value


def _place(values: dict[str, Any], node: int, depots: dict[int, int]) -> dict[str, Any]:
    place = dict(
        zip(
            "xy",
            _at(values, "node_coord", node) or _at(values, "display_data", node) or (),
            strict=False,
        )
    )
    window = _at(values, "time_window", node) or ()
    if node in depots:
        return {
            "id": f"D{depots[node]}",
            **place,
            **dict(zip(("open", "close"), window, strict=False)),
        }
    needs = {
        "weight": _at(values, "demand", node) or 0,
        "service": _at(values, "service_time", node) or 0,
    }
    return {
        "id": str(node + 1),
        **place,
        **needs,
        **dict(zip(("ready", "due"), window, strict=False)),
    }


def _vehicles(
    reader: Reader, values: dict[str, Any], depots: dict[int, int]
) -> Iterator[dict[str, Any]]:
    """Equal vehicles in a row make one type, so that a solution's route k still finds vehicle k."""

    def vehicle(k: int) -> dict[str, Any]:
        home = _at(values, "vehicles_depot", k) or next(iter(depots)) + 1
        if home - 1 not in depots:
            raise input_error(
                reader.document.source, f"node {home:g} is no depot", f"vehicle {k + 1}"
            )
        return {
            "depot": depots[home - 1],
            "max_weight": _at(values, "capacity", k),
            "max_distance": _at(values, "vehicles_max_distance", k),
            # Classic files limit the distance and the service times together.
            "max_duration": _at(values, "vehicles_max_duration", k) or values.get("distance"),
        }

    fleet, seen = values.get("vehicles"), Counter[int]()
    if fleet is not None and len(depots) > 1 and "vehicles_depot" not in values:
        raise input_error(
            reader.document.source,
            "VEHICLES_DEPOT_SECTION is missing: say where each vehicle stands",
        )
    kinds: list[tuple[dict[str, Any], int | None]]
    if fleet is None:
        kinds = [({**vehicle(0), "depot": depot}, None) for depot in depots.values()]
    else:
        kinds = [(kind, len(list(run))) for kind, run in groupby(map(vehicle, range(int(fleet))))]
    for kind, count in kinds:
        seen[depot := kind["depot"]] += 1
        suffix = f"-{seen[depot]}" if seen[depot] > 1 else ""
        yield {**kind, "id": f"V{depot}{suffix}", "depot": f"D{depot}", "count": count}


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
