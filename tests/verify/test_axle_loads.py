"""The truck and the semi-trailer that docs/axles.md works out by hand, and the bundled example."""

from pathlib import Path

import pytest
from stowroute import workflows
from stowroute.instances import Plan, Problem, read_instance, read_plan
from stowroute.instances.examples import FOLDER
from stowroute.verify import audit

MANUAL = (Path(__file__).parents[2] / "docs" / "axles.md").read_text("utf-8")
TRUCK = {
    "front": {"y": -1, "empty": 4500, "max": 7100},
    "rear": {"y": 3, "empty": 3000, "max": 11500},
}
SEMI_TRAILER = {
    "front": {"y": -1.4, "empty": 5200, "max": 7100},
    "drive": {"y": 2.2, "empty": 4300, "max": 11500},
    "kingpin": 1.6,
    "rear": {"y": 9.1, "empty": 5000, "max": 24000},
}


def audited(axles, a, b):
    """Each stop has one piece, given as its length and weight. That of B stands at the front."""
    items = {"A": a, "B": b}
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 13.6, "width": 2.4, "axles": axles}],
        customers=[
            {
                "id": k,
                "x": 1,
                "y": 0,
                "items": [{"id": k, "length": length, "width": 2.4, "weight": weight}],
            }
            for k, (length, weight) in items.items()
        ],
    )
    load = [{"item": "B", "x": 0, "y": 0}, {"item": "A", "x": 0, "y": b[0]}]
    plan = Plan(routes=[{"vehicle": "V", "stops": ["A", "B"], "load": load}])
    assert workflows.cross_check(problem, plan).agrees
    return audit(problem, plan)


def assert_loads(result, at_departure, after_a):
    legs = [[load for _, load in leg.loads] for leg in result.routes[0].axle_loads]
    assert legs == [pytest.approx(at_departure), pytest.approx(after_a)]
    for label, loads in (("At departure", at_departure), ("After A", after_a)):
        row = " | ".join(f"{load:,}" for load in loads)
        assert f"| {label} | | | {row} |" in MANUAL.replace("*", "")


def test_the_truck_is_legal_when_full_and_illegal_after_a_stop():
    result = audited(TRUCK, a=(4, 2000), b=(2, 5600))
    assert_loads(result, [6800, 8300], [7300, 5800])
    assert [v.message for v in result.violations] == [
        "Route 1: after stop 1 (A) the front axle carries 7300, 200 over its limit of 7100."
    ]


def test_the_kingpin_s_load_is_shared_between_the_tractor_s_axles():
    result = audited(SEMI_TRAILER, a=(2.8, 9000), b=(6.2, 12000))
    assert_loads(result, [7100, 13800, 14600], [6800, 12300, 7400])
    assert [(v.amount, "drive" in v.message) for v in result.violations] == [
        (2300, True),
        (800, True),
    ]


def test_the_example_s_shortest_plan_by_floor_alone_is_illegal():
    problem, bare = read_instance(FOLDER / "axles.json"), read_plan(FOLDER / "axles.plan.json")
    fleet = tuple(vehicle.model_copy(update={"axles": None}) for vehicle in problem.vehicles)
    by_floor = workflows.prove(problem.model_copy(update={"vehicles": fleet}))
    result = workflows.complete(problem, bare, time_limit=5).audit
    assert result.distance == pytest.approx(by_floor.distance)
    assert [violation.cause for violation in result.violations] == ["axles", "axles"]
    legal = workflows.prove(problem)
    assert (legal.status, legal.cost) == ("optimal", pytest.approx(203.985662))
