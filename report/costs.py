"""The cost of a plan, and its gap to a bound."""

from ..instances import Plan


def cost_of(plan: Plan) -> float | None:
    """The stated cost. A plan that states only a distance costs that."""
    return plan.distance if plan.cost is None else plan.cost


def gap_of(cost: float, lower_bound: float | None) -> float | None:
    """In percent over the bound, if there is a useful one."""
    return max(0.0, 100 * (cost - lower_bound) / lower_bound) if lower_bound else None
