"""What the search keeps up to date, move by move, is what a fresh count gives."""

import math
import random
from threading import Event

import pytest
from stowroute.heuristic.budget import Budget
from stowroute.heuristic.regions import whole
from stowroute.heuristic.search.cooling import HOT, Cooling
from stowroute.heuristic.search.worker import Worker
from stowroute.heuristic.translation import Translation
from stowroute.instances import Plan, Problem, generate
from stowroute.verify import audit


def long_routes(count, has_windows=False, is_one_way=False):
    """Two depots, and about 30 stops on each route."""
    rng = random.Random(count)
    places = [
        {"id": str(k), "x": rng.uniform(0, 50), "y": rng.uniform(0, 50)} for k in range(count + 2)
    ]
    for place in places[2:]:
        ready = rng.uniform(0, 400)
        place |= {"weight": 1} | ({"ready": ready, "due": ready + 150} if has_windows else {})
    one_way = [[rng.uniform(1, 50) * (a is not b) for b in places] for a in places]
    return Problem(
        travel={"distances": one_way} if is_one_way else {},
        depots=places[:2],
        vehicles=[{"id": d, "depot": d, "max_weight": 30} for d in "01"],
        customers=places[2:],
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: generate(num_customers=50, seed=1),
        lambda: generate(num_customers=400, num_depots=3, seed=1),
        lambda: long_routes(90),
        lambda: long_routes(90, is_one_way=True),
        lambda: long_routes(400, has_windows=True),
    ],
)
def test_the_running_totals_are_those_of_the_audit(make):
    translation = Translation(problem := make())
    data, worker = translation.data, Worker(translation.data, 0, 16)
    start, budget = whole(data, translation.solution_of(())), Budget(0.3, True, math.inf, Event())
    worker.adopt(start, budget)
    first = worker.best()
    ended, best = worker.anneal(whole(data, first), Cooling(HOT), budget)
    assert worker.search.tours.tally["cost"][0] == pytest.approx(ended.cost)
    result = audit(problem, Plan(routes=translation.routes_of(best)))
    assert result.verdict == "feasible"
    assert worker.cheapest == pytest.approx(result.cost)
    assert result.cost < 0.95 * first.cost
