"""Axle loads against their limits, for drawings and tables."""

from dataclasses import dataclass

from ..instances import Axles
from ..instances.values import TOLERANCE
from ..verify.findings import AxleLoads
from .summary import RouteView


@dataclass(frozen=True)
class Reading:
    """One axle on one leg."""

    axle: str
    load: float
    min: float | None
    max: float | None

    @property
    def fault(self) -> str:
        """`over`, `under` or nothing."""
        if self.max is not None and self.load - self.max > TOLERANCE:
            return "over"
        return "under" if self.min is not None and self.min - self.load > TOLERANCE else ""

    @property
    def limits(self) -> str:
        """Those that the axle has."""
        sides = (("min", self.min), ("max", self.max))
        return ", ".join(f"{s} {amount(at)}" for s, at in sides if at is not None) or "no limit"

    def __str__(self) -> str:
        return amount(self.load) + f" {self.fault}" * bool(self.fault)


def amount(weight: float) -> str:
    """To about five digits, which suits both kilograms and tonnes."""
    return f"{weight:z.0f}" if abs(weight) >= 10_000 else f"{round(weight, 4):z.5g}"


def readings(axles: Axles, leg: AxleLoads) -> list[Reading]:
    """The axles of one leg, from the front."""
    found = []
    for name, load in leg.loads:
        axle = axles.named[name]
        low, high = (None if limit is None else float(limit) for limit in (axle.min, axle.max))
        found.append(Reading(name, load, low, high))
    return found


def by_axle(view: RouteView) -> list[tuple[Reading, ...]]:
    """Each axle's readings from the departure on; nothing without axles or without a load."""
    if view.axles is None:
        return []
    return list(zip(*(readings(view.axles, leg) for leg in view.facts.axle_loads), strict=True))
