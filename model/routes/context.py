"""What all phases of a proof work with."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, wait
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...runtime.records import Array
from ...runtime.stopping import watched_by
from ..floor.search import IMPOSSIBLE, UNKNOWN, Verdict
from .columns import Tour
from .fleet import Fleet
from .fleet_branch import FleetBranch
from .graph import Graph
from .incumbent import Incumbent
from .loads import Loads
from .sequences import batch_of, check_batch, new_checker

Result = TypeVar("Result")

_POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Context:
    """The problem, what is known of its loads and its optimum, and the threads."""

    fleet: Fleet
    graphs: Sequence[Graph]
    loads: Loads
    branch: FleetBranch
    threads: Executor
    workers: int

    @property
    def incumbent(self) -> Incumbent:
        """The best plan and the time, which all branches share."""
        return self.branch.incumbent

    def map(
        self, work: Callable[[int, Array], Result], count: int, seconds: float = math.inf
    ) -> list[Result]:
        """Call `work(k, stop)` for each k on the threads. `stop[0]` is set after `seconds`."""
        stop, until = np.zeros(1, np.int8), self.incumbent.seconds + seconds

        def watched(k: int) -> Result:
            with watched_by(self.incumbent.check):
                return work(k, stop)

        running = [self.threads.submit(watched, k) for k in range(count)]
        while wait(running, _POLL_SECONDS).not_done:
            is_over = self.incumbent.seconds > until or self.incumbent.seconds_left <= 0
            stop[0] = self.incumbent.stop[0] or is_over
        return [future.result() for future in running]

    def check(self, tours: Sequence[Tour], effort: int) -> Array:
        """The verdict on each route's floor, after a search of that effort."""
        types = np.array([v for v, _ in tours], int)
        batches = {v: batch_of([s for w, s in tours if w == v]) for v in np.unique(types)}

        def work(_: int, stop: Array) -> None:
            for v, batch in batches.items():
                check_batch(self.loads.goods[v], new_checker(), batch, effort, stop)

        self.map(work, self.workers)
        verdicts = np.full(len(tours), UNKNOWN, np.int8)
        for v, batch in batches.items():
            verdicts[types == v] = batch.verdicts
        doubtful = np.flatnonzero(np.isin(types, list(self.loads.axles)) & (verdicts != IMPOSSIBLE))

        def balance(k: int, stop: Array) -> Verdict:
            return UNKNOWN if stop[0] else self.loads.balanced(tours[doubtful[k]], 0.0)

        verdicts[doubtful] = self.map(balance, len(doubtful))
        return verdicts
