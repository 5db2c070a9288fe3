"""Recombination on all workers: together on the whole plan, or each on a part of its own."""

from collections.abc import Iterator

import numpy as np

from ..budget import Budget
from ..problem_data import ProblemData, count_customers
from ..recombination.partial_plans import MAX_ROWS
from ..recombination.recombiner import Recombiner, Turn, Window, window_in
from ..regions import LEAST_CUSTOMERS, merge, split, whole
from ..search.worker import Worker
from ..solution import Solution, best_of
from . import schedule
from .worker_pool import WorkerPool

_PRICING_SHARE = 0.5  # of a step; the sweep gets the rest
_PARTS_EVERY = 3  # steps, where the whole plan is small enough for one sweep


class Recombination:
    """The workers share the routes that they have priced before any of them sweeps."""

    def __init__(self, data: ProblemData, pool: WorkerPool, rng: np.random.Generator) -> None:
        self._data, self._pool, self._rng, self._num_steps = data, pool, rng, 0
        self._num_customers = count_customers(data)
        rngs = zip(pool.workers, rng.spawn(len(pool.workers)), strict=True)
        self._recombiners = {worker: Recombiner(data, worker.search, own) for worker, own in rngs}

    def steps(self, best: Solution, budget: Budget) -> Iterator[Solution]:
        """The best plan after each step."""
        for each in budget.steps(lambda: schedule.recombination_seconds(self._size())):
            is_whole, count = self._size() == self._num_customers, len(self._pool.workers)
            windows = [self._whole_window(best)] * count if is_whole else self._windows(best)
            turns = [Turn(k, count) if is_whole else Turn(0, 1) for k in range(len(windows))]
            pricing, choosing = each.part(_PRICING_SHARE), each.part(1 - _PRICING_SHARE)
            self._pool.map(
                self._price, [(*job, pricing) for job in zip(windows, turns, strict=True)]
            )
            found = self._pool.map(self._choose, [(window, choosing) for window in windows])
            self._num_steps += 1
            yield (best := best_of(best, *(found if is_whole else [merge(self._data, found)])))

    def _size(self) -> int:
        """The customers in the next step."""
        size, is_turn_of_parts = self._num_customers, (self._num_steps + 1) % _PARTS_EVERY == 0
        if size < 2 * LEAST_CUSTOMERS or (size <= MAX_ROWS and not is_turn_of_parts):
            return size
        return min(MAX_ROWS // 2, size // 2)

    def _whole_window(self, best: Solution) -> Window:
        return window_in(self._data, whole(self._data, best), self._num_customers, self._rng)

    def _windows(self, best: Solution) -> list[Window]:
        regions = split(self._data, best, len(self._pool.workers), self._rng)
        return [window_in(self._data, region, self._size(), self._rng) for region in regions]

    def _price(self, worker: Worker, window: Window, turn: Turn, budget: Budget) -> None:
        self._recombiners[worker].price(window, turn, budget)

    def _choose(self, worker: Worker, window: Window, budget: Budget) -> Solution:
        return self._recombiners[worker].choose(window, budget)
