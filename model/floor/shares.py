"""Shares of a floor that count the gaps which a piece must leave, for bounds on whole fleets."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...instances import Item, Rules, Vehicle
from ...instances.values import unit_of
from ...runtime.records import Array
from ...runtime.units import in_units
from .bounds import scalings
from .geometry import AXES, shapes_of

_MOST_SHAPES = 2000  # goods this varied fill each other's gaps, so plain area serves


def piece_shares(vehicle: Vehicle, items: Sequence[Item], rules: Rules) -> Array:
    """For one piece of each item a share, such that those of any load add up to at most 1.

    They are areas after the pair of dual feasible functions that makes these goods largest. An item
    that does not fit the floor has an infinite share.
    """
    if not items or not vehicle.width or not vehicle.length:
        return np.full(len(items), np.inf)
    unit = unit_of(side for item in items for side in (item.width, item.length))
    size = in_units(vehicle.width, unit), in_units(vehicle.length, unit)
    ways = [shapes_of(item, rules, unit, size) for item in items]
    counts: Counter[tuple[tuple[int, int], ...]] = Counter()
    for item, shapes in zip(items, ways, strict=True):
        counts[shapes] += item.quantity
    del counts[()]
    shares = {}
    if counts:
        sides = [[each[k][axis] for k in (0, -1) for each in counts] for axis in AXES]
        across, along = (_scaled(size[axis], sides[axis]) for axis in AXES)
        areas = (across[:, None] * along).reshape(-1, 2, len(counts)).min(axis=1)
        best = areas[(areas * list(counts.values())).sum(axis=1).argmax()]
        shares = dict(zip(counts, best, strict=True))
    return np.array([shares.get(shapes, np.inf) for shapes in ways])


def most_pieces(fleet: Sequence[Vehicle], items: Sequence[Item], rules: Rules) -> int:
    """No more of the pieces fit on the floors of these types, each of which has a `count`."""
    floors = {(vehicle.length, vehicle.width): vehicle for vehicle in fleet}.values()
    shares = np.min([piece_shares(vehicle, items, rules) for vehicle in floors], axis=0)
    taken = np.cumsum(np.sort(np.repeat(shares, [item.quantity for item in items])))
    return int((taken <= sum(vehicle.count or 0 for vehicle in fleet) * (1 + 1e-9)).sum())


def _scaled(limit: int, sides: Sequence[int]) -> Array:
    functions = (
        scalings(limit, sides) if len(sides) <= 2 * _MOST_SHAPES else [(limit, tuple(sides))]
    )
    return np.array([np.array(scaled, float) / whole for whole, scaled in functions])
