"""An order that leads only to routes that do not load says nothing of the other orders."""

import math
import random
from dataclasses import replace
from itertools import permutations

import numpy as np
from exhaustive import can_load
from small_routes import context_of
from stowroute.instances import Problem
from stowroute.model.routes.columns import triples_of
from stowroute.model.routes.load_pricing import LoadPricer
from stowroute.model.routes.master import Duals
from stowroute.model.routes.pricing import completion_costs
from stowroute.model.routes.walk import new_walk


def four_stops(rng):
    sides = [{"length": rng.randint(1, 4), "width": rng.randint(1, 4)} for _ in range(4)]
    return Problem(
        travel={"distances": [[rng.randint(1, 30) for _ in range(5)] for _ in range(5)]},
        depots=[{"id": "D"}],
        vehicles=[{"id": "V", "depot": "D", "length": 5, "width": 4}],
        customers=[{"id": str(c), "items": [{"id": str(c), **s}]} for c, s in enumerate(sides)],
    )


def listed_by_the_walk(problem):
    triples = triples_of(np.zeros((0, 4), bool), np.zeros(0))
    duals = Duals(0.0, np.zeros((5, 5)), np.zeros(1), triples)
    with context_of(problem) as context:
        costs = completion_costs(context, duals)
        walks = [new_walk(context.graphs[0], costs[0], 1000.0, 4, 0, 12)]
        pricer = LoadPricer(replace(context, workers=1))
        (rows,) = pricer.walk(duals, costs, walks, 100, math.inf)
    return {tuple(row["stops"][:4].tolist()) for row in rows if row["size"] == 4}


def test_the_walk_lists_every_order_that_loads_where_only_some_do():
    rng, num_tested = random.Random(0), 0
    while num_tested < 12:
        problem = four_stops(rng)
        loading = {
            order
            for order in permutations(range(4))
            if can_load(problem.vehicles[0], [problem.customers[c] for c in order], problem.rules)
        }
        if any((b, a, *rest) not in loading for a, b, *rest in loading):
            num_tested += 1
            assert listed_by_the_walk(problem) >= loading  # A half-empty floor is not searched.
