import openpyxl
import pytest
from stowroute.instances import InputWarning, Plan, Problem, read_plan, write_plan

PROBLEM = Problem(
    depots=[{"id": "D", "x": 0, "y": 0}],
    vehicles=[{"id": name, "depot": "D", "length": 4, "width": 1} for name in ("van", "truck")],
    customers=[
        {"id": name, "x": k, "y": 1, "items": [{"id": f"{name}-1", "length": 1, "width": 1}]}
        for k, name in enumerate(["A", "B", "C", "E", "007"])
    ],
)
PLAN = Plan(
    distance=12.5,
    cost=40.25,
    origin={"rules": {"partial": True, "min_stops": 2, "all_vehicles": True}},
    routes=[
        {
            "vehicle": vehicle,
            "stops": list(stops),
            "load": [{"item": f"{stop}-1", "x": 0, "y": y} for y, stop in enumerate(stops[::-1])],
        }
        for vehicle, stops in (("van", "ABC"), ("truck", "E"))
    ],
    unserved=[{"customer": "007", "reason": "=no room"}],
)
A, B, C, E = (1, "van", 1, "A"), (1, "van", 2, "B"), (1, "van", 3, "C"), (2, "truck", 1, "E")


@pytest.mark.filterwarnings("error")
def test_the_cost_the_unserved_and_the_rules_read_back(tmp_path):
    assert read_plan(write_plan(PLAN, tmp_path / "plan.xlsx", PROBLEM), PROBLEM) == PLAN


@pytest.mark.parametrize(
    ("rows", "stops", "note"),
    [
        ([A, B, (1, "truck", 1, "E"), C], ["A B E C"], "used twice"),
        ([A, B, C, (1, "truck", 2, "E")], ["A B C E"], "given to van"),
        ([A, B, C, (2, "truck", 1, "007"), (1, "van", 2, "E")], ["A E B C", "007"], "used twice"),
        ([A, (None, None, None, 7), B, C, E], ["A 007 B C", "E"], "joins route 1"),
        ([A, (1, "van", 2, None), C, E], ["A C", "E"], "has no customer"),
        ([(1, "VAN", 1, "A")], ["A"], "on no route"),
        ([A, B, C], ["A B C"], "1 piece on no route"),
    ],
)
def test_a_plan_edited_by_hand_is_read(tmp_path, rows, stops, note):
    book = openpyxl.load_workbook(path := write_plan(PLAN, tmp_path / "plan.xlsx", PROBLEM))
    book["stops"].delete_rows(2, 4)
    for row in rows:
        book["stops"].append(row)
    book.save(path)
    with pytest.warns(InputWarning) as caught:
        plan = read_plan(path, PROBLEM)
    assert any(note in str(warning.message) for warning in caught)
    assert [" ".join(route.stops) for route in plan.routes] == stops
    assert (plan.routes[0].vehicle, plan.routes[0].load) == ("van", PLAN.routes[0].load)
    assert bool(plan.unserved) == ("007" not in " ".join(stops))
