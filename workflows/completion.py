"""Auditing a plan whose routes may lack their loads: find them, or prove that there are none."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..instances import Loading, Plan, Problem, Progress
from ..instances.display import Drawn
from ..instances.errors import Fault, InputError, input_error
from ..instances.solver_types import OnProgress
from ..runtime.cores import usable_cores
from ..runtime.stopping import run_on_threads
from ..verify import Audit, audit
from ..verify.gate import left_out
from .clock import EXACT_SECONDS, Clock, check_limits
from .diagnosis.conflicts import explain
from .diagnosis.fixes import Fixer
from .diagnosis.lookup import Lookup
from .floor_decision import decide, warm_up_floor_search
from .reloading import LOAD_RULES, edit_notes, reload_advice, without_stale_parts

_PATIENCE = (0.05, 2.0, math.inf)  # seconds for one route, in each round
_GRACE_SECONDS = 1.0  # past the limit, so that every route gets the quick first round


@dataclass(frozen=True)
class Completion(Drawn):
    """The plan with every load that could be found, and its audit."""

    plan: Plan
    audit: Audit


def complete(
    problem: Problem,
    plan: Plan,
    *,
    time_limit: float = EXACT_SECONDS,
    workers: int | None = None,
    partial: bool = False,
    reload: bool = False,
    on_progress: OnProgress | None = None,
) -> Completion:
    """Audit `plan`, loading the routes that have no load.

    A route that provably cannot be loaded is `unloadable`, with the customers in conflict and the
    cheapest fix found. One that is not settled in the time stays undecided. Given loads are never
    changed, but where one is wrong a note says whether the route could be loaded at all.
    With `reload` it is replaced, the stated totals are dropped, and a note says what that cost.
    """
    check_limits(time_limit=time_limit, workers=workers)
    problem, given = problem.with_overrides(partial=partial or None), plan
    plan = without_stale_parts(problem, plan) if reload else plan
    first, lookup = audit(problem, plan), Lookup(problem)
    misplaced = sorted({v.route for v in first.violations if v.rule in LOAD_RULES and v.route})
    numbers = [
        n for n in (*first.undecided, *misplaced) if plan.routes[n - 1].vehicle in lookup.vehicles
    ]
    clock, answers = Clock(on_progress), {}
    if numbers:
        clock.warm_up(_warm_up_loaders)
        answers = _decide_all(lookup, plan, numbers, time_limit, clock, workers or usable_cores())

    routes = list(plan.routes)
    for number, route in enumerate(plan.routes, 1):
        if route.load is None and number not in first.undecided:
            routes[number - 1] = route.model_copy(update={"load": ()})
        elif route.load is None and number in answers and answers[number].status == "fits":
            routes[number - 1] = route.model_copy(update={"load": answers[number].load})
    loaded = plan.model_copy(update={"routes": tuple(routes)})
    result = first if loaded == plan else audit(problem, loaded)

    refuted = [n for n in result.undecided if n in answers and answers[n].status == "impossible"]
    violations = list(result.violations)
    for k, number in enumerate(refuted):
        clock.report(Progress("explaining"))
        share = max(0.0, time_limit - clock.seconds) / (len(refuted) - k)
        violation = explain(lookup, routes[number - 1], number, share / 2)
        fix = Fixer(lookup, loaded, number).cheapest(violation, share / 2)
        advice = fix.message if fix else "No single change that mends it was found."
        violations.append(replace(violation, fix=fix, message=f"{violation.message} {advice}"))
    on_edits = edit_notes(problem, given, first, result) if reload else reload_advice(first)
    result = replace(
        result,
        violations=tuple(violations),
        undecided=tuple(n for n in result.undecided if n not in refuted),
        notes=(*result.notes, *_remarks(misplaced, answers), *on_edits),
    )
    return Completion(_restated(problem, loaded, result).drawn_on(problem), result)


def reloaded_start(
    problem: Problem,
    start: Plan | None,
    time_limit: float | None,
    workers: int | None,
    clock: Clock,
) -> Completion:
    """A starting plan that was edited by hand, made whole; or an error that says why it is not."""
    if start is None:
        raise input_error("--reload", "needs a plan to start from; add --start")
    if time_limit is None:
        time_limit = EXACT_SECONDS
    clock.warm_up(_warm_up_loaders)
    done = complete(
        problem,
        start,
        time_limit=time_limit / 2,
        workers=workers,
        reload=True,
        on_progress=clock.report,
    )
    faults = [Fault(v.rule, v.message) for v in done.audit.violations]
    faults += [Fault(f"route {n}", "was not loaded in the time") for n in done.audit.undecided]
    if faults:
        raise InputError("the starting plan", faults)
    return done


def _warm_up_loaders(on_progress: OnProgress) -> None:
    from ..heuristic.packing.single_floor import warm_up_packer

    warm_up_packer(on_progress)
    warm_up_floor_search(on_progress)


def _decide_all(
    lookup: Lookup, plan: Plan, numbers: list[int], limit: float, clock: Clock, workers: int
) -> dict[int, Loading]:
    """In rounds of growing patience, so that one hard route does not starve the others."""
    answers, pending = dict.fromkeys(numbers, Loading("unknown")), numbers

    def attempt(patience: float, k: int) -> None:
        left = limit - clock.seconds
        if left > (-_GRACE_SECONDS if patience == _PATIENCE[0] else 0):
            seconds = min(patience, max(left, 0.0) * min(1, workers / (len(pending) - k)))
            route = plan.routes[pending[k] - 1]
            answers[pending[k]] = decide(*lookup.floor_of(route), lookup.problem.rules, seconds)

    for patience in _PATIENCE:
        clock.report(Progress("loading"))
        run_on_threads(functools.partial(attempt, patience), range(len(pending)), workers)
        pending = [number for number in pending if answers[number].status == "unknown"]
    return answers


def _remarks(misplaced: Iterable[int], answers: dict[int, Loading]) -> Iterable[str]:
    for number in misplaced:
        status = answers[number].status if number in answers else "unknown"
        if status == "fits":
            yield (
                f"Route {number} can be loaded; only its positions are wrong. Remove "
                "its load to have one found."
            )
        elif status == "impossible":
            yield (
                f"Route {number} cannot be loaded with any positions. Remove its load to learn why."
            )


def _restated(problem: Problem, plan: Plan, result: Audit) -> Plan:
    """A plan that passed states what the audit measured, which is neither a bound nor a proof."""
    if result.verdict != "feasible":
        return plan
    facts = {"instance": problem.name, "status": "feasible", "distance": round(result.distance, 6)}
    stated = {entry.customer: entry for entry in plan.unserved if entry.reason}
    unserved = tuple(stated.get(u.customer, u) for u in left_out(problem, result.unserved))
    costs = {"cost": round(result.cost, 6), "unserved": unserved}
    return plan.model_copy(update={**facts, **costs, "lower_bound": None, "reason": None})
