"""What a cell means as a time, a duration, a window or a date. A ValueError says why not."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta
from typing import Any, NamedTuple

from .storage.grid import Padded, Stamp

DAY = 24 * 60
_FIRST_DATE = 10_000  # days; from 1927 on a number is a date, and no count of minutes
_MOST_ELAPSED_DAYS = 7  # more whole days are minutes or hours typed into a time cell

_CLOCK = re.compile(
    r"(上午|下午|晚上)?\s*(\d{1,4})(?:\s?[:h时点]\s?([0-5]\d)分?(?::([0-5]\d)(?:\.0+)?)?)?"
    r"\s*(?:([ap])\.?\s?m\.?|(h|hrs|uhr|时|点))?"
)
_DOTTED = re.compile(r"^(\d\d?)\.([0-5]\d)(?=\s*(?:[ap]\.?m|uhr))")
_HOURS_AND_MINUTES = re.compile(
    r"(\d+)\s*(?:h|hrs?|hours?|std\.?|小时)\s*(\d\d?)\s*(?:m|mins?|minutes?|分钟?)?"
)
_DATE = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? )?(?:(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?"
    r"|(\d\d?)([-/. ])(\d\d?|[^\W\d]{3,9})\5(\d{4}|\d\d)"
    r"|([^\W\d]{3,9}) (\d\d?),? (\d{4}))(?:(?:,? +|t)(.+))?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_BETWEEN = re.compile(r"\s*(?:[-–—~至到]|\b(?:to|until|till|and|bis|à|a|et|y|hasta)\b)\s*")
_LEAD_IN = re.compile(r"^(?:between|from|von|zwischen|de|entre|desde)\s+")
_BEFORE = re.compile(r"(?:before|by|until|till|bis|vor|avant|antes de(?: las)?|<=?)\s*(.+)|(.+)前")
_AFTER = re.compile(r"(?:after|from|ab|nach|après|después de(?: las)?|desde|>=?)\s*(.+)|(.+)后")
_EXPECTED = "expected a time such as 8:00, 08:00:00 or 8:00 AM"


class Dated(NamedTuple):
    """A time on a day. A date such as 02/03/2027 has two readings, the day first in `days[0]`."""

    days: tuple[date, ...]
    minutes: float | None


def as_dated(cell: Any) -> Dated | None:
    """A date, with its time if it has one; None if the cell is not written as a date."""
    if isinstance(cell, Stamp):
        if cell.days < _FIRST_DATE:
            return None
        if cell.days > (date.max - cell.epoch).days - 1:
            raise ValueError("expected a date")
        days, seconds = divmod(round(cell.days * DAY * 60), DAY * 60)
        return Dated((cell.epoch + timedelta(days),), _minutes(seconds))
    if not isinstance(cell, str) or not (found := _DATE.fullmatch(_plain(cell))):
        return None
    if found[1]:
        orders = [(found[1], found[2], found[3])]
    elif found[8]:
        orders = [(found[10], found[8], found[9])]
    else:
        orders = [(found[7], found[6], found[4])]
        orders += [(found[7], found[4], found[6])] * (found[5] != ".")
    readings = []
    for year, month, day in orders:
        with suppress(ValueError):
            number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
            readings.append(date(int(year) + 2000 * (len(year) == 2), number, int(day)))
    minutes = as_clock(found[11]) if found[11] else None
    if not readings or (found[11] and minutes is None):
        raise ValueError("expected a date such as 2027-03-02 or 2027-03-02 08:00")
    return Dated(tuple(dict.fromkeys(readings)), minutes)


def is_date(cell: Any) -> bool:
    """Whether a cell holds a day and no time of it."""
    with suppress(ValueError):
        return (dated := as_dated(cell)) is not None and not dated.minutes
    return False


def as_clock(cell: Any, is_duration: bool = False) -> float | None:
    """The minutes of a clock time, or None if the cell is not written as one."""
    if isinstance(cell, Stamp):
        most = _MOST_ELAPSED_DAYS if cell.is_elapsed else 1
        if cell.days >= _FIRST_DATE:
            raise ValueError("expected a time without a date")
        if cell.days > most and (float(cell.days).is_integer() or cell.days > _MOST_ELAPSED_DAYS):
            raise ValueError(
                f"the cell is formatted as a time, which makes this {cell.days:g} days; "
                "type it as 8:30, or format the cell as a number"
            )
        return _minutes(round(cell.days * DAY * 60))
    if not isinstance(cell, str):
        return None
    text = _DOTTED.sub(r"\1:\2", _plain(cell))
    if is_duration and (found := _HOURS_AND_MINUTES.fullmatch(text)):
        return int(found[1]) * 60 + int(found[2])
    if not is_duration and text in ("noon", "midday"):
        return DAY / 2
    found = _CLOCK.fullmatch(text)
    if not found or not (found[3] or found[5] or (found[6] and not is_duration)):
        if ":" in text:
            raise ValueError(_EXPECTED)
        return None
    hours, half = int(found[2]), found[5] or {"上午": "a", "下午": "p", "晚上": "p"}.get(found[1])
    if found[6] and not found[3] and len(found[2]) > 2:
        return as_hhmm(found[2])
    if half:
        if not 1 <= hours <= 12:
            raise ValueError("with AM or PM the hour must be from 1 to 12")
        hours = hours % 12 + 12 * (half == "p")
    return hours * 60 + int(found[3] or 0) + int(found[4] or 0) / 60


def is_padded_clock(cell: Any) -> bool:
    """Whether a cell reads like 0800, as no count of minutes does."""
    text = cell.text if isinstance(cell, Padded) else cell
    return isinstance(text, str) and re.fullmatch(r"0\d[0-5]\d", text) is not None


def as_hhmm(cell: Any) -> float:
    """The minutes of a time that is written without its colon."""
    text = f"{cell:.15g}" if isinstance(cell, int | float) else str(cell)
    if not re.fullmatch(r"\d{1,4}", text) or int(text) % 100 >= 60:
        raise ValueError("expected a time such as 0830, like the others")
    if 0 < int(text) <= 24 and len(cell.text if isinstance(cell, Padded) else text) < 3:
        raise ValueError("may be minutes or hours; write it as 0800 or 8:00")
    return int(text) // 100 * 60 + int(text) % 100


def split_window(cell: Any, unit: str = "") -> tuple[str | None, str | None] | None:
    """The two ends of `08:00-12:00`, `8-12` or `before 10:00`; None if it is no window."""
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    text = _plain(cell)
    both = _LEAD_IN.sub("", text)
    for between in _BETWEEN.finditer(both):
        first, last = both[: between.start()], both[between.end() :]
        start, end = _end(first, unit), _end(last, unit)
        if start and end:
            half = re.search(r"[ap]\.?m\.?$", last)
            if half and not re.search("[ap]", first) and (shared := _end(first + half[0], unit)):
                # 1-3pm starts in the afternoon, and 9-1pm in the morning.
                start = shared if (as_clock(shared) or 0) <= (as_clock(end) or 0) else start
            return start, end
    if (found := _BEFORE.fullmatch(text)) and (end := _end(found[1] or found[2], unit)):
        return None, end
    if (found := _AFTER.fullmatch(text)) and (start := _end(found[1] or found[2], unit)):
        return start, None
    return None


def _end(text: str, unit: str) -> str | None:
    """One end of a window. A bare number in a window is an hour or a clock time."""
    text = text.strip()
    if re.fullmatch(r"\d+(\.\d+)?", text) and unit in ("min", "s"):
        return text
    if found := re.fullmatch(r"([01]?\d|2[0-4])(?:\.?([0-5]\d))?", text):
        return f"{found[1]}:{found[2] or '00'}"
    with suppress(ValueError):
        dated = as_dated(text)
        if (dated.minutes if dated else as_clock(text)) is not None:
            return text
    return None


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:100]).lower()


def _minutes(seconds: int) -> float:
    return seconds // 60 + seconds % 60 / 60


def spelt(cell: Stamp) -> str:
    """A date or a time as people write it."""
    with suppress(ValueError, OverflowError):
        dated = as_dated(cell)
        minutes = round(dated.minutes or 0) if dated else round(cell.days * DAY)
        clock = f"{minutes // 60:02d}:{minutes % 60:02d}"
        return f"{dated.days[0]} {clock}".removesuffix(" 00:00") if dated else clock
    return str(cell.days)
