"""Column generation, stabilised by caps on the duals (the boxstep method of Marsten and others).

Each customer's dual may rise only a step above the best duals known. So pricing never meets wild
duals, at which it would search many floors in vain, and every complete search gives a good bound.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...runtime.records import Array
from .context import Context
from .master import USED, Duals, Master
from .master_lp import Solution
from .pricing import Priced, Pricer, completion_costs

_STEP = 0.03  # of a customer's typical dual
_STEP_GROWTH = 1.5  # for as long as a cap binds
# A complete search is worth its time only if quick ones lose less than these shares of what the LP
# promises over the bound, and of all the steps.
_SHARE_OF_PROMISE, _SHARE_OF_STEPS = 0.5, 0.2
# One search may take this share of the time so far. If it needs more, the steps were too long.
_SEARCH_SHARE, _LEAST_SEARCH_SECONDS, _MOST_FAILURES = 0.25, 2.0, 3
_STALLED_AFTER = 4  # complete searches that together gain less than the precision


@dataclass(frozen=True)
class Prices:
    """Duals by which no plan that uses a route is cheaper than `bound` plus its reduced cost."""

    bound: float
    duals: Duals
    cuts: Array
    is_triple: Array


@dataclass(frozen=True)
class Box:
    """The caps on the customers' duals: a step above a centre."""

    centre: Array
    steps: Array
    usual_steps: Array

    @classmethod
    def first(cls, context: Context) -> Self:
        """Around duals at which few routes pay: by how far the goods go, and half a near leg."""
        fleet, first = context.fleet, len(context.fleet.problem.depots)
        legs = np.minimum(fleet.distances, max(1.0, context.incumbent.cutoff))
        trips = np.min(
            [fleet.alone(legs[h, first:], legs[first:, h], v) for v, h in enumerate(fleet.homes)],
            axis=0,
        )
        by_goods = np.minimum(trips, 4 * np.median(trips)) * fleet.sizes
        near = np.sort(legs[first:] + legs.T[first:], axis=1)[:, 1:4].mean(axis=1) / 2
        near *= min(vehicle.distance_cost for vehicle in fleet.vehicles)
        centre = np.minimum(
            by_goods[by_goods.sum(axis=1).argmax()] + near / 2, fleet.omission_costs
        )
        typical = centre + near / 2
        steps = (
            _STEP * (typical + typical.mean() / 10) + 1e-6 * context.incumbent.cutoff / fleet.size
        )
        return cls(centre, steps, steps)

    @property
    def caps(self) -> Array:
        """By customer."""
        caps: Array = self.centre + self.steps
        return caps

    def moved_to(self, solution: Solution) -> Self:
        """Around these duals. A cap falls by one step at most, so that the LP keeps some room."""
        size = len(self.centre)
        duals, is_binding = self.caps - solution.reduced[:size], solution.amounts[:size] > USED
        shorter = np.sqrt(self.steps * self.usual_steps)
        steps = np.where(is_binding, self.steps * _STEP_GROWTH, shorter)
        return type(self)(
            np.maximum(duals, self.centre - self.usual_steps), steps, self.usual_steps
        )


class Generation:
    """Raises its branch's bound as it goes, so it may be stopped at any time."""

    def __init__(self, context: Context, master: Master, box: Box) -> None:
        self._context, self.master, self.box = context, master, box
        self.prices: Prices | None = None

    def converge(
        self, pricer: Pricer, precision: float, refute: Callable[[Solution], bool] = lambda _: False
    ) -> Solution | None:
        """The LP's solution, once the bound is within `precision` of its value.

        None if the branch is settled first, or if complete searches keep running out of time.
        `refute` may rule out routes that a solution uses, and says whether it did.
        """
        context, failures, bounds = self._context, 0, []
        while not context.branch.is_settled and failures < _MOST_FAILURES:
            context.incumbent.between_steps()
            solution, duals = self.master.solve(self.box.caps)
            has_refuted = refute(solution)
            best = self.prices.bound if self.prices else -math.inf
            slack = min(
                _SHARE_OF_PROMISE * (solution.value - best), _SHARE_OF_STEPS * self.box.steps.sum()
            )
            priced, is_last_level, has_news = self._price(pricer, duals, max(slack, precision / 2))
            if priced.is_complete:
                failures, bound = 0, duals.value - priced.loss
                if bound > best:
                    self._keep(bound, duals, solution)
                bounds.append(max(bound, best))
                is_near = solution.value - bounds[-1] <= precision or not has_news
                held_back = solution.amounts[: len(self.box.steps)] @ self.box.steps
                is_stalled = (
                    len(bounds) > _STALLED_AFTER
                    and bounds[-1] - bounds[-1 - _STALLED_AFTER] < precision
                )
                if is_near and held_back <= precision and (is_stalled or not has_refuted):
                    return None if context.branch.is_settled else solution
                if bound > best or is_near:
                    self.box = self.box.moved_to(solution)
            elif is_last_level:
                failures += 1
                self.box = Box(self.box.centre, self.box.steps / 2, self.box.usual_steps / 2)
        return None

    def _price(self, pricer: Pricer, duals: Duals, slack: float) -> tuple[Priced, bool, bool]:
        """Quick searches first: if they already lose more than `slack`, these duals are no good.

        Also says whether it came to the last level, and whether any route was new.
        """
        incumbent, has_news = self._context.incumbent, False
        costs, below = completion_costs(self._context, duals), self.master.tolerance(duals)
        for level in range(pricer.num_levels):
            incumbent.check()
            seconds = max(_LEAST_SEARCH_SECONDS, _SEARCH_SHARE * incumbent.seconds)
            priced = pricer.price(duals, costs, below, level, seconds)
            has_news |= self.master.columns.add(priced.tours) > 0
            if priced.loss > slack and has_news:
                break
        return priced, level == pricer.num_levels - 1, has_news

    def _keep(self, bound: float, duals: Duals, solution: Solution) -> None:
        is_active, master = solution.cut_duals > 0, self.master
        self.prices = Prices(bound, duals, master.cuts[is_active], master.is_triple[is_active])
        self._context.branch.raise_bound(bound)
        self._context.incumbent.fleet_in_use = master.fleet_in_use(solution)
