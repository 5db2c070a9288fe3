"""Small cases for rules that random instances seldom put to the test."""

import numpy as np
from small_routes import context_of
from stowroute.instances import Problem
from stowroute.model.routes import closing
from stowroute.model.routes.columns import triples_of
from stowroute.model.routes.generation import Prices
from stowroute.model.routes.labelling import EXACT, Labeller
from stowroute.model.routes.master import Duals
from stowroute.model.routes.pricing import completion_costs


def duals_of(size, prize):
    by_arc = np.zeros((size + 1, 1)) + np.append(np.full(size, prize), 0)
    return Duals(0.0, by_arc, np.zeros(1), triples_of(np.zeros((0, size), bool), np.zeros(0)))


def test_a_path_that_must_leave_earlier_does_not_dominate():
    """Both orders of a and b reach c at once, and b first is shorter. But a's deadline then sends
    the vehicle off at 10, not 20, and waiting for d at 100 makes its shift too long."""
    far, minutes = 1000, [[10] * 5] * 5
    legs = [
        [0, 2, 1, far, far],
        [far, 0, 1, 1, far],
        [far, 1, 0, 1, far],
        [far] * 4 + [1],
        [1] + [far] * 4,
    ]
    problem = Problem(
        travel={"distances": legs, "durations": minutes},
        depots=[{"id": "D"}],
        vehicles=[{"id": "V", "depot": "D", "max_duration": 95}],
        customers=[{"id": "a", "due": 30}, {"id": "b"}, {"id": "c"}, {"id": "d", "ready": 100}],
    )
    with context_of(problem) as context:
        (costs,) = completion_costs(context, duals_of(4, 10.0))
        assert Labeller().routes(context.graphs[0], costs, 0.0, EXACT)[1][3] == 6 - 40


def test_an_undecided_order_does_not_hide_a_longer_one_that_loads():
    """On the shortest route, b's wide piece would have to come between the long ones."""
    sides = {"a": (3, 1), "b": (1, 2), "c": (3, 1)}
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 4, "width": 2}],
        customers=[
            {"id": name, "x": 10, "y": 5 * k - 5, "items": [{"id": name, "length": a, "width": b}]}
            for k, (name, (a, b)) in enumerate(sides.items())
        ],
    )
    with context_of(problem) as context:
        prices = Prices(0.0, duals_of(3, 0.0), None, None)
        groups, _ = closing.route_lister(context, prices, -1)(1000.0)
    assert (groups["low"] == 0b111).sum() == 3
