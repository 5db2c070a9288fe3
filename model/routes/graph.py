"""Each vehicle type as a graph: its routes obey weight, area and time, but have no geometry.

Customers count from 0, and the node after the last customer is the type's depot. Every limit is a
little looser than the audit's, so that no valid route is lost to the order of a sum.
"""

import math
from typing import NamedTuple, TypeVar

import numpy as np

from ...instances.values import TOLERANCE
from ...runtime.bundles import bundle
from ...runtime.matrices import duration_matrix
from ...runtime.records import Array, record
from ...runtime.shifts import shift_of
from .fleet import AREA, FULL, SCALED_AREA, WEIGHT, Fleet, priced

Cost = TypeVar("Cost", float, Array)

NG_SIZE = 10

# Shares are rounded to steps for the tables of completion bounds, which take a step for each arc.
_MOST_STEPS, _LEAST_STEPS, _TABLE_WORK = 250, 100, 800_000_000
_ROUNDING = 1e-13  # relative; more than a sum of hundreds of doubles can be off
_CLEAR_GAIN = 1.05  # scaled area replaces area only if the goods are this much larger by it

NODE = record(
    ready="f8", due="f8", service="f8", weight="f8", area="f8", weight_steps="i8", area_steps="i8"
)
LIMITS = record(
    distance="f8",
    duration="f8",
    stops="i8",
    min_stops="i8",
    fixed_cost="f8",
    distance_cost="f8",
    weight_steps="i8",
    area_steps="i8",
    has_windows="?",
    has_weight="?",
    has_area="?",
    is_reversible="?",  # a route and its reverse are alike in all
)


@bundle
class Graph(NamedTuple):
    """One vehicle type. Steps are shares rounded to whole numbers, for the tables of bounds."""

    limits: Array
    nodes: Array
    distances: Array  # infinite for an arc that no route of this type can use
    costs: Array  # the fixed cost is on the arcs from the depot
    durations: Array
    neighbours: Array  # each customer, then those nearest it: whom a path there remembers
    ranks: Array  # where j stands among the neighbours of i, or -1

    def reversed(self) -> "Graph":
        """The graph of paths back from the depot, without the windows."""
        limits, nodes = self.limits.copy(), self.nodes.copy()
        limits["has_windows"], nodes["ready"], nodes["due"] = False, 0, np.inf
        limits["min_stops"] = 1
        distances, costs, durations = (
            np.ascontiguousarray(m.T) for m in (self.distances, self.costs, self.durations)
        )
        return Graph(limits, nodes, distances, costs, durations, self.neighbours, self.ranks)

    def cost_of(self, distance: Cost) -> Cost:
        """What a route of that finite length costs."""
        fixed, rate = self.limits[["fixed_cost", "distance_cost"]][0].tolist()
        cost: Cost = fixed + rate * distance
        return cost


def graphs_of(fleet: Fleet, dearest_arc: float = math.inf) -> list[Graph]:
    """A graph for each type, without the arcs that cost more than `dearest_arc`."""
    first, size = len(fleet.problem.depots), fleet.size
    between = fleet.distances[first:, first:] + fleet.distances[first:, first:].T
    np.fill_diagonal(between, -1)
    neighbours = np.ascontiguousarray(np.argsort(between, axis=1, kind="stable")[:, :NG_SIZE])
    ranks = np.full((size + 1, size), -1, np.int8)
    ranks[np.arange(size)[:, None], neighbours] = np.arange(neighbours.shape[1])
    all_durations, graphs = duration_matrix(fleet.problem, fleet.distances), []
    for v, home in enumerate(fleet.homes):
        places = np.ix_(*[[*range(first, first + size), home]] * 2)
        limits, nodes = np.zeros(1, LIMITS), np.zeros(size + 1, NODE)
        _set_times(fleet, v, limits, nodes)
        _set_shares(fleet, v, limits, nodes)
        distances, durations = fleet.distances[places], all_durations[places]
        vehicle = fleet.vehicles[v]
        if not vehicle.returns:
            distances[:, -1] = durations[:, -1] = 0
        is_barred = np.append(fleet.shares[v].max(axis=0) > FULL, False)
        is_late = (nodes["ready"] + nodes["service"])[:, None] + durations > nodes["due"]
        distances[is_barred] = distances[:, is_barred] = np.inf
        distances[is_late | (priced(distances, vehicle.distance_cost) > dearest_arc)] = np.inf
        np.fill_diagonal(distances, np.inf)
        is_timed = limits["has_windows"][0] or limits["duration"][0] < np.inf
        # At the very edge of a range the audit may accept only one direction, but not on legs that
        # are the same both ways: it sums them exactly.
        is_symmetric = not is_timed and np.array_equal(distances, distances.T)
        limits["is_reversible"] = is_symmetric and not vehicle.axles
        limits[["fixed_cost", "distance_cost"]] = vehicle.fixed_cost, vehicle.distance_cost
        limits["min_stops"] = fleet.problem.rules.min_stops
        costs = priced(distances, vehicle.distance_cost)
        if vehicle.fixed_cost:
            costs = np.vstack((costs[:-1], costs[-1] + vehicle.fixed_cost))
        graphs.append(Graph(limits, nodes, distances, costs, durations, neighbours, ranks))
    for costs in fleet.omissions:
        graphs.append(_omission(np.where(costs > dearest_arc, np.inf, costs), neighbours, ranks))
    return graphs


def _omission(costs: Array, neighbours: Array, ranks: Array) -> Graph:
    """Routes of one stop, whose length is the cost of leaving that customer out."""
    limits, nodes = np.zeros(1, LIMITS), np.zeros(len(costs) + 1, NODE)
    limits[["distance", "duration"]] = nodes["due"] = np.inf
    limits[["stops", "min_stops", "distance_cost", "weight_steps", "area_steps"]] = 1
    nodes[["weight_steps", "area_steps"]][:-1] = 1
    arcs = np.full((len(nodes), len(nodes)), np.inf)
    arcs[-1, :-1], arcs[:-1, -1] = costs, 0
    return Graph(limits, nodes, arcs, arcs, np.zeros(arcs.shape), neighbours, ranks)


def _set_times(fleet: Fleet, v: int, limits: Array, nodes: Array) -> None:
    vehicle, depot = fleet.vehicles[v], fleet.problem.depots[fleet.homes[v]]
    times = [(c.ready, _loose(c.due), c.service) for c in fleet.problem.customers]
    opening, closing = shift_of(vehicle, depot)
    nodes[["ready", "due", "service"]] = [*times, (opening, _loose(closing), 0)]
    limits["distance"] = _loose(vehicle.max_distance)
    # A duration is a difference of two moments, and carries their rounding.
    limits["duration"] = _loose(vehicle.max_duration) + _ROUNDING * nodes["ready"].max()
    limits["has_windows"] = np.isfinite(nodes["due"]).any()


def _set_shares(fleet: Fleet, v: int, limits: Array, nodes: Array) -> None:
    all_shares = fleet.shares[v]
    limits["stops"] = most = min((np.cumsum(np.sort(s)) <= FULL).sum() for s in all_shares)
    is_scaled = all_shares[SCALED_AREA].sum() > _CLEAR_GAIN * all_shares[AREA].sum()
    affordable = _TABLE_WORK // (len(fleet.vehicles) * fleet.size**2)
    num_steps = max(_LEAST_STEPS, min(_MOST_STEPS, affordable))
    for name, row in (("weight", WEIGHT), ("area", SCALED_AREA if is_scaled else AREA)):
        # A limit that the number of stops already keeps would only multiply the labels. It must go
        # altogether: a path that repeats a customer could still pass it, and be lost along with
        # the true routes that it dominates.
        limits[f"has_{name}"] = is_limited = np.sort(all_shares[row])[::-1][:most].sum() > FULL
        nodes[name][:-1] = shares = all_shares[row] * is_limited
        steps = np.floor(shares * num_steps).astype(int)
        # Every stop must take a step, so the steps that are added come on top of the limit.
        nodes[f"{name}_steps"][:-1] = np.maximum(steps, 1)
        limits[f"{name}_steps"] = num_steps * is_limited + min((steps == 0).sum(), most)


def _loose(limit: float | None) -> float:
    return math.inf if limit is None else limit * (1 + _ROUNDING) + 2 * TOLERANCE
