"""The cooling schedule of simulated annealing."""

from dataclasses import dataclass

# Temperatures, in typical legs. A run starts HOT from a poor plan, and WARM from one
# whose structure is worth keeping.
HOT, WARM, COLD, FROZEN = 0.75, 0.32, 0.085, 0.015
_SHORT_ROUTE, _MOST_HEATING = 5, 3.5
QUENCH = 0.1
"""The share of each annealing run that cools on from COLD to FROZEN."""


@dataclass(frozen=True)
class Cooling:
    """The part from `start` to `end` of an annealing run that begins at `heat`."""

    heat: float
    start: float = 0.0
    end: float = 1.0


def heated(heat: float, stops_per_route: float) -> float:
    """Long routes take more heat to change their shape."""
    return heat * max(1.0, min(_MOST_HEATING, stops_per_route / _SHORT_ROUTE))


def temperature(start: float, progress: float) -> float:
    """The temperature of an annealing run that began at `start`."""
    if progress < 1 - QUENCH:
        return float(start * (COLD / start) ** (progress / (1 - QUENCH)))
    return float(FROZEN * (COLD / FROZEN) ** ((1 - progress) / QUENCH))
