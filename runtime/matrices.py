"""Distances and durations between all places, for the solvers. The audit computes its own."""

import numpy as np
from numpy.typing import NDArray

from ..instances.entities import Matrix, Rounding
from ..instances.problem import Problem

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088
NUDGE = 1e-9
"""It keeps a leg of exactly 0.3, computed as 0.29999..., from dropping to 0.2."""

_BLOCK_ROWS = 256


def distance_matrix(problem: Problem) -> Floats:
    """The length of every leg, over depots then customers. It is infinite without a road."""
    travel = problem.travel
    matrix = _measured(problem) if travel.distances is None else _given(travel.distances)
    if travel.durations is not None and any(None in row for row in travel.durations):
        matrix[np.isinf(_given(travel.durations))] = np.inf
    return matrix


def _given(rows: Matrix) -> Floats:
    matrix = np.array(rows, dtype=np.float64)
    is_null = np.isnan(matrix)
    matrix[is_null] = np.where(np.equal(*np.nonzero(is_null)), 0.0, np.inf)
    return matrix


def _measured(problem: Problem) -> Floats:
    places = problem.places
    is_global = places[0].lat is not None
    points = np.array([(p.lat, p.lon) if is_global else (p.x, p.y) for p in places], dtype=float)
    matrix = np.empty((len(places), len(places)))
    # In blocks, so that the temporaries stay small beside a matrix of 10,000 places.
    for start in range(0, len(places), _BLOCK_ROWS):
        block = points[start : start + _BLOCK_ROWS]
        if is_global:
            legs = problem.travel.detour * _great_circle(np.radians(block), np.radians(points))
        else:
            legs = np.sqrt((block[:, :1] - points[:, 0]) ** 2 + (block[:, 1:] - points[:, 1]) ** 2)
        matrix[start : start + _BLOCK_ROWS] = _rounded(legs, problem.travel.rounding)
    return matrix


def duration_matrix(problem: Problem, distances: Floats) -> Floats:
    """The minutes that every leg takes. Without a road they mean nothing, and may be infinite."""
    if problem.travel.durations is not None:
        return _given(problem.travel.durations)
    return distances * (60 / problem.travel.speed)


def shortest_ways(legs: Floats, depot: int, num_depots: int) -> Floats:
    """The least sum of legs from a depot to each place, passing through customers only."""
    ways: Floats = legs[depot].copy()
    is_open = np.arange(len(ways)) >= num_depots
    for _ in range(len(ways) - num_depots):
        nearest = np.where(is_open, ways, np.inf).argmin()
        is_open[nearest] = False
        np.minimum(ways, ways[nearest] + legs[nearest], out=ways)
    ways[depot] = 0
    return ways


def _great_circle(starts: Floats, ends: Floats) -> Floats:
    north = np.sin((starts[:, :1] - ends[:, 0]) / 2) ** 2
    east = np.sin((starts[:, 1:] - ends[:, 1]) / 2) ** 2
    haversine = north + np.cos(starts[:, :1]) * np.cos(ends[:, 0]) * east
    legs: Floats = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return legs


def rounding_steps(rounding: Rounding) -> tuple[int, float]:
    """The steps per unit of distance, or 0; and what is added before rounding down."""
    steps = 0 if rounding == "none" else 10 if rounding.endswith("1") else 1
    return steps, 0.5 if rounding.startswith("nearest") else 0.0


def _rounded(legs: Floats, rounding: Rounding) -> Floats:
    steps, half = rounding_steps(rounding)
    return np.floor(legs * steps + half + NUDGE) / steps if steps else legs
