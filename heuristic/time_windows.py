"""Time windows in constant time, by joining summaries of stretches of a route.

A late vehicle is wound back to the end of the window, and that "warp" measures the violation
(Vidal, Crainic, Gendreau and Prins, 2013).
"""

from ..instances.values import TOLERANCE
from ..runtime.jit import inlined
from ..runtime.records import Record, record

SLACK = TOLERANCE / 2
"""Half of the audit's tolerance, so that rounding errors cannot take a plan past it."""

STRETCH = record(duration="f8", warp="f8", earliest="f8", latest="f8")
Stretch = tuple[float, float, float, float]
"""Least duration, least warp, and the range of starting times that achieves both."""


@inlined
def visit(place: Record) -> Stretch:
    """The stretch of one place alone."""
    return place.service, 0.0, place.ready, place.due


@inlined
def join(first: Stretch, drive: float, second: Stretch) -> Stretch:
    """One stretch, a drive of that many minutes, and another stretch."""
    duration, warp, earliest, latest = first
    next_duration, next_warp, next_earliest, next_latest = second
    offset = duration - warp + drive
    wait = max(next_earliest - offset - latest, 0.0)
    late = max(earliest + offset - next_latest, 0.0)
    return (
        duration + drive + wait + next_duration,
        warp + late + next_warp,
        max(next_earliest - offset, earliest) - wait,
        min(next_latest - offset, latest) + late,
    )


@inlined
def overtime(route: Stretch, vehicle: Record) -> float:
    """By how many minutes a whole route misses its windows and its duration limit."""
    duration, warp, _, _ = route
    return excess(warp + max(duration - vehicle.max_duration, 0.0), 0.0)


@inlined
def excess(value: float, limit: float) -> float:
    """By how much a time or distance passes its limit."""
    return value - limit if value > limit + SLACK else 0.0


@inlined
def stored(slot: Record) -> Stretch:
    """Read a stretch from an array."""
    return slot.duration, slot.warp, slot.earliest, slot.latest


@inlined
def store(slot: Record, stretch: Stretch) -> None:
    """Write a stretch to an array."""
    slot.duration, slot.warp, slot.earliest, slot.latest = stretch
