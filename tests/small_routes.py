"""Every valid route of a small instance, to hold the prover's bounds against."""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from itertools import pairwise, permutations

import numpy as np
from exhaustive import can_load, random_problem, route_length
from stowroute.instances import Problem
from stowroute.model.routes.columns import triples_of
from stowroute.model.routes.context import Context
from stowroute.model.routes.first_bound import dearest_plan
from stowroute.model.routes.fleet import Fleet
from stowroute.model.routes.fleet_branch import FleetBranch
from stowroute.model.routes.graph import graphs_of
from stowroute.model.routes.incumbent import Incumbent
from stowroute.model.routes.loads import Loads
from stowroute.model.routes.master import Duals

SIZE = 6
SEEDS = range(36)


@cache
def problem_of(seed):
    """Mixed features in turn with long routes, on which one limit binds."""
    if seed % 6 == 0:
        return random_problem(seed, num_customers=SIZE)
    rng = random.Random(seed)
    limit = [{}, {"max_weight": 14}, {"max_distance": 70}, {"max_duration": 110}, {}, {}][seed % 6]
    customers = []
    for c in range(SIZE):
        ready = rng.randint(0, 150)
        window = {"ready": ready, "due": ready + rng.randint(40, 150), "service": rng.randint(0, 9)}
        sides = {"length": rng.randint(1, 4), "width": rng.randint(1, 3)}
        customers.append(
            {
                "id": str(c),
                "x": rng.randint(-15, 15),
                "y": rng.randint(-15, 15),
                "weight": rng.randint(1, 7),
                "items": [{"id": str(c), **sides}] if seed % 6 in (1, 5) else [],
                **(window if seed % 6 in (3, 4) else {}),
            }
        )
    if seed % 12 == 9:  # Early deadlines and late openings make a route wait.
        for customer in customers:
            late = {"ready": rng.randint(120, 170), "due": None}
            customer.update(
                late if rng.random() < 0.3 else {"ready": 0, "due": rng.randint(30, 130)}
            )
    places = range(SIZE + 1)
    durations = [[rng.randint(1, 40) * (i != j) for j in places] for i in places]
    return Problem(
        rules={"unloading": "free" if seed % 18 == 5 else "lifo", "rotation": seed % 24 == 11},
        travel={"durations": durations},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 5, "width": 4, **limit}],
        customers=customers,
    )


@cache
def routes_of(seed, must_load=True):
    """The length of each (type, order) that keeps all limits and, unless told otherwise, loads."""
    problem, routes = problem_of(seed), {}
    for v, vehicle in enumerate(problem.vehicles):
        orders = (o for size in range(1, SIZE + 1) for o in permutations(range(SIZE), size))
        for order in orders:
            customers = [problem.customers[c] for c in order]
            area = sum(i.length * i.width * i.quantity for c in customers for i in c.items)
            if area <= vehicle.length * vehicle.width:
                length = route_length(problem, vehicle, order)
                if length < math.inf and (
                    not must_load or can_load(vehicle, customers, problem.rules)
                ):
                    routes[v, order] = length
    return routes


def random_duals(seed, num_triples=0):
    """Any numbers serve: a bound must hold for all duals."""
    rng = np.random.default_rng(seed)
    prizes = rng.uniform(0, 30, SIZE)
    by_arc = np.append(prizes, 0) + rng.uniform(0, 15, (SIZE + 1, SIZE + 1))
    by_arc = (by_arc - np.append(prizes, 0) + by_arc.T - np.append(prizes, 0)[:, None]) / 2
    by_arc += np.append(prizes, 0)
    members = np.array([rng.permutation(SIZE) < 3 for _ in range(num_triples)]).reshape(-1, SIZE)
    triples = triples_of(members, rng.uniform(0, 10, num_triples))
    return Duals(0.0, by_arc, rng.uniform(-10, 0, len(problem_of(seed).vehicles)), triples)


def reduced_cost(duals, route, length):
    v, order = route
    cost = length - duals.fees[v] - sum(duals.arc_prizes[arc] for arc in pairwise((-1, *order, -1)))
    starts, numbers, penalties = duals.triples
    served = [t for c in order for t in numbers[starts[c] : starts[c + 1]]]
    return cost + sum(penalty for t, penalty in enumerate(penalties) if served.count(t) >= 2)


def best_plan(seed, costs):
    """The least sum of `costs` over routes that serve everybody once, within the fleet's size."""
    cheapest = {}
    for (_, order), cost in costs.items():
        cheapest[frozenset(order)] = min(cost, cheapest.get(frozenset(order), math.inf))

    @cache
    def best(left, vehicles):
        if not left or not vehicles:
            return math.inf if left else 0.0
        options = (
            (own, cost) for own, cost in cheapest.items() if min(left) in own and own <= left
        )
        return min(
            (cost + best(left - own, vehicles - 1) for own, cost in options), default=math.inf
        )

    return best(frozenset(range(SIZE)), Fleet(problem_of(seed)).most)


@contextmanager
def context_of(problem):
    fleet, incumbent = Fleet(problem), Incumbent(math.inf)
    incumbent.dearest = dearest_plan(fleet)
    with ThreadPoolExecutor(2) as threads:
        yield Context(
            fleet,
            graphs_of(fleet),
            Loads(fleet, None),
            FleetBranch.root(fleet, incumbent),
            threads,
            2,
        )
