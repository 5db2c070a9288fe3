"""What a cell means: a name, a number, a time or a yes. A ValueError says why it means nothing."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

from ..lines import is_number
from .grids import Padded

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(r"(\d{1,4})(?:[:h]([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?|h|uhr)?", re.I)
_YES = {"true", "yes", "y", "1", "x", "ja", "oui", "si", "wahr", "vrai", "是"}
_NO = {"false", "no", "n", "0", "nein", "non", "falsch", "faux", "否"}


def as_name(cell: Any) -> str:
    """An id as it was typed."""
    if isinstance(cell, Padded):
        return cell.text
    if isinstance(cell, datetime | time | timedelta):
        raise ValueError("the spreadsheet turned this name into a date; format the column as text")
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return unicodedata.normalize("NFC", str(cell)).replace("\u00a0", " ")


def as_flag(cell: Any) -> bool:
    """Yes or no."""
    word = as_name(cell).lower()
    if word not in _YES | _NO:
        raise ValueError("expected yes or no")
    return word in _YES


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells show beyond doubt."""
    marks = set()
    for cell in cells:
        found = isinstance(cell, str) and re.fullmatch(r"[-+]?[\d.,' ]*([.,])\d+", cell)
        if found and not _EITHER.fullmatch(cell) and cell.count(found[1]) == 1:
            marks.add(found[1])
    return marks


def as_number(cell: Any, mark: str | None, is_point_usual: bool = True) -> Decimal:
    """A number. `mark` is the decimal mark that the cells around it use, if that is known."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        cell, mark = repr(float(cell) if isinstance(cell, float) else int(cell)), "."
    if not isinstance(cell, str):
        raise ValueError("expected a number, not a date, a time or a yes; check the cell's format")
    text = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    if re.fullmatch(r"[-+]?\d{1,3}([ '\u2019]\d{3})+([.,]\d+)?", text):
        text, mark = re.sub(r"[ '\u2019]", "", text), None
    last = max(".,", key=text.rfind)
    if _EITHER.fullmatch(text):
        if mark is None and (last == "," or not is_point_usual):
            whole, rest = text.split(last)
            raise ValueError(
                f"ambiguous: {last!r} may mark thousands or decimals; "
                f"write {whole}{rest}, or {whole}{last}{rest}0 for the decimal"
            )
        last = mark or "."
    elif text.count(last) > 1:
        last = "," if last == "." else "."
    group = "," if last == "." else "."
    if group in text and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}})+(\{last}\d+)?", text):
        raise ValueError("expected a number")
    if not is_number(text := text.replace(group, "").replace(last, ".")):
        raise ValueError("expected a number; any unit belongs in the header, as in Length (mm)")
    return Decimal(text)


def as_clock(cell: Any) -> float | None:
    """The minutes of a clock time, or None if the cell is not written as one."""
    if isinstance(cell, datetime):
        if cell.year > 1904:
            raise ValueError(
                "expected a time without a date; write 32:00 for 08:00 of the next day"
            )
        cell = cell - datetime(1899, 12, 31) if cell.year == 1900 else cell.time()
    if isinstance(cell, time):
        cell = timedelta(
            hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6
        )
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return minutes + seconds / 60
    if not isinstance(cell, str):
        return None
    found = _CLOCK.fullmatch(text := unicodedata.normalize("NFKC", cell))
    if not found or not (found[2] or found[4]):
        if ":" in text:
            raise ValueError("expected a time such as 8:00, 08:00:00 or 8:00 AM")
        return None
    hours = int(found[1])
    if found[4]:
        if not 1 <= hours <= 12:
            raise ValueError("with AM or PM the hour must be from 1 to 12")
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    return hours * 60 + int(found[2] or 0) + int(found[3] or 0) / 60
