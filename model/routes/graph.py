"""The problem as arrays, relaxed: a route obeys weight, area and time, but has no geometry.

Customers count from 0. In a vehicle type's graph the node after the last customer is its depot.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances import Customer, Problem, Vehicle
from ...instances.values import TOLERANCE
from ...runtime.matrices import distance_matrix, duration_matrix

Array = NDArray[Any]
Record = Any

FULL = 1 + 1e-9
"""Weight and area are shares of the vehicle. The excess keeps rounding from excluding a route."""

NUM_STEPS = 250
NG_SIZE = 10

NODE = np.dtype(
    [
        *((name, "f8") for name in ("ready", "due", "service", "weight", "area")),
        *((name, "i8") for name in ("weight_steps", "area_steps")),
    ]
)
LIMITS = np.dtype(
    [
        *((name, "f8") for name in ("distance", "duration")),
        *((name, "i8") for name in ("stops", "weight_steps", "area_steps")),
        *((name, "?") for name in ("has_windows", "has_weight", "has_area")),
    ],
    align=True,
)


class Graph(NamedTuple):
    """One vehicle type. Steps are shares rounded to whole numbers, for the tables of bounds."""

    limits: Array
    nodes: Array
    distances: Array  # infinite for a customer whom this type cannot serve
    durations: Array
    neighbours: Array  # each customer, then those nearest it: whom a path there remembers
    ranks: Array  # where j stands among the neighbours of i, or -1

    def reversed(self) -> "Graph":
        """The graph of paths back from the depot, without the windows."""
        limits, nodes = self.limits.copy(), self.nodes.copy()
        limits["has_windows"], nodes["ready"], nodes["due"] = False, 0, np.inf
        matrices = (np.ascontiguousarray(matrix.T) for matrix in (self.distances, self.durations))
        return Graph(limits, nodes, *matrices, self.neighbours, self.ranks)  # type: ignore[call-arg]


class Fleet:
    """The vehicle types that may be used, and how much of them each customer takes."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.size = problem, len(problem.customers)
        self.vehicles = [vehicle for vehicle in problem.vehicles if vehicle.count != 0]
        self.counts = np.array([min(v.count or self.size, self.size) for v in self.vehicles])
        self.most = int(min(self.counts.sum(), self.size))
        depots = [depot.id for depot in problem.depots]
        self.homes = [depots.index(vehicle.depot) for vehicle in self.vehicles]
        self.distances = distance_matrix(problem)
        weights = np.array([float(customer.total_weight) for customer in problem.customers])
        areas = np.array(
            [
                sum(float(i.length * i.width * i.quantity) for i in c.items)
                for c in problem.customers
            ]
        )
        self._shares = np.array(
            [
                (
                    _share(weights, v.max_weight),
                    _share(areas, v.length and v.width and v.length * v.width),
                )
                for v in self.vehicles
            ]
        )
        self.sizes: Array = self._shares.min(axis=0)
        """Each customer's share of the strongest vehicle's weight and of the largest floor."""

    def vehicles_needed(self, sizes: Array) -> Array:
        """The fewest vehicles for sums of `sizes`, whose first axis is weight and area."""
        needed: Array = np.maximum(1, np.ceil(sizes.max(axis=0) / FULL - 1e-9))
        return needed

    def graphs(self) -> list[Graph]:
        """A graph for each type."""
        first, size = len(self.problem.depots), self.size
        between = self.distances[first:, first:] + self.distances[first:, first:].T
        np.fill_diagonal(between, -1)
        neighbours = np.ascontiguousarray(np.argsort(between, axis=1, kind="stable")[:, :NG_SIZE])
        ranks = np.full((size + 1, size), -1, np.int8)
        ranks[np.arange(size)[:, None], neighbours] = np.arange(neighbours.shape[1])
        durations, graphs = duration_matrix(self.problem, self.distances), []
        for v, home in enumerate(self.homes):
            places = np.ix_(*[[*range(first, first + size), home]] * 2)
            limits, nodes = self._limits_and_nodes(v)
            distances = self.distances[places]
            is_barred = np.maximum(nodes["weight"], nodes["area"]) > FULL
            is_barred[:size] |= [
                not self._takes_items(self.vehicles[v], c) for c in self.problem.customers
            ]
            distances[is_barred] = distances[:, is_barred] = np.inf
            np.fill_diagonal(distances, np.inf)
            graphs.append(Graph(limits, nodes, distances, durations[places], neighbours, ranks))
        return graphs

    def _takes_items(self, vehicle: Vehicle, customer: Customer) -> bool:
        length, width = vehicle.length or 0, vehicle.width or 0
        return all(
            (i.length <= length and i.width <= width)
            or (i.may_rotate(self.problem.rules) and i.width <= length and i.length <= width)
            for i in customer.items
        )

    def _limits_and_nodes(self, v: int) -> tuple[Array, Array]:
        vehicle, depot = self.vehicles[v], self.problem.depots[self.homes[v]]
        limits, nodes = np.zeros(1, LIMITS), np.zeros(self.size + 1, NODE)
        times = [(c.ready, _loose(c.due), c.service) for c in self.problem.customers]
        nodes[["ready", "due", "service"]] = [*times, (depot.open, _loose(depot.close), 0)]
        limits[["distance", "duration"]] = (
            _loose(vehicle.max_distance),
            _loose(vehicle.max_duration),
        )
        limits["has_windows"] = np.isfinite(nodes["due"]).any()
        limits["stops"] = most = min((np.cumsum(np.sort(s)) <= FULL).sum() for s in self._shares[v])
        for name, shares in zip(("weight", "area"), self._shares[v], strict=True):
            # A limit that the number of stops already keeps would only multiply the labels. It
            # must go altogether: a path that repeats a customer could still pass it, and be lost
            # along with the true routes that it dominates.
            limits[f"has_{name}"] = np.sort(shares)[::-1][:most].sum() > FULL
            nodes[name][:-1] = shares * limits[f"has_{name}"]
            steps = np.floor(np.minimum(shares, 2) * NUM_STEPS).astype(int) * limits[f"has_{name}"]
            # Every stop must take a step, so the steps that are added come on top of the limit.
            nodes[f"{name}_steps"][:-1] = np.maximum(steps, 1)
            limits[f"{name}_steps"] = NUM_STEPS * limits[f"has_{name}"] + min(
                (steps == 0).sum(), most
            )
        return limits, nodes


def _share(amounts: Array, limit: Any) -> Array:
    if limit is None:
        return np.zeros(len(amounts))
    return amounts / float(limit) if limit else np.where(amounts > 0, 2.0, 0.0)


def _loose(limit: float | None) -> float:
    return math.inf if limit is None else limit + 2 * TOLERANCE
