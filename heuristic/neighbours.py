"""For each place the nearest customers, nearest first."""

import numpy as np

from ..runtime.records import Array
from .legs import Legs

NUM_NEIGHBOURS = 96  # enough to reach several routes from any customer
_NUM_NEIGHBOURS_MEASURED = 48  # where they are many, finding and keeping them counts too
_BLOCK_ROWS = 256
_JITTER = 1e-9  # of the map's extent


def nearest_customers(legs: Legs, num_homes: int) -> Array:
    """A row for each place."""
    near = (
        _from_table(legs.distances, num_homes)
        if len(legs.distances)
        else _from_points(legs.points, num_homes)
    )
    return (near + num_homes).astype(np.int32)


def _from_table(distances: Array, num_homes: int) -> Array:
    count, blocks = min(NUM_NEIGHBOURS, len(distances) - num_homes), []
    for start in range(0, len(distances), _BLOCK_ROWS):
        rows = distances[start : start + _BLOCK_ROWS, num_homes:]
        near = np.argpartition(rows, count - 1, axis=1)[:, :count]
        order = np.lexsort((near, np.take_along_axis(rows, near, axis=1)))
        blocks.append(np.take_along_axis(near, order, axis=1))
    return np.concatenate(blocks)


def _from_points(points: Array, num_homes: int) -> Array:
    from scipy.spatial import KDTree  # It is slow to import.

    spots = np.column_stack([points[axis] for axis in "xyz" if points[axis].any()] or [points["x"]])
    # Customers who share a spot would otherwise all have the same few neighbours.
    extent = np.ptp(spots, axis=0).max() + np.abs(spots).max() * 1e-3 or 1.0
    spots += np.random.default_rng(0).random(spots.shape) * _JITTER * extent
    count = min(_NUM_NEIGHBOURS_MEASURED, len(spots) - num_homes)
    near: Array = KDTree(spots[num_homes:]).query(spots, count)[1]
    return near.reshape(len(spots), count)
