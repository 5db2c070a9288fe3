"""Cutting a plan into parts that threads can work on side by side, and joining them again."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..runtime.records import Array
from .legs import lengths
from .problem_data import ProblemData, count_customers
from .solution import Solution, Tour, copy_loads, means_by_tour, stops_of, tour_costs, vehicles_used

# A smaller region leaves ruin and recreate too little to exchange.
LEAST_CUSTOMERS, _LEAST_ROUTES = 30, 3
_MOST_FILL = 0.96  # of all floors together


@dataclass(frozen=True, eq=False)
class Region:
    """A part of a plan that can be searched on its own."""

    tours: tuple[Tour, ...]
    spots: Array
    absent: Array
    counts: Array  # the vehicles of each type that it may use
    other_cost: float  # of the whole plan, but for these tours


def whole(data: ProblemData, solution: Solution) -> Region:
    """All of a plan as one region."""
    prizes = solution.cost - tour_costs(data, solution.tours).sum()
    return Region(solution.tours, solution.spots, solution.absent, data.vehicles["count"], prizes)


def one_vehicle_fewer(data: ProblemData, solution: Solution) -> Array | None:
    """The vehicles of all routes but the emptiest, unless those can hardly serve everybody."""
    if len(solution.absent) or data.traits["all_vehicles"][0]:
        return None
    tours = sorted(solution.tours, key=lambda tour: data.places["size"][tour[1]].sum())[1:]
    kept = data.vehicles[[vehicle for vehicle, _ in tours]]
    is_too_full = any(
        data.places[load].sum() > most * kept[room].sum()
        for load, room, most in (("area", "area", _MOST_FILL), ("weight", "max_weight", 1))
    )
    return None if is_too_full or not tours else vehicles_used(data, tours)


def split(
    data: ProblemData, solution: Solution, most: int, rng: np.random.Generator
) -> list[Region]:
    """Cut a plan into at most `most` regions of about equal size, along a random direction."""
    num_customers = count_customers(data)
    count = max(
        1, min(most, num_customers // LEAST_CUSTOMERS, len(solution.tours) // _LEAST_ROUTES)
    )
    a, b = rng.integers(data.traits["num_depots"][0], len(data.places), size=2)
    side = np.subtract(*lengths(data.legs, [[a], [b]], np.arange(len(data.places))))
    middles = means_by_tour(solution.tours, side[stops_of(solution.tours)])
    tours = [solution.tours[k] for k in np.argsort(middles, kind="stable")]
    sizes = np.array([len(stops) for _, stops in tours])
    part_of = (np.cumsum(sizes) - sizes / 2) * count // max(1, sizes.sum())
    borders = np.quantile(side[data.traits["num_depots"][0] :], np.arange(1, count) / count)
    absent_part = np.searchsorted(borders, side[solution.absent])
    used = vehicles_used(data, tours)
    spare, turn = data.vehicles["count"] - used, rng.integers(count)
    needs = np.bincount(absent_part, minlength=count)
    turn = count - 1 - needs.argmax() if needs.any() else turn  # The odd vehicle goes there.
    regions = []
    for part in range(count):
        own = tuple(tour for tour, k in zip(tours, part_of, strict=True) if k == part)
        counts = vehicles_used(data, own)
        counts += (spare + (part + turn) % count) // count
        elsewhere = solution.cost - tour_costs(data, own).sum()
        regions.append(
            Region(own, solution.spots, solution.absent[absent_part == part], counts, elsewhere)
        )
    return [region for region in regions if region.tours or len(region.absent)]


def merge(data: ProblemData, parts: Sequence[Solution]) -> Solution:
    """The plan made of the results for all regions."""
    spots = parts[0].spots.copy()
    for part in parts[1:]:
        copy_loads(data, stops_of(part.tours), part.spots, spots)
    return Solution.of(data, itertools.chain(*(part.tours for part in parts)), spots)
