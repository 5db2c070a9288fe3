"""The standard pallets, by the names that planners give them."""

import re
from decimal import Decimal
from functools import lru_cache

from .units import folded

Sides = tuple[Decimal, Decimal]

PALLETS: dict[str, Sides] = {
    "euro": (Decimal("1.2"), Decimal("0.8")),
    "industrial": (Decimal("1.2"), Decimal("1")),
    "half": (Decimal("0.8"), Decimal("0.6")),
    "quarter": (Decimal("0.6"), Decimal("0.4")),
    "us": (Decimal("1.2192"), Decimal("1.016")),
}
"""Length and width in metres."""

_NAMES = {
    "euro": "eur eur1 epal epal1 europe europa europeo 欧标",
    "industrial": "industry industrie industrielle uk ukstandard eur2 eur3 epal2 epal3",
    "half": "halfeuro halb demi medio eur6 epal6 dusseldorf dusseldorfer",
    "quarter": "viertel quart cuarto",
    "us": "gma",
}
_PALLET_OF = {name: key for key, names in _NAMES.items() for name in (key, *names.split())}
_PALLET = re.compile("pallets?|palette[ns]?|palets?|pales?|plts?|托盘")
# The floors of road vehicles, from a small van to a wide trailer, in metres.
_NARROWEST, _WIDEST = Decimal("1.1"), Decimal("3.5")


@lru_cache(maxsize=1024)
def pallet_named(text: str) -> Sides | None:
    """The sides of the standard pallet with this name."""
    return PALLETS.get(_PALLET_OF.get(_PALLET.sub("", folded(text)), ""))


def unit_of_floors(widths: list[Decimal]) -> str | None:
    """The metric unit in which all these are the widths of road vehicles.

    Widths in feet or inches fall between the ranges, and are not guessed.
    """
    for unit, scale in (("m", 1), ("cm", 100), ("mm", 1000)):
        if widths and all(_NARROWEST <= width / scale <= _WIDEST for width in widths):
            return unit
    return None
