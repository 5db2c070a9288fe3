from itertools import product

import pytest
from stowroute.instances import InputError, from_arrays, generate, read_instance, write_instance
from stowroute.verify.legs import Legs

POINTS = [(0, 0), (3, 5), (-7, 2), (4, 4)]
FLOOR = {"sizes": [[(1.2, 0.8), (2, 1)], [], (1, 1)], "floor": (4, 2.4)}


def legs(problem):
    ids = [place.id for place in problem.places]
    return [Legs(problem).distance(a, b) for a, b in product(ids, ids)]


def test_the_standard_text_reads_back(tmp_path):
    problem = from_arrays(POINTS, [1, 2.5, 3], **FLOOR, max_weight=5, num_vehicles=2, name="a")
    assert read_instance(write_instance(problem, tmp_path / "a.txt", format="2l-cvrp")) == problem


@pytest.mark.parametrize("rounding", ["none", "nearest", "floor", "nearest1", "floor1"])
@pytest.mark.parametrize("num_depots", [1, 2])
@pytest.mark.parametrize("windows", [None, [(0, 90), (0, 80), (5, 20), (7, 30)]])
def test_vrplib_keeps_every_leg_and_limit(tmp_path, rounding, num_depots, windows):
    problem = from_arrays(
        POINTS, [0, 0, 2.5, 3], service=[0, 0, 1, 2], windows=windows, max_weight=4,
        num_vehicles=2, num_depots=num_depots, rounding=rounding,
    )  # fmt: skip
    limited = problem.vehicles[-1].model_copy(update={"max_distance": 40.5, "max_duration": 70.0})
    problem = problem.model_copy(update={"vehicles": (*problem.vehicles[:-1], limited)})
    back = read_instance(write_instance(problem, tmp_path / "a.vrp"))
    assert legs(back) == legs(problem)
    assert (back.depots, back.vehicles[-1]) == (problem.depots, limited)
    assert [c.model_dump(exclude={"id"}) for c in back.customers] == [
        c.model_dump(exclude={"id"}) for c in problem.customers
    ]


@pytest.mark.parametrize(
    ("problem", "format", "names"),
    [
        (generate(num_customers=3, num_depots=2), "2l-cvrp", ["one depot", "due", "service"]),
        (from_arrays(POINTS, **FLOOR, unloading="free"), "2l-cvrp", ["free unloading"]),
        (from_arrays(POINTS, rotation=True, rounding="floor"), "2l-cvrp", ["rotation", "rounding"]),
        (from_arrays(POINTS, distances=[[1] * 4] * 4), "2l-cvrp", ["distances"]),
        (generate(num_customers=3), "vrplib", ["items", "speed"]),
    ],
)
def test_what_a_format_cannot_hold_is_refused_by_name(tmp_path, problem, format, names):
    with pytest.raises(InputError) as caught:
        write_instance(problem, tmp_path / "a.txt", format=format)
    assert [name for name in names if name not in str(caught.value)] == []
    assert not list(tmp_path.iterdir())
