"""The one way by which a solver's result becomes a plan: through the audit."""

import math
from collections.abc import Iterable, Sequence
from decimal import localcontext
from importlib.metadata import version
from typing import Literal

from ..instances import Customer, Plan, Problem, Route, Unserved, Vehicle
from ..instances.errors import Fault, InputError
from ..instances.plan import Origin
from ..instances.values import EXACT
from .auditing import audit, check_trip, facts_of
from .legs import Legs
from .trip import Trip


class AuditFailure(RuntimeError):
    """A solver produced routes that break a rule. This is a defect in Stowroute."""


def audited_plan(
    problem: Problem,
    routes: Iterable[Route],
    *,
    method: str,
    seed: int | None = None,
    is_optimal: bool = False,
    lower_bound: float | None = None,
) -> Plan:
    """The plan of these loaded routes, with the distance and cost that the audit measured."""
    draft = Plan(routes=tuple(routes))
    result = audit(problem, draft)
    if result.verdict != "feasible":
        found = " ".join(v.message for v in result.violations[:5]) or "A route has no load."
        raise AuditFailure(f"{method} made a plan that fails the audit: {found}")
    cost = round(result.cost, 6)
    if lower_bound is not None and lower_bound > cost + 1e-4 + 1e-7 * cost:
        raise AuditFailure(f"{method} claims a bound of {lower_bound} on a plan of {cost}")
    if lower_bound is not None:
        lower_bound = min(_rounded_down(lower_bound), cost)
    return Plan(
        instance=problem.name,
        status="optimal" if is_optimal else "feasible",
        distance=round(result.distance, 6),
        cost=cost,
        lower_bound=cost if is_optimal else lower_bound,
        origin=_origin(problem, method, seed),
        routes=draft.routes,
        unserved=left_out(problem, result.unserved),
    ).drawn_on(problem)


def left_out(problem: Problem, names: Iterable[str]) -> tuple[Unserved, ...]:
    """These customers, each with the reason that holds without a closer look."""
    absent = set(names)
    return tuple(
        Unserved(
            customer=c.id,
            reason="No room was found."
            if c.prize is None
            else f"Left out at a cost of {c.prize:.10g}.",
        )
        for c in problem.customers
        if c.id in absent
    )


def may_stay_home(problem: Problem) -> bool:
    """Whether the plan without routes is valid."""
    return audit(problem, Plan(routes=())).verdict == "feasible"


def num_missing(problem: Problem, routes: Iterable[Route]) -> int:
    """How many customers without a prize are on none of these routes."""
    served = {stop for route in routes for stop in route.stops}
    return sum(c.prize is None and c.id not in served for c in problem.customers)


class LimitCheck:
    """The audit's word on single routes, for solvers whose own sums are rounded leniently."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._legs = problem, Legs(problem)
        self._depots = {depot.id: depot for depot in problem.depots}

    def accepts(self, vehicle: Vehicle, customers: Sequence[Customer]) -> bool:
        """Whether the route keeps every rule but those on where pieces lie."""
        trip = Trip(0, vehicle, self._depots[vehicle.depot], tuple(customers))
        with localcontext(EXACT):
            facts = facts_of(customers, trip, self._legs)
            return not any(check_trip(self._problem, trip, facts, self._legs))


def no_plan(
    problem: Problem,
    status: Literal["infeasible", "unknown"],
    reason: str,
    *,
    method: str,
    seed: int | None = None,
    lower_bound: float | None = None,
) -> Plan:
    """A result without routes. Only a proof may say `infeasible`."""
    return Plan(
        instance=problem.name,
        status=status,
        lower_bound=None if lower_bound is None else _rounded_down(lower_bound),
        reason=reason,
        origin=_origin(problem, method, seed),
        routes=(),
    )


def check_start(problem: Problem, start: Plan) -> tuple[Route, ...]:
    """The used routes of a starting plan, or an error that lists why it is not valid."""
    result = audit(problem, start.model_copy(update={"distance": None, "cost": None}))
    faults = [Fault(v.rule, v.message) for v in result.violations]
    faults += [
        Fault(f"route {n}", "has no load; complete it with verify") for n in result.undecided
    ]
    if faults:
        faults += [Fault("note", note) for note in result.notes]
        raise InputError("the starting plan", faults)
    return tuple(route for route in start.routes if route.stops)


def _rounded_down(bound: float) -> float:
    return math.floor(max(bound, 0) * 1e6) / 1e6


def _origin(problem: Problem, method: str, seed: int | None) -> Origin:
    return Origin(
        rules=problem.rules,
        rounding=problem.travel.rounding,
        method=method,
        seed=seed,
        version=version("stowroute"),
    )
