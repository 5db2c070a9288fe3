"""Settling single routes on one floor by all means: the search, the packer and CP-SAT."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from ...instances import Loading, Problem, Vehicle
from ...instances.solver_types import Loader
from ..floor.loading import load_exactly
from ..floor.search import FITS, IMPOSSIBLE, Verdict
from .goods import Goods
from .sequences import batch_of, check_batch, new_checker, note_batch

Stops = tuple[int, ...]


_GLANCES = 0.0005, 0.003  # seconds in which the packer loads most of what it can load at all
_FIRST_TRY = 0.004, 0.1  # seconds of packing and of proving, before a route gets all its time


def mask_of(stops: Sequence[int]) -> int:
    """The set of these customers as bits."""
    return sum(1 << stop for stop in stops)


_QUICK_EFFORT = 8  # of the compiled search: some milliseconds
_UNKNOWN, _IMPOSSIBLE = Loading("unknown"), Loading("impossible")


class FloorAnswers:
    """The answers for one size of floor. Threads may share it.

    What cannot be loaded cannot be loaded backwards, nor with more stops in between. So a short
    sequence that fails is a conflict that rules out many routes.
    """

    def __init__(
        self, problem: Problem, vehicle: Vehicle, goods: Goods, packer: Loader | None
    ) -> None:
        self._goods = goods
        self._problem, self._vehicle, self._packer = problem, vehicle, packer
        self._is_lifo = problem.rules.unloading == "lifo"
        self._answers: dict[Stops, Loading] = {}
        self._glances: dict[Stops, bool] = {}
        self._conflicts: defaultdict[int, list[tuple[int, Stops]]] = defaultdict(list)
        self.barred: list[int] = []
        """Sets of customers that cannot share this floor in any order."""

    def conflicts_within(self, customers: Sequence[int]) -> Callable[[Stops], bool]:
        """A test of whether the last stop of a sequence of these customers completes a conflict."""
        mask = mask_of(customers)
        ending = {
            c: [own for bits, own in self._conflicts[c] if not bits & ~mask] for c in customers
        }

        def is_in_conflict(stops: Stops) -> bool:
            return any(_is_subsequence(conflict, stops) for conflict in ending[stops[-1]])

        return is_in_conflict

    def is_barred(self, mask: int) -> bool:
        """Whether these customers are known not to load in any order."""
        return any(not bits & ~mask for bits in self.barred)

    def decide(self, route: Stops, seconds: float) -> Loading:
        """Load the route, or refute it, if possible by the smallest part that seems to fail."""
        stops, batch = self._plain(route), batch_of([route])
        check_batch(self._goods, new_checker(), batch, _QUICK_EFFORT, np.zeros(1, np.int8))
        if batch.verdicts[0] == IMPOSSIBLE:
            return _IMPOSSIBLE
        if batch.verdicts[0] == FITS and stops not in self._answers:
            self._ask(load_exactly, stops, _FIRST_TRY[1])
        for packing, proving in (_FIRST_TRY, (seconds / 3, seconds)):
            if stops in self._answers:
                break
            if (
                self._packer
                and self._ask(self._packer, stops, min(packing, seconds)).status == "fits"
            ):
                break
            core = self._core(stops)
            if self._exact(core, min(proving, seconds / 2)).status == "impossible":
                return _IMPOSSIBLE
            if core != stops:
                self._exact(stops, min(proving, seconds / 2))
        return self._answers.get(stops, _UNKNOWN)

    def _plain(self, route: Stops) -> Stops:
        stops = tuple(stop for stop in route if self._problem.customers[stop].items)
        return stops if self._is_lifo else tuple(sorted(stops))

    def _core(self, stops: Stops) -> Stops:
        """Drop stops, the smallest first, for as long as the packer still fails."""
        customers = self._problem.customers
        by_area = sorted(
            stops, key=lambda c: sum(i.length * i.width * i.quantity for i in customers[c].items)
        )
        for dropped in by_area if self._packer else ():
            rest = tuple(stop for stop in stops if stop != dropped)
            if rest and not self._seems_to_load(rest):
                stops = rest
        return stops

    def _seems_to_load(self, stops: Stops) -> bool:
        assert self._packer is not None
        key = min(stops, stops[::-1])
        if key not in self._glances:
            self._glances[key] = any(
                self._ask(self._packer, key, s).status == "fits" for s in _GLANCES
            )
        return self._glances[key]

    def _exact(self, stops: Stops, seconds: float) -> Loading:
        loading = self._answers.get(stops) or self._ask(load_exactly, stops, seconds)
        if loading.status == "fits":
            self._glances[min(stops, stops[::-1])] = True
        elif loading.status == "impossible" and stops not in self._answers:
            self._answers[stops] = self._answers[stops[::-1]] = loading
            self._note(stops, IMPOSSIBLE)
            for way in {stops, stops[::-1]}:
                self._conflicts[way[-1]].append((mask_of(way), way))
            if len(stops) <= 2 or not self._is_lifo:
                self.barred.append(mask_of(stops))
        return loading

    def _ask(self, loader: Loader, stops: Stops, seconds: float) -> Loading:
        """Only a load is remembered here: a packer's "no" must never count as a proof."""
        customers = [self._problem.customers[stop] for stop in stops]
        loading = loader(self._vehicle, customers, self._problem.rules, seconds)
        if loading.status == "fits":
            self._answers[stops] = loading
            self._note(stops, FITS)
        return loading

    def _note(self, stops: Stops, verdict: Verdict) -> None:
        note_batch(self._goods, new_checker(), batch_of([stops], verdict))


def _is_subsequence(part: Stops, whole: Stops) -> bool:
    remaining = iter(whole)
    return all(stop in remaining for stop in part)
