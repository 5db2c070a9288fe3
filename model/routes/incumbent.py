"""What a solve has established so far, shared by its phases and read by its caller."""

import math
from collections.abc import Sequence
from time import monotonic

import numpy as np

from ...instances import Route
from .master_lp import Stopped


class Incumbent:
    """The best plan, the best bound, and the time."""

    def __init__(self, deadline: float) -> None:
        self.routes: Sequence[Route] | None = None
        self.distance = self.longest = math.inf
        self.bound = self.step = 0.0
        self.stop = np.zeros(1, np.int8)
        self._deadline = deadline

    @property
    def cutoff(self) -> float:
        """A bound this high ends the search: no shorter plan exists, or none at all.

        Where all legs are multiples of a `step`, a shorter plan is shorter by a whole one.
        """
        if self.routes is None:
            return 1.01 * self.longest + 1
        tolerance = 1e-7 * self.distance + 1e-6
        return self.distance - max(tolerance, self.step - 10 * tolerance)

    @property
    def is_settled(self) -> bool:
        """Whether the best plan is proven optimal or, without one, no plan can exist."""
        return self.bound >= self.cutoff

    @property
    def seconds_left(self) -> float:
        """Until the time limit."""
        return self._deadline - monotonic()

    def check(self) -> None:
        """Raise `Stopped` if the search must end."""
        if self.stop[0] or self.seconds_left <= 0:
            raise Stopped

    def raise_bound(self, bound: float) -> None:
        """Note a proven bound."""
        self.bound = max(self.bound, float(bound))

    def offer(self, routes: Sequence[Route], distance: float) -> None:
        """Note a loaded plan."""
        if distance < self.distance:
            self.routes, self.distance = routes, distance
