"""Running a native solver so that Ctrl-C still reaches Python."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")
Task = TypeVar("Task")

_POLL_SECONDS = 0.1
_watch: ContextVar[Callable[[], None]] = ContextVar("watch", default=lambda: None)


@contextmanager
def watched_by(check: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C reaches only the main thread. In another, `check` ends a solver by raising."""
    token = _watch.set(check)
    try:
        yield
    finally:
        _watch.reset(token)


def run_stoppably(
    work: Callable[[], Result], stop: Callable[[], None], tick: Callable[[], None] = lambda: None
) -> Result:
    """The result of `work`. On Ctrl-C, `stop` ends it and the interrupt is raised again.

    `tick` is called on the caller's thread several times a second.
    """
    with ThreadPoolExecutor(1, f"{threading.current_thread().name}-solver") as pool:
        running = pool.submit(work)
        try:
            while not wait([running], _POLL_SECONDS).done:
                tick()
                _watch.get()()
        finally:
            # Repeated, because a solver that has not quite started forgets the request.
            while not running.done():
                stop()
                wait([running], _POLL_SECONDS)
        return running.result()


def run_on_threads(work: Callable[[Task], None], tasks: Iterable[Task], workers: int) -> None:
    """Do the tasks on that many threads. Ctrl-C or an error ends the solvers in all of them."""
    has_ended = threading.Event()

    def check() -> None:
        if has_ended.is_set():
            raise CancelledError

    def watched(task: Task) -> None:
        check()
        with watched_by(check):
            work(task)

    with ThreadPoolExecutor(workers, "stowroute") as pool:
        try:
            for running in [pool.submit(watched, task) for task in tasks]:
                while not wait([running], _POLL_SECONDS).done:
                    _watch.get()()
                running.result()
        finally:
            has_ended.set()
