"""Sharing the time of a proof with a heuristic, for a better plan and for the routes it knows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Protocol

from ...instances import Plan, Problem, Route
from ...verify.gate import num_missing
from .columns import Tour
from .fleet import Fleet
from .incumbent import Incumbent


class Heuristic(Protocol):
    """A search that remembers what it has learnt from one call to the next."""

    def improve(
        self,
        start: Sequence[Route] | None,
        counts: Mapping[str, int],
        seconds: float,
        goes_on: Callable[[float | None], bool],
    ) -> Plan:
        """Search on from `start`, with at most `counts` vehicles of the types named there.

        `goes_on` hears each best cost, and may end the search.
        """

    def loaded_routes(self) -> Iterable[tuple[str, Sequence[int]]]:
        """Valid routes of good plans: a vehicle's id, and positions in the list of customers."""


# The heuristic gets a turn when it has had less than a share of the time so far. The share is full
# while its turns gain a fair part of the cost, and fades once they do not. Large instances need
# long turns to get near their best plans; on small ones the prover finds better plans itself.
_LARGE, _LARGE_SHARE, _SMALL_SHARE, _FADING, _FAIR_GAIN = 100, 0.42, 0.2, 0.6, 0.002
_SMALL_FLEET = 12  # routes; in a larger fleet one vehicle more or less changes little
# On few customers and routes, runs end far apart: many turns from scratch beat one long one. They
# keep a share for as long as the gap is so wide that the plan is probably to blame.
_SMALL_SIZE, _LONGEST_SMALL_TURN, _WIDE_GAP, _WIDE_SHARE = 60, 3.0, 0.03, 0.33
_CLOSE_ENOUGH = 0.003  # a plan this near the bound has little left to gain
_FIRST_TURN_SHARE = 0.3  # of the time limit at most, so that even a short run gets a bound


class Turns:
    """On all but small fleets a turn is as long as all before it: one long run beats many."""

    def __init__(
        self, heuristic: Heuristic, incumbent: Incumbent, problem: Problem, most_missing: int
    ) -> None:
        self._problem, self._most_missing, num_customers = (
            problem,
            most_missing,
            len(problem.customers),
        )
        self._heuristic, self._incumbent = heuristic, incumbent
        self._size, self._spent, self._growth = num_customers, 0.0, 1
        self._share = self._full_share = _LARGE_SHARE if num_customers > _LARGE else _SMALL_SHARE
        self._num_turns = 0
        self.searching: float | None = None
        """The best cost of the turn that is going on."""

    @property
    def _is_small_fleet(self) -> bool:
        return len(self._incumbent.routes or ()) <= _SMALL_FLEET and self._size <= _SMALL_SIZE

    def take_first(self) -> None:
        """Small instances are solved at once; large ones need some seconds for a good plan."""
        seconds = min(0.1 + 0.001 * self._size**2, max(4.0, 0.008 * self._size))
        self._take(min(seconds, _FIRST_TURN_SHARE * self._incumbent.seconds_left))

    def take_if_due(self) -> bool:
        """Take a turn if a proof is not near and the heuristic's share is due. True if it did."""
        incumbent = self._incumbent
        is_far = incumbent.bound < (1 - _CLOSE_ENOUGH) * incumbent.cost
        is_wide = self._is_small_fleet and incumbent.bound < (1 - _WIDE_GAP) * incumbent.cost
        share = max(self._share, _WIDE_SHARE * is_wide)
        if not is_far or self._spent > share * incumbent.seconds or incumbent.is_proven:
            return False
        before, seconds = (
            incumbent.cost,
            max(self._growth * self._spent, incumbent.seconds * share / 2),
        )
        self._take(min(seconds, _LONGEST_SMALL_TURN) if self._is_small_fleet else seconds)
        has_gained = incumbent.cost < (1 - _FAIR_GAIN) * before
        self._growth = 2 if has_gained and self._size > _LARGE else 1
        self._share = self._full_share if has_gained else self._share * _FADING
        return True

    def take_rest(self) -> None:
        """Use the time that the prover cannot."""
        self._take(self._incumbent.seconds_left)

    def known_tours(self, fleet: Fleet) -> list[Tour]:
        """The heuristic's routes, in the prover's numbers."""
        types = {vehicle.id: v for v, vehicle in enumerate(fleet.vehicles)}
        return [(types[name], stops) for name, stops in self._heuristic.loaded_routes()]

    def _take(self, seconds: float) -> None:
        incumbent, started = self._incumbent, self._incumbent.seconds

        def goes_on(cost: float | None) -> bool:
            self.searching = cost
            return not incumbent.stop[0]

        seconds = max(0.0, min(seconds, incumbent.seconds_left))
        # Annealing seldom empties a route of a small fleet. So where the LP gets by with fewer
        # vehicles than the plan, two turns in three start afresh with only those.
        is_fewer = (
            0 < sum(incumbent.fleet_in_use.values()) < len(incumbent.routes or ()) <= _SMALL_FLEET
        )
        is_afresh = self._num_turns % 3 > 0 and (is_fewer or self._is_small_fleet)
        start = None if is_afresh else incumbent.routes
        counts = incumbent.fleet_in_use if is_afresh and is_fewer else {}
        self._num_turns += 1
        plan = self._heuristic.improve(start, counts, seconds, goes_on)
        if plan.cost is not None and num_missing(self._problem, plan.routes) <= self._most_missing:
            incumbent.offer(plan.routes, plan.cost)
        self._spent += incumbent.seconds - started
