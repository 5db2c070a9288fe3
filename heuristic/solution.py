"""A solution: a plan in the arrays of the search, which may still leave customers out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..runtime.records import Array, ranges
from .goods import SPOT
from .legs import lengths
from .problem_data import ProblemData

Tour = tuple[int, Array]
"""A vehicle type and the places that it visits."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Loaded routes, which may leave customers out. `spots` is indexed by piece.

    `cost` includes the prizes of the `absent` customers. Those who have none are also `missing`.
    """

    tours: tuple[Tour, ...]
    spots: Array
    cost: float
    absent: Array
    missing: Array
    num_idle: int  # vehicles that must drive, and do not

    @property
    def rank(self) -> tuple[int, int, float]:
        """Lower is better: the rules on the fleet and serving everybody come before cost."""
        return self.num_idle, len(self.missing), round(self.cost, 7)

    def is_plan(self, data: ProblemData) -> bool:
        """Whether it leaves out only whom and what it may."""
        return not self.num_idle and bool(data.traits["is_partial"][0] or not len(self.missing))

    @classmethod
    def of(cls, data: ProblemData, tours: Iterable[tuple[int, ArrayLike]], spots: Array) -> Self:
        """Measure these routes, dropping the empty ones."""
        arrays = ((int(vehicle), np.asarray(stops, np.int32)) for vehicle, stops in tours)
        kept = tuple(tour for tour in arrays if len(tour[1]))
        is_absent = np.arange(len(data.places)) >= data.traits["num_depots"][0]
        is_absent[stops_of(kept)] = False
        absent, vehicles = np.flatnonzero(is_absent), data.vehicles
        prizes, routing = data.places["prize"][absent], float(tour_costs(data, kept).sum())
        spare = vehicles["count"] - vehicles_used(data, kept)
        return cls(
            kept,
            spots,
            routing + float(prizes.sum(where=prizes < np.inf)),
            absent,
            absent[prizes == np.inf],
            int(spare.sum(where=vehicles["is_required"])),
        )


def best_of(*solutions: Solution) -> Solution:
    """The first of the best."""
    return min(solutions, key=lambda solution: solution.rank)


def vehicles_used(data: ProblemData, tours: Iterable[Tour]) -> Array:
    """How many of these routes each vehicle type drives."""
    return np.bincount([vehicle for vehicle, _ in tours], minlength=len(data.vehicles))


def tour_costs(data: ProblemData, tours: Sequence[Tour]) -> Array:
    """The cost of each route, from its vehicle's depot through its stops and back."""
    if not tours:
        return np.zeros(0)
    stops, vehicles = stops_of(tours), data.vehicles[[vehicle for vehicle, _ in tours]]
    depots = vehicles["depot"]
    ends = np.cumsum([len(tour) for _, tour in tours])
    starts, following = np.concatenate(([0], ends[:-1])), np.roll(stops, -1)
    following[ends - 1] = depots
    onward: Array = np.add.reduceat(lengths(data.legs, stops, following), starts)
    onward += lengths(data.legs, depots, stops[starts])
    costs: Array = vehicles["fixed_cost"] + vehicles["distance_cost"] * onward
    return costs


def means_by_tour(tours: Sequence[Tour], values: Array) -> Array:
    """For each route the mean of its part of `values`, which follow `stops_of`."""
    sizes = np.array([len(stops) for _, stops in tours], int)
    means: Array = np.add.reduceat(values, np.cumsum(sizes) - sizes) / sizes
    return means


def nearest_first(data: ProblemData, tours: Sequence[Tour], centre: int) -> Array:
    """The routes' positions, in order of their stops' mean distance from a place."""
    distances = means_by_tour(tours, lengths(data.legs, centre, stops_of(tours)))
    return np.argsort(distances, kind="stable")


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
