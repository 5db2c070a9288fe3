"""The speed, in the instance's unit of distance an hour."""

from collections.abc import Sequence
from decimal import Decimal

from ...entities import Travel
from ...errors import Fault, warn
from ..document import Document
from .quantities import Units
from .units import DISTANCE_OF_SPEED, UNITS, per_hour

Speed = tuple[Decimal, str]
_ROAD_UNITS = ("km", "mi")


def set_speed(stated: Sequence[tuple[Speed, str]], units: Units, document: Document) -> None:
    """`stated` are the speeds of the settings and the vehicles, each with its place."""
    travel = document.fields["travel"]
    for (_, unit), _ in stated:
        if unit in UNITS["speed"]:
            # Metres a second are no hint that bare distances are metres.
            implied = "km" if unit == "m/s" else DISTANCE_OF_SPEED[unit]
            units.targets.setdefault("distance", implied)
            units.stated["distance"].append(implied)
    target = units.targets.get("distance", "")
    for (number, unit), where in stated:
        if unit and unit not in UNITS["speed"]:
            message = f"expected a speed in one of {', '.join(UNITS['speed'])}"
            document.faults.append(Fault(where, message))
            continue
        speed = per_hour(number, unit, target) if unit else number
        document.places.setdefault(("travel", "speed"), where)
        if travel.setdefault("speed", speed) != speed:
            message = (
                "differs from another speed, but all vehicles have one; "
                "make them agree, or leave the column out with --ignore-column"
            )
            document.faults.append(Fault(where, message))
    needs_speed = "durations" not in travel and _has_time_limits(document)
    if not stated and needs_speed and target and target not in _ROAD_UNITS:
        usual = Travel().speed
        travel["speed"] = per_hour(Decimal(usual), "km/h", target)
        warn(document.source, f"no speed is set, so vehicles drive at {usual:g} km/h.")
    bare = units.bare["distance"] + [where for (_, unit), where in stated if not unit]
    if bare and len({target, *units.stated["distance"]}) > 1:
        message = f"{bare[0]} has no unit while others differ in theirs, and was read in {target}."
        warn(document.source, message)


def _has_time_limits(document: Document) -> bool:
    entries = (e for table in ("depots", "vehicles", "customers") for e in document.fields[table])
    return any(key in entry for entry in entries for key in ("close", "max_duration", "due"))
