"""How long a piece of the search may take: seconds if there is a time limit, otherwise work.

The algorithms loop over what this module yields, and never read the clock themselves.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from threading import Event
from typing import Self

WORK_PER_SECOND = 60_000_000
"""The kernels count work so that a core does roughly this much in a second."""

_GRACE_SECONDS, _GRACE_PER_CUSTOMER = 0.5, 5e-5
_SLICES = 40  # an annealing run has at least this many temperatures
_LONGEST_SLICE = 0.02  # seconds; a kernel cannot be interrupted, so it must return this often
_LEAST_SLICE_WORK = 1000  # below this, calling a kernel costs more than it does
_NEGLIGIBLE_SHARE = 0.02  # of a budget: too little to start another step on
_SAFE_SHARE = 0.95  # of the time left, for work that is lost if it is cut short
_LEAST_PACE, _SMOOTHING = 1 / 32, 0.2


@dataclass(frozen=True)
class Budget:
    """`seconds` of search, which also ends at the `deadline` or when `stop` is set.

    A counted budget is measured in work, so that its result does not depend on the clock.
    """

    seconds: float
    is_counted: bool
    deadline: float
    stop: Event

    @property
    def is_cut_short(self) -> bool:
        """Whether the whole solve must end now."""
        return self.stop.is_set() or time.monotonic() >= self.deadline

    def part(self, share: float) -> Self:
        """That share of this budget."""
        return replace(self, seconds=self.seconds * share)

    def rest(self) -> Self:
        """All the time that is left until the deadline."""
        return replace(self, seconds=max(0.0, self.deadline - time.monotonic()))

    def ending_after(self, share: float) -> Self:
        """With a deadline after that share of the time left; a counted one keeps its own."""
        if self.is_counted:
            return self
        return replace(self, deadline=time.monotonic() + share * self.rest().seconds)

    def with_grace(self, num_customers: int) -> Self:
        """A moment more if need be, so that even the shortest limit has time for a first plan."""
        least = time.monotonic() + _GRACE_SECONDS + _GRACE_PER_CUSTOMER * num_customers
        return replace(self, deadline=max(self.deadline, least))

    def generations(self, count: int, first_share: float) -> Iterator[tuple[float, Self]]:
        """Each generation's progress from 0 to 1, and its part. All but the first are equal."""
        started = time.monotonic()
        for generation in range(count):
            if self.is_cut_short:
                return
            if generation == 0:
                share = first_share
            elif self.is_counted:
                share = (1 - first_share) / (count - 1)
            else:
                share = (1 - self._used(started, 0)) / (count - generation)
            yield generation / max(1, count - 1), self.part(share)

    def rounds(self, count: int) -> Iterator[tuple[float, float, Self]]:
        """Equal parts, each with the shares of the whole at which it starts and ends."""
        started = time.monotonic()
        for k in range(count):
            if (left := 1 - self._used(started, 0)) <= 0:
                return
            share = 1 / count if self.is_counted else left / (count - k)
            yield k / count, (k + 1) / count, self.part(share)

    def steps(self, seconds_wanted: Callable[[], float]) -> Iterator[Self]:
        """Parts of about the length that the caller asks for each time, until none is left."""
        started, work = time.monotonic(), 0.0
        while (left := 1 - self._used(started, int(work))) > _NEGLIGIBLE_SHARE:
            step = self.part(left / max(1, round(left * self.seconds / seconds_wanted())))
            yield step
            work += step.seconds * WORK_PER_SECOND

    def slices(self, work_done: Callable[[], int]) -> Iterator[tuple[float, int]]:
        """For each call of a kernel, the share of the budget used so far and the work to do."""
        started, before = time.monotonic(), work_done()
        seconds = min(self.seconds / _SLICES, _LONGEST_SLICE)
        while (used := self._used(started, work_done() - before)) < 1:
            yield used, max(_LEAST_SLICE_WORK, int(seconds * WORK_PER_SECOND))

    def paces(self, count: int) -> Iterator[float]:
        """For each of so many like tasks, the share of its full effort that there is time for."""
        last = time.monotonic()
        end = last + min(self.seconds, _SAFE_SHARE * self.rest().seconds)
        pace, seconds_at_full = 1.0, 0.0
        for left in range(count, 0, -1):
            if self.is_cut_short:
                return
            yield pace
            if not self.is_counted:
                now = time.monotonic()
                seconds_at_full += _SMOOTHING * ((now - last) / pace - seconds_at_full)
                affordable = (end - now) / (left * seconds_at_full + 1e-9)
                pace, last = max(_LEAST_PACE, min(1.0, affordable)), now

    def _used(self, started: float, work: int) -> float:
        """The share spent by something that started then and has done that much work."""
        if self.is_cut_short or self.seconds <= 0:
            return 1.0
        spent = work / WORK_PER_SECOND if self.is_counted else time.monotonic() - started
        return spent / self.seconds
