"""Straight legs, as the published formats measure them."""

import math

from ...entities import Place, Rounding


def leg_length(start: Place, end: Place, rounding: Rounding) -> float:
    """The rounded distance between two places on a plane."""
    length = math.dist((start.x or 0, start.y or 0), (end.x or 0, end.y or 0))
    if rounding == "none":
        return length
    steps, offset = 10 if rounding.endswith("1") else 1, 0.5 * rounding.startswith("nearest")
    return math.floor(length * steps + offset + 1e-9) / steps
