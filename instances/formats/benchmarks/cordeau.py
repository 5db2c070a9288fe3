"""Cordeau's multi-depot instances, and the `.res` solutions that go with them."""

import re
from itertools import islice

from ...errors import input_error
from ...limits import MAX_CUSTOMERS, MAX_DEPOTS
from ...problem import Problem
from ..document import Document
from ..lines import Line, Reader, is_number, lines_of

_PLAIN, _WINDOWS = 2, 6
_OTHER_TYPES = {0: "VRP", 1: "PVRP", 3: "SDVRP", 4: "VRPTW", 5: "PVRPTW", 7: "SDVRPTW"}


def _starts_with_numbers(text: str, count: int) -> bool:
    words = [word for line in islice(lines_of(text), 1) for word in line.words]
    return len(words) == count and all(map(is_number, words))


def recognises(text: str) -> bool:
    """An instance starts with four numbers."""
    return _starts_with_numbers(text, 4)


def recognises_solution(text: str) -> bool:
    """A solution starts with its cost."""
    return _starts_with_numbers(text, 1)


def parse(text: str, source: str) -> Document:
    """The limits at each depot, then the customers, then the depots."""
    reader = Reader(text, source)
    document, first = reader.document, reader.line("the header")
    kind, fleet, stated_size, stated_depots = reader.header(
        first, "type, vehicles, customers, depots"
    )
    if kind not in (_PLAIN, _WINDOWS):
        name = next((name for code, name in _OTHER_TYPES.items() if code == kind), "unknown")
        message = f"Cordeau type {kind} ({name}) is not read; only 2 (MDVRP) and 6 (MDVRPTW) are"
        raise input_error(source, message, first.where)
    size = reader.count(stated_size, "customers", first, MAX_CUSTOMERS)
    num_depots = reader.count(stated_depots, "depots", first, MAX_DEPOTS)
    for k in range(1, num_depots + 1):
        line = reader.line(f"the limits at depot {k}")
        duration, weight = reader.header(line, "duration, capacity")
        limits = {"count": fleet, "max_weight": weight, "max_duration": duration or None}
        document.append("vehicles", {"id": f"V{k}", "depot": f"D{k}", **limits}, line.where)

    document.fields["customers"] = []
    for node in range(1, size + num_depots + 1):
        line = reader.line(f"node {node}")
        values = reader.numbers(line, "node, x, y, service, demand, frequency, combinations", True)
        if values is None:
            continue
        number, x, y, service, demand, _, combinations, *rest = values
        reader.expect_node(number, node, line)
        if len(rest) != (expected := combinations + (2 if kind == _WINDOWS else 0)):
            reader.complain(line.where, f"found {len(values)} values; expected {7 + expected}")
            continue
        names = ("ready", "due") if node <= size else ("open", "close")
        place = {
            "x": x,
            "y": y,
            **dict(zip(names, rest[-2:] if kind == _WINDOWS else (), strict=False)),
        }
        if node <= size:
            document.append(
                "customers",
                {"id": str(node), "service": service, "weight": demand, **place},
                line.where,
            )
        else:
            document.append("depots", {"id": f"D{node - size}", **place}, line.where)
    if (stray := next(reader.rest, None)) is not None:
        reader.complain(
            stray.where, f"more rows than the header's {size} customers and {num_depots} depots"
        )
    return document


def parse_solution(text: str, source: str, problem: Problem) -> Document:
    """Each route gives its depot, vehicle, duration and load, then its nodes, depots included."""
    reader = Reader(text, source)
    (cost,) = reader.header(reader.line("the cost"), "cost")
    reader.document.fields |= {"distance": cost, "routes": []}
    for line in reader.rest:
        bare = Line(line.number, re.sub(r"\([^()]*\)", " ", line.text))
        values = reader.numbers(bare, "depot, vehicle, duration, load, start, end", is_open=True)
        if values is None:
            continue
        depot, nodes = values[0], values[4:]
        if not {nodes[0], nodes[-1]} <= {0, len(problem.customers) + depot}:
            reader.complain(
                line.where, "expected a route from and back to its depot; is it cut off?"
            )
        route = {"vehicle": f"V{depot}", "stops": [str(node) for node in nodes[1:-1]]}
        reader.document.append("routes", route, line.where)
    return reader.document
