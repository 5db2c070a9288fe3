"""Items and floors as the packer's arrays, and its results as placements again."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import repeat

import numpy as np

from ..instances import Customer, Placement, Rules, Vehicle
from ..instances.entities import sizes_of
from ..instances.values import EXACT, unit_of
from ..runtime.records import Array, record
from ..runtime.statics import axle_rows, piece_weights
from ..runtime.units import in_units

ITEM = record(width="f8", length="f8", quantity="i4", may_rotate="?", weight="f8")


AXLE_ROW = record(per_weight="f8", per_moment="f8", room="f8")
"""See `runtime.statics`. Moments are in the whole units of size."""

FLOOR = record(
    width="f8", length="f8", is_lifo="?", has_axles="?", has_gaps="?", rows=(AXLE_ROW, 6)
)


SPOT = record(item="i4", is_rotated="?", x="f8", y="f8")


class Goods:
    """The items of some customers, in whole units of size.

    Stops are numbered from `first_stop`; the items of stop c are `items[firsts[c]:firsts[c+1]]`.
    Weights are given only for the sake of axles: `loose` is that of each stop without items.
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
        has_axles = any(vehicle.axles for vehicle in vehicles)
        weights = [w for c in customers for _, w in piece_weights(c)] if has_axles else repeat(0)
        self.items = np.array(
            [
                (
                    in_units(i.width, unit),
                    in_units(i.length, unit),
                    i.quantity,
                    i.may_rotate(rules),
                    w,
                )
                for i, w in zip(items, weights, strict=False)
            ],
            ITEM,
        )
        loose = [0.0 if customer.items else float(customer.weight) for customer in customers]
        self.loose = np.array([0.0] * first_stop + loose)
        counts = [0] * (first_stop + 1) + [len(customer.items) for customer in customers]
        self.firsts = np.cumsum(counts).astype(np.int32)
        self.num_pieces = sum(item.quantity for item in items)

        # Without items all floors are alike, and so are all orders of stops.
        kinds = [
            (in_units(v.width, unit), in_units(v.length, unit), v.axles)
            if (items or v.axles) and v.width and v.length
            else (1, 1, None)
            for v in vehicles
        ]
        distinct = sorted(dict.fromkeys(kinds), key=lambda kind: kind[:2])
        self.floors = np.zeros(len(distinct), FLOOR)
        self.floors["is_lifo"] = rules.unloading == "lifo" and bool(items)
        for floor, (width, length, axles) in zip(self.floors, distinct, strict=True):
            floor["width"], floor["length"] = width, length
            if axles is not None:
                floor["has_axles"], floor["has_gaps"] = True, axles.gaps
                for k, row in enumerate(axle_rows(axles)):
                    floor["rows"][k] = row.per_weight, row.per_moment * Fraction(unit), row.room
        self.floor_of = [distinct.index(kind) for kind in kinds]

    def placements(self, spots: Array, floor: int) -> tuple[Placement, ...]:
        """The load in the problem's own unit. Without axles it is pushed up to the front wall."""
        spots = spots[np.lexsort((spots["x"], spots["y"]))]
        if not self.floors["has_axles"][floor]:
            spots["y"] = list(self._pushed_forward(spots))
        sizes = {
            units: EXACT.multiply(Decimal(units), self._unit)
            for units in np.union1d(spots["x"], spots["y"]).tolist()
        }
        return tuple(
            Placement(item=self.ids[item], x=sizes[x], y=sizes[y], rotated=is_rotated)
            for item, is_rotated, x, y in spots.tolist()
        )

    def _pushed_forward(self, spots: Array) -> Iterator[float]:
        """A mirrored load starts at the door. Each lane keeps its order, so LIFO still holds."""
        items, is_rotated, lefts = self.items[spots["item"]], spots["is_rotated"], spots["x"]
        rights = lefts + np.where(is_rotated, items["length"], items["width"])
        lengths = np.where(is_rotated, items["width"], items["length"])
        edges = np.union1d(lefts, rights)
        firsts, ends = (np.searchsorted(edges, sides).tolist() for sides in (lefts, rights))
        rears = [0.0] * len(edges)  # from each edge to the next
        for first, end, length in zip(firsts, ends, lengths.tolist(), strict=True):
            yield (front := max(rears[first:end]))
            rears[first:end] = [front + length] * (end - first)

    def spot(self, item: int, placement: Placement) -> tuple[int, bool, int, int]:
        """A placement in whole units. Rounding every piece down keeps all rules but the axles."""
        x, y = (in_units(value, self._unit) for value in (placement.x, placement.y))
        return item, placement.rotated, x, y
