"""The vehicle types that may be used, and how much of each a customer takes."""

from decimal import Decimal

import numpy as np

from ...instances import Problem, Vehicle
from ...runtime.matrices import distance_matrix
from ...runtime.records import Array
from ..floor.shares import piece_shares

FULL = 1 + 1e-9
"""Weight and area are shares of the vehicle. The excess keeps rounding from excluding a route."""

WEIGHT, AREA, SCALED_AREA = range(3)
_TOO_LARGE = 2.0  # any share over 1 would do; a finite one keeps sums finite


class Fleet:
    """Customers count from 0. `shares` is by vehicle, kind of share, and customer.

    The types are the `vehicles` and then the `omissions`. A route of an omission has one customer,
    who is left out at the cost given there: at its prize or, for `most_missing` others, at none.
    """

    def __init__(self, problem: Problem, most_missing: int = 0) -> None:
        self.problem, self.size = problem, len(problem.customers)
        self.vehicles = [vehicle for vehicle in problem.vehicles if vehicle.count != 0]
        prizes = np.array([np.inf if c.prize is None else c.prize for c in problem.customers])
        choices = (
            (prizes, (prizes < np.inf).sum()),
            (np.where(prizes < np.inf, np.inf, 0.0), most_missing),
        )
        self.omissions = [costs for costs, count in choices if count]
        self.omission_costs: Array = np.min([prizes, *self.omissions], axis=0)
        counts = [v.count or self.size for v in self.vehicles] + [n for _, n in choices if n]
        self.counts = np.minimum(counts, self.size)
        self.required = np.zeros(len(counts), int)
        if problem.rules.all_vehicles:
            self.required[: len(self.vehicles)] = [vehicle.count or 0 for vehicle in self.vehicles]
        self.most = int(min(self.counts.sum(), self.size))
        depots = [depot.id for depot in problem.depots]
        self.homes = [depots.index(vehicle.depot) for vehicle in self.vehicles]
        self.distances = distance_matrix(problem)
        weights = np.array([float(customer.total_weight) for customer in problem.customers])
        floors = {(v.length, v.width): v for v in self.vehicles}
        areas = {size: self._area_shares(vehicle) for size, vehicle in floors.items()}
        shares = [(_share(weights, v.max_weight), *areas[v.length, v.width]) for v in self.vehicles]
        self.shares = np.minimum(shares, _TOO_LARGE)
        for c, customer in enumerate(problem.customers):
            if customer.vehicles is not None:
                self.shares[[not customer.admits(v) for v in self.vehicles], :, c] = _TOO_LARGE
        largest = np.where(self.omission_costs < np.inf, 1.0, np.inf)
        self.sizes: Array = np.minimum(self.shares.min(axis=0), largest)
        """Each customer's shares of the vehicles that it fills least."""
        self.fewest = int(max(self.vehicles_needed(self.sizes.sum(axis=1)), self.required.sum()))

    def alone(self, out: Array, back: Array, v: int) -> Array:
        """What vehicle v costs on routes whose ways out and back are that long."""
        vehicle = self.vehicles[v]
        return vehicle.fixed_cost + priced(
            out + back if vehicle.returns else out, vehicle.distance_cost
        )

    def vehicles_needed(self, sizes: Array) -> Array:
        """The fewest vehicles for sums of `sizes`, whose first axis is the kind of share."""
        needed: Array = np.maximum(1, np.ceil(sizes.max(axis=0) / FULL - 1e-9))
        return needed

    def _area_shares(self, vehicle: Vehicle) -> tuple[Array, Array]:
        customers = self.problem.customers
        items = [item for customer in customers for item in customer.items]
        owners = np.repeat(np.arange(self.size), [len(customer.items) for customer in customers])
        quantities = np.array([item.quantity for item in items])
        areas = quantities * [float(item.length * item.width) for item in items]
        scaled = quantities * piece_shares(vehicle, items, self.problem.rules)
        floor = vehicle.length and vehicle.width and vehicle.length * vehicle.width
        plain = _share(np.bincount(owners, areas, self.size), floor)
        return plain, np.bincount(owners, scaled, self.size)


def _share(amounts: Array, limit: Decimal | None) -> Array:
    if limit is None:
        return np.zeros(len(amounts))
    return amounts / float(limit) if limit else np.where(amounts > 0, _TOO_LARGE, 0.0)


def priced(distances: Array, rate: float) -> Array:
    """The costs of these distances. No road stays no road, even where driving is free."""
    if rate == 1:
        return distances
    return distances * rate if rate else np.where(distances < np.inf, 0.0, np.inf)
