import pytest
from stowroute.instances import (
    InputError,
    InputWarning,
    Plan,
    Problem,
    read_instance,
    read_plan,
    write_instance,
    write_plan,
)
from stowroute.verify import audit

TEXT = """TYPE: HFVRP
DIMENSION: 4
VEHICLES: 3
EDGE_WEIGHT_TYPE: EUC_2D
CAPACITY: 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 1 1
4 9 9
DEMAND_SECTION
1 0
2 4
3 4
4 4
PRIZE_SECTION
1 0
2 0
3 0
4 700
VEHICLES_FIXED_COST_SECTION
1 1000
2 1000
3 5000
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 80
2 80
3 130
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2 4
2 4 2
3 2 3
EOF
"""
COST = 1000 + 80 * 10 + 5000 + 130 * 8**0.5 + 700
AXLES = {"front": {"y": -1}, "rear": {"y": 3}}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="day.vrp"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def test_equal_vehicles_are_one_type_with_its_costs_and_clients(saved):
    problem = read_instance(saved(TEXT))
    assert [(v.id, v.count, v.fixed_cost, v.distance_cost) for v in problem.vehicles] == [
        ("V1", 2, 1000, 80),
        ("V1-2", 1, 5000, 130),
    ]
    assert [(c.prize, c.vehicles) for c in problem.customers] == [
        (None, None),
        (None, ("V1-2",)),
        (700, ("V1",)),
    ]
    assert problem.travel.rounding == "none"
    assert read_instance(write_instance(problem, saved(""))) == problem


@pytest.mark.parametrize(
    ("stated", "note", "verdict"),
    [
        (f"{COST / 100:.2f}", "100 times", "feasible"),
        (f"{COST / 100 + 0.05:.2f}", "100 times", "infeasible"),
        (f"{COST * 1000:.0f}", "thousandths", "feasible"),
        (f"{COST * 10 + 3:.0f}", "tenths", "infeasible"),
    ],
)
def test_a_cost_on_another_scale_is_rescaled_but_still_checked(saved, stated, note, verdict):
    problem = read_instance(saved(TEXT))
    with pytest.warns(InputWarning, match=note):
        plan = read_plan(saved(f"Route #2: 1\nRoute #3: 2\nCost: {stated}", "a.sol"), problem)
    assert (plan.distance, audit(problem, plan).verdict) == (None, verdict)


def test_a_written_solution_keeps_its_types_and_its_cost(saved, tmp_path):
    problem = read_instance(saved(TEXT))
    routes = [{"vehicle": "V1", "stops": ["2"]}, {"vehicle": "V1-2", "stops": ["3"]}]
    plan = Plan(routes=routes[::-1], distance=12.83, cost=COST)
    assert read_plan(write_plan(plan, tmp_path / "a.sol", problem), problem) == Plan(
        routes=routes, cost=COST
    )
    with pytest.raises(InputError, match="too few of type V1;"):
        write_plan(Plan(routes=routes[:1] * 3), tmp_path / "a.sol", problem)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TEXT.replace("3 2 3\n", "3 2 5\n"), "line 32: there is no node 5"),
        (TEXT.replace("3 2 3\n", "3 2 x\n"), "line 32, value 3: found 'x'"),
        (TEXT.replace("3 2 3\n", ""), "ALLOWED_CLIENTS_SECTION: found 2 rows"),
        (TEXT.replace("EOF", ""), "cut off"),
        (TEXT.replace("HFVRP", "SDVRP").split("VEHICLES_ALL")[0], "SDVRP is not modelled without"),
    ],
    ids=range(5),
)
def test_faults_are_located(saved, text, expected):
    with pytest.raises(InputError, match=expected):
        read_instance(saved(text))


def small(vehicle=(), customer=(), **more):
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 4, "width": 2, **dict(vehicle)}],
        customers=[{"id": "A", "x": 1, "y": 1, **dict(customer)}],
        **more,
    )


@pytest.mark.parametrize("format", ["vrplib", "2l-cvrp"])
@pytest.mark.parametrize(
    ("problem", "name"),
    [
        (small({"open": 5}), "open .a shift"),
        (small({"close": 50}), "close .a shift"),
        (small({"returns": False}), "returns"),
        (small({"axles": AXLES}), "axles"),
        (small(customer={"prize": 0}), "prize"),
        (small(travel={"durations": [[0, None], [1, 0]]}), "no road"),
        (small(travel={"distances": [[0, None], [1, 0]]}), "distances"),
        (small(rules={"all_vehicles": True}), "all_vehicles"),
        (small(rules={"min_stops": 2}), "min_stops"),
        (small(rules={"partial": True}), "partial"),
    ],
)
def test_neither_writer_drops_a_rule(tmp_path, problem, name, format):
    with pytest.raises(InputError, match=f"cannot hold.*{name}"):
        write_instance(problem, tmp_path / "a.txt", format=format)


def test_only_vrplib_holds_costs_and_access(tmp_path):
    problem = small({"fixed_cost": 3, "distance_cost": 0}, {"vehicles": []})
    back = read_instance(write_instance(problem, tmp_path / "a.vrp"))
    assert (back.vehicles[0].fixed_cost, back.vehicles[0].distance_cost) == (3, 0)
    assert (back.customers[0].vehicles, back.travel.rounding) == ((), "none")
    with pytest.raises(InputError, match=r"(?s)fixed_cost.*distance_cost.*access"):
        write_instance(problem, tmp_path / "a.txt", format="2l-cvrp")
