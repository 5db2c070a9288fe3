"""Items and floors as the packer's arrays, and its results as placements again."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import repeat

import numpy as np

from ..instances import Customer, Placement, Rules, Vehicle
from ..instances.entities import sizes_of
from ..instances.values import EXACT, unit_of
from ..runtime.records import Array, record
from ..runtime.statics import axle_rows, piece_weights
from ..runtime.units import in_units
from .cells import choose_cells

ITEM = record(width="f8", length="f8", quantity="i4", may_rotate="?", weight="f8")


AXLE_ROW = record(per_weight="f8", per_moment="f8", room="f8")
"""See `runtime.statics`. Moments are in the whole units of size."""

FLOOR = record(
    width="f8",
    length="f8",
    cells_across="i8",  # 0 if its loads are not looked for on a grid
    cells_along="i8",
    is_lifo="?",
    has_axles="?",
    has_gaps="?",
    rows=(AXLE_ROW, 6),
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
        self._sides = self.items[["width", "length"]].tolist()
        self._size = cache(lambda units: EXACT.multiply(Decimal(units), unit))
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
            elif floor["is_lifo"]:
                floor["cells_across"], floor["cells_along"] = choose_cells(
                    width, length, self.items
                )
        self.floor_of = [distinct.index(kind) for kind in kinds]

    def placements(self, spots: Array, floor: int) -> tuple[Placement, ...]:
        """The load in the problem's own unit. Without axles it is pushed up to the front wall."""
        rows = sorted(spots.tolist(), key=lambda spot: (spot[3], spot[2]))
        has_axles = self.floors["has_axles"][floor]
        fronts = [y for *_, y in rows] if has_axles else self._pushed_forward(rows)
        return tuple(
            Placement(item=self.ids[item], x=self._size(x), y=self._size(y), rotated=is_rotated)
            for (item, is_rotated, x, _), y in zip(rows, fronts, strict=True)
        )

    def _pushed_forward(self, rows: Sequence[tuple[int, bool, float, float]]) -> Iterator[float]:
        """A mirrored load starts at the door. Each lane keeps its order, so LIFO still holds."""
        boxes = []
        for item, is_rotated, x, _ in rows:
            width, length = self._sides[item][:: -1 if is_rotated else 1]
            boxes.append((x, x + width, length))
        edges = sorted({side for left, right, _ in boxes for side in (left, right)})
        rears = [0.0] * len(edges)  # from each edge to the next
        for left, right, length in boxes:
            first, end = bisect_left(edges, left), bisect_left(edges, right)
            yield (front := max(rears[first:end]))
            rears[first:end] = [front + length] * (end - first)

    def spot(self, item: int, placement: Placement) -> tuple[int, bool, int, int]:
        """A placement in whole units. Rounding every piece down keeps all rules but the axles."""
        x, y = (in_units(value, self._unit) for value in (placement.x, placement.y))
        return item, placement.rotated, x, y
