"""The limits of a solve, and the clock that its steps share."""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from ..instances import Progress
from ..instances.errors import Fault, InputError
from ..instances.solver_types import OnProgress
from ..runtime.cores import MAX_WORKERS

EXACT_SECONDS = 60.0

_RANGES = {
    "time_limit": (0, 10_000_000),
    "iterations": (1, 1_000_000_000),
    "seed": (0, 2**31 - 1),
    "seeds": (1, 100_000),
    "workers": (1, MAX_WORKERS),
}


def check_limits(**values: float | None) -> None:
    """Refuse limits that make no sense. None always stands for the default."""
    faults = []
    for name, value in values.items():
        least, most = _RANGES[name]
        if value is not None and not least <= value <= most:
            message = f"found {value}; expected a number from {least} to {most:,}"
            faults.append(Fault(name.replace("_", " "), message))
    if faults:
        raise InputError("", faults)


def time_left(limit: float, spent: float) -> float:
    """What remains of `limit`. A slow start still leaves a moment to find a first plan."""
    return max(limit - spent, min(limit / 2, 0.5), 0.001)


class Clock:
    """Wall time since the start of a job, without the time spent compiling."""

    def __init__(self, on_progress: OnProgress | None = None) -> None:
        self._on_progress = on_progress
        self._start = monotonic()
        self._has_compiled = False

    @property
    def seconds(self) -> float:
        """The time used so far."""
        return monotonic() - self._start

    def left(self, limit: float) -> float:
        """The time that the next step may take."""
        return time_left(limit, self.seconds)

    def report(self, progress: Progress) -> None:
        """Pass on the progress of a step, timed from the start of the whole job."""
        self._has_compiled |= progress.phase == "compiling"
        if self._on_progress is not None:
            self._on_progress(replace(progress, seconds=self.seconds))

    def warm_up(self, prepare: Callable[[OnProgress], object]) -> None:
        """Get kernels ready. Loading them counts as set-up; compiling them does not count."""
        before, self._has_compiled = monotonic(), False
        prepare(self.report)
        if self._has_compiled:
            self._start += monotonic() - before
