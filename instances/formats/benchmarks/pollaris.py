"""The pallet instances with axle limits of Pollaris et al., in the layout of Krebs and Ehmke."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from ...errors import input_error, warn
from ...limits import MAX_CUSTOMERS, MAX_PIECES
from ..document import Document, shown
from ..lines import Line, Reader, is_number, lines_of

_COUNTS = ("Number_of_Customers", "Number_of_Items", "Number_of_ItemTypes", "Number_of_Vehicles")
_SPACE = ("Mass_Capacity", "CargoSpace_Length", "CargoSpace_Width", "CargoSpace_Height")
_AXLES = ("Wheelbase", "Max_Mass_FrontAxle", "Max_Mass_RearAxle", "Distance_FrontAxle_CargoSpace")
_KEYS = {key.lower(): key for key in (*_COUNTS, "TimeWindows", *_SPACE, *_AXLES)}
_COLUMNS = {
    "CUSTOMERS": "i, x, y, Demand, ReadyTime, DueDate, ServiceTime, DemandedMass, DemandedVolume",
    "ITEMS": "Type, Length, Width, Height, Mass, Fragility, LoadBearingStrength",
    "DEMANDS PER CUSTOMER": "i, Type, Quantity",
}
_NOT_MODELLED = "is not modelled, and ignoring it would change the problem"
_MASSES_AGREE = Decimal("0.01")  # A piece's mass is often a rounded share of its customer's.

_Keys = dict[str, tuple[Decimal, Line]]


class _ItemType(NamedTuple):
    length: Decimal
    width: Decimal
    height: Decimal
    mass: Decimal
    fragility: Decimal
    strength: Decimal
    line: Line


_Order = list[tuple[_ItemType, int]]


def recognises(text: str) -> bool:
    """Whether the text has this format's header."""
    return any(line.words[0].lower() == "number_of_customers" for line in islice(lines_of(text), 8))


def parse(text: str, source: str) -> Document:
    """Node 0 is the depot. A customer's k-th type of item gets the id `customer-k`."""
    reader = Reader(text, source)
    keys, sections = _split(reader)
    size = reader.count(keys[_COUNTS[0]][0], "customers", keys[_COUNTS[0]][1], MAX_CUSTOMERS)
    types = _item_types(reader, sections["ITEMS"])
    orders = _orders(reader, sections["DEMANDS PER CUSTOMER"], types, size)
    found = (
        len(sections["CUSTOMERS"]) - 1,
        sum(n for o in orders.values() for _, n in o),
        len(types),
    )
    for key, count in zip(_COUNTS, found, strict=False):
        if keys[key][0] != count:
            message = f"{key} is {keys[key][0]}, but the file has {count}; is it cut off?"
            reader.complain(keys[key][1].where, message)
    reader.document.stop_on_faults()
    reader.document.append("vehicles", _vehicle(reader, keys), "VEHICLE")
    _add_places(reader, sections["CUSTOMERS"], orders, bool(keys["TimeWindows"][0]))
    _check_heights(reader, types, keys["CargoSpace_Height"][0])
    return reader.document


def _split(reader: Reader) -> tuple[_Keys, dict[str, list[Line]]]:
    """The numbers of the header and the vehicle, and the rows of each table."""
    keys: _Keys = {}
    sections: dict[str, list[Line]] = {}
    rows = None
    for line in reader.rest:
        title, (head, *rest) = " ".join(line.words).upper(), line.words
        key = _KEYS.get(head.lower())
        if title in sections or key in keys:
            reader.complain(line.where, f"{key or title} is given twice; keep one")
        elif title in _COLUMNS:
            rows = sections[title] = []
            _check_heading(reader, reader.line(f"the columns of {title}"), _COLUMNS[title])
        elif title == "VEHICLE":
            rows = None
        elif rows is not None and not re.fullmatch("[A-Z_ ]+", line.text):
            rows.append(line)
        elif key is not None:
            keys[key] = reader.header(Line(line.number, " ".join(rest)), key)[0], line
        elif head.lower() != "name":
            name = head if rows is None else title
            reader.complain(line.where, f"{name[:60]} {_NOT_MODELLED}")
    optional = _AXLES if keys.keys().isdisjoint(_AXLES) else ()
    for name in (*_KEYS.values(), *_COLUMNS):
        if name not in (*keys, *sections, *optional):
            reader.complain("", f"{name} is missing; is the file cut off?")
    reader.document.stop_on_faults()
    return keys, sections


def _check_heading(reader: Reader, line: Line, columns: str) -> None:
    expected = columns.lower().split(", ")
    if line.text.lower().split() != expected:
        others = [w for w in line.words if w.lower() not in expected and not is_number(w)]
        is_longer = others and len(line.words) > len(expected)
        reader.complain(
            line.where,
            f"{others[0][:60]} {_NOT_MODELLED}" if is_longer else f"expected the columns {columns}",
        )


def _item_types(reader: Reader, lines: Sequence[Line]) -> dict[str, _ItemType]:
    types = {}
    for line in lines:
        name, *rest = line.words
        if name in types:
            reader.complain(line.where, f"the type {shown(name)} is given twice; keep one")
        columns = _COLUMNS["ITEMS"].removeprefix("Type, ")
        if values := reader.numbers(Line(line.number, " ".join(rest)), columns):
            types[name] = _ItemType._make((*values, line))
    reader.document.stop_on_faults()
    return types


def _orders(
    reader: Reader, lines: Sequence[Line], types: dict[str, _ItemType], size: int
) -> dict[int, _Order]:
    orders: dict[int, _Order] = {}
    for line in lines:
        words, source = line.words, reader.document.source
        if len(words) % 2 == 0:
            raise input_error(source, "expected a customer, then types with quantities", line.where)
        node, *counts = reader.header(
            Line(line.number, " ".join(words[::2])), "i" + ", Quantity" * (len(words) // 2)
        )
        if node not in range(1, size + 1) or int(node) in orders:
            raise input_error(source, f"expected each customer from 1 to {size} once", line.where)
        order = orders[int(node)] = []
        for name, count in zip(words[1::2], counts, strict=True):
            if name not in types:
                raise input_error(source, f"ITEMS has no type {shown(name)}", line.where)
            if quantity := reader.count(count, "pieces", line, MAX_PIECES):
                order.append((types[name], quantity))
    return orders


def _vehicle(reader: Reader, keys: _Keys) -> dict[str, Any]:
    fields = ("count", "max_weight", "length", "width")
    values = (keys[key][0] for key in (_COUNTS[-1], *_SPACE))
    vehicle: dict[str, Any] = {"id": "V1", "depot": "D1", **dict(zip(fields, values, strict=False))}
    if "Wheelbase" not in keys:
        return vehicle
    wheelbase, front, rear, ahead = (keys[key][0] for key in _AXLES)
    if wheelbase > 0:
        vehicle["axles"] = {
            "front": {"y": -ahead, "max": front},
            "rear": {"y": wheelbase - ahead, "max": rear},
        }
    elif front > 0 or rear > 0:
        reader.complain(keys["Wheelbase"][1].where, "axle limits need a Wheelbase above 0")
    return vehicle


def _add_places(
    reader: Reader, lines: Sequence[Line], orders: dict[int, _Order], has_windows: bool
) -> None:
    document = reader.document
    document.fields["customers"] = []
    remarks: dict[str, Line] = {}
    for node, line in enumerate(lines):
        row = reader.header(line, _COLUMNS["CUSTOMERS"])
        number, x, y, pieces, ready, due, service, mass, volume = row
        reader.expect_node(number, node, line)
        order = orders.get(node, [])
        if pieces != (listed := sum(count for _, count in order)):
            reader.complain(line.where, f"Demand is {pieces}, but {listed} pieces are listed")
        if abs(mass - sum(t.mass * n for t, n in order)) > _MASSES_AGREE * abs(mass):
            remarks.setdefault("DemandedMass is not the sum of the items' Mass, which counts", line)
        areas = [(t.length * t.width * n, t.height) for t, n in order]
        if volume not in (0, sum(a for a, _ in areas), sum(a * height for a, height in areas)):
            remarks.setdefault("DemandedVolume is not that of the items, whose sizes count", line)
        if not has_windows and (ready or due):
            remarks.setdefault("ReadyTime and DueDate were not read, as TimeWindows is 0", line)
        if not node and service:
            remarks.setdefault("the depot's ServiceTime is not modelled", line)
        names = ("ready", "due") if node else ("open", "close")
        place = {"x": x, "y": y, **dict(zip(names, (ready, due) * has_windows, strict=False))}
        if not node:
            document.append("depots", {"id": "D1", **place}, line.where)
            continue
        items = [_item(f"{node}-{k}", *entry) for k, entry in enumerate(order, 1)]
        customer = {"id": str(node), **place, "service": service, "items": items}
        path = document.append("customers", customer, line.where)
        document.places |= {(*path, "items", k): t.line.where for k, (t, _) in enumerate(order)}
    for remark, line in remarks.items():
        warn(document.source, f"{remark} (first at {line.where}).")


def _item(name: str, kind: _ItemType, quantity: int) -> dict[str, Any]:
    sizes = {"length": kind.length, "width": kind.width}
    goods = {"quantity": quantity, "weight": kind.mass, "fragile": bool(kind.fragility)}
    return {"id": name, **sizes, **goods}


def _check_heights(reader: Reader, types: dict[str, _ItemType], headroom: Decimal) -> None:
    """Every piece stands on the floor, which loses nothing only if none could be stacked."""
    for kind in types.values():
        if kind.height > headroom:
            message = f"the Height {kind.height} is over the CargoSpace_Height of {headroom}"
            reader.complain(kind.line.where, message)
    stated = {
        "a Height that allows it": any(2 * kind.height <= headroom for kind in types.values()),
        "Fragility": any(kind.fragility for kind in types.values()),
        "LoadBearingStrength": any(kind.strength for kind in types.values()),
    }
    if names := [name for name, is_stated in stated.items() if is_stated]:
        warn(
            reader.document.source,
            f"stacking is not modelled, so every piece stands on the floor, although items have "
            f"{' and '.join(names)}.",
        )
