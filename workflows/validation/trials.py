"""One run of a solver on one case, and the search for the smallest case that fails alike."""

import math
from dataclasses import dataclass

from ...instances import Problem
from ...instances.solver_types import OnProgress
from ...report.costs import cost_of
from ...report.result_table import percent_over
from ...report.validation import Failure, Kind
from ...verify.gate import AuditFailure, num_missing
from .cases import SAME_COST, Case, proof_of
from .judging import Judgement, judge
from .shrinking import shrink
from .solvers import Command, Function

_LOADING_SECONDS = 5.0  # for the floors of one plan; those of the cases take milliseconds
MAX_TIMEOUTS = 2  # among the cases, and again in shrinking, since each takes the whole limit
_MAX_SHRUNK = 3  # cases of one failure, if the first stays larger than:
_SMALL_ENOUGH = 3  # customers

Signature = tuple[Kind, tuple[str, ...]]


@dataclass(frozen=True)
class Result:
    """One run on one case. Only a valid plan has a `gap`."""

    case: Case
    judgement: Judgement
    gap: float | None
    signature: Signature | None

    @property
    def size(self) -> int:
        return len(self.case.problem.customers)

    @property
    def promise(self) -> tuple[int, int]:
        """How small it may get: the fewest customers that a violation names, then its size."""
        violations = self.judgement.audit.violations if self.judgement.audit else ()
        named = (len(violation.customers) for violation in violations if violation.customers)
        return min(named, default=self.size), self.size

    def failure(self, count: int) -> Failure:
        assert self.signature is not None
        (kind, rules), found, problem = self.signature, self.judgement, self.case.problem
        message = found.message
        if kind == "gap" and (fewer := _shortfall(self.case, found)):
            message = f"The plan serves {fewer} fewer than the optimum."
        elif kind == "gap":
            message = f"The plan costs {found.plan.cost:.2f}, {self.gap:.2f}% over the optimum."
        return Failure(
            kind=kind,
            rules=rules,
            problem=problem,
            message=message,
            count=count,
            optimum=self.case.optimum.drawn_on(problem),
            plan=found.loaded and found.loaded.drawn_on(problem),
            audit=found.audit,
            output=found.answer.output,
        )


def _shortfall(case: Case, found: Judgement) -> int:
    """How many fewer a valid plan serves than the optimum, which only `partial` allows."""
    ours, theirs = (num_missing(case.problem, plan.routes) for plan in (case.optimum, found.plan))
    return theirs - ours


@dataclass(frozen=True)
class Trial:
    """A solver, and the terms on which it is run and judged."""

    solver: Command | Function
    seed: int
    time_limit: float | None
    max_gap: float | None
    on_progress: OnProgress | None

    def run(self, case: Case) -> Result:
        answer = self.solver.answer(case.problem, self.seed, self.time_limit)
        found = judge(
            case.problem,
            answer,
            time_limit=_LOADING_SECONDS,
            workers=1,
            on_progress=self.on_progress,
        )
        cost, best = cost_of(found.plan), cost_of(case.optimum) or 0.0
        if cost is None:
            return Result(case, found, None, (found.kind, found.rules) if found.kind else None)
        fewer = _shortfall(case, found)
        if fewer < 0 or (not fewer and cost < best - SAME_COST):
            raise AuditFailure(f"a valid plan of {cost} beats the optimum of {case.problem.name}")
        gap = 0.0 if cost <= best + SAME_COST else percent_over(cost, best) or math.inf
        gap = math.inf if fewer else gap
        is_too_dear = self.max_gap is not None and gap > self.max_gap
        return Result(case, found, gap, ("gap", ()) if is_too_dear else None)

    def smallest(self, group: list[Result]) -> Result:
        """The smallest failure like these. Only instances with a proven optimum are tried."""
        signature, found, timeouts = group[0].signature, {}, 0

        def still_fails(problem: Problem) -> bool:
            nonlocal timeouts
            if timeouts >= MAX_TIMEOUTS or (optimum := proof_of(problem)).status != "optimal":
                return False
            result = found[problem] = self.run(Case(problem, optimum))
            timeouts += result.judgement.kind == "timeout"
            return result.signature == signature

        shrunk = []
        for start in sorted(group, key=lambda result: result.promise)[:_MAX_SHRUNK]:
            shrunk.append(found.get(shrink(start.case.problem, still_fails), start))
            if shrunk[-1].size <= _SMALL_ENOUGH:
                break
        return min(shrunk, key=lambda result: result.size)
