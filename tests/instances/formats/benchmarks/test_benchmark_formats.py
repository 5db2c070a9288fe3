import random
import warnings
from contextlib import suppress

import pytest
import samples
from stored import STORED
from stowroute.instances import InputError, InputWarning, read_instance, read_plan, write_plan
from stowroute.verify import audit


@pytest.fixture
def saved(tmp_path):
    def save(text, name="small"):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    return save


def test_standard_files_give_length_first_and_ids_by_node(saved):
    problem = read_instance(saved(samples.STANDARD.replace("\n", "\r\r\n")))
    vehicle, item = problem.vehicles[0], problem.customers[0].items[1]
    assert (problem.name, vehicle.id, vehicle.depot, vehicle.count) == ("small", "V1", "D1", 1)
    assert (vehicle.length, vehicle.width, item.id, item.length, item.width) == (
        40,
        20,
        "1-2",
        5,
        8,
    )


def test_standard_files_with_windows_warn_of_their_header_and_stray_rows(saved):
    text = samples.STANDARD.replace("demand", "demand Readytime Duetime").replace(
        " 3 ---", " 9 ---"
    )
    text = text.replace(".0\n", ".0 5 80.00\n").replace(" 1 3.0", " 1.00 3.0") + " 1 1 1 1\n"
    with pytest.warns(InputWarning) as caught:
        problem = read_instance(saved(text), unlimited_fleet=True)
    assert len(caught) == 3
    assert (problem.customers[0].id, problem.customers[0].due, problem.depots[0].open) == (
        "1",
        80,
        5,
    )
    assert problem.vehicles[0].count is None


def test_cordeau_has_its_depots_last_and_zero_for_no_limit(saved):
    problem = read_instance(saved(samples.CORDEAU))
    assert [v.max_duration for v in problem.vehicles] == [None, 90]
    assert [(d.id, d.close) for d in problem.depots] == [("D1", 100), ("D2", 200)]
    assert (problem.customers[1].ready, problem.customers[1].service) == (10, 2)
    plan = read_plan(saved(samples.CORDEAU_SOLUTION, "small.res"), problem)
    assert (plan.routes[0].vehicle, plan.distance, audit(problem, plan).verdict) == (
        "V2",
        20,
        "feasible",
    )


def test_solomon_keeps_decimals_and_cuts_legs_to_one(saved):
    problem = read_instance(saved(samples.SOLOMON))
    assert (problem.customers[1].x, problem.customers[1].service) == (6.5, 2.5)
    assert (
        audit(problem, read_plan(saved("Route #1: 1 2", "s"), problem)).distance == 5 + 5.3 + 10.3
    )


def test_vrplib_rows_go_by_their_numbers_and_solutions_count_from_zero(saved):
    problem = read_instance(saved(samples.VRPLIB))
    assert [(c.id, c.x, c.weight) for c in problem.customers] == [("2", 3, 7), ("3", 6, 9)]
    plan = read_plan(saved(samples.VRPLIB_SOLUTION, "s"), problem)
    assert (problem.travel.rounding, plan.routes[0].stops) == ("nearest", ("2", "3"))


def test_route_k_belongs_to_vehicle_k_also_when_written(saved, tmp_path):
    problem = read_instance(saved(samples.VRPLIB_DEPOTS))
    assert [(v.id, v.count, v.max_duration) for v in problem.vehicles] == [
        ("V1", 2, 90),
        ("V2", 1, 90),
    ]
    with pytest.warns(InputWarning, match="thousandths"):
        plan = read_plan(saved("Route #1:\nRoute #3: 2 3\nCost: 20000", "s"), problem)
    assert (plan.routes[0].vehicle, plan.distance) == ("V2", 20)
    write_plan(plan, tmp_path / "out.sol", problem)
    assert (tmp_path / "out.sol").read_text() == "Route #1:\nRoute #2:\nRoute #3: 2 3\nCost 20.0\n"


@pytest.mark.parametrize(
    ("layout", "numbers", "last_row"),
    [
        ("FULL_MATRIX", "0 1 2 3\n0 4 5 6 0", (5, 6, 0)),
        ("LOWER_ROW", "1\n2 3", (2, 3, 0)),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0", (2, 3, 0)),
        ("UPPER_ROW", "1 2\n3", (2, 3, 0)),
    ],
)
def test_explicit_matrices(saved, layout, numbers, last_row):
    text = samples.VRPLIB.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}")
    text = text.replace(
        "NODE_COORD_SECTION\n1 0 0\n3 6 8\n2 3 4", f"EDGE_WEIGHT_SECTION\n{numbers}"
    )
    assert read_instance(saved(text)).travel.distances[2] == last_row


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            samples.VRPLIB.replace("EOF", "BACKHAUL_SECTION\n1 0"),
            "line 17: BACKHAUL_SECTION is not modelled",
        ),
        (samples.VRPLIB.replace("CVRP", "PDPTW"), "TYPE PDPTW is not modelled"),
        (samples.VRPLIB.replace("EUC_2D", "GEO"), "EDGE_WEIGHT_TYPE GEO"),
        (samples.VRPLIB.replace("3 9\n", ""), "DEMAND_SECTION: found 2 rows"),
        (samples.VRPLIB.replace(": 3\n", ": 999999999\n"), "up to the limit"),
        (samples.VRPLIB[:-23], "cut off"),
        (samples.CORDEAU.replace("6 1 2 2", "1 1 2 2"), "PVRP"),
        (samples.CORDEAU.replace("10 60", "70 60"), "line 5, due: the window ends"),
        (samples.SOLOMON.replace("6.5", "6,5"), "line 12, x: found '6,5'"),
        (samples.STANDARD[:-11], "cut off"),
        (samples.STANDARD.replace("12 7", "12 -7"), r"line 15, \[0\].width: found -7"),
        ("hello", "known format"),
    ],
    ids=range(12),
)
def test_what_is_wrong_or_not_modelled_is_named(saved, text, expected):
    with pytest.raises(InputError, match=expected):
        read_instance(saved(text))


def damaged(content, rng):
    start = rng.randrange(len(content))
    end = start + rng.choice([0, 1, 1, 2, 5, 40, len(content)])
    junk = [
        b"",
        b"",
        b"-",
        b"0",
        b"9" * 40,
        b"1e999",
        b"nan",
        b"\n",
        b",",
        b":",
        b'"',
        b"\xff",
        b"[",
        b" x ",
        b"null",
    ]
    return content[:start] + rng.choice([*junk, content[start:end] * 2]) + content[end:]


INSTANCES = ["STANDARD", "CORDEAU", "SOLOMON", "VRPLIB", "VRPLIB_DEPOTS", "instance-1.json"]
PLANS = ["CORDEAU_SOLUTION", "VRPLIB_SOLUTION", "STOPS", "plan-1.json"]


@pytest.mark.parametrize("name", [*INSTANCES, *PLANS, *samples.TABLES])
def test_damaged_input_gives_a_result_or_an_input_error(saved, tmp_path, name):
    problem, rng, num_refused = read_instance(saved(samples.CORDEAU)), random.Random(name), 0
    text = (
        samples.TABLES.get(name)
        or getattr(samples, name, None)
        or (STORED / name).read_text("utf-8")
    )
    for table, rows in samples.TABLES.items():
        saved(rows, f"{table}.csv")
    for _ in range(300):
        path = saved(damaged(text.encode(), rng), f"{name}.csv")
        num_refused += 1
        with warnings.catch_warnings(action="ignore"), suppress(InputError):
            if name in PLANS:
                audit(problem, read_plan(path, problem))
            else:
                read_instance(tmp_path if name in samples.TABLES else path)
            num_refused -= 1
    assert 30 < num_refused < 300
