"""What is known about the true cost of each set of customers, kept from one pool to the next."""

from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np

from ...instances import Route
from ...instances.solver_types import Loader
from ...runtime.stopping import watched_by
from .graph import Array, Fleet, Graph
from .incumbent import Incumbent
from .loads import Loads
from .master_lp import Stopped
from .orders import Orders
from .pool import contains


class SetCosts:
    """Raises the distances of a pool's groups towards their true costs."""

    def __init__(
        self,
        fleet: Fleet,
        graphs: Sequence[Graph],
        packer: Loader | None,
        incumbent: Incumbent,
        threads: Executor,
    ) -> None:
        self._fleet, self._graphs, self._incumbent, self._threads = (
            fleet,
            graphs,
            incumbent,
            threads,
        )
        floors = {(v.length, v.width): Loads(fleet.problem, v, packer) for v in fleet.vehicles}
        self._loads = [floors[v.length, v.width] for v in fleet.vehicles]
        self._orders: dict[tuple[int, int, int], Orders] = {}
        self._num_barred = [0] * len(graphs)

    def open(self, groups: Array) -> None:
        """Bring a new pool up to date."""
        self._num_barred = [0] * len(self._graphs)
        self._bar(groups)
        known = np.array([low for low, _, _ in self._orders], np.uint64)
        for index in np.flatnonzero(np.isin(groups["low"], known)):
            if (orders := self._orders.get(_key(groups[index]))) is not None:
                _update(groups[index], orders)

    def route(self, group: Array) -> Route | None:
        """The group's shortest valid route, if that is known."""
        orders = self._orders.get(_key(group))
        return orders.route if orders else None

    def examine(self, groups: Array, indices: Array, room: float, is_urgent: bool) -> bool:
        """Take a step with each of these groups that is not yet settled. False if none took one.

        A group whose distance has risen by `room` is of no more interest for now. Unless the
        answer `is_urgent`, groups that were hard to decide wait their turn.
        """
        unsettled = [groups[index] for index in indices if self.route(groups[index]) is None]
        for group in unsettled:
            if (key := _key(group)) not in self._orders:
                low, high, v = key
                customers = tuple(c for c in range(self._fleet.size) if (low | high << 64) >> c & 1)
                self._orders[key] = Orders(
                    self._fleet, self._graphs[v], v, customers, self._loads[v]
                )
        unsettled = [g for g in unsettled if self._orders[_key(g)].takes_turn() or is_urgent]

        def step(group: Array) -> bool:
            orders, known = self._orders[_key(group)], float(group["distance"])
            with watched_by(self._incumbent.check):
                can_go_on = orders.advance(known, known + room, self._incumbent)
            _update(group, orders)
            return can_go_on

        if not all(list(self._threads.map(step, unsettled))):
            raise Stopped
        self._bar(groups)
        return bool(unsettled)

    def _bar(self, groups: Array) -> None:
        for v, loads in enumerate(self._loads):
            for mask in loads.barred[self._num_barred[v] :]:
                groups["distance"][contains(groups, mask) & (groups["vehicle"] == v)] = np.inf
            self._num_barred[v] = len(loads.barred)


def _key(group: Array) -> tuple[int, int, int]:
    return int(group["low"]), int(group["high"]), int(group["vehicle"])


def _update(group: Array, orders: Orders) -> None:
    group["distance"] = orders.cost if orders.route else max(float(group["distance"]), orders.cost)
