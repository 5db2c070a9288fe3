"""The columns of each table: what they hold and what they are called."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from . import axle_columns, vocabulary
from .units import Dimension, folded

Kind = Literal[
    "name", "text", "flag", "number", "degrees", "date", "moment", "duration",
    "size", "weight", "distance", "speed", "window", "sizes", "position", "money", "rate", "names",
]  # fmt: skip

DIMENSIONS: Mapping[Kind, Dimension] = {
    "size": "size",
    "sizes": "size",
    "weight": "weight",
    "distance": "distance",
    "speed": "speed",
    "moment": "time",
    "duration": "time",
    "window": "time",
}


@dataclass(frozen=True)
class Column:
    """Names are separated by commas. A header among the `others` yields to one of the `synonyms`.

    A column with `parts` holds two others in one cell.
    """

    kind: Kind
    synonyms: str = ""
    is_required: bool = False
    others: str = ""
    parts: tuple[str, ...] = ()


Schema = Mapping[str, Column]


@cache
def names_in(listed: str) -> tuple[str, ...]:
    """The folded names in a list with commas."""
    return tuple(filter(None, map(folded, listed.split(","))))


def names_of(schema: Schema) -> dict[str, str]:
    """Each folded name, with the column that it stands for."""
    names: dict[str, str] = {}
    for key, column in schema.items():
        names |= dict.fromkeys((folded(key), *names_in(column.synonyms)), key)
    for key, column in schema.items():
        for name in names_in(column.others):
            names.setdefault(name, key)
    return names


def _with(others: Mapping[str, str], schema: Schema) -> Schema:
    return {key: replace(column, others=others.get(key, "")) for key, column in schema.items()}


_POSITION: Schema = {
    "x": Column("distance", "x coordinate, xcoord, easting"),
    "y": Column("distance", "y coordinate, ycoord, northing"),
    "lat": Column("degrees", "latitude"),
    "lon": Column("degrees", "longitude, lng, long"),
    "position": Column("position", parts=("lat", "lon")),
}
_SIZES = Column("sizes", parts=("length", "width"))
_CUSTOMER = Column(
    "name",
    "customer id, customer no, customer number, customer, client, consignee, customer name",
    True,
)
_ITEM = Column("name", "item id, item no, line id, order line")
_AXLE_KINDS: Mapping[str, Kind] = {"y": "size", "kingpin": "size", "gaps": "flag"}

_DEPOTS: Schema = {
    "id": Column("name", "id, depot id, depot, depot name, warehouse", True),
    **_POSITION,
    "open": Column("moment", "opens, opening, opening time, open time, from, start, ready"),
    "close": Column("moment", "closes, closing, closing time, close time, to, until, end, due"),
    "window": Column("window", parts=("open", "close")),
}
_VEHICLES: Schema = {
    "id": Column("name", "id, vehicle id, vehicle, truck, vehicle type, type", True),
    "depot": Column("name", "depot id, home depot, home, base, warehouse"),
    "count": Column("number", "number, quantity, qty, available, number of vehicles"),
    "max_weight": Column(
        "weight", "capacity, payload, max payload, maximum weight, weight limit, max load, weight"
    ),
    "length": Column("size", "floor length, len, l"),
    "width": Column("size", "floor width, w"),
    "sizes": _SIZES,
    "max_distance": Column("distance", "range, maximum distance, distance limit"),
    "max_duration": Column(
        "duration", "shift, shift length, maximum duration, max time, duration limit"
    ),
    "speed": Column("speed"),
    "fixed_cost": Column("money", "fixed cost"),
    "distance_cost": Column("rate", "distance cost"),
    "open": Column("moment", "shift start, shift starts, shift from, shift begin"),
    "close": Column("moment", "shift end, shift ends, shift to, shift until, shift finish"),
    "window": Column("window", parts=("open", "close")),
    "returns": Column("flag"),
    "open_route": Column("flag"),
    **{
        key: Column(_AXLE_KINDS.get(path[-1], "weight"), axle_columns.HEADERS[key])
        for key, path in axle_columns.PATHS.items()
    },
}
_ORDERS: Schema = {
    "customer": _CUSTOMER,
    "order": Column("name"),
    "date": Column("date"),
    **_POSITION,
    "ready": Column(
        "moment", "from, earliest, window start, window from, start, open, ready time, tw start"
    ),
    "due": Column(
        "moment", "to, until, latest, window end, window to, end, close, due time, deadline, tw end"
    ),
    "window": Column("window", parts=("ready", "due")),
    "service": Column("duration", "service time, service duration, unloading time, stop time"),
    "customer_weight": Column("weight", "demand"),
    "item": _ITEM,
    "length": Column("size", "item length, len, l"),
    "width": Column("size", "item width, w"),
    "sizes": _SIZES,
    "pallet_type": Column("text"),
    "quantity": Column("number", "qty, count, pieces, pallets, units"),
    "euro_pallets": Column("number"),
    "industrial_pallets": Column("number"),
    "half_pallets": Column("number"),
    "weight": Column(
        "weight", "unit weight, weight each, weight per piece, piece weight, item weight"
    ),
    "line_weight": Column("weight", "total weight"),
    "rotatable": Column("flag", "rotation, may rotate, can rotate, rotate, turnable"),
    "fragile": Column("flag"),
    "name": Column("text"),
    "address": Column("text"),
    "note": Column("text"),
    "item_name": Column("text"),
    "item_note": Column("text"),
    "prize": Column("money", "prize"),
    "vehicles": Column("names"),
}
DEPOTS = _with(vocabulary.DEPOTS, _DEPOTS)
VEHICLES = _with(vocabulary.VEHICLES, _VEHICLES)
ORDERS = _with(vocabulary.ORDERS, _ORDERS)

_ROUTE = Column("name", "route id, route no, route number, tour, trip")
_SPOT: Schema = {"x": Column("number"), "y": Column("number"), "rotated": Column("flag", "turned")}
STOPS: Schema = {
    "route": _ROUTE,
    "vehicle": Column(
        "name", "vehicle id, vehicle type, truck", others="Fahrzeug, véhicule, vehículo, 车辆"
    ),
    "stop": Column("number", "stop order, order, sequence, seq, stop no, stop number, position"),
    "customer": ORDERS["customer"],
    "item": _ITEM,
    **_SPOT,
}
UNSERVED: Schema = {"customer": ORDERS["customer"], "reason": Column("text")}
LOADS: Schema = {
    "route": Column("name", _ROUTE.synonyms, True),
    "item": Column("name", _ITEM.synonyms, True),
    **_SPOT,
    # For the loaders' eyes; the instance is what counts.
    "customer": Column("name"),
    "length": Column("number"),
    "width": Column("number"),
}
