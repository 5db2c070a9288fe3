import pickle
from decimal import Decimal

import numpy as np
import pytest
from stowroute.instances import (
    Customer,
    InputError,
    Item,
    Placement,
    Plan,
    Route,
    Travel,
    from_arrays,
)

POINTS = np.array([[0, 0], [3, 4], [6, 8]])


def test_the_types_take_numpy_numbers_and_arrays():
    item = Item(id=np.str_("a"), length=np.float32(1.2), width=np.int8(2), fragile=np.True_)
    assert item == Item(id="a", length=1.2, width=2, fragile=True)
    assert type(item.id) is str and item.length == Decimal("1.2")
    assert Customer(id="c", x=np.int64(3), due=np.float32(0.1)) == Customer(id="c", x=3, due=0.1)
    assert Travel(distances=np.eye(2, dtype=np.uint8)).distances == ((1, 0), (0, 1))
    assert Route(vehicle="V", stops=np.array(["1", "2"])).stops == ("1", "2")
    assert Placement(item="a", x=np.int32(1), y=np.float64(0.5)).y == Decimal("0.5")
    assert Plan(distance=np.float32(2.5), routes=()).distance == 2.5


@pytest.mark.parametrize("value", [np.True_, np.float32("nan"), np.array([1, 2]), np.complex64(1)])
def test_what_is_no_number_stays_refused(value):
    with pytest.raises(ValueError, match="number"):
        Item(id="a", length=value, width=1)


def test_arrays_may_cover_the_depots_or_only_the_customers():
    padded = np.array([[[0, 0], [0, 0]], [[2, 1], [0, 0]], [[3, 1], [1, 1]]])
    whole = from_arrays(POINTS, np.array([0, 5, 7]), padded, floor=(4, 2), num_vehicles=np.int64(2))
    short = from_arrays(POINTS, [5, 7], [(2, 1), [(3, 1), (1, 1)]], floor=(4, 2), num_vehicles=2)
    assert whole == short
    assert [(c.id, c.weight, len(c.items)) for c in whole.customers] == [("1", 5, 1), ("2", 7, 2)]
    assert repr(whole) == "<Problem '': 2 customers, 3 pieces, 1 depot, 1 vehicle type>"


def test_windows_and_matrices():
    windows = np.array([[0, 99], [5, 9], [7, np.inf]])
    problem = from_arrays(POINTS, windows=windows, distances=np.ones((3, 3)))
    assert problem.depots[0].close == 99 and problem.travel.distances[0][1] == 1
    assert [(c.ready, c.due) for c in problem.customers] == [(5, 9), (7, None)]


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"weights": [1]}, "weights: has 1 entries"),
        ({"weights": [1, 2, 3]}, r"weights\[0\]: belongs to a depot"),
        ({"weights": np.array([1, -2])}, r"customers\[1\].weight"),
        ({"sizes": [(1, 2, 3), (1, 2)]}, r"sizes\[0\].*two numbers"),
        ({"sizes": [(1, 2), (1, 2)]}, "length is missing"),
    ],
)
def test_bad_arrays_are_located(arrays, message):
    with pytest.raises(InputError, match=message):
        from_arrays(POINTS, **arrays)


def test_a_plan_drawn_on_its_problem_is_the_same_plan():
    plan = Plan(routes=[Route(vehicle="V1", stops=["1"])])
    drawn = plan.drawn_on(from_arrays(POINTS))
    assert drawn == plan and hash(drawn) == hash(plan)
    assert pickle.dumps(drawn) == pickle.dumps(plan)
