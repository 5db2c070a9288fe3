"""From a reader's plain document to a checked problem or plan, listing every fault in it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from ..consistency import Finding, InconsistentError, Path, oversized
from ..errors import Fault, InputError

Model = TypeVar("Model", bound=BaseModel)

_EXPECTED = {
    "string_type": "text in quotes",
    "string_too_short": "a name",
    "bool_type": "true or false",
    "tuple_type": "a list",
    "model_type": "an object",
    "too_short": "at least one entry",
}


def dotted(path: Path) -> str:
    """A path as in `customers[2].items[0].length`."""
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path).lstrip(".")


@dataclass(frozen=True)
class ColumnUse:
    """What a column of a table was read as. A `field` of None means that it was ignored."""

    table: str
    header: str
    field: str | None
    unit: str


@dataclass
class Document:
    """What a reader made of a file: its fields, where they came from, and its own complaints.

    A path without an entry in `places` is located by its longest prefix that has one.
    """

    source: str
    fields: dict[str, Any] = field(default_factory=dict)
    places: dict[Path, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    unread: set[Path] = field(default_factory=set)  # fields that the reader has complained about
    describe: Callable[[Path], str] = dotted
    columns: list[ColumnUse] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)  # by dimension, where the file states one

    def append(self, table: str, entry: dict[str, Any], where: str) -> Path:
        """Add an entry to one of the top lists."""
        entries = self.fields.setdefault(table, [])
        entries.append(entry)
        self.places[table, len(entries) - 1] = where
        return table, len(entries) - 1

    def locate(self, path: Path) -> str:
        """Where in the file a field stands."""
        for size in range(len(path), 0, -1):
            if path[:size] in self.places:
                return ", ".join(filter(None, (self.places[path[:size]], dotted(path[size:]))))
        return self.describe(path)

    def stop_on_faults(self) -> None:
        """Raise the complaints so far, if there are any."""
        if self.faults:
            raise InputError(self.source, dict.fromkeys(self.faults))

    def stop_if_oversized(self) -> None:
        """Refuse too many entries, before any work is spent on them."""
        if excess := [Fault(self.locate(at), text) for at, text in oversized(self.fields)]:
            raise InputError(self.source, excess)

    def validated(self, model: type[Model]) -> Model:
        """The value, or an error with the reader's faults, bad fields and contradictions."""
        self.stop_if_oversized()
        try:
            value = model.model_validate(self.fields)
        except ValidationError as error:
            muted = self.unread | {path[:-1] for path in self.unread}
            findings = list(_findings(model, error))
            faults = [Fault(self.locate(at), text) for at, text in findings if at not in muted]
            if error.errors(include_url=False)[0]["loc"]:
                hidden = _behind(model, self.fields, [path for path, _ in findings])
                faults += [Fault(self.locate(at), text) for at, text in hidden if at not in muted]
            self.faults += faults
        self.stop_on_faults()
        return value


def suggestion(word: str, known: Iterable[str]) -> str | None:
    """The known word of which `word` is probably a misspelling."""
    return next(iter(get_close_matches(word[:60].lower(), list(known), n=1, cutoff=0.72)), None)


def shown(value: object) -> str:
    """A value from a file, briefly."""
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    text = str(value) if isinstance(value, int | float | Decimal) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _findings(model: type[BaseModel], error: ValidationError) -> Iterator[Finding]:
    details = error.errors(include_url=False)
    for detail in details:
        path, kind, cause = detail["loc"], detail["type"], detail.get("ctx", {}).get("error")
        if isinstance(cause, InconsistentError):
            yield from cause.findings
        elif kind == "missing":
            yield path, "is missing"
        elif kind == "extra_forbidden":
            known = keys_at(model, path[:-1])
            close = suggestion(str(path[-1]), known)
            yield (
                path,
                "unknown key; "
                + (f"did you mean {close!r}?" if close else f"expected one of {', '.join(known)}"),
            )
        elif kind != "too_short" or not detail["input"]:  # else its entries have their own faults
            expected = f"expected {_EXPECTED[kind]}" if kind in _EXPECTED else detail["msg"]
            expected = expected.replace("Input should be", "expected").removeprefix("Value error, ")
            expected = re.sub("^expected (?=greater|less)", "expected a number ", expected)
            yield path, f"found {shown(detail['input'])}; {expected}"


def keys_at(model: type[BaseModel], path: Path) -> list[str]:
    """The keys of the object at `path` in a document of `model`."""
    for key in path:
        if isinstance(key, str):
            model = next(_models_in(model.model_fields[key].annotation))
    return [key for key in model.model_fields if key != "has_clock_times"]


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _behind(model: type[BaseModel], fields: dict[str, Any], bad: list[Path]) -> list[Finding]:
    """Contradictions are checked only among valid fields, so patch the bad ones and look again."""
    stand_ins: Mapping[object, object] = {
        "length": 1,
        "width": 1,
        "x": 0,
        "y": 0,
        "lat": 0,
        "lon": 0,
    }
    for number, path in enumerate(bad):
        with suppress(LookupError, TypeError):
            holder: Any = fields
            for key in path[:-1]:
                holder = holder[key]
            if path[-1] in stand_ins or path[-1] == "id" or isinstance(path[-1], int):
                holder[path[-1]] = f"#{number}" if path[-1] == "id" else stand_ins.get(path[-1], 0)
            else:
                del holder[path[-1]]
    try:
        model.model_validate(fields)
    except ValidationError as error:
        cause = error.errors(include_url=False)[0].get("ctx", {}).get("error")
        if isinstance(cause, InconsistentError):
            known = set(bad)
            return [finding for finding in cause.findings if finding[0] not in known]
    return []
