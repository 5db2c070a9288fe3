"""What each vehicle costs for the instance's unit of distance."""

from decimal import Decimal

from ...errors import warn
from ..document import Document
from .quantities import Units
from .units import convert

_ROAD_UNITS = ("km", "mi")


def set_rates(units: Units, document: Document) -> None:
    """Convert each `distance_cost`, which is still a number with the unit that it is paid for."""
    vehicles = document.fields["vehicles"]
    priced = [vehicle for vehicle in vehicles if "distance_cost" in vehicle]
    has_bare = False
    for vehicle in priced:
        rate, unit = vehicle["distance_cost"]
        if unit := unit or units.defaults.get("distance", ""):
            target = units.targets.setdefault("distance", unit)
            rate *= convert(Decimal(1), "distance", target, unit)
        has_bare |= not unit
        vehicle["distance_cost"] = rate
    target = units.targets.get("distance", "")
    is_doubtful = target not in _ROAD_UNITS or len({target, *units.stated["distance"]}) > 1
    if has_bare and target and is_doubtful:
        warn(
            document.source,
            f"the distance cost has no unit and was read per {target}; if it is not, put the unit "
            "in the header, as in Cost per km.",
        )
    if 0 < len(priced) < len(vehicles):
        name = next(vehicle.get("id") for vehicle in vehicles if "distance_cost" not in vehicle)
        warn(
            document.source,
            f"vehicles without a distance cost, such as {name}, pay 1 per "
            f"{target or 'unit of distance'}; write 0 if they pay nothing.",
        )
