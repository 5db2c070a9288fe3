"""Bounds that need no search, so that every solve has one."""

import math

import numpy as np

from ...runtime.matrices import shortest_ways
from .fleet import FULL, Fleet


def quick_bound(fleet: Fleet) -> float:
    """The better of two bounds, by the shortest legs and by how far the goods must travel.

    It is infinite if the goods need more vehicles than there are.
    """
    if fleet.fewest > fleet.most or fleet.sizes.max() > FULL:
        return math.inf
    return max(_by_legs(fleet), _by_goods(fleet))


def longest_plan(fleet: Fleet) -> float:
    """No plan is longer: it leaves each customer once, and a depot at most once for each."""
    first, longest = len(fleet.problem.depots), fleet.distances.max(axis=1)
    return float(longest[first:].sum() + fleet.most * longest[:first].max())


def _by_legs(fleet: Fleet) -> float:
    """Each customer is entered once, and each vehicle comes home once."""
    first, distances = len(fleet.problem.depots), fleet.distances
    np.fill_diagonal(distances, np.inf)
    entering = distances[:, first:].min(axis=0).sum()
    np.fill_diagonal(distances, 0)
    homeward = np.sort(distances[first:, fleet.homes].min(axis=1))
    return float(entering + homeward[: fleet.fewest].sum())


def _by_goods(fleet: Fleet) -> float:
    """A route is as long as the round trip to any of its stops, and so as their mean by size."""
    travel, first, distances = fleet.problem.travel, len(fleet.problem.depots), fleet.distances
    if travel.distances is None and travel.rounding == "none":
        trips = [distances[home] + distances[:, home] for home in set(fleet.homes)]
    elif len(set(fleet.homes)) * fleet.size**2 < 2e7:
        trips = [
            shortest_ways(distances, h, first) + shortest_ways(distances.T, h, first)
            for h in set(fleet.homes)
        ]
    else:
        return 0.0
    return float((fleet.sizes * np.min(trips, axis=0)[first:]).sum(axis=1).max() / FULL)


def common_step(fleet: Fleet) -> float:
    """1 or 0.1 if every leg is a multiple of it, as after rounding; else 0."""
    legs = fleet.distances
    return max(
        (s for s in (1, 0.1) if np.allclose(legs, np.round(legs / s) * s, 0, 1e-10)), default=0.0
    )


def shortest_leg(fleet: Fleet) -> float:
    """The shortest leg that has any length; 1 if none has."""
    return float(fleet.distances.min(where=fleet.distances > 0, initial=1))
