"""What `solve` and `prove` both do before a solver starts, and with its result."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import get_args

from ..instances import Interrupted, Plan, Problem, Progress, Route
from ..instances.errors import input_error
from ..verify.gate import audited_plan, check_start, no_plan
from .clock import Clock
from .diagnosis.causes import Causes
from .diagnosis.unserved import explained
from .downsizing import downsized
from .floor_decision import warm_up_floor_search
from .subproblems import with_customers

Solver = Callable[[Problem, Plan], Plan]
"""Takes the best result so far: the start, or one of status `unknown`."""

_LONGEST_LOOK_FOR_CAUSES = 5.0


def check_choice(name: str, choices: object) -> None:
    """Refuse a name that the literal type `choices` does not list."""
    if name not in get_args(choices):
        raise input_error("", f"found {name!r}; expected one of {', '.join(get_args(choices))}")


def run_solver(
    problem: Problem,
    solver: Solver,
    start: Plan | None,
    method: str,
    time_limit: float | None,
    clock: Clock,
) -> Plan:
    """Look for causes, solve, take the smallest vehicles, and say why anybody is left out."""
    best = _fallback(problem, start, method)
    share = _LONGEST_LOOK_FOR_CAUSES if time_limit is None else time_limit / 4
    causes = Causes(
        problem,
        time_limit=min(share, _LONGEST_LOOK_FOR_CAUSES),
        before_search=lambda: clock.warm_up(warm_up_floor_search),
    )
    try:
        with keeping(best):
            if start is None:
                clock.report(Progress("checking"))
                if found := causes.of_instance():
                    return _with_advice(
                        problem, no_plan(problem, "infeasible", "\n".join(found), method="causes")
                    )
            servable = _servable(problem, causes) if problem.rules.partial else problem
            plan = solver(servable, best)
    except Interrupted as stop:
        raise Interrupted(_restated(problem, stop.plan, stop.plan.routes)) from None
    if plan.cost is None:
        return _with_advice(problem, plan)
    with keeping(plan := plan if servable is problem else _restated(problem, plan, plan.routes)):
        if (routes := downsized(problem, plan.routes)) != list(plan.routes):
            plan = _restated(problem, plan, routes)
        return explained(problem, plan, causes)


def _servable(problem: Problem, causes: Causes) -> Problem:
    """Without those whom no plan can serve, and who cost nothing: the rest may then be whole."""
    kept = [
        (k, c)
        for k, c in enumerate(problem.customers)
        if c.prize is not None or not causes.of_customer(c)
    ]
    return problem if len(kept) == len(problem.customers) else with_customers(problem, kept)


def _restated(problem: Problem, plan: Plan, routes: Sequence[Route]) -> Plan:
    """What `plan` claims, for routes of the same cost."""
    if plan.cost is None or plan.origin is None:
        return plan
    return audited_plan(
        problem,
        routes,
        method=plan.origin.method or "",
        seed=plan.origin.seed,
        is_optimal=plan.status == "optimal",
        lower_bound=plan.lower_bound,
    )


def _with_advice(problem: Problem, plan: Plan) -> Plan:
    if problem.rules.partial or not any(c.prize is None for c in problem.customers):
        return plan
    advice = "With --partial, all who can be served get their routes."
    return plan.model_copy(update={"reason": f"{plan.reason}\n{advice}"})


def _fallback(problem: Problem, start: Plan | None, method: str) -> Plan:
    """The result if the job is stopped before any solver has begun."""
    if start is None:
        return no_plan(problem, "unknown", "Interrupted before a plan was found.", method=method)
    return audited_plan(problem, check_start(problem, start), method="start")


@contextmanager
def keeping(best: Plan) -> Iterator[None]:
    """Give Ctrl-C outside a solver the same form as inside one."""
    try:
        yield
    except Interrupted:
        raise
    except KeyboardInterrupt:
        raise Interrupted(best) from None
