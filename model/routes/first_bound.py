"""Bounds that need no search, so that every solve has one."""

import math
from collections.abc import Iterator

import numpy as np

from ...runtime.matrices import shortest_ways
from ...runtime.records import Array
from .fleet import FULL, Fleet, priced


def quick_bound(fleet: Fleet) -> float:
    """The better of two bounds, by the shortest legs and by how far the goods must travel.

    It is infinite if the goods need more vehicles than there are.
    """
    if fleet.fewest > fleet.most or fleet.sizes.max() > FULL:
        return math.inf
    return max(_by_legs(fleet), _by_goods(fleet))


def dearest_plan(fleet: Fleet) -> float:
    """No plan costs more: it leaves each customer once, and a depot at most once for each."""
    first, legs, costs = len(fleet.problem.depots), fleet.distances, fleet.omission_costs
    longest = legs.max(axis=1, where=legs < np.inf, initial=0)
    driving = longest[first:].sum() + fleet.most * longest[:first].max()
    rate = max(vehicle.distance_cost for vehicle in fleet.vehicles)
    fixed = fleet.most * max(vehicle.fixed_cost for vehicle in fleet.vehicles)
    return float(rate * driving + fixed + costs.sum(where=costs < np.inf))


def _by_legs(fleet: Fleet) -> float:
    """Each customer is entered once or left out, and each vehicle is paid and may come home."""
    first, distances = len(fleet.problem.depots), fleet.distances
    rate = min(vehicle.distance_cost for vehicle in fleet.vehicles)
    np.fill_diagonal(distances, np.inf)
    entering = np.minimum(
        priced(distances[:, first:].min(axis=0), rate), fleet.omission_costs
    ).sum()
    np.fill_diagonal(distances, 0)
    is_due = fleet.omission_costs == np.inf
    needed = int(fleet.vehicles_needed(fleet.sizes @ is_due)) * int(is_due.any())
    ends = [
        fleet.alone(np.zeros(fleet.size), distances[first:, h], v)
        for v, h in enumerate(fleet.homes)
    ]
    return float(
        entering + np.sort(np.min(ends, axis=0))[: max(needed, fleet.required.sum())].sum()
    )


def _by_goods(fleet: Fleet) -> float:
    """A route costs as much as the trip to any of its stops, and so as their mean by size."""
    travel, first, distances = fleet.problem.travel, len(fleet.problem.depots), fleet.distances
    homes = set(fleet.homes)
    if travel.distances is None and travel.durations is None and travel.rounding == "none":
        ways = {home: (distances[home], distances[:, home]) for home in homes}
    elif len(homes) * fleet.size**2 < 2e7:
        ways = {
            h: (shortest_ways(distances, h, first), shortest_ways(distances.T, h, first))
            for h in homes
        }
    else:
        return 0.0
    trips = np.min([fleet.alone(*ways[h], v)[first:] for v, h in enumerate(fleet.homes)], axis=0)
    parts = np.where(
        trips < np.inf, fleet.sizes * np.where(trips < np.inf, trips, 0) / FULL, np.inf
    )
    return float(np.minimum(parts, fleet.omission_costs).sum(axis=1).max())


def _amounts(fleet: Fleet) -> Iterator[Array]:
    """All that costs are sums of."""
    for rate in {vehicle.distance_cost for vehicle in fleet.vehicles}:
        yield priced(fleet.distances, rate)
    yield np.array([*(vehicle.fixed_cost for vehicle in fleet.vehicles), *fleet.omission_costs])


def common_step(fleet: Fleet) -> float:
    """1 or 0.1 if every cost is a multiple of it, as after rounding; else 0."""
    for step in (1, 0.1):
        if all(np.allclose(a, np.round(a / step) * step, 0, 1e-10) for a in _amounts(fleet)):
            return step
    return 0.0


def least_amount(fleet: Fleet) -> float:
    """The least cost of anything that has one; 1 if nothing has."""
    return min(float(amounts.min(where=amounts > 0, initial=1)) for amounts in _amounts(fleet))
