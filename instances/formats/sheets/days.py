"""The day to plan: which orders belong to it, and times as minutes after its midnight."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from ...errors import Fault, input_error, warn
from ..document import Document
from .columns import names_in
from .entries import Entry
from .times import DAY, Dated
from .units import folded
from .vocabulary import WEEKDAYS

# A longer span over midnight is much rather two times in the wrong order, or 5:00 for 17:00.
_LONGEST_NIGHT, _LONGEST_NIGHT_SHIFT = 12 * 60, 16 * 60
_WEEKDAY_OF = {name: k for k, names in enumerate(WEEKDAYS) for name in names_in(names)}
_MOMENTS = ("ready", "due", "open", "close")
_PICK = "pick one with --date YYYY-MM-DD, or use --ignore-column if these are no delivery days"

Day = date | str


def one_day(
    hours: Sequence[Entry], orders: Sequence[Entry], chosen: date | None, document: Document
) -> list[Entry]:
    """The orders of the day to plan. Afterwards no time has a date.

    `hours` are the rows that open and close: the depots and the vehicles.
    """
    entries = (*hours, *orders)
    dated = [v for e in entries for k in ("date", *_MOMENTS) if type(v := e.values.get(k)) is Dated]
    if not dated and not any("date" in entry.values for entry in orders):
        if chosen:
            warn(document.source, "the orders have no dates, so --date changes nothing.")
        return list(orders)
    reading = _reading(set(dated), chosen, document)
    night_end = max((_night_end(entry, reading) for entry in hours), default=0)
    days: list[Day | None] = []
    last: dict[object, Day] = {}
    for entry in orders:  # A line without a date goes with its customer's line above.
        if day := _day_of(entry, reading, night_end):
            last[entry.values.get("customer")] = day
        days.append(last.get(entry.values.get("customer")))
    found = sorted(set(filter(None, days)), key=str)
    wanted = [day for day in found if chosen is None or _is_on(day, chosen)]
    if found and (not wanted or (chosen is None and len(wanted) > 1)):
        listed = ", ".join(map(str, found[:7])) + ", ..." * (len(found) > 7)
        lead = f"has no orders for {chosen}, only for" if chosen else "has orders for several days:"
        raise input_error(document.source, f"{lead} {listed}; {_PICK}")
    if len(found) > 1 and None in days:
        where = orders[days.index(None)].where
        warn(document.source, f"{days.count(None)} undated lines were kept, the first at {where}.")
    kept = [entry for entry, day in zip(orders, days, strict=True) if day in (*wanted, None)]
    dates = [day for day in wanted if isinstance(day, date)]
    start = chosen or next(iter(dates), None) or min((_on(d, reading) for d in dated), default=None)
    for entry in (*hours, *kept):
        for key in _MOMENTS:
            if start and isinstance(moment := entry.values.get(key), Dated):
                entry.values[key] = (_on(moment, reading) - start).days * DAY + (
                    moment.minutes or 0
                )
    _check_no_time_is_lost(kept, document)
    return kept


def _on(moment: Dated, reading: int) -> date:
    return moment.days[min(reading, len(moment.days) - 1)]


def _reading(dated: set[Dated], chosen: date | None, document: Document) -> int:
    """0 if dates such as 02/03/2027 have the day first, and 1 if the month."""
    doubtful = [moment.days for moment in dated if len(moment.days) > 1]
    sure = [moment.days[0] for moment in dated if len(moment.days) == 1]
    if not doubtful:
        return 0
    if chosen and all(any(days[k] == chosen for days in doubtful) for k in (0, 1)):
        message = f"its dates may have the day or the month first, and {chosen} is there either way"
        raise input_error(document.source, f"{message}; write them as YYYY-MM-DD")
    # The days of one workbook lie close together.
    spans = [max(days) - min(days) for k in (0, 1) if (days := sure + [d[k] for d in doubtful])]
    if chosen and spans[0] == spans[1]:
        return int(any(days[1] == chosen for days in doubtful))
    return int(spans[1] < spans[0])


def _night_end(entry: Entry, reading: int) -> float:
    """The minutes after midnight until which a depot's day or a shift runs on."""
    start, end = entry.values.get("open", 0), entry.values.get("close")
    if isinstance(end, Dated):
        is_next_day = isinstance(start, Dated) and _on(end, reading) > _on(start, reading)
        return (end.minutes or 0) * is_next_day
    if end is None or isinstance(start, Dated):
        return 0
    return float(end if end < start else max(0, end - DAY)) % DAY


def _day_of(entry: Entry, reading: int, night_end: float) -> Day | None:
    if isinstance(stated := entry.values.get("date"), Dated):
        return _on(stated, reading)
    for key in ("ready", "due"):
        if isinstance(moment := entry.values.get(key), Dated):
            return _on(moment, reading) - timedelta(days=(moment.minutes or 0) < night_end)
    return None if stated is None else str(stated)


def _is_on(day: Day, chosen: date) -> bool:
    if isinstance(day, date):
        return day == chosen
    return _WEEKDAY_OF.get(folded(day)) == chosen.weekday() or day == f"{chosen:%Y%m%d}"


def _check_no_time_is_lost(orders: Sequence[Entry], document: Document) -> None:
    for entry in orders:
        stated = entry.values.get("date")
        if isinstance(stated, Dated) and stated.minutes and not {"ready", "due"} & {*entry.values}:
            message = (
                'the date has a time of day; say what it is with --column "HEADER=due" or '
                '"HEADER=ready", or leave it out with --ignore-column'
            )
            document.faults.append(Fault(entry.where, message))
            return


def run_over_midnight(
    depots: Sequence[Entry], vehicles: Sequence[Entry], orders: Sequence[Entry], document: Document
) -> None:
    """Read 22:00-02:00 as ending on the next day, and the small hours of a night shift as in it."""
    nights = [
        e for e in (*depots, *vehicles) if _wrap(e.values, "open", "close", _LONGEST_NIGHT_SHIFT)
    ]
    longest = _LONGEST_NIGHT_SHIFT if nights else _LONGEST_NIGHT
    late = [e for e in orders if _wrap(e.values, "ready", "due", longest)]
    if not nights and not late:
        return
    opening = min((depot.values.get("open", 0) for depot in depots), default=0)
    closing = max((depot.values.get("close", 2 * DAY) for depot in depots), default=2 * DAY)
    homes = {depot.values.get("id"): depot.values for depot in depots}
    for shift in (vehicle.values for vehicle in vehicles):
        home = homes.get(shift.get("depot"), {"open": opening, "close": closing})
        is_early = shift.get("close", math.inf) <= home.get("open", 0)
        if is_early and shift.get("open", 0) + DAY < home.get("close", 0):
            shift.update({key: shift[key] + DAY for key in ("open", "close") if key in shift})
    opening = max(opening, min((v.values.get("open", 0) for v in vehicles), default=0))
    closing = min(
        closing, max((v.values.get("close", math.inf) for v in vehicles), default=closing)
    )
    for entry in orders:
        values = entry.values
        ready, due = values.get("ready"), values.get("due")
        is_small_hours = due < opening if due is not None else nights and ready is not None
        if is_small_hours and (ready or 0) + DAY <= closing:
            values.update({key: values[key] + DAY for key in ("ready", "due") if key in values})
    for entry in late:  # Where the depots open early, the morning's end is the one in reach.
        if entry.values["ready"] >= closing and entry.values["due"] - DAY > opening:
            entry.values.update(ready=0, due=entry.values["due"] - DAY)
    where = (nights or late)[0].where
    warn(document.source, f"hours that end before they start, as at {where}, run over midnight.")


def _wrap(values: dict[str, Any], start: str, end: str, longest: int) -> bool:
    if start not in values or end not in values or not values[end] < values[start] < DAY:
        return False
    if values[end] and values[end] + DAY - longest > values[start]:
        return False
    values[end] += DAY
    return True
