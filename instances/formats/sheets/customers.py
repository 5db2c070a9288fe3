"""Order lines as customers: one for each name and time window."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ...errors import Fault, warn
from ..document import Document
from .entries import Entry
from .order_lines import LineReader
from .pallets import pallet_named

_POSITION = ("x", "y", "lat", "lon")
_WINDOW = ("ready", "due")
_TEXTS = ("name", "address", "note")
# A row with nothing else is a remark between the orders or below them.
_REMARKS = {*_TEXTS, "order", "date", "item_name", "item_note"}
_MOST_NAMED = 5


def join(places: Sequence[Entry], lines: Sequence[Entry], document: Document) -> list[Entry]:
    """Order lines with the cells of their customers, which a table of their own lists."""
    known: dict[object, list[Entry]] = {}
    for key in ("customer", "order", "name"):
        rows: dict[object, list[Entry]] = {}
        for place in (place for place in places if key in place.values):
            rows.setdefault(place.values[key], []).append(place)
        known = rows | known
    joined, served = [], set()
    for line in lines:
        own = known.get(line.values.get("customer"), [])
        if len({place.values.get("customer") for place in own}) > 1:
            message = "fits several customers; name it by its id"
            document.faults.append(Fault(f"{line.where}, customer", message))
        for place in own:
            line.values["customer"] = place.values.get("customer", line.values["customer"])
            if len(own) == 1:
                stated = {
                    key: place.values[key] for key in (*_WINDOW, "date") if key in place.values
                }
                line.values.update(stated | line.values)
            if id(place) not in served:
                served.add(id(place))
                joined.append(place)
        joined.append(line)
    if idle := [
        p.values["customer"] for p in places if id(p) not in served and "customer" in p.values
    ]:
        warn(document.source, f"customers without an order line were left out: {_some(idle)}.")
    return joined


def add_customers(orders: Sequence[Entry], reader: LineReader, document: Document) -> list[str]:
    """Add the customers. Returns, for each, the name under which a matrix has its place."""
    by_name = _by_name(orders, reader, document)
    grouped = {name: _by_window(entries) for name, entries in by_name.items()}
    num_owners = Counter(
        label
        for deliveries in grouped.values()
        for _, lines in deliveries
        for label in {entry.values["item"] for entry in lines if "item" in entry.values}
    )
    places, divided, summed = [], [], []
    for name, entries in by_name.items():
        position = _agreed(entries, _POSITION, name, document)
        deliveries = grouped[name]
        divided += [name] * (len(deliveries) > 1)
        for number, (window, lines) in enumerate(deliveries, 1):
            customer = {"id": name if number == 1 else f"{name} ({number})", **position, **window}
            services = [e.values["service"] for e in lines if "service" in e.values]
            if len(set(services)) > 1:
                summed.append(name)
                own = [e.values["service"] for e in lines if _owns(e, "service")]
                services = [min(own) if min(own) < 0 else sum(map(float, own))]
            customer |= {"service": services[0]} if services else {}
            customer |= _agreed(lines, ("prize",), name, document)
            # Access belongs to the place, unless a delivery has its own.
            has_own = any("vehicles" in entry.values for entry in lines)
            customer |= _agreed(lines if has_own else entries, ("vehicles",), name, document)
            for key in _TEXTS:
                if texts := [e.values[key] for e in lines if key in e.values]:
                    customer[key] = "; ".join(dict.fromkeys(texts))
            _add(customer, lines, reader, num_owners, document)
            places.append(name)
    if divided:
        message = f"customers with several windows get a delivery in each: {_some(divided)}."
        warn(document.source, message)
    if summed:
        message = f"service times that differ between lines were summed for {_some(summed)}."
        warn(document.source, message)
    return places


def _owns(entry: Entry, key: str) -> bool:
    """An amount in a merged cell counts once."""
    return key in entry.values and key not in entry.shared


def _by_name(
    orders: Sequence[Entry], reader: LineReader, document: Document
) -> dict[str, list[Entry]]:
    by_name: dict[str, list[Entry]] = {}
    for entry in orders:
        if "customer" in entry.values:
            by_name.setdefault(entry.values["customer"], []).append(entry)
        elif "customer" not in entry.unread and (entry.unread or entry.values.keys() - _REMARKS):
            message = "is empty; name the customer on every row"
            document.faults.append(Fault(f"{entry.where}, customer", message))
    idle = [name for name, entries in by_name.items() if reader.orders_nothing(entries)]
    if idle:
        warn(document.source, f"customers with a quantity of 0 were left out: {_some(idle)}.")
    for name in idle:
        del by_name[name]
    return by_name


def _agreed(
    entries: Sequence[Entry], keys: Sequence[str], name: str, document: Document, hint: str = ""
) -> dict[str, Any]:
    """A customer's own cells may be repeated on all its rows or given on just one."""
    agreed: dict[str, Any] = {}
    for entry in entries:
        for key in keys:
            if (
                key in entry.values
                and agreed.setdefault(key, entry.values[key]) != entry.values[key]
            ):
                message = f"differs from an earlier row of customer {name!r}; make them agree{hint}"
                document.faults.append(Fault(f"{entry.where}, {key}", message))
    return agreed


def _by_window(entries: Sequence[Entry]) -> list[tuple[dict[str, Any], list[Entry]]]:
    """The lines of each delivery. A line that contradicts none above it goes with them."""
    deliveries: dict[object, tuple[dict[str, Any], list[Entry]]] = {}
    current: tuple[dict[str, Any], list[Entry]] = ({}, [])
    found = [current]
    for entry in entries:
        window = {key: entry.values[key] for key in _WINDOW if key in entry.values}
        if any(current[0].get(key, value) != value for key, value in window.items()):
            deliveries[frozenset(current[0].items())] = current
            if (earlier := deliveries.get(frozenset(window.items()))) is None:
                found.append(earlier := ({}, []))
            current = earlier
        current[0].update(window)
        current[1].append(entry)
    return found


def _add(
    customer: dict[str, Any],
    lines: Sequence[Entry],
    reader: LineReader,
    num_owners: Counter[str],
    document: Document,
) -> None:
    path = document.append("customers", customer, lines[0].where)
    document.unread.update((*path, key) for key in lines[0].unread)
    hint = ', or have them summed with --column "HEADER=line weight"'
    stated = _agreed(lines, ("customer_weight",), customer["id"], document, hint)
    weights = [stated.get("customer_weight", Decimal(0))]
    items = customer["items"] = []
    sizes: dict[str, object] = {}
    for position, entry in enumerate(lines):
        goods, loose = reader.goods(entry)
        weights += [loose] * (position == 0 or "line_weight" not in entry.shared)
        for item in goods:
            item["id"] = f"{customer['id']}-{len(items) + 1}"
            if (label := entry.values.get("item")) is not None:
                # A label that recurs names a kind of goods, unless it contradicts itself.
                size = item.get("length"), item.get("width")
                is_repeat = label in sizes and (sizes[label] == size or pallet_named(label))
                is_kind = num_owners[label] > 1 or is_repeat
                sizes[label] = size
                item |= {"name": item.get("name", label)} if is_kind else {"id": label}
            item_path = (*path, "items", len(items))
            document.places[item_path] = entry.where
            document.unread.update((*item_path, key) for key in entry.unread)
            items.append(item)
    # A negative part must reach the validation, not vanish in the sum.
    customer["weight"] = min(weights) if min(weights) < 0 else sum(weights, Decimal(0))


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
    return ", ".join(names[:_MOST_NAMED]) + more
