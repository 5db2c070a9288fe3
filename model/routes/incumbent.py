"""What a solve has established so far, shared by its phases and read by its caller."""

import math
from collections.abc import Callable, Sequence
from time import monotonic

import numpy as np

from ...instances import Route


class Stopped(Exception):
    """The time is over, the user has interrupted, or the LP solver has failed."""


class Incumbent:
    """The best plan, the best bound, and the time.

    `ceiling` limits the search to plans cheaper than it, which keeps the LP's numbers in range.
    `between_steps` is called where no thread is at work, so that the heuristic may take a turn.
    """

    def __init__(self, time_limit: float) -> None:
        self.routes: Sequence[Route] | None = None
        self.cost = self.dearest = self.ceiling = math.inf
        self.bound = self.step = 0.0
        self.fleet_in_use: dict[str, int] = {}
        """The vehicles of each type that the latest LP uses, rounded up."""
        self.stop = np.zeros(1, np.int8)
        self.between_steps: Callable[[], None] = lambda: None
        self._started, self._time_limit = monotonic(), time_limit

    @property
    def cutoff(self) -> float:
        """A bound this high ends the search under the present ceiling."""
        return min(self.ceiling, self._proof)

    @property
    def _proof(self) -> float:
        """Where all costs are multiples of a `step`, a cheaper plan is cheaper by a whole one."""
        if self.routes is None:
            return 1.01 * self.dearest + 1
        tolerance = 1e-7 * self.cost + 1e-6
        return self.cost - max(tolerance, self.step - 10 * tolerance)

    @property
    def is_settled(self) -> bool:
        """Whether no plan under the cutoff is left to find."""
        return self.bound >= self.cutoff

    @property
    def is_proven(self) -> bool:
        """Whether the best plan is proven optimal or, without one, no plan can exist."""
        return self.bound >= self._proof

    @property
    def seconds(self) -> float:
        """Since the start."""
        return monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        """Until the time limit."""
        return self._time_limit - self.seconds

    def check(self) -> None:
        """Raise `Stopped` if the search must end."""
        if self.stop[0] or self.seconds_left <= 0:
            raise Stopped

    def raise_bound(self, bound: float) -> None:
        """Note a bound that is proven for the plans under the ceiling."""
        self.bound = max(self.bound, min(float(bound), self.ceiling))

    def offer(self, routes: Sequence[Route], cost: float) -> None:
        """Note a loaded plan. Routes without stops stand for customers who are left out."""
        if cost < self.cost:
            self.routes, self.cost = [route for route in routes if route.stops], cost
