"""Where routes start and end, and the legs between all places.

A vehicle type with a shift of its own, or one that does not return, gets a copy of its depot that
has those hours and no way back to drive. So the search knows only round trips from homes.
"""

from typing import NamedTuple

import numpy as np

from ..instances import Problem
from ..runtime.matrices import distance_matrix, duration_matrix
from ..runtime.records import Array
from ..runtime.shifts import shift_of


class Home(NamedTuple):
    """A depot, by its position, as some vehicle types see it."""

    depot: int
    open: float
    close: float
    returns: bool


class Homes:
    """`listed` starts with the depots themselves; `of_vehicle` points into it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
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

    def legs(self) -> tuple[Array, Array, float]:
        """The distances and durations over homes and then customers, and the length of no road.

        That length is above any true one. Durations that follow from the speed are the distances.
        """
        problem = self._problem
        distances = durations = self._laid_out(distance_matrix(problem))
        no_road = np.inf
        if problem.travel.durations is not None:
            durations = self._laid_out(duration_matrix(problem, distances))
            durations[np.isinf(durations)] = 0
        is_given = problem.travel.distances is not None or problem.travel.durations is not None
        if is_given and (is_missing := np.isinf(distances)).any():
            distances[is_missing] = no_road = 1.5 * distances.max(where=~is_missing, initial=1)
        return distances, durations, no_road

    def _laid_out(self, matrix: Array) -> Array:
        first = len(self._problem.depots)
        if len(self.listed) > first:
            places = [*(home.depot for home in self.listed), *range(first, len(matrix))]
            matrix = matrix[np.ix_(places, places)]
            matrix[:, [k for k, home in enumerate(self.listed) if not home.returns]] = 0
        np.fill_diagonal(matrix, 0)
        return matrix
