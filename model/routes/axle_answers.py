"""Settling single routes on a vehicle with axles, once their pieces may fit."""

import numpy as np

from ...instances import Loading, Problem, Vehicle
from ...instances.solver_types import Loader
from ..floor.loading import load_exactly
from .floor_answers import Stops
from .goods import Goods
from .sequences import new_checker, note_unbalanced

_GLANCE = 0.001  # seconds in which the packer loads most of what it can load at all


class AxleAnswers:
    """An answer holds for one route alone: not for its reverse, nor with a stop more or less."""

    def __init__(
        self, problem: Problem, vehicle: Vehicle, goods: Goods, packer: Loader | None
    ) -> None:
        self._problem, self._vehicle, self._goods, self._packer = problem, vehicle, goods, packer
        self.known: dict[Stops, Loading] = {}
        self._tried: dict[Stops, float] = {}

    def decide(self, stops: Stops, seconds: float) -> Loading:
        """Load or refute the route: each means briefly, and then each for longer."""
        customers, loading = [self._problem.customers[stop] for stop in stops], Loading("unknown")
        steps = [] if stops in self._tried else [(self._packer, _GLANCE), (load_exactly, 0.0)]
        if seconds > self._tried.get(stops, 0):
            steps += [(self._packer, seconds / 4), (load_exactly, seconds)]
        for loader, limit in steps:
            if loader and stops not in self.known:
                loading = loader(self._vehicle, customers, self._problem.rules, limit)
                # A packer's "no" must never count as a proof.
                if loading.status == "fits":
                    self.known[stops] = loading
                elif loading.status == "impossible" and loader is load_exactly:
                    self.known[stops] = loading
                    note_unbalanced(self._goods, new_checker(), np.array(stops, np.int32))
        self._tried[stops] = max(seconds, self._tried.get(stops, 0))
        return self.known.get(stops, Loading("unknown"))
