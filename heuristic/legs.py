"""The legs between places: looked up where they are given or few, and otherwise measured."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..instances import Problem
from ..runtime.bundles import bundle
from ..runtime.jit import compiled, inlined, kernel
from ..runtime.matrices import (
    EARTH_RADIUS_KM,
    NUDGE,
    distance_matrix,
    duration_matrix,
    rounding_steps,
)
from ..runtime.records import Array, Record, record
from .homes import Homes

MOST_TABLED = 1500
"""With more places, legs are measured: a table grows with their square."""

METRIC = record(
    pace="f8",  # minutes per unit of distance, unless durations are given
    no_road="f8",  # the distance that stands for it, above any true one
    is_symmetric="?",  # between customers
    is_plain="?",  # a leg is the straight line between two points
    diameter="f8",  # of the earth, times the detour factor; 0 on a plane
    steps="f8",  # per unit of distance, to which legs are rounded; or 0
    half="f8",
)
POINT = record(x="f8", y="f8", z="f8", is_open_end="?")
"""On the earth, a point of the unit sphere. Nobody drives back to an open end."""


@bundle
class Legs(NamedTuple):
    """Over homes and then customers. Tables that are not needed are empty."""

    metric: Array
    distances: Array
    durations: Array
    points: Array


def new_legs(problem: Problem, homes: Homes) -> Legs:
    """Memory grows with the square of the places only where the problem brings a matrix."""
    travel, metric, nothing = problem.travel, np.zeros(1, METRIC), np.zeros((0, 0))
    metric[["pace", "no_road", "is_symmetric"]] = 60 / travel.speed, np.inf, True
    is_given = travel.distances is not None or travel.durations is not None
    if not is_given and len(problem.places) > MOST_TABLED:
        points, is_global = _points(problem, homes), problem.depots[0].lat is not None
        metric["diameter"] = 2 * EARTH_RADIUS_KM * travel.detour * is_global
        metric[["steps", "half"]] = rounding_steps(travel.rounding)
        is_odd = is_global or travel.rounding != "none" or points["is_open_end"].any()
        metric["is_plain"] = not is_odd
        return Legs(metric, nothing, nothing, points)

    distances, durations = _laid_out(distance_matrix(problem), homes), nothing
    if travel.durations is not None:
        durations = _laid_out(duration_matrix(problem, distances), homes)
        durations[np.isinf(durations)] = 0
    if is_given and (is_missing := np.isinf(distances)).any():
        distances[is_missing] = metric["no_road"] = 1.5 * distances.max(
            where=~is_missing, initial=1
        )
    between = distances[len(homes.listed) :, len(homes.listed) :]
    metric["is_symmetric"] = not is_given or np.array_equal(between, between.T)
    return Legs(metric, distances, durations, np.zeros(0, POINT))


def _laid_out(matrix: Array, homes: Homes) -> Array:
    if len(homes.places) > len(matrix):
        matrix = matrix[np.ix_(homes.places, homes.places)]
        matrix[:, homes.open_ends] = 0
    np.fill_diagonal(matrix, 0)
    return matrix


def _points(problem: Problem, homes: Homes) -> Array:
    points = np.zeros(len(problem.places), POINT)
    if problem.depots[0].lat is None:
        points["x"], points["y"] = np.array([(p.x, p.y) for p in problem.places], float).T
    else:
        lat, lon = np.radians(np.array([(p.lat, p.lon) for p in problem.places], float)).T
        points["x"], points["y"] = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon)
        points["z"] = np.sin(lat)
    laid_out: Array = points[homes.places]
    laid_out["is_open_end"][homes.open_ends] = True
    return laid_out


@inlined
def length(legs: Legs, a: int, b: int) -> float:
    """The distance from place a to place b."""
    if len(legs.distances):
        return float(legs.distances[a, b])
    start, end = legs.points[a], legs.points[b]
    if legs.metric[0].is_plain:
        return math.sqrt((start.x - end.x) ** 2 + (start.y - end.y) ** 2)
    return _measured(legs.metric[0], start, end)


@compiled
def _measured(metric: Record, start: Record, end: Record) -> float:
    leg = math.sqrt((start.x - end.x) ** 2 + (start.y - end.y) ** 2 + (start.z - end.z) ** 2)
    if metric.diameter:
        leg = metric.diameter * math.asin(min(leg / 2, 1.0))
    if metric.steps:
        leg = np.floor(leg * metric.steps + metric.half + NUDGE) / metric.steps
    return 0.0 if end.is_open_end else leg


@inlined
def drive(legs: Legs, a: int, b: int, distance: float) -> float:
    """The minutes from place a to place b, which are that far apart."""
    return float(legs.durations[a, b] if len(legs.durations) else distance * legs.metric[0].pace)


def lengths(legs: Legs, starts: ArrayLike, ends: ArrayLike) -> Array:
    """The distances between places, paired as NumPy broadcasts them."""
    pairs = np.array(np.broadcast_arrays(starts, ends), np.int32)
    found = np.empty(pairs.shape[1:])
    _fill_lengths(legs, pairs.reshape(2, -1), found.reshape(-1))
    return found


@kernel
def _fill_lengths(legs: Legs, pairs: Array, found: Array) -> None:
    for k in range(len(found)):
        found[k] = length(legs, pairs[0, k], pairs[1, k])
