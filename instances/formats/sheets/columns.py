"""The columns of each table: what they hold, what people call them, and their units."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

Kind = Literal["name", "flag", "number", "size", "weight", "distance", "moment", "duration"]


@dataclass(frozen=True)
class Column:
    """`synonyms` are separated by commas."""

    kind: Kind
    synonyms: str = ""
    is_required: bool = False


Schema = Mapping[str, Column]

_LENGTHS = {
    "mm": "0.001",
    "cm": "0.01",
    "dm": "0.1",
    "m": "1",
    "in": "0.0254",
    "ft": "0.3048",
    "km": "1000",
    "mi": "1609.344",
}
_MINUTES = {"min": Decimal(1), "h": Decimal(60), "s": Decimal(1) / 60}
UNITS: Mapping[Kind, Mapping[str, Decimal]] = {
    "size": {unit: Decimal(metres) for unit, metres in _LENGTHS.items()},
    "distance": {unit: Decimal(metres) for unit, metres in _LENGTHS.items()},
    "weight": {
        "kg": Decimal(1),
        "g": Decimal("0.001"),
        "t": Decimal(1000),
        "lb": Decimal("0.45359237"),
    },
    "moment": _MINUTES,
    "duration": _MINUTES,
}
_SPELLINGS = {
    "mm": "millimetres millimeters",
    "cm": "centimetres centimeters",
    "m": "metre metres meter meters",
    "in": "inch inches",
    "ft": "foot feet",
    "km": "kilometres kilometers",
    "mi": "mile miles",
    "kg": "kgs kilograms",
    "g": "grams",
    "t": "tonne tonnes",
    "lb": "lbs pounds",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "s": "sec secs seconds",
    "": "hhmm hmm hhmmss deg degrees optional required yesno yn pcs pieces each",
}
_UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}

_POSITION: Schema = {
    "x": Column("distance", "x coordinate, xcoord, easting"),
    "y": Column("distance", "y coordinate, ycoord, northing"),
    "lat": Column("number", "latitude"),
    "lon": Column("number", "longitude, lng, long"),
}
_CUSTOMER = Column(
    "name", "customer id, customer no, customer number, customer name, client, consignee", True
)
_ITEM = Column("name", "item id, item no, line id, order line")

DEPOTS: Schema = {
    "id": Column("name", "depot, depot id, depot name, warehouse", True),
    **_POSITION,
    "open": Column("moment", "opens, opening, opening time, open time, from, start, ready"),
    "close": Column("moment", "closes, closing, closing time, close time, to, until, end, due"),
}
VEHICLES: Schema = {
    "id": Column("name", "vehicle, vehicle id, vehicle type, type, truck", True),
    "depot": Column("name", "depot id, home depot, home, base, warehouse"),
    "count": Column("number", "number, quantity, qty, available, number of vehicles"),
    "max_weight": Column(
        "weight", "capacity, payload, max payload, maximum weight, weight limit, max load, weight"
    ),
    "length": Column("size", "floor length, len, l"),
    "width": Column("size", "floor width, w"),
    "max_distance": Column("distance", "range, maximum distance, distance limit"),
    "max_duration": Column(
        "duration", "shift, shift length, maximum duration, max time, duration limit"
    ),
}
ORDERS: Schema = {
    "customer": _CUSTOMER,
    **_POSITION,
    "ready": Column(
        "moment", "from, earliest, window start, window from, start, open, ready time, tw start"
    ),
    "due": Column(
        "moment", "to, until, latest, window end, window to, end, close, due time, deadline, tw end"
    ),
    "service": Column("duration", "service time, service duration, unloading time, stop time"),
    "customer_weight": Column("weight", "demand"),
    "item": _ITEM,
    "length": Column("size", "item length, len, l"),
    "width": Column("size", "item width, w"),
    "quantity": Column("number", "qty, count, pieces, pallets, units"),
    "weight": Column(
        "weight", "unit weight, weight each, weight per piece, piece weight, item weight"
    ),
    "line_weight": Column("weight", "total weight"),
    "rotatable": Column("flag", "rotation, may rotate, can rotate, rotate, turnable"),
    "fragile": Column("flag"),
}
_ROUTE = Column("name", "route id, route no, route number, tour, trip")
_SPOT: Schema = {"x": Column("number"), "y": Column("number"), "rotated": Column("flag", "turned")}
STOPS: Schema = {
    "route": _ROUTE,
    "vehicle": Column("name", "vehicle id, vehicle type, truck"),
    "stop": Column("number", "stop order, order, sequence, seq, stop no, stop number, position"),
    "customer": _CUSTOMER,
    "item": _ITEM,
    **_SPOT,
}
LOADS: Schema = {
    "route": Column("name", _ROUTE.synonyms, True),
    "item": Column("name", _ITEM.synonyms, True),
    **_SPOT,
    # For the loaders' eyes; the instance is what counts.
    "customer": Column("name"),
    "length": Column("number"),
    "width": Column("number"),
}

TABLE_NAMES = {
    "depots": "depot warehouses",
    "vehicles": "vehicle fleet trucks vehicletypes",
    "orders": "order orderlines customers deliveries",
    "settings": "setting options parameters rules",
    "distances": "distance distancematrix",
    "durations": "duration durationmatrix times traveltimes",
    "stops": "routes route",
    "loads": "load loadlists",
    "summary": "",
}


def folded(text: object) -> str:
    """A name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(text)).casefold())


def names_of(schema: Schema) -> dict[str, str]:
    """Each folded name and synonym, with the column that it stands for."""
    return {
        folded(name): key
        for key, column in schema.items()
        for name in (key, *column.synonyms.split(","))
        if name
    }


def split_header(header: object, names: Mapping[str, str]) -> tuple[str, str]:
    """A header's folded name and its unit, as in `Length (mm)`, `Length [mm]` or `length_mm`."""
    text = unicodedata.normalize("NFKC", str(header))[:200].strip(" *")
    if found := re.fullmatch(r"(.*?)[(\[](.*)[)\]]", text, re.S):
        return folded(found[1]), _UNIT_OF.get(folded(found[2]), found[2])
    found = re.fullmatch(r"(.*?)(?:[\s_]in)?[\s_/,-]+(\w+?)", text, re.S)
    if found and folded(text) not in names and folded(found[2]) in _UNIT_OF:
        return folded(found[1]), _UNIT_OF[folded(found[2])]
    return folded(text), ""
