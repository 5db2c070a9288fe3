"""The vehicle types that may serve a customer, as a list in one cell."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from .cells import is_nothing
from .columns import names_in
from .entries import Entry
from .tables import Table
from .units import folded
from .vocabulary import RESTRICTIONS

_ALL = names_in("all, all vehicles, any vehicle, alle, tous, todos, cualquiera, 全部, 所有, 任意")
_NONE = names_in("none, no vehicle, keine, kein, aucun, ninguno, 无")
_MARKS = r",;|/+&\n，；、"
_FILLERS = "and|or|only|und|oder|nur|et|ou|seulement|uniquement|y|o|solo|sólo"


class TypeLists:
    """Reads and writes such lists. `types` has the ids that each name stands for."""

    def __init__(self, types: Mapping[str, Sequence[str]]) -> None:
        self._types = types
        self._by_case = {name.lower(): ids for name, ids in types.items()}
        known = "|".join(map(re.escape, sorted(types, key=len, reverse=True))) or "(?!)"
        # The longest known name comes first, so one that holds a comma needs no quotes.
        self._entry = re.compile(
            rf'"(?P<quoted>(?:[^"]|"")+)"|(?P<known>{known})(?![^\s{_MARKS}])'
            rf"|(?:{_FILLERS})(?!\S)|(?P<unknown>[^\s{_MARKS}][^{_MARKS}]*)",
            re.I,
        )

    def read(self, text: str) -> tuple[str, ...] | None:
        """The ids, or None for all. An unknown name is kept, for the validation to refuse."""
        if text in self._types:
            return tuple(self._types[text])
        if text.lower() not in self._by_case and not text.startswith('"'):
            if folded(text) in _NONE or text == "[]":
                return ()
            if folded(text) in _ALL or is_nothing(text) or text == "*":
                return None
        ids: list[str] = []
        for found in self._entry.finditer(text):
            name = found["known"] or (found["unknown"] or "").strip()
            if name := name or (found["quoted"] or "").replace('""', '"'):
                ids += self._types.get(name) or self._by_case.get(name.lower(), [name])
        return tuple(ids) or (text,)

    def text(self, ids: Sequence[str]) -> str:
        """The plainest cell that reads back as these ids."""
        plain = ", ".join(ids) or "none"
        if self.read(plain) == tuple(ids):
            return plain
        return ", ".join('"' + name.replace('"', '""') + '"' for name in ids) or "[]"


def claim_access(orders: Table, vehicles: Table) -> None:
    """A column such as `Access` is the list of types if it names them, and else a remark."""
    names = {
        str(cell) for heading in vehicles.used.get("id", ()) for cell in vehicles.cells(heading)
    }
    lists = TypeLists({name: [name] for name in names})
    for heading in orders.unknown:
        if heading.name in names_in(RESTRICTIONS) and not orders.has("vehicles"):
            texts = set(map(str, orders.cells(heading)))
            named = {name for text in texts for name in lists.read(text) or ()}
            if named and named <= names:
                orders.unknown.remove(heading)
                orders.used["vehicles"] = [heading]
                return


def resolve_access(orders: Iterable[Entry], types: Mapping[str, Sequence[str]]) -> None:
    """Turn the text of each line's `vehicles` into ids."""
    read = cache(TypeLists(types).read)
    for values in (entry.values for entry in orders if "vehicles" in entry.values):
        if (ids := read(values.pop("vehicles"))) is not None:
            values["vehicles"] = ids
