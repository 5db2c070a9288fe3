"""JSON text with exact decimals, in both directions."""

import json
import re
from collections import Counter
from decimal import Decimal, InvalidOperation
from itertools import accumulate, repeat
from json.encoder import encode_basestring
from typing import Any

from ..consistency import Path
from ..errors import Fault, input_error
from ..limits import MAX_NESTING
from ..values import plain
from .document import dotted

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?')
_LINE_WIDTH = 120
_NESTED = dict, list, tuple


class _Repeating(dict[str, Any]):
    """An object in which some keys came more than once."""

    repeats: list[str]


def parse(text: str, source: str) -> tuple[Any, list[Fault]]:
    """The value, and a fault for each repeated key."""
    brackets = re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text))
    if any(depth > MAX_NESTING for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise input_error(source, f"is nested deeper than the limit of {MAX_NESTING} levels")
    repeating = []

    def to_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(plain_object := dict(pairs)) == len(pairs):
            return plain_object
        repeating.append(marked := _Repeating(pairs))
        marked.repeats = [key for key, count in Counter(k for k, _ in pairs).items() if count > 1]
        return marked

    try:
        value = json.loads(
            text, object_pairs_hook=to_object, parse_float=_fraction, parse_int=_integer
        )
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(value, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        message = (
            "the JSON ends too early; is the file cut off?"
            if is_cut
            else f"not valid JSON: {error.msg}"
        )
        raise input_error(source, message, f"line {error.lineno}, column {error.colno}") from error
    except UnicodeEncodeError as error:
        raise input_error(source, "holds half of a \\u surrogate pair; remove it") from error
    return value, _repeats(value, ()) if repeating else []


def _fraction(text: str) -> float | Decimal:
    """A double gives back any 15 digits exactly, and is much smaller, which matters in a matrix."""
    if len(text) <= 15 and "e" not in text and "E" not in text:
        return float(text)
    try:
        return Decimal(text)
    except InvalidOperation:
        return Decimal("Infinity")


def _integer(text: str) -> int | Decimal:
    return int(text) if len(text) < 40 else Decimal(text)


def _repeats(value: Any, path: Path) -> list[Fault]:
    keys = value.repeats if isinstance(value, _Repeating) else []
    faults = [Fault(dotted((*path, key)), "this key is given twice; keep one") for key in keys]
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(child, dict | list):
            faults += _repeats(child, (*path, key))
    return faults


def dump(value: Any, indent: int = 0) -> str:
    """JSON in which whatever is short, and every list of plain values, takes one line."""
    if isinstance(value, str):
        return encode_basestring(value)
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, _NESTED):
        return json.dumps(value)
    if isinstance(value, dict):
        parts, (left, right) = [f"{dump(k)}: {dump(v, indent + 2)}" for k, v in value.items()], "{}"
    else:
        parts, (left, right) = [dump(v, indent + 2) for v in value], "[]"
    children = value.values() if isinstance(value, dict) else value
    is_flat = not any(map(isinstance, children, repeat(_NESTED)))
    line = ", ".join(parts)
    if is_flat or (indent + len(line) <= _LINE_WIDTH and "\n" not in line):
        return f"{left}{line}{right}"
    inner = f",\n{' ' * (indent + 2)}".join(parts)
    return f"{left}\n{' ' * (indent + 2)}{inner}\n{' ' * indent}{right}"
