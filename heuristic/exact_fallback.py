"""The exact loader as a last resort, for customers whose own goods defeat the packer."""

import numpy as np

from ..instances import Route
from ..instances.solver_types import Loader
from ..verify.gate import LimitCheck
from .budget import Budget
from .legs import lengths
from .packing.single_floor import pack
from .solution import Solution
from .translation import Translation

# With more customers left out, the cause is the fleet and not the packer.
_MOST_CUSTOMERS = 10
_MOST_SECONDS, _MOST_SHARE = 10.0, 0.25  # for one floor, so that the search keeps most of the time


def load_hard_customers(
    translation: Translation, solution: Solution, exact_loader: Loader, budget: Budget
) -> Solution:
    """A fresh start that holds a route for each such customer; or else `solution` itself."""
    problem, data = translation.problem, translation.data
    spare, limits, routes = data.vehicles["count"].copy(), LimitCheck(problem), []
    for place in solution.missing[:_MOST_CUSTOMERS]:
        customer = problem.customers[place - translation.first_customer]
        has_room = data.vehicles["area"] >= data.places["area"][place]
        has_room &= data.vehicles["max_weight"] >= data.places["weight"][place]
        nearest_first = np.argsort(lengths(data.legs, data.vehicles["depot"], place), kind="stable")
        for v in nearest_first[(has_room & (spare > 0))[nearest_first]]:
            if not limits.accepts(problem.vehicles[v], [customer]):
                continue
            seconds = min(_MOST_SECONDS, budget.rest().seconds * _MOST_SHARE)
            task = (problem.vehicles[v], [customer], problem.rules, seconds)
            if seconds <= 0 or pack(*task).status == "fits":
                break
            if (loading := exact_loader(*task)).status == "fits":
                name = problem.vehicles[v].id
                routes.append(Route(vehicle=name, stops=(customer.id,), load=loading.load))
                spare[v] -= 1
                break
    return translation.solution_of(routes) if routes else solution
