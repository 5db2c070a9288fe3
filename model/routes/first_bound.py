"""Bounds that need no search, so that every solve has one."""

import numpy as np

from ...runtime.matrices import shortest_ways
from .graph import FULL, Fleet


def quick_bound(fleet: Fleet) -> float:
    """The better of two bounds: by the shortest legs, and by how far the goods must travel."""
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
    return float(entering + homeward[: int(fleet.vehicles_needed(fleet.sizes.sum(axis=1)))].sum())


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
