"""Remarks on what a plan says about itself. None of them changes the verdict."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import get_args

from ..instances import Plan, Problem
from ..instances.entities import Rounding
from ..instances.values import STATED_DISTANCE_TOLERANCE
from .legs import Legs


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


def matching_rounding(problem: Problem, stated: float, paths: Sequence[list[str]]) -> Iterator[str]:
    """A hint where a wrong stated distance would be right under another rounding."""
    for rounding in get_args(Rounding):
        legs = Legs(problem.with_overrides(rounding=rounding))
        total = math.fsum(legs.distance(*leg) for path in paths for leg in pairwise(path))
        if abs(total - stated) <= STATED_DISTANCE_TOLERANCE:
            yield f"The stated distance matches rounding '{rounding}': try --rounding {rounding}."
            return
