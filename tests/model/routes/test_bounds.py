"""Each bound and each listing against all routes, since a right optimum can hide a wrong bound.

tests/mutations.py breaks each rule on purpose, and shows that one of these tests then fails.
"""

import math
from itertools import pairwise

import numpy as np
import pytest
from small_routes import (
    SEEDS,
    SIZE,
    best_plan,
    context_of,
    problem_of,
    random_duals,
    reduced_cost,
    routes_of,
)
from stowroute.model.floor.search import FITS, IMPOSSIBLE
from stowroute.model.routes import closing, load_pricing
from stowroute.model.routes.columns import Columns
from stowroute.model.routes.first_bound import quick_bound
from stowroute.model.routes.generation import Prices
from stowroute.model.routes.labelling import EXACT, Labeller
from stowroute.model.routes.load_pricing import LoadPricer
from stowroute.model.routes.master import Master
from stowroute.model.routes.pool import as_cuts, in_cuts, visits_of
from stowroute.model.routes.pricing import AreaPricer, completion_costs
from stowroute.model.routes.walk import new_walk

NOISE = 1e-7
EFFORT = 12

pytestmark = pytest.mark.parametrize("seed", SEEDS)


@pytest.fixture
def context(seed):
    with context_of(problem_of(seed)) as made:
        yield made


def costs_of(seed, duals, must_load=True):
    return {r: reduced_cost(duals, r, length) for r, length in routes_of(seed, must_load).items()}


def median_of(costs):
    return float(np.median(list(costs.values()))) + 1e-4


def test_the_quick_bound_and_the_shares_hold_for_every_plan(seed, context):
    assert quick_bound(context.fleet) <= best_plan(seed, routes_of(seed)) + NOISE
    for v, order in routes_of(seed):
        assert context.fleet.shares[v][:, order].sum(axis=1).max() <= 1 + NOISE


def test_completion_bounds_are_below_the_rest_of_every_route(seed, context):
    duals = random_duals(seed)
    true, tables = costs_of(seed, duals), completion_costs(context, duals)
    below = median_of(true)
    tight = [
        Labeller().tightened(*pair, below) for pair in zip(context.graphs, tables, strict=True)
    ]
    for (v, order), cost in true.items():
        graph = context.graphs[v]
        for k, stop in enumerate(order):
            rest = sum(tables[v].arcs[arc] for arc in pairwise((*order[k:], -1)))
            for costs in (tables[v], tight[v]) if cost < below else (tables[v],):
                for name, table in (
                    ("weight_steps", costs.by_weight),
                    ("area_steps", costs.by_area),
                ):
                    room = graph.limits[name][0] - graph.nodes[name][list(order[: k + 1])].sum()
                    assert room >= 0 and table[room, stop] <= rest + NOISE


def test_labelling_finds_the_least_cost_for_each_last_stop(seed, context):
    for duals in (random_duals(seed + 1000 * k) for k in range(0, 18, 3)):
        duals = duals._replace(fees=np.zeros(len(context.graphs)))
        loaded, by_area = costs_of(seed, duals), costs_of(seed, duals, must_load=False)
        for v, costs in enumerate(completion_costs(context, duals)):
            _, least, is_complete = Labeller().routes(context.graphs[v], costs, 50.0, EXACT)
            assert is_complete
            areas = context.fleet.shares[v, 1:].sum(axis=1)
            is_scaled = areas[1] > areas[0]  # Scaled areas admit some routes that areas do not.
            for last in range(SIZE):
                low, high = (
                    min([50, *(c for (w, o), c in true.items() if (w, o[-1]) == (v, last))])
                    for true in (by_area, loaded)
                )
                assert least[last] <= high + NOISE
                assert least[last] >= low - NOISE or is_scaled


def test_the_walk_lists_exactly_the_routes_that_load(seed, context):
    duals = random_duals(seed, num_triples=3)
    true, costs = costs_of(seed, duals), completion_costs(context, duals)
    below = median_of(true)
    walks = [
        new_walk(*pair, below, SIZE, 0, EFFORT) for pair in zip(context.graphs, costs, strict=True)
    ]
    listed = {}
    for v, rows in enumerate(LoadPricer(context).walk(duals, costs, walks, 5000, math.inf)):
        for row in rows:
            stops = tuple(row["stops"][: row["size"]].tolist())
            listed[v, stops] = row["reduced"]
            if context.graphs[v].limits["is_reversible"]:
                listed[v, stops[::-1]] = row["reduced"]
    expected = {route: cost for route, cost in true.items() if cost < below}
    assert {route: listed.get(route) for route in expected} == pytest.approx(expected)
    # A floor that is hardly half full is not searched, and stays in until an LP uses it.
    others = sorted(listed.keys() - expected.keys())
    assert all(context.fleet.shares[v][1, order].sum() < 0.56 for v, order in others)
    assert set(context.check(others, EFFORT)) <= {IMPOSSIBLE}


@pytest.mark.parametrize("quota", [1, 4])
def test_no_plan_loses_more_than_a_complete_pricing_says(seed, context, quota, monkeypatch):
    monkeypatch.setattr(load_pricing, "_QUOTA", quota)
    for pricer, num_triples in ((AreaPricer(context), 0), (LoadPricer(context), 2)):
        duals = random_duals(seed, num_triples)
        for shift in (0, -8, -16):
            duals = duals._replace(arc_prizes=duals.arc_prizes + shift)
            priced = pricer.price(duals, completion_costs(context, duals), 0.0, 2, math.inf)
            assert priced.is_complete
            assert -priced.loss <= best_plan(seed, costs_of(seed, duals)) + NOISE


def test_both_pools_hold_the_shortest_valid_route_of_every_set(seed, context):
    duals = random_duals(seed)
    true, prices = costs_of(seed, duals), Prices(0.0, duals, None, None)
    below = median_of(true)
    for lister in (
        closing.set_lister(context, prices),
        closing.route_lister(context, prices, -1),
        closing.route_lister(context, prices, EFFORT),
    ):
        groups, _ = lister(below)
        shortest = {}
        for group, visits in zip(groups, visits_of(groups, SIZE), strict=True):
            key = group["vehicle"], frozenset(np.flatnonzero(visits))
            shortest[key] = min(group["cost"], shortest.get(key, math.inf))
        for (v, order), length in routes_of(seed).items():
            if true[v, order] < below:
                assert shortest[v, frozenset(order)] <= length + NOISE


def test_the_duals_of_an_lp_with_cuts_bound_every_plan(seed, context):
    """Pairs and triples of customers make fractional solutions, which both kinds of cut break."""
    master, routes = Master(context, Columns(context.graphs)), routes_of(seed)
    master.columns.add((route, FITS) for route in routes if len(route[1]) <= 2 + seed % 3)
    for _ in range(4):
        solution, duals = master.solve(np.full(SIZE, 500.0))
        costs = costs_of(seed, duals)
        known = [
            costs[v, tuple(o)]
            for v, o in map(master.columns.tour, range(len(master.columns.table)))
        ]
        assert master.reduced_costs(duals) == pytest.approx(known, abs=NOISE)
        assert duals.value <= best_plan(seed, {r: routes[r] - costs[r] for r in routes}) + 1e-5
        master.separate(solution, with_triples=True)


def test_every_cut_on_every_set_holds_for_every_plan(seed, context):
    routes, fleet = list(routes_of(seed)), context.fleet
    visits = np.array([[c in order for c in range(SIZE)] for _, order in routes], float)
    for bits in range(1, 1 << SIZE):
        members = np.array([[bits >> c & 1 for c in range(SIZE)]], bool)
        sides = {False: fleet.vehicles_needed(fleet.sizes @ members.T)[0], True: -1}
        for is_triple in (False, True) if members.sum() == 3 else (False,):
            coefficients = in_cuts(visits, as_cuts(members, is_triple))[:, 0]
            assert best_plan(seed, dict(zip(routes, coefficients, strict=True))) >= sides[is_triple]


def test_the_table_of_sequences_never_contradicts_trying_every_cell(seed, context):
    loaded, routes = routes_of(seed), list(routes_of(seed, must_load=False))
    expected = [FITS if route in loaded else IMPOSSIBLE for route in routes]
    for _ in range(2):  # the second time from the table
        assert context.check(routes, EFFORT).tolist() == expected
