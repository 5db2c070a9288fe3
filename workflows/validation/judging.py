"""What a solver's answer is worth. Its own status and bound count for nothing."""

from dataclasses import dataclass

from ...instances import Plan, Problem
from ...instances.solver_types import OnProgress
from ...report.validation import Kind
from ...verify import Audit
from ...verify.gate import may_stay_home, no_plan
from ..clock import EXACT_SECONDS
from ..completion import complete
from .solvers import Answer

OUTPUT_HEADING = " Its output ends:\n"
_QUOTED_VIOLATIONS = 3


@dataclass(frozen=True)
class Judgement:
    """`plan` is valid and loaded, or has status `unknown`; then `message` says why.

    `kind` is None for a valid plan, and for one whose floors could not be decided. `loaded` is
    the solver's plan with the loads that were found for it.
    """

    answer: Answer
    plan: Plan
    kind: Kind | None = None
    message: str = ""
    loaded: Plan | None = None
    audit: Audit | None = None

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the broken rules."""
        return tuple(sorted({v.rule for v in self.audit.violations})) if self.audit else ()


def judge(
    problem: Problem,
    answer: Answer,
    *,
    time_limit: float = EXACT_SECONDS,
    workers: int | None = None,
    on_progress: OnProgress | None = None,
) -> Judgement:
    """Audit the answer, spending up to `time_limit` on routes that came without loads."""

    def without_plan(message: str) -> Plan:
        tail = OUTPUT_HEADING + answer.output if answer.output else ""
        return no_plan(problem, "unknown", message + tail, method="outside")

    if answer.failure is not None:
        return Judgement(answer, without_plan(answer.message), answer.failure, answer.message)
    given = answer.plan or Plan(routes=())
    if problem.customers and _claims_no_plan(problem, answer.plan):
        message = "The solver gave no routes, which claims that no plan exists."
        return Judgement(answer, without_plan(message), "no_plan", message)
    done = complete(problem, given, time_limit=time_limit, workers=workers, on_progress=on_progress)
    if done.audit.verdict == "feasible":
        return Judgement(answer, done.plan, loaded=done.plan, audit=done.audit)
    kind: Kind | None = None
    if violations := done.audit.violations[:_QUOTED_VIOLATIONS]:
        kind, message = "violation", " ".join(violation.message for violation in violations)
        reason = f"The plan fails the audit. {message}"
    else:
        numbers = ", ".join(map(str, done.audit.undecided))
        reason = message = f"It is not known whether these routes can be loaded: {numbers}."
    return Judgement(answer, without_plan(reason), kind, message, done.plan, done.audit)


def _claims_no_plan(problem: Problem, plan: Plan | None) -> bool:
    """So does a plan without routes, unless serving nobody is allowed."""
    if plan is None:
        return True
    is_empty = not any(route.stops for route in plan.routes)
    return is_empty and not may_stay_home(problem)
