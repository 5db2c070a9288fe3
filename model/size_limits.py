"""The largest problems that the engines take, and plans that the model checks."""

from math import comb
from typing import get_args

from ..instances import Plan, Problem
from ..instances.errors import input_error
from ..instances.solver_types import Engine

MAX_ENTRIES = {"cpsat": 600_000, "milp": 150_000}
"""The most variables and constraints, together, that a compact model is built with."""

MAX_PROVED_CUSTOMERS = 20_000
"""Every engine keeps the legs between all places."""

MAX_CHECKED_PIECES = 20_000
"""The most pieces on one floor that are put into the model's rows."""


def check_size(problem: Problem, engine: str) -> None:
    """Refuse, without building anything, a problem whose model would be too large."""
    if engine not in get_args(Engine):
        raise ValueError(f"engine is {engine!r}; expected one of {', '.join(get_args(Engine))}")
    if len(problem.customers) > MAX_PROVED_CUSTOMERS:
        message = f"has over the {MAX_PROVED_CUSTOMERS:,} customers that an engine takes"
        raise input_error(problem.name, f"{message}; use solve")
    if engine == "routes":
        return
    variables, constraints = _size(problem, engine)
    if variables + constraints > MAX_ENTRIES[engine]:
        raise input_error(
            problem.name,
            f"the {engine} model would have up to {variables:,} variables and {constraints:,} "
            f"constraints, over the limit of {MAX_ENTRIES[engine]:,} together; "
            "use the default engine (--engine routes)",
        )


def check_plan_size(problem: Problem, plan: Plan) -> None:
    """Refuse a plan with a load whose rows would take too long to evaluate."""
    for number, route in enumerate(plan.routes, 1):
        if (pieces := len(route.load or ())) > MAX_CHECKED_PIECES:
            raise input_error(
                problem.name,
                f"route {number} has {pieces:,} pieces, over the limit of {MAX_CHECKED_PIECES:,} "
                "on one floor for the model's check; verify it without --model",
            )


def _size(problem: Problem, engine: str) -> tuple[int, int]:
    """The leading terms, before impossible arcs and pairs are dropped."""
    size = len(problem.customers)
    arcs = size * (size + 1)
    pairs = comb(sum(item.quantity for c in problem.customers for item in c.items), 2)
    axles = [vehicle.axles for vehicle in problem.vehicles if vehicle.axles]
    supports = 2 * pairs * any(not each.gaps for each in axles)
    if engine == "cpsat":
        rates = len({vehicle.distance_cost for vehicle in problem.vehicles})
        variables = (2 + rates * (rates > 1)) * arcs + 4 * pairs + supports
        per_arc = 10 + len(problem.vehicles) + (rates > 1) + 2 * bool(axles)
        return variables, per_arc * arcs + 6 * pairs + 5 * supports
    counts = [(v, size if v.count is None else min(v.count, size)) for v in problem.vehicles]
    fleet = sum(count for _, count in counts)
    held = sum(count for v, count in counts if v.axles and not v.axles.gaps)
    flows = 2 * len(axles) * arcs
    variables = (fleet + 1) * arcs + 4 * pairs + flows + supports
    return variables, (fleet + 7) * arcs // 2 + 7 * pairs + flows + 5 * supports + held * arcs
