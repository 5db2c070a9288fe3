"""The pool of worker threads of a solve."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import Self, TypeVar

import numpy as np

from ..packing.load_cache import share
from ..problem_data import ProblemData
from ..search.worker import Worker

Result = TypeVar("Result")

_CACHE_BITS = 20  # for all workers together: about 350 MB when full
_LEAST_CACHE_BITS = 16


def new_workers(data: ProblemData, size: int, rng: np.random.Generator) -> list[Worker]:
    """Workers that share out the memory for caches."""
    bits = max(_LEAST_CACHE_BITS, _CACHE_BITS - (size - 1).bit_length())
    return [Worker(data, int(seed), bits) for seed in rng.integers(2**63, size=size)]


class WorkerPool:
    """Each worker has its own cache and a fixed share of the jobs, so a run can be repeated.

    Ctrl-C sets `stop`, lets the jobs hand in what they have, and is raised again on leaving.
    """

    def __init__(
        self, data: ProblemData, workers: Sequence[Worker], stop: Event, on_tick: Callable[[], None]
    ) -> None:
        self._data, self.workers, self._stop, self._on_tick = data, workers, stop, on_tick
        self._threads = ThreadPoolExecutor(len(workers), "stowroute")
        self._is_interrupted = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        self._stop.set()
        self._threads.shutdown()
        if self._is_interrupted and error_type is None:
            raise KeyboardInterrupt

    def map(self, work: Callable[..., Result], jobs: Sequence[tuple[object, ...]]) -> list[Result]:
        """Call `work(worker, *job)` for all jobs, dealt out in turn; then share what was learnt."""
        size = len(self.workers)

        def shift(k: int) -> list[Result]:
            return [work(self.workers[k], *job) for job in jobs[k::size]]

        futures = [self._threads.submit(shift, k) for k in range(size)]
        try:
            while wait(futures, timeout=0.1).not_done:
                self._on_tick()
            self._on_tick()
        except KeyboardInterrupt:
            self._is_interrupted = True
            self._stop.set()
        results = [future.result() for future in futures]
        self._share_loads()
        return [results[k % size][k // size] for k in range(len(jobs))]

    def _share_loads(self) -> None:
        first, *others = caches = [worker.search.packer.cache for worker in self.workers]
        for cache in others:
            share(self._data, cache, first)
        for cache in others:
            share(self._data, first, cache)
        for cache in caches:
            cache.entries["is_news"][: cache.fill["num_entries"][0]] = False
