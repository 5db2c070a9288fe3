"""A solution: a plan in the arrays of the search, which may still leave customers out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..runtime.records import Array, ranges
from .goods import SPOT
from .problem_data import ProblemData

Tour = tuple[int, Array]
"""A vehicle type and the places that it visits."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Loaded routes, which may leave customers out. `spots` is indexed by piece."""

    tours: tuple[Tour, ...]
    spots: Array
    distance: float
    absent: Array

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better: serving everybody comes before distance."""
        return len(self.absent), round(self.distance, 7)

    @classmethod
    def of(cls, data: ProblemData, tours: Iterable[tuple[int, ArrayLike]], spots: Array) -> Self:
        """Measure these routes, dropping the empty ones."""
        arrays = ((int(vehicle), np.asarray(stops, np.int32)) for vehicle, stops in tours)
        kept = tuple(tour for tour in arrays if len(tour[1]))
        is_absent = np.arange(len(data.places)) >= data.traits["num_depots"][0]
        is_absent[stops_of(kept)] = False
        return cls(kept, spots, float(tour_lengths(data, kept).sum()), np.flatnonzero(is_absent))


def best_of(*solutions: Solution) -> Solution:
    """The first of the best."""
    return min(solutions, key=lambda solution: solution.rank)


def tour_lengths(data: ProblemData, tours: Sequence[Tour]) -> Array:
    """The distance of each route, from its vehicle's depot through its stops and back."""
    if not tours:
        return np.zeros(0)
    stops, depots = stops_of(tours), data.vehicles["depot"][[vehicle for vehicle, _ in tours]]
    ends = np.cumsum([len(tour) for _, tour in tours])
    starts, following = np.concatenate(([0], ends[:-1])), np.roll(stops, -1)
    following[ends - 1] = depots
    onward: Array = np.add.reduceat(data.distances[stops, following], starts)
    onward += data.distances[depots, stops[starts]]
    return onward


def stops_of(tours: Iterable[Tour]) -> Array:
    """The stops of all these routes in one array."""
    return np.concatenate([np.empty(0, np.int32), *(stops for _, stops in tours)])


def copy_loads(data: ProblemData, stops: Array, source: Array, target: Array) -> None:
    """Copy the spots of these customers' pieces."""
    pieces = ranges(data.places["first_piece"][stops], data.places["num_pieces"][stops])
    target[pieces] = source[pieces]


def tours_in(columns: Array) -> list[Tour]:
    """The routes that columns of vehicle, route and rank describe."""
    served = np.flatnonzero(columns["route"] >= 0)
    order = served[np.lexsort((columns["rank"][served], columns["route"][served]))].astype(np.int32)
    groups = np.split(order, np.flatnonzero(np.diff(columns["route"][order])) + 1)
    return [(int(columns["vehicle"][stops[0]]), stops) for stops in groups if len(stops)]


def blank_spots(data: ProblemData) -> Array:
    """A spot for each piece, which knows only its item."""
    spots = np.zeros(data.cargo.first_pieces[-1], SPOT)
    spots["item"] = np.repeat(np.arange(len(data.cargo.items)), data.cargo.items["quantity"])
    return spots
