"""The standard 2L-CVRP files of Iori, Gendreau and others, with or without time windows."""

from decimal import Decimal
from itertools import islice
from typing import Any

from ...errors import warn
from ...limits import MAX_CUSTOMERS, MAX_PIECES
from ..document import Document
from ..lines import Line, Reader, is_number, lines_of


def recognises(text: str) -> bool:
    """Whether the text has this format's header."""
    return any("number of customers" in line.text.lower() for line in islice(lines_of(text), 6))


def parse(text: str, source: str) -> Document:
    """Node 0 is the depot. The file's "height" is the length of the floor or of an item."""
    reader = Reader(text, source)
    document = reader.document
    while "number of customers" not in (line := reader.line("the header")).text.lower():
        continue
    size = _stated(reader, line, "customers", MAX_CUSTOMERS)
    fleet = _stated(reader, reader.line("the number of vehicles"), "vehicles", 10**9)
    num_items = _stated(reader, reader.line("the number of items"), "items", MAX_PIECES)
    reader.line("the vehicles' heading")
    line = reader.line("the vehicles' capacity")
    weight, length, width = reader.header(line, "capacity, height, width")
    vehicle = {"id": "V1", "depot": "D1", "count": fleet, "max_weight": weight}
    document.append("vehicles", {**vehicle, "length": length, "width": width}, line.where)

    has_windows = "ready" in reader.line("the nodes' heading").text.lower()
    customers = _read_nodes(reader, size, has_windows)
    reader.line("the items' heading")
    found = sum(_read_items(reader, node, customers.get(node)) for node in range(size + 1))
    if (stray := next(reader.rest, None)) is not None:
        warn(
            source,
            f"the rows from {stray.where} on come after the last customer and were not read.",
        )
    if found != num_items and not document.faults:
        warn(source, f"the header says {num_items} items, but {found} are listed and were read.")
    if has_windows:
        warn(
            source,
            "fleet sizes in this set are unreliable; --unlimited-fleet "
            f"lifts the limit of {fleet}.",
        )
    return document


def _stated(reader: Reader, line: Line, what: str, most: int) -> int:
    (value,) = reader.header(Line(line.number, line.words[0]), f"number of {what}")
    return reader.count(value, what, line, most)


def _read_nodes(
    reader: Reader, size: int, has_windows: bool
) -> dict[int, tuple[Any, dict[str, Any]]]:
    reader.document.fields["customers"] = []
    customers = {}
    for node in range(size + 1):
        line = reader.line(f"node {node}")
        if not is_number(line.words[0]):
            reader.complain(line.where, f"expected node {node}: the header says {size} customers")
            reader.document.stop_on_faults()
        values = reader.numbers(line, "node, x, y, demand" + ", ready, due" * has_windows)
        if values is None:
            continue
        number, x, y, demand, *window = values
        reader.expect_node(number, node, line)
        names = ("ready", "due") if node else ("open", "close")
        place: dict[str, Any] = {"x": x, "y": y, **dict(zip(names, window, strict=False))}
        if node:
            place |= {"id": str(node), "weight": demand}
            customers[node] = reader.document.append("customers", place, line.where), place
        else:
            reader.document.append("depots", {"id": "D1", **place}, line.where)
    return customers


def _read_items(reader: Reader, node: int, customer: tuple[Any, dict[str, Any]] | None) -> int:
    line = reader.line(f"the items of node {node}")
    values = reader.numbers(line, "node, number of items", is_open=True)
    if values is None:
        return 0
    number, count, *sizes = values
    reader.expect_node(number, node, line)
    if len(sizes) != 2 * count or len(sizes) % 2 or (node == 0 and count != Decimal(0)):
        reader.complain(
            line.where, f"found {len(sizes)} sizes; expected two for each of {count} items"
        )
    elif customer is not None:
        path, place = customer
        pairs = enumerate(zip(sizes[::2], sizes[1::2], strict=True), 1)
        place["items"] = [{"id": f"{node}-{k}", "length": a, "width": b} for k, (a, b) in pairs]
        reader.document.places[(*path, "items")] = line.where
    return len(sizes) // 2
