"""What solvers exchange with their callers and, through them, with each other."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from .display import counted
from .entities import Customer, Rules, Vehicle
from .plan import Placement, Plan

Engine = Literal["routes", "cpsat", "milp"]


@dataclass(frozen=True)
class Loading:
    """The answer for one floor. `impossible` is proven; `load` is filled only where it `fits`."""

    status: Literal["fits", "impossible", "unknown"]
    load: tuple[Placement, ...] = ()

    def __repr__(self) -> str:
        pieces = f", {counted(len(self.load), 'piece')}" if self.status == "fits" else ""
        return f"<Loading: {self.status}{pieces}>"


Loader = Callable[[Vehicle, Sequence[Customer], Rules, float], Loading]
"""Loads the customers, given in order of delivery, within about that many seconds."""


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. The phase `compiling` announces the one-time compilation.

    `cost` is that of the best plan so far. Its `distance` is given only where the two are the same.
    """

    phase: str
    seconds: float = 0.0
    distance: float | None = None
    lower_bound: float | None = None
    cost: float | None = None


def progress_at(
    phase: str, seconds: float, cost: float, bound: float = math.inf, *, has_costs: bool
) -> Progress:
    """A solver's progress. An infinite cost or bound is none."""
    best, proven = (value if value < math.inf else None for value in (cost, bound))
    return Progress(phase, seconds, None if has_costs else best, proven, best)


OnProgress = Callable[[Progress], None]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `plan` is the best result so far, audited like any other."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self.plan = plan

    def __str__(self) -> str:
        distance, cost = self.plan.distance, self.plan.cost
        if cost is not None and cost != distance:
            return f"the best plan so far costs {cost:.2f}"
        return "no plan yet" if distance is None else f"the best plan so far is {distance:.2f} long"

    def __repr__(self) -> str:
        return f"<Interrupted: {self}>"
