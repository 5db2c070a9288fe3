"""Why a plan leaves each customer out, and what would get it in."""

from collections import Counter
from time import monotonic

from ...instances import Customer, Plan, Problem, Route, Unserved
from ..floor_decision import decide
from .causes import Causes
from .lookup import Lookup

_SECONDS = 0.5  # for loading single customers; those that are not reached get general advice


def explained(problem: Problem, plan: Plan, causes: Causes) -> Plan:
    """The plan with a reason for each of its `unserved`. Only a proof starts with "Proven"."""
    if not plan.unserved:
        return plan
    lookup, until = Lookup(problem), monotonic() + _SECONDS
    customers = {customer.id: customer for customer in problem.customers}
    used = Counter(route.vehicle for route in plan.routes)

    def reason(customer: Customer, plain: str) -> str:
        if found := causes.of_customer(customer):
            return " ".join(["Proven:", *found])
        if customer.prize is not None:
            verdict = "Proven: no plan that serves it is cheaper." * (plan.status == "optimal")
            return " ".join(
                filter(None, (plain, verdict, _price_alone(lookup, customer, used, until)))
            )
        verdict = (
            "Proven: no plan serves more customers, though another may serve this one."
            if plan.status == "optimal"
            else "No room was found, though there may be some."
        )
        if route := _alone(lookup, customer, until):
            return f"{verdict} One more vehicle of type {route.vehicle} would serve it."
        return f"{verdict} It needs more room on a route that it can share, or more time to search."

    unserved = (
        Unserved(customer=entry.customer, reason=reason(customers[entry.customer], entry.reason))
        for entry in plan.unserved
    )
    return plan.model_copy(update={"unserved": tuple(unserved)}).drawn_on(problem)


def _price_alone(lookup: Lookup, customer: Customer, used: Counter[str], until: float) -> str:
    if (route := _alone(lookup, customer, until)) is None:
        return ""
    is_spare = lookup.vehicles[route.vehicle].count != used[route.vehicle]
    return (
        f"{'A' if is_spare else 'One more'} vehicle of type {route.vehicle} would serve it for "
        f"{lookup.cost(route):.2f}."
    )


def _alone(lookup: Lookup, customer: Customer, until: float) -> Route | None:
    """The cheapest valid route of this customer alone that is found in the time."""
    routes = [Route(vehicle=vehicle, stops=(customer.id,)) for vehicle in lookup.vehicles]
    for route in sorted(routes, key=lookup.cost) if monotonic() < until else ():
        if lookup.keeps_limits(route):
            loading = decide(*lookup.floor_of(route), lookup.problem.rules, 0)
            if loading.status == "fits":
                return route
    return None
