"""A problem from arrays, numbered as the literature does: the depots first, then the customers."""

from collections.abc import Iterable
from typing import Any

from .entities import Rounding, Unloading
from .errors import input_error
from .formats.document import Document
from .problem import Problem

_SOURCE = "from_arrays"


def from_arrays(
    coordinates: Iterable[Iterable[Any]],
    weights: Iterable[Any] | None = None,
    sizes: Iterable[Iterable[Any]] | None = None,
    *,
    max_weight: float | None = None,
    floor: Iterable[Any] | None = None,
    num_vehicles: int | None = None,
    num_depots: int = 1,
    windows: Iterable[Iterable[Any]] | None = None,
    service: Iterable[Any] | None = None,
    distances: Iterable[Iterable[Any]] | None = None,
    unloading: Unloading = "lifo",
    rotation: bool = False,
    rounding: Rounding = "none",
    name: str = "",
) -> Problem:
    """A problem with `num_vehicles` equal vehicles at each depot, and customers "1", "2", ...

    `coordinates` has a row (x, y) for each depot and then each customer. The other arrays have an
    entry for each of those rows, or for each customer only. An entry of `sizes` is one
    (length, width) or several; (0, 0) is padding. `floor` is (length, width) too.
    """
    points = [_pair(row, f"coordinates[{k}]") for k, row in enumerate(coordinates)]
    if not 1 <= num_depots <= len(points):
        raise input_error(_SOURCE, f"found {num_depots}; expected 1 to {len(points)}", "num_depots")
    places: list[dict[str, Any]] = [{"x": x, "y": y} for x, y in points]
    depots, customers = places[:num_depots], places[num_depots:]
    for k, place in enumerate(places):
        place["id"] = f"D{k + 1}" if k < num_depots else str(k - num_depots + 1)

    arrays = {"weights": weights, "service": service, "sizes": sizes, "windows": windows}
    for array, values in arrays.items():
        entries = [] if values is None else list(values)
        if values is not None and len(entries) not in (len(places), len(customers)):
            expected = f"{len(customers)}, or {len(places)} with the depots"
            raise input_error(_SOURCE, f"has {len(entries)} entries; expected {expected}", array)
        for k, entry in enumerate(entries):
            row = k + len(places) - len(entries)
            _enter(places[row], array, entry, f"{array}[{k}]", is_depot=row < num_depots)

    length, width = (None, None) if floor is None else _pair(floor, "floor")
    limits = {"count": num_vehicles, "max_weight": max_weight, "length": length, "width": width}
    fields = {
        "name": name,
        "rules": {"unloading": unloading, "rotation": rotation},
        "travel": {"rounding": rounding, "distances": distances},
        "depots": depots,
        "vehicles": [{"id": f"V{k}", "depot": d["id"], **limits} for k, d in enumerate(depots, 1)],
        "customers": customers,
    }
    return Document(_SOURCE, fields).validated(Problem)


def _enter(place: dict[str, Any], array: str, entry: Any, where: str, is_depot: bool) -> None:
    if array == "windows":
        first, last = _pair(entry, where)
        window = first, None if last == float("inf") else last
        place.update(zip(("open", "close") if is_depot else ("ready", "due"), window, strict=True))
        return
    if array == "sizes":
        entry = [
            {"id": f"{place['id']}-{k}", "length": length, "width": width}
            for k, (length, width) in enumerate(_pieces(entry, where), 1)
        ]
    if not is_depot:
        place[{"weights": "weight", "service": "service", "sizes": "items"}[array]] = entry
    elif entry:
        raise input_error(_SOURCE, "belongs to a depot; expected 0 or nothing", where)


def _pieces(entry: Any, where: str) -> list[tuple[Any, Any]]:
    rows = list(entry) if isinstance(entry, Iterable) else [entry]
    if rows and not isinstance(rows[0], Iterable):
        rows = [rows]
    return [pair for row in rows if any(pair := _pair(row, where))]


def _pair(row: Any, where: str) -> tuple[Any, Any]:
    try:
        first, second = row
    except (TypeError, ValueError):
        raise input_error(_SOURCE, f"found {row!r:.60}; expected two numbers", where) from None
    return first, second
