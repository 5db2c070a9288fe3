"""Calling a function that may never return."""

import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from time import monotonic
from typing import TypeVar

Result = TypeVar("Result")

_SOON = 0.001  # A timer of 0 is no timer.


class Overdue(BaseException):
    """The time is over. It is no `Exception`, so that the function does not catch it by chance."""


def call_within(work: Callable[[], Result], seconds: float | None) -> Result:
    """The result of `work`, or `Overdue`. Compiled code is only stopped once it returns."""
    if seconds is None:
        return work()
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        return _on_a_thread(work, seconds)

    def stop(*_: object) -> None:
        raise Overdue

    started, handler = monotonic(), signal.signal(signal.SIGALRM, stop)
    pending, interval = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        return work()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if pending:  # The caller's own alarm, such as that of a test runner.
            left = max(pending - (monotonic() - started), _SOON)
            signal.setitimer(signal.ITIMER_REAL, left, interval)


def _on_a_thread(work: Callable[[], Result], seconds: float) -> Result:
    """Where no signal can stop the function, it is left to run on."""
    result: Future[Result] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except BaseException as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    if not wait([result], seconds).done:
        raise Overdue
    return result.result()
