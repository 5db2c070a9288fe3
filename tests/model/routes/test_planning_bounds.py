"""The bounds and listings against all routes, under costs, omissions, fleet rules and axles."""

import math
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest
from exhaustive import axle_problem, can_load, optimum, planning_problem, route_length
from small_routes import context_of
from stowroute.instances import Problem
from stowroute.model.floor.search import FITS, IMPOSSIBLE
from stowroute.model.routes import closing
from stowroute.model.routes.columns import triples_of
from stowroute.model.routes.first_bound import dearest_plan, quick_bound
from stowroute.model.routes.fleet import Fleet
from stowroute.model.routes.generation import Prices
from stowroute.model.routes.labelling import EXACT, Labeller
from stowroute.model.routes.load_pricing import LoadPricer
from stowroute.model.routes.master import Duals
from stowroute.model.routes.pool import visits_of
from stowroute.model.routes.pricing import completion_costs
from stowroute.model.routes.walk import new_walk

NOISE, EFFORT, BELOW = 1e-7, 12, 1e4

pytestmark = pytest.mark.parametrize("seed", range(48))


@cache
def problem_of(seed):
    if seed % 3:
        problem = planning_problem(seed, num_customers=5, partial=False)
        rules = problem.rules.model_copy(update={"min_stops": 1 + seed % 4})
        return problem.model_copy(update={"rules": rules})
    problem = axle_problem(seed, partial=False)
    if seed % 2:
        return problem
    # Without times and matrices, only the axles tell a route from its reverse.
    fields = problem.model_dump(exclude={"travel"})
    for entry in (*fields["depots"], *fields["vehicles"], *fields["customers"]):
        for name in ("close", "due", "max_duration", "returns"):
            entry.pop(name, None)
    return Problem(**fields)


@cache
def routes_of(seed):
    """The cost of each valid (type, order). The type after the last leaves one customer out."""
    problem, costs = problem_of(seed), {}
    numbers = range(len(problem.customers))
    for v, vehicle in enumerate(problem.vehicles):
        for order in (o for size in numbers for o in permutations(numbers, size + 1)):
            length = route_length(problem, vehicle, order)
            customers = [problem.customers[c] for c in order]
            if length < math.inf and can_load(vehicle, customers, problem.rules):
                costs[v, order] = vehicle.fixed_cost + vehicle.distance_cost * length
    prizes = {c: customer.prize for c, customer in enumerate(problem.customers)}
    return costs | {(len(problem.vehicles), (c,)): p for c, p in prizes.items() if p is not None}


@pytest.fixture
def context(seed):
    with context_of(problem_of(seed)) as made:
        yield made


def duals_and_costs(seed, context):
    rng, size = np.random.default_rng(seed), context.fleet.size
    by_arc = np.tile(np.append(rng.uniform(-20, 40, size), 0), (size + 1, 1))
    triples = triples_of(np.zeros((0, size), bool), np.zeros(0))
    duals = Duals(0.0, by_arc, rng.uniform(-10, 10, len(context.graphs)), triples)
    return duals, {
        (v, order): cost - duals.fees[v] - sum(by_arc[arc] for arc in pairwise((-1, *order, -1)))
        for (v, order), cost in routes_of(seed).items()
    }


def test_the_quick_bound_and_the_dearest_plan_enclose_the_optimum(seed, context):
    least = optimum(problem_of(seed))
    heavy = {"id": "far", "x": 50 + seed, "y": 0, "weight": 9, "prize": 1}
    fleet = [{"id": "V", "depot": "D", "max_weight": 9}]
    remote = Problem(depots=[{"id": "D", "x": 0, "y": 0}], vehicles=fleet, customers=[heavy])
    assert quick_bound(Fleet(remote)) == 1
    if least is not None:
        assert quick_bound(context.fleet) - NOISE <= least <= dearest_plan(context.fleet) + NOISE


def test_labelling_misses_no_cheaper_route(seed, context):
    duals, true = duals_and_costs(seed, context)
    least = [
        Labeller().routes(graph, costs, BELOW, EXACT)[1]
        for graph, costs in zip(context.graphs, completion_costs(context, duals), strict=True)
    ]
    assert [route for route, c in true.items() if least[route[0]][route[1][-1]] > c + NOISE] == []


def test_the_walk_lists_every_valid_route_whatever_has_been_refuted(seed, context):
    duals, true = duals_and_costs(seed, context)
    costs = completion_costs(context, duals)
    for _ in range(2):  # The second walk knows the refutations.
        pairs = zip(context.graphs, costs, strict=True)
        walks = [new_walk(*pair, BELOW, context.fleet.size, 0, EFFORT) for pair in pairs]
        listed = {}
        for v, rows in enumerate(LoadPricer(context).walk(duals, costs, walks, 5000, math.inf)):
            for row in rows:
                stops = tuple(row["stops"][: row["size"]].tolist())
                listed[v, stops] = row["reduced"]
                assert row["verdict"] != FITS or (v, stops) in true
                if context.graphs[v].limits["is_reversible"]:
                    listed[v, stops[::-1]] = row["reduced"]
                    assert ((v, stops) in true) == ((v, stops[::-1]) in true)
        assert {route: listed.get(route) for route in true} == pytest.approx(true)
        verdicts = dict(zip(listed, context.check(list(listed), EFFORT), strict=True))
        assert IMPOSSIBLE not in [verdicts[route] for route in true]
        assert FITS not in [verdicts[route] for route in listed.keys() - true.keys()]


def test_both_pools_hold_the_cheapest_valid_route_of_every_set(seed, context):
    prices = Prices(0.0, duals_and_costs(seed, context)[0], None, None)
    for lister in (closing.set_lister(context, prices), closing.route_lister(context, prices, 5)):
        groups, cheapest = lister(BELOW)[0], {}
        for group, visits in zip(groups, visits_of(groups, context.fleet.size), strict=True):
            key = group["vehicle"], frozenset(np.flatnonzero(visits))
            cheapest[key] = min(group["cost"], cheapest.get(key, math.inf))
        routes = routes_of(seed).items()
        assert [r for r, cost in routes if cheapest[r[0], frozenset(r[1])] > cost + NOISE] == []
