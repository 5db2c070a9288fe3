"""Solomon's time-window instances. By custom each leg is cut to one decimal."""

from itertools import islice

from ...limits import MAX_CUSTOMERS
from ..document import Document
from ..lines import Line, Reader, is_number, lines_of


def recognises(text: str) -> bool:
    """Whether the text has this format's vehicle heading."""
    return any(
        line.text.upper().split() == ["NUMBER", "CAPACITY"] for line in islice(lines_of(text), 6)
    )


def parse(text: str, source: str) -> Document:
    """Node 0 is the depot."""
    reader = Reader(text, source)
    document = reader.document
    while "CAPACITY" not in reader.line("the header").text.upper():
        continue
    line = reader.line("the fleet")
    count, weight = reader.header(line, "number, capacity")
    document.append(
        "vehicles", {"id": "V1", "depot": "D1", "count": count, "max_weight": weight}, line.where
    )
    document.fields |= {"travel": {"rounding": "floor1"}, "customers": []}
    while not is_number((line := reader.line("the depot")).words[0]):
        continue
    for node, row in enumerate((line, *islice(reader.rest, MAX_CUSTOMERS + 1))):
        _read_node(reader, node, row)
    return document


def _read_node(reader: Reader, node: int, line: Line) -> None:
    values = reader.numbers(line, "node, x, y, demand, ready, due, service")
    if values is None:
        return
    number, x, y, demand, ready, due, service = values
    reader.expect_node(number, node, line)
    if node == 0:
        reader.document.append(
            "depots", {"id": "D1", "x": x, "y": y, "open": ready, "close": due}, line.where
        )
    else:
        times = {"ready": ready, "due": due, "service": service}
        reader.document.append(
            "customers", {"id": str(node), "x": x, "y": y, "weight": demand, **times}, line.where
        )
