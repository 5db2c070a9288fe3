import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from exhaustive import can_load
from stowroute.instances import Plan, Problem, Route
from stowroute.model import load_exactly
from stowroute.model.floor import loading
from stowroute.verify import audit

VARIANTS = [(u, r) for u in ("lifo", "free") for r in (False, True)]


def floor(length, width, stops, unloading="lifo", rotation=False):
    """Each stop is a list of (length, width, quantity)."""
    customers = [
        {
            "id": str(s),
            "x": 0,
            "y": 0,
            "items": [
                {"id": f"{s}-{k}", "length": along, "width": across, "quantity": quantity}
                for k, (along, across, quantity) in enumerate(items)
            ],
        }
        for s, items in enumerate(stops)
    ]
    return Problem(
        rules={"unloading": unloading, "rotation": rotation},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": length, "width": width}],
        customers=customers,
    )


def decide(problem, time_limit=20):
    """The status, after auditing the load if there is one."""
    answer = load_exactly(problem.vehicles[0], problem.customers, problem.rules, time_limit)
    if answer.status == "fits":
        route = Route(vehicle="V", stops=[c.id for c in problem.customers], load=answer.load)
        assert audit(problem, Plan(routes=[route])).violations == ()
    return answer.status


def nearly_full(seed):
    rng = random.Random(seed)
    length, width = rng.randint(4, 7), rng.randint(3, 5)
    stops, room = [[]], length * width
    for _ in range(12):
        item = (rng.randint(1, 4), rng.randint(1, 3), rng.choice([1, 1, 1, 2]))
        area = item[0] * item[1] * item[2]
        if 1 < area <= room and sum(q for stop in stops for *_, q in stop) < 6:
            room -= area
            stops += [[]] if rng.random() < 0.7 else []
            stops[-1].append(item)
    return length, width, stops


def truth(problem):
    fits = can_load(problem.vehicles[0], problem.customers, problem.rules)
    return "fits" if fits else "impossible"


@pytest.mark.parametrize(("unloading", "rotation"), VARIANTS)
@pytest.mark.parametrize("is_greedy", [True, False])
def test_agrees_with_trying_every_cell(unloading, rotation, is_greedy, monkeypatch):
    if not is_greedy:  # so that easy loads also pass through every bound and reduction
        monkeypatch.setattr(loading, "load_greedily", lambda *_: None)
    problems = [floor(*nearly_full(seed), unloading, rotation) for seed in range(60)]
    answers = [decide(problem) for problem in problems]
    assert answers == [truth(problem) for problem in problems]
    assert set(answers) == {"fits", "impossible"}


@pytest.mark.parametrize(("unloading", "rotation"), VARIANTS)
@pytest.mark.parametrize("scale", [10**3, 10**7, 10**11])
def test_fine_sizes_with_no_common_divisor(unloading, rotation, scale):
    """Pieces a hair smaller fit exactly when the whole-numbered ones do."""
    for seed in range(25):
        rng = random.Random(seed)
        length, width, stops = nearly_full(seed)
        shaved = [
            [(a * scale - rng.randint(0, 9), b * scale - rng.randint(0, 9), q) for a, b, q in stop]
            for stop in stops
        ]
        fine = floor(length * scale, width * scale, shaved, unloading, rotation)
        assert decide(fine) == truth(floor(length, width, stops, unloading, rotation)), seed


def test_the_twelfth_digit_decides():
    def row(last):
        return floor(1, 1, [[(1, Decimal("0.333333333333"), 2)], [(0.75, Decimal(last), 1)]])

    assert decide(row("0.333333333334")) == "fits"
    assert decide(row("0.333333333335")) == "impossible"


@pytest.mark.parametrize("num_stops", [1, 3, 7, 33])
@pytest.mark.parametrize(
    ("count", "rotation", "expected"),
    [(33, False, "fits"), (34, False, "impossible"), (34, True, "fits"), (35, True, "impossible")],
)
def test_pallets_on_a_trailer_need_no_search(num_stops, count, rotation, expected):
    stops = [[(1.2, 0.8, len(range(s, count, num_stops)))] for s in range(num_stops)]
    assert decide(floor(13.6, 2.4, stops, rotation=rotation), time_limit=0) == expected


def test_a_chain_of_stops_is_too_long_only_under_lifo():
    stops = [[(3, 2, 1)], [(1, 4, 1)], [(3, 2, 1)]]
    assert decide(floor(6, 4, stops), time_limit=0) == "impossible"
    assert decide(floor(6, 4, stops, "free")) == "fits"


PINWHEEL = [[(3, 2, 2), (2, 3, 2), (1, 1, 1)]]


def test_a_time_out_is_not_a_proof():
    assert decide(floor(5, 5, PINWHEEL), time_limit=0) == "unknown"
    assert decide(floor(5, 5, PINWHEEL)) == "fits"


def test_nothing_to_load_fits():
    assert decide(floor(None, None, [[], []])) == "fits"


def test_thousands_of_pieces():
    assert decide(floor(100, 30, [[(2, 3, 250)], [(1, 1, 1500)]])) == "fits"


def test_threads_get_the_same_answers():
    problems = [floor(*nearly_full(seed)) for seed in range(40)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(decide, problems)) == [decide(problem) for problem in problems]


def test_the_package_imports_no_solver():
    code = (
        "import sys, stowroute.model;"
        "print(sorted({'ortools', 'pulp', 'highspy', 'numba', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
