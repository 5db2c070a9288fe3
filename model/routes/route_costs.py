"""A pool whose groups are single routes: each either loads at its cost, or drops out."""

import numpy as np

from ...instances import Route
from ...runtime.records import Array
from ..floor.search import FITS, IMPOSSIBLE, UNKNOWN
from .columns import Tour
from .context import Context

_FIRST_EFFORT = 10  # some tens of milliseconds, which decides nearly every floor
_FIRST_PATIENCE = 0.3  # seconds of packer and CP-SAT for one load; it triples at each failure
_TURNS_PER_SECOND = 40  # that a hard load then waits, as cuts and branches may make it needless


class RouteCosts:
    """`listed` holds the walk's routes, which the groups point to by their field `route`."""

    def __init__(self, context: Context, listed: Array) -> None:
        self._context, self._listed = context, listed
        self._routes: dict[int, Route] = {}
        self._patience: dict[int, float] = {}
        self._turns_to_wait: dict[int, int] = {}

    def open(self, groups: Array) -> None:
        """The walk has already left out what is known not to load."""

    def route(self, group: Array) -> Route | None:
        """The group's route with its load, if it has been settled."""
        return self._routes.get(int(group["route"]))

    def examine(self, groups: Array, indices: Array, room: float, is_urgent: bool) -> bool:
        """Decide the floors of these groups. False if that changed nothing.

        If the answer `is_urgent` the groups are a plan, and so need their loads.
        """
        verdicts, numbers = self._listed["verdict"], groups["route"][indices]
        open_ones = [k for k, n in enumerate(numbers) if verdicts[n] == UNKNOWN]
        tours = [self._tour(groups[indices[k]]) for k in open_ones]
        if tours:
            verdicts[numbers[open_ones]] = self._context.check(tours, _FIRST_EFFORT)
        hard = []
        if not (verdicts[numbers] == IMPOSSIBLE).any():
            hard = [
                groups[index] for index in indices if self._takes_turn(groups[index], is_urgent)
            ]
            self._context.map(lambda k, _: self._settle(hard[k]), len(hard))
        refuted = indices[verdicts[numbers] == IMPOSSIBLE]
        groups["cost"][refuted] = np.inf
        return len(refuted) > 0 or (is_urgent and bool(hard))

    def _takes_turn(self, group: Array, is_urgent: bool) -> bool:
        number = int(group["route"])
        if is_urgent or self._listed["verdict"][number] == FITS:
            return is_urgent and number not in self._routes
        self._turns_to_wait[number] = max(0, self._turns_to_wait.get(number, 0) - 1)
        return self._turns_to_wait[number] == 0

    def _settle(self, group: Array) -> None:
        number, incumbent = int(group["route"]), self._context.incumbent
        patience = self._patience.get(number, _FIRST_PATIENCE)
        seconds = max(0.0, min(patience, incumbent.seconds_left))
        verdict, route = self._context.loads.settle(self._tour(group), seconds)
        self._listed["verdict"][number], self._patience[number] = verdict, 3 * patience
        self._turns_to_wait[number] = round(3 * _TURNS_PER_SECOND * patience)
        if route is not None:
            self._routes[number] = route

    def _tour(self, group: Array) -> Tour:
        route = self._listed[group["route"]]
        return int(group["vehicle"]), route["stops"][: route["size"]].tolist()
