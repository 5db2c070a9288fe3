"""Rules on the plan as a whole: who is served, by which vehicles, at what cost."""

from collections import defaultdict
from collections.abc import Iterator

from ..instances import Plan, Problem
from ..instances.values import STATED_DISTANCE_TOLERANCE, TOLERANCE
from .findings import Violation


def assignment(problem: Problem, plan: Plan) -> Iterator[Violation]:
    """Each customer is served once, or not at all where that is allowed."""
    served_on = defaultdict(list)
    for number, route in enumerate(plan.routes, 1):
        for stop in route.stops:
            served_on[stop].append(number)
    for customer in problem.customers:
        routes = served_on[customer.id]
        if not routes and customer.prize is None and not problem.rules.partial:
            message = f"Customer {customer.id} is on no route."
            yield Violation("assignment", message, None, (customer.id,), amount=1)
        elif len(routes) > 1:
            where = ", ".join(map(str, routes))
            message = f"Customer {customer.id} is served {len(routes)} times (routes {where})."
            yield Violation("assignment", message, routes[1], (customer.id,), (), len(routes) - 1)


def flow(problem: Problem, plan: Plan) -> Iterator[Violation]:
    """Every stop is a customer."""
    customers = {customer.id for customer in problem.customers}
    depots = {depot.id for depot in problem.depots}
    for number, route in enumerate(plan.routes, 1):
        for position, stop in enumerate(route.stops, 1):
            if stop not in customers:
                what = "a depot; list only customers" if stop in depots else "not a customer"
                message = f"Route {number}: stop {position}, {stop}, is {what}."
                yield Violation("flow", message, number, (stop,))


def fleet(problem: Problem, plan: Plan) -> Iterator[Violation]:
    """Vehicle types exist, and are used as often as their counts allow or demand.

    An empty route uses no vehicle.
    """
    counts = {vehicle.id: vehicle.count for vehicle in problem.vehicles}
    used_on = defaultdict(list)
    for number, route in enumerate(plan.routes, 1):
        if route.vehicle not in counts:
            message = f"Route {number}: there is no vehicle type {route.vehicle}."
            yield Violation("fleet", message, number)
        elif route.stops:
            used_on[route.vehicle].append(number)
    for vehicle, routes in used_on.items():
        count = counts[vehicle]
        if count is not None and len(routes) > count:
            message = f"Vehicle type {vehicle} drives {len(routes)} routes; the fleet has {count}."
            yield Violation("fleet", message, routes[count], amount=len(routes) - count)
    for vehicle, count in counts.items() if problem.rules.all_vehicles else ():
        if count is not None and (used := len(used_on[vehicle])) < count:
            message = f"Vehicle type {vehicle} drives {used} routes, but all {count} must drive."
            yield Violation("fleet", message, amount=count - used)


def stated(rule: str, claimed: float | None, actual: float) -> Iterator[Violation]:
    """The distance or the cost that the plan states, if any, is the true one."""
    if claimed is not None and (error := abs(claimed - actual)) > (
        STATED_DISTANCE_TOLERANCE + TOLERANCE
    ):
        message = f"The plan states a {rule} of {claimed:.2f}, but it is {actual:.2f}."
        yield Violation(rule, message, amount=error)
