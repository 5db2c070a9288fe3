"""What the options of `read_instance` do to a problem once it has been read."""

import math
from importlib import import_module
from typing import get_args

from .entities import Convention, Rounding, Unloading
from .errors import input_error
from .problem import Problem


def changed(
    problem: Problem,
    *,
    unloading: Unloading | None = None,
    rotation: bool | None = None,
    rounding: Rounding | None = None,
    unlimited_fleet: bool = False,
    split: bool = False,
    convention: Convention | None = None,
    partial: bool = False,
) -> Problem:
    """The problem under other rules, without its vehicle counts, or with large orders split."""
    if unlimited_fleet:
        vehicles = tuple(v.model_copy(update={"count": None}) for v in problem.vehicles)
        problem = problem.model_copy(update={"vehicles": vehicles})
    problem = problem.with_overrides(
        unloading=unloading, rotation=rotation, rounding=rounding, partial=partial or None
    )
    if convention is not None:
        if convention not in get_args(Convention):
            raise input_error("convention", f"found {convention!r}; expected iori")
        if rounding not in (None, "floor"):
            message = f"iori rounds legs down, but the rounding is {rounding}; leave one out"
            raise input_error("convention", message)
        problem = _as_iori(problem)
    if split:
        # What fits is for the loaders to say, and they come later in the order of imports.
        problem = import_module("..workflows.splitting", __package__).split_orders(problem)
    return problem


def _as_iori(problem: Problem) -> Problem:
    """The convention of Iori, Salazar-González and Vigo (2007)."""
    distances = problem.travel.distances and tuple(
        tuple(leg and float(math.floor(leg + 1e-9)) for leg in row)
        for row in problem.travel.distances
    )
    travel = problem.travel.model_copy(update={"rounding": "floor", "distances": distances})
    rules = problem.rules.model_copy(update={"all_vehicles": True, "min_stops": 2})
    return problem.model_copy(update={"travel": travel, "rules": rules})
