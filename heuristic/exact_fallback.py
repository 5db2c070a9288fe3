"""The exact loader as a last resort, for customers whose own goods defeat the packer."""

import numpy as np

from ..instances.solver_types import Loader
from .budget import Budget
from .packing.single_floor import pack
from .solution import Solution
from .translation import Translation

# With more customers left out, the cause is the fleet and not the packer.
_MOST_CUSTOMERS = 10
_MOST_SECONDS, _MOST_SHARE = 10.0, 0.25  # for one floor, so that the search keeps most of the time


def load_hard_customers(
    translation: Translation, solution: Solution, exact_loader: Loader, budget: Budget
) -> Solution:
    """A fresh start that holds a route for each such absent customer; or else `solution` itself."""
    problem, data = translation.problem, translation.data
    spare, spots, tours = data.vehicles["count"].copy(), solution.spots.copy(), []
    for place in solution.absent[:_MOST_CUSTOMERS]:
        customer = problem.customers[place - len(problem.depots)]
        has_room = data.vehicles["area"] >= data.places["area"][place]
        has_room &= data.vehicles["max_weight"] >= data.places["weight"][place]
        nearest_first = np.argsort(data.distances[data.vehicles["depot"], place], kind="stable")
        for v in nearest_first[(has_room & (spare > 0))[nearest_first]]:
            seconds = min(_MOST_SECONDS, budget.rest().seconds * _MOST_SHARE)
            task = (problem.vehicles[v], [customer], problem.rules, seconds)
            if seconds <= 0 or pack(*task).status == "fits":
                break
            if (loading := exact_loader(*task)).status == "fits":
                translation.write_spots(loading.load, spots)
                tours.append((v, [place]))
                spare[v] -= 1
                break
    return Solution.of(data, tours, spots) if tours else solution
