"""What a number format says about a number: a time, an id with leading zeros, or a unit."""

import re
from collections.abc import Callable
from datetime import date
from typing import Any

from ..units import unit_named
from .grid import Labelled, Padded, Stamp

Reading = Callable[[float], Any]

# The built-in dates and times, with the East Asian and Thai ones, which a file does not spell out.
_BUILT_IN_TIMES = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59), *range(71, 82)}
_BUILT_IN_ELAPSED = (46, 79)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].')


def reading_of(number: int, code: str | None, epoch: date) -> Reading | None:
    """How to read a number in the format with this number and code; None for as it stands."""
    if number in _BUILT_IN_TIMES and code in (None, "", "General"):
        return lambda days: Stamp(days, epoch, number in _BUILT_IN_ELAPSED)
    code = (code or "").split(";")[0]
    literal = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(code)).strip()
    bare = _LITERAL.sub("", code)
    is_elapsed = bool(re.search(r"\[(h+|m+|s+)\]", bare, re.I))
    bare = re.sub(r"\[[^\]]*\]|general", "", bare, flags=re.I)
    if is_elapsed or (re.search("[dmyhs]", bare, re.I) and not re.match(r"\s*[0#]", bare)):
        return lambda days: Stamp(days, epoch, is_elapsed)
    if re.fullmatch("[0#]?0:00", re.sub(r'["\\]', "", code)):
        return lambda value: f"{int(value) // 100}:{int(value) % 100:02d}"
    if re.fullmatch("00+", code):
        return lambda value: padded(value, len(code))
    if unit := unit_named(literal or re.sub(r"[\d#?.,\s]", "", bare)):
        return lambda value: labelled(value, unit)
    return None


def padded(value: float, num_digits: int) -> float:
    """A number that is shown with at least so many digits."""
    if not float(value).is_integer():
        return value
    cell = Padded(value)
    cell.text = f"{int(value):0{num_digits}d}"
    return cell


def labelled(value: float, unit: str) -> Labelled:
    """A number that is shown with a unit."""
    cell = Labelled(value)
    cell.unit = unit
    return cell
