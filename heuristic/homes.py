"""Where routes start and end.

A vehicle type with a shift of its own, or one that does not return, gets a copy of its depot that
has those hours and no way back to drive. So the search knows only round trips from homes.
"""

from typing import NamedTuple

import numpy as np

from ..instances import Problem
from ..runtime.shifts import shift_of


class Home(NamedTuple):
    """A depot, by its position, as some vehicle types see it."""

    depot: int
    open: float
    close: float
    returns: bool


class Homes:
    """`listed` starts with the depots themselves; `of_vehicle` and `open_ends` point into it.

    `places` gives, for each home and then each customer, its position in the problem's places.
    """

    def __init__(self, problem: Problem) -> None:
        depots = {depot.id: d for d, depot in enumerate(problem.depots)}
        numbers = {
            Home(d, depot.open, np.inf if depot.close is None else depot.close, True): d
            for d, depot in enumerate(problem.depots)
        }
        self.of_vehicle = []
        for vehicle in problem.vehicles:
            d = depots[vehicle.depot]
            home = Home(d, *shift_of(vehicle, problem.depots[d]), vehicle.returns)
            self.of_vehicle.append(numbers.setdefault(home, len(numbers)))
        self.listed = list(numbers)
        customers = range(len(problem.depots), len(problem.places))
        self.places = [*(home.depot for home in self.listed), *customers]
        self.open_ends = [k for k, home in enumerate(self.listed) if not home.returns]
