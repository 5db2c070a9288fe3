"""What `solve` and `prove` both do before a solver starts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import get_args

from ..instances import Interrupted, Plan, Problem, Progress
from ..instances.errors import input_error
from ..verify.gate import audited_plan, check_start, no_plan
from .clock import Clock
from .floor_decision import warm_up_floor_search

_LONGEST_LOOK_FOR_CAUSES = 5.0


def check_choice(name: str, choices: object) -> None:
    """Refuse a name that the literal type `choices` does not list."""
    if name not in get_args(choices):
        raise input_error("", f"found {name!r}; expected one of {', '.join(get_args(choices))}")


def refutation(problem: Problem, time_limit: float | None, clock: Clock) -> Plan | None:
    """An `infeasible` plan that names every provable cause, if there is any."""
    from .diagnosis.causes import find_causes

    clock.report(Progress("checking"))
    share = _LONGEST_LOOK_FOR_CAUSES if time_limit is None else time_limit / 4
    causes = find_causes(
        problem,
        time_limit=min(share, _LONGEST_LOOK_FOR_CAUSES),
        before_search=lambda: clock.warm_up(warm_up_floor_search),
    )
    return no_plan(problem, "infeasible", "\n".join(causes), method="causes") if causes else None


def fallback(problem: Problem, start: Plan | None, method: str) -> Plan:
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
