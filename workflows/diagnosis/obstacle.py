"""Why one vehicle type cannot serve one customer."""

from typing import NamedTuple


class Obstacle(NamedTuple):
    """A proven `reason`, and the least change that removes it."""

    reason: str
    remedy: str
