"""Plans that may be partial: first the most customers, then the least cost.

An engine finds the cheapest plan that leaves out at most so many customers without a prize. That
number is lowered until the engine proves that there is no such plan.
"""

from collections.abc import Callable
from time import monotonic

from ..instances import Interrupted, Plan, Problem, Route
from ..verify.gate import audited_plan, may_stay_home, no_plan, num_missing

Search = Callable[[int, tuple[Route, ...] | None, float], Plan]
"""An engine, given the most customers to leave out, a valid start and its seconds."""


def serve_most(
    problem: Problem,
    search: Search,
    start: tuple[Route, ...] | None,
    time_limit: float,
    method: str,
) -> Plan:
    """The best plan. Its bound holds for the plans that serve at least as many customers."""
    if not problem.rules.partial:
        return search(0, start, time_limit)
    deadline, fewest = monotonic() + time_limit, 0
    best = None if start is None else audited_plan(problem, start, method=method)

    def result() -> Plan:
        if best is None and not may_stay_home(problem):
            reason = "Neither a plan nor a proof that there is none was found within the limits."
            return no_plan(problem, "unknown", reason, method=method)
        plan = best or audited_plan(problem, (), method=method)
        if num_missing(problem, plan.routes) > fewest:
            return plan.model_copy(update={"status": "feasible"}).drawn_on(problem)
        return plan

    try:
        while best is None or num_missing(problem, best.routes) > fewest:
            allowed = fewest if best is None else num_missing(problem, best.routes) - 1
            found = search(allowed, None, max(0.0, deadline - monotonic()) / 2)
            if found.status == "unknown":
                break
            if found.status != "infeasible":
                best = found
            elif (fewest := allowed + 1) > num_missing(problem, ()):
                return found
        if (best := result()).status == "feasible":
            seconds = max(0.0, deadline - monotonic())
            best = search(num_missing(problem, best.routes), best.routes, seconds)
    except KeyboardInterrupt as stop:
        if isinstance(stop, Interrupted) and stop.plan.cost is not None:
            best = stop.plan
        raise Interrupted(result()) from None
    return best if best.cost is None else result()
