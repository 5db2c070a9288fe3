"""What is known about the true cost of each set of customers, kept from one pool to the next."""

import numpy as np

from ...instances import Route
from ...runtime.records import Array
from .context import Context
from .incumbent import Stopped
from .orders import Orders
from .pool import contains


class SetCosts:
    """Raises the costs of a pool's groups towards the true ones."""

    def __init__(self, context: Context) -> None:
        self._context, self._graphs = context, context.graphs
        self._orders: dict[tuple[int, int, int], Orders] = {}
        self._num_barred = [0] * len(self._graphs)

    def open(self, groups: Array) -> None:
        """Bring a new pool up to date."""
        self._num_barred = [0] * len(self._graphs)
        self._bar(groups)
        known = np.array([low for low, _, _ in self._orders], np.uint64)
        for index in np.flatnonzero(np.isin(groups["low"], known)):
            if (orders := self._orders.get(_key(groups[index]))) is not None:
                _update(groups[index], orders)

    def route(self, group: Array) -> Route | None:
        """The group's cheapest valid route, if that is known."""
        orders = self._orders.get(_key(group))
        return orders.route if orders else None

    def examine(self, groups: Array, indices: Array, room: float, is_urgent: bool) -> bool:
        """Take a step with each of these groups that is not yet settled. False if none took one.

        A group whose cost has risen by `room` is of no more interest for now. Unless the
        answer `is_urgent`, groups that were hard to decide wait their turn.
        """
        unsettled = [groups[index] for index in indices if self.route(groups[index]) is None]
        for group in unsettled:
            if (key := _key(group)) not in self._orders:
                low, high, v = key
                customers = tuple(
                    c for c in range(self._context.fleet.size) if (low | high << 64) >> c & 1
                )
                self._orders[key] = Orders(self._graphs[v], v, customers, self._context.loads)
        unsettled = [g for g in unsettled if self._orders[_key(g)].takes_turn() or is_urgent]

        def step(k: int, _: Array) -> bool:
            group = unsettled[k]
            orders, known = self._orders[_key(group)], float(group["cost"])
            can_go_on = orders.advance(known, known + room, self._context.incumbent)
            _update(group, orders)
            return can_go_on

        if not all(self._context.map(step, len(unsettled))):
            raise Stopped
        self._bar(groups)
        return bool(unsettled)

    def _bar(self, groups: Array) -> None:
        for v, loads in enumerate(self._context.loads.answers):
            for mask in loads.barred[self._num_barred[v] :]:
                groups["cost"][contains(groups, mask) & (groups["vehicle"] == v)] = np.inf
            self._num_barred[v] = len(loads.barred)


def _key(group: Array) -> tuple[int, int, int]:
    return int(group["low"]), int(group["high"]), int(group["vehicle"])


def _update(group: Array, orders: Orders) -> None:
    group["cost"] = orders.cost if orders.route else max(float(group["cost"]), orders.cost)
