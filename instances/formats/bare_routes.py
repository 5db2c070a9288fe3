"""Plans that are only routes: a line, or a JSON list, of customers for each."""

import re
from collections.abc import Sequence
from itertools import islice

from ..errors import Fault, input_error
from ..problem import Problem
from . import json_text
from .document import Document, shown
from .lines import lines_of

_SAMPLE = 50  # lines by which the format is recognised
_LABEL = re.compile(r"(.+?)\s*:\s*(.*)")
_SEPARATOR = re.compile(r"\s*(?:[,;\t]|->|→)\s*")


class _Places:
    """Finds the place that a word names: by its id, or else by its number."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.customers = [customer.id for customer in problem.customers]
        self.depots = [depot.id for depot in problem.depots]
        self.types = [vehicle.id for vehicle in problem.vehicles]
        self.ids, self.depot_ids = {*self.customers, *self.depots}, set(self.depots)
        # Benchmark files number their depots too: before the customers, or after them.
        num_depots, size = len(self.depots), len(self.customers)
        self.numbered: dict[str, str] = {}
        for first, start in ((1, size + 1), (num_depots + 1, 1)):
            if self.customers == [str(number) for number in range(first, first + size)]:
                self.numbered = {str(start + k): name for k, name in enumerate(self.depots)}

    def split(self, text: str) -> tuple[str | None, list[str]]:
        """A line's vehicle type, if it starts with one, and its words."""
        label = None
        if (found := _LABEL.fullmatch(text)) and found[1] in self.types:
            label, text = found[1], found[2]
        parts = [part.strip('"') for part in _SEPARATOR.split(text.strip("[](), "))]
        return label, [w for part in parts for w in ([part] if part in self.ids else part.split())]

    def find(self, word: str) -> str | None:
        """The id; empty for 0, which is any depot."""
        if word in self.ids:
            return word
        if not re.fullmatch(r"[0-9]{1,9}", word):
            return None
        if (plain := str(int(word))) in self.ids or plain in self.numbered:
            return self.numbered.get(plain, plain)
        return ("", *self.customers[int(word) - 1 : int(word)], None)[bool(int(word))]


def share_known(text: str, problem: Problem) -> float:
    """The share of the words at the top of a text that name a place; 0 if it starts otherwise."""
    places = _Places(problem)
    lines = [line.text for line in islice(lines_of(text), _SAMPLE) if line.text[0] != "#"]
    known = [[places.find(w) is not None for w in places.split(line)[1]] for line in lines]
    if not known or not any(known[0]):
        return 0
    return sum(map(sum, known)) / sum(map(len, known))


def is_numbers(text: str) -> bool:
    """Whether a text starts with nothing but whole numbers."""
    return re.fullmatch(r"[\d\s,;]+", text[:20_000]) is not None


def parse_lines(text: str, source: str, problem: Problem) -> Document:
    """A route on each line, which may start with its type, as in `van: 3 1 2`."""
    places, document = _Places(problem), Document(source, {"routes": []})
    for line in lines_of(text):
        label, words = places.split(line.text)
        if not line.text.startswith("#") or words[0] in places.ids:
            _add_route(label, words, line.where, places, document)
    return document


def parse_json(text: str, source: str, problem: Problem) -> Document:
    """A list of routes, each a list of customers."""
    places, document = _Places(problem), Document(source, {"routes": []})
    for k, route in enumerate(json_text.parse(text, source)[0], 1):
        if not isinstance(route, list) or any(type(stop) not in (int, str) for stop in route):
            message = f"found {shown(route)}; expected a list of customers' ids or numbers"
            raise input_error(source, message, f"route {k}")
        _add_route(None, [str(stop) for stop in route], f"route {k}", places, document)
    return document


def _add_route(
    label: str | None, words: Sequence[str], where: str, places: _Places, document: Document
) -> None:
    found = [places.find(word) for word in words]
    if None in found:
        message = (
            f"there is no customer {words[found.index(None)]!r}; "
            f"expected an id, or a number from 1 to {len(places.customers)}"
        )
        document.faults.append(Fault(where, message))
        return
    at_depot = [k for k, name in enumerate(found) if not name or name in places.depot_ids]
    stops = [name for name in found if name and name not in places.depot_ids]
    homes = {found[k] for k in at_depot} - {""}
    types = [
        vehicle.id
        for vehicle in places.problem.vehicles
        if label in (None, vehicle.id) and homes <= {vehicle.depot}
    ]
    if not stops:
        return
    if set(at_depot) - {0, len(found) - 1}:
        message = "has a depot between its stops; give each route its own line or list"
        document.faults.append(Fault(where, message))
    elif not types:
        message = f"no such vehicle starts and ends at {' and '.join(sorted(map(str, homes)))}"
        document.faults.append(Fault(where, message))
    elif len(types) > 1:
        message = (
            f"may be driven by {', '.join(types[:5])}; begin it with its depot, or the line "
            f"with its type, as in '{types[0]}: {' '.join(words[:3])}'"
        )
        document.faults.append(Fault(where, message))
    else:
        document.append("routes", {"vehicle": types[0], "stops": stops}, where)
