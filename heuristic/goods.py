"""Items and floors as the packer's arrays, and its results as placements again."""

from collections.abc import Sequence

import numpy as np

from ..instances import Customer, Placement, Rules, Vehicle
from ..instances.entities import sizes_of
from ..instances.values import unit_of
from ..runtime.records import Array, record
from ..runtime.units import from_units, in_units

ITEM = record(width="f8", length="f8", quantity="i4", may_rotate="?")


FLOOR = record(width="f8", length="f8", is_lifo="?")


SPOT = record(item="i4", is_rotated="?", x="f8", y="f8")


class Goods:
    """The items of some customers, in whole units of size.

    Stops are numbered from `first_stop`; the items of stop c are `items[firsts[c]:firsts[c+1]]`.
    """

    def __init__(
        self,
        vehicles: Sequence[Vehicle],
        customers: Sequence[Customer],
        rules: Rules,
        first_stop: int = 0,
    ) -> None:
        self._unit = unit = unit_of(sizes_of(vehicles, customers))
        items = [item for customer in customers for item in customer.items]
        self.ids = [item.id for item in items]
        self.items = np.array(
            [
                (in_units(i.width, unit), in_units(i.length, unit), i.quantity, i.may_rotate(rules))
                for i in items
            ],
            ITEM,
        )
        counts = [0] * (first_stop + 1) + [len(customer.items) for customer in customers]
        self.firsts = np.cumsum(counts).astype(np.int32)
        self.num_pieces = sum(item.quantity for item in items)

        # Without items all floors are alike, and so are all orders of stops.
        sides = [
            (in_units(v.width, unit), in_units(v.length, unit))
            if items and v.width and v.length
            else (1, 1)
            for v in vehicles
        ]
        distinct = sorted(set(sides))
        is_lifo = rules.unloading == "lifo" and bool(items)
        self.floors = np.array([(*floor, is_lifo) for floor in distinct], FLOOR)
        self.floor_of = [distinct.index(floor) for floor in sides]

    def placements(self, spots: Array) -> tuple[Placement, ...]:
        """The load in the problem's own unit, pushed up against the front wall."""
        return tuple(
            Placement(
                item=self.ids[spot["item"]],
                x=from_units(spot["x"], self._unit),
                y=from_units(spot["y"], self._unit),
                rotated=bool(spot["is_rotated"]),
            )
            for spot in self._pushed_forward(spots)
        )

    def _pushed_forward(self, spots: Array) -> Array:
        """A mirrored load starts at the door. Each lane keeps its order, so LIFO still holds."""
        spots = spots[np.lexsort((spots["x"], spots["y"]))]
        items, is_rotated, lefts = self.items[spots["item"]], spots["is_rotated"], spots["x"]
        rights = lefts + np.where(is_rotated, items["length"], items["width"])
        rears = np.where(is_rotated, items["width"], items["length"])
        for k in range(len(spots)):
            is_ahead = (lefts[:k] < rights[k]) & (rights[:k] > lefts[k])
            spots["y"][k] = front = rears[:k].max(where=is_ahead, initial=0)
            rears[k] += front
        return spots

    def spot(self, item: int, placement: Placement) -> tuple[int, bool, int, int]:
        """A placement in whole units. Rounding every piece down keeps a valid load valid."""
        x, y = (in_units(value, self._unit) for value in (placement.x, placement.y))
        return item, placement.rotated, x, y
