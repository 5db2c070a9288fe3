"""Remarks on what a plan says about itself. None of them changes the verdict."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import get_args

from ..instances import Plan, Problem
from ..instances.entities import Rounding
from ..instances.values import STATED_DISTANCE_TOLERANCE
from .findings import Violation
from .legs import Legs
from .trip import Trip


def differences(problem: Problem, plan: Plan) -> Iterator[str]:
    """Where the plan was made for something other than what it is audited against."""
    if plan.instance and problem.name and plan.instance != problem.name:
        yield f"The plan was made for instance {plan.instance}, not for {problem.name}."
    if plan.origin is None:
        return
    settings: list[tuple[str, object, object]] = [
        ("rounding", plan.origin.rounding, problem.travel.rounding)
    ]
    if plan.origin.rules is not None:
        settings.append(("unloading", plan.origin.rules.unloading, problem.rules.unloading))
        settings.append(("rotation", plan.origin.rules.rotation, problem.rules.rotation))
    for name, made, audited in settings:
        if made is not None and made != audited:
            made, audited = str(made).lower(), str(audited).lower()
            yield f"The plan was made with {name} = {made}, but is audited with {audited}."


def matching_rounding(problem: Problem, plan: Plan, trips: Sequence[Trip]) -> Iterator[str]:
    """A hint where a wrong stated total would be right under another rounding."""
    served = {stop for route in plan.routes for stop in route.stops}
    prizes = math.fsum(c.prize or 0 for c in problem.customers if c.id not in served)
    name, stated = ("cost", plan.cost) if plan.distance is None else ("distance", plan.distance)
    for rounding in get_args(Rounding):
        legs = Legs(problem.with_overrides(rounding=rounding))
        lengths = [math.fsum(legs.distance(*leg) for leg in pairwise(t.path)) for t in trips]
        cost = prizes + math.fsum(map(Trip.cost, trips, lengths))
        error = abs((cost if name == "cost" else math.fsum(lengths)) - (stated or 0))
        if error <= STATED_DISTANCE_TOLERANCE:
            if rounding != problem.travel.rounding:
                yield f"The stated {name} matches rounding '{rounding}': try --rounding {rounding}."
            return


def missing_options(problem: Problem, plan: Plan, violations: Sequence[Violation]) -> Iterator[str]:
    """The options with which a plan that breaks rules seems to have been made."""
    made = plan.origin.rules if plan.origin else None
    customers = {customer.id for customer in problem.customers}
    strangers = {name for v in violations if v.rule == "flow" for name in v.customers}
    absent = {v.customers[0] for v in violations if v.rule == "assignment" and v.route is None}
    strangers |= {entry.customer for entry in plan.unserved} - customers
    if any(name.rpartition("/")[0] in absent for name in strangers):
        yield "The plan delivers orders in parts, so it seems to be made with --split: add that."
    if absent and ((made and made.partial) or absent <= {u.customer for u in plan.unserved}):
        yield "The plan says whom it leaves out, so it seems to be made with --partial: add that."
    if made and made.all_vehicles and made.min_stops == 2 and not problem.rules.all_vehicles:
        yield "The plan seems to be made with --convention iori: add that."
