"""Each rule broken alone, beside the case that just keeps it.

The depot is at (0, 0), customer a at (3, 4) and b at (6, 8): the legs are 5, 5 and 10 long and take
as many minutes. The floor is 2.4 wide and 3 long. Customer b's three pieces, 0.8 wide, fill the
front; a's piece stands behind them.
"""

import random
from collections import Counter
from decimal import Decimal

import pytest
from stowroute.instances import Plan, Problem
from stowroute.verify import audit, floor
from stowroute.verify.gate import AuditFailure, audited_plan

FRONT_ROW = [("b-1", 0, 0), ("b-1", 0.8, 0), ("b-1", 1.6, 0)]


def problem(depot=(), vehicle=(), a=(), b=(), item=(), **fields):
    a_item = {"id": "a-1", "length": 1.8, "width": 1, "weight": 0.1, **dict(item)}
    b_item = {"id": "b-1", "length": 1.2, "width": 0.8, "quantity": 3, "weight": 0.1}
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0, **dict(depot)}],
        vehicles=[{"id": "V", "depot": "D", "length": 3, "width": 2.4, **dict(vehicle)}],
        customers=[
            {"id": "a", "x": 3, "y": 4, "items": [a_item], **dict(a)},
            {"id": "b", "x": 6, "y": 8, "items": [b_item], **dict(b)},
        ],
        **fields,
    )


def route(stops="ab", load=(*FRONT_ROW, ("a-1", 0, 1.2)), vehicle="V"):
    pieces = [dict(zip(("item", "x", "y", "rotated"), piece, strict=False)) for piece in load]
    return {"vehicle": vehicle, "stops": list(stops), "load": pieces}


def plan(*routes, **fields):
    return Plan(routes=routes or [route()], **fields)


def a_at(x, y, rotated=False):
    return plan(route(load=[*FRONT_ROW, ("a-1", x, y, rotated)]))


def axles(gaps=False, **rear):
    return {"axles": {"front": {"y": 0}, "rear": {"y": 3, **rear}, "gaps": gaps}}


ONLY_A, ONLY_B = route("a", [("a-1", 0, 0)]), route("b", FRONT_ROW)
WAITING = {"a": {"due": 10}, "b": {"ready": 100}}  # leave at 5 at the latest, back at 110

BROKEN = [
    ("assignment", 1, problem(), plan(ONLY_A)),
    ("assignment", 1, problem(), plan(route(), ONLY_A)),
    ("flow", None, problem(), plan(route("aDb"))),
    ("flow", None, problem(), plan(route("abz"))),
    ("fleet", 1, problem(vehicle={"count": 1}), plan(ONLY_A, ONLY_B)),
    ("fleet", None, problem(), plan(route(vehicle="W"), distance=20)),
    ("weight", 1e-9, problem(vehicle={"max_weight": Decimal("0.399999999")}), plan()),
    ("weight", 0.5, problem(vehicle={"max_weight": 0.9}, a={"weight": 1}), plan()),
    ("area", 0.12, problem(vehicle={"length": 1.9}), plan({"vehicle": "V", "stops": ["a", "b"]})),
    ("items", 1, problem(), plan(route(load=FRONT_ROW))),
    ("items", 1, problem(), plan(route(load=[*FRONT_ROW, ("a-1", 0, 1.2), ("a-1", 1, 1.2)]))),
    ("items", 1, problem(), plan(route("a", [("a-1", 0, 0), ("b-1", 1, 0)]), ONLY_B)),
    ("bounds", 1e-9, problem(), a_at(1.400000001, 1.2)),
    ("bounds", 0.1, problem(), a_at(-0.1, 1.2)),
    ("bounds", 0.01, problem(), a_at(0, 1.21)),
    ("bounds", 0.5, problem(), plan(route("a", [("a-1", 0, -0.5)]), ONLY_B)),
    ("overlap", 0.008, problem(item={"width": 0.8}), a_at(0, 1.19)),
    ("rotation", None, problem(), a_at(0, 1.2, True)),
    (
        "rotation",
        None,
        problem(item={"rotatable": False}, rules={"rotation": True}),
        a_at(0, 2, True),
    ),
    ("lifo", None, problem(item={"width": 0.8}), plan(route("ba"))),
    ("time_window", 0.01, problem(b={"due": 9.99}), plan()),
    ("time_window", 3, problem(a={"ready": 8, "service": 2}, b={"due": 12}), plan()),
    ("time_window", 2, problem(depot={"open": "08:00"}, a={"due": "08:03"}), plan()),
    ("depot_hours", 2e-6, problem(depot={"close": 19.999998}), plan()),
    ("max_distance", 0.5, problem(vehicle={"max_distance": 19.5}), plan()),
    ("max_duration", 1, problem(vehicle={"max_duration": 104}, **WAITING), plan()),
    ("distance", 0.02, problem(), plan(distance=20.02)),
    ("distance", 5, problem(), plan(distance=25, cost=25)),
    ("cost", 30, problem(vehicle={"fixed_cost": 10, "distance_cost": 2}), plan(cost=20)),
    ("cost", 7, problem(b={"prize": 7}), plan(ONLY_A, cost=10)),
    ("depot_hours", 1, problem(vehicle={"open": 30, "close": 49}), plan()),
    ("depot_hours", 1, problem(depot={"close": 49}, vehicle={"open": 30, "close": 60}), plan()),
    ("depot_hours", 1, problem(vehicle={"returns": False, "close": 12}, b={"service": 3}), plan()),
    ("time_window", 1, problem(vehicle={"open": 6}, a={"due": 10}), plan()),
    ("access", 1, problem(a={"vehicles": []}), plan()),
    (
        "road",
        1,
        problem(travel={"distances": [[0, 5, 10], [5, 0, None], [10, 5, 0]]}),
        plan(distance=1),
    ),
    ("road", 1, problem(travel={"durations": [[0, 5, 10], [5, 0, 5], [None, 5, 0]]}), plan()),
    ("fleet", 1, problem(vehicle={"count": 2}, rules={"all_vehicles": True}), plan()),
    ("min_stops", 1, problem(rules={"min_stops": 3}), plan()),
    ("gap", 0.1, problem(vehicle=axles()), plan(route("a", [("a-1", 0, 0.1)]), ONLY_B)),
    ("gap", 1.2, problem(vehicle=axles() | {"width": 3.4}), a_at(2.4, 1.2)),
    # At departure the rear carries 0.3 x 0.6 / 3 + 0.1 x 2.1 / 3 = 0.13; after stop a, 0.06.
    ("axle", 0.01, problem(vehicle=axles(max=0.12)), plan()),
    ("axle", 0.01, problem(vehicle=axles(min=0.07)), plan()),
    (
        "axle",
        1,
        problem(vehicle=axles(max=2), a={"items": [], "weight": 6}),
        plan({"vehicle": "V", "stops": ["a"]}, ONLY_B),
    ),
]

KEPT = [
    (problem(b={"prize": 7}, vehicle={"fixed_cost": 1}), plan(ONLY_A, route("", []), cost=18)),
    (problem(rules={"partial": True}), plan(ONLY_A, cost=10)),
    (
        problem(depot={"close": 1}, vehicle={"returns": False, "max_duration": 10}),
        plan(distance=10),
    ),
    (problem(a={"vehicles": ["V"]}, rules={"all_vehicles": True, "min_stops": 2}), plan()),
    (problem(vehicle=axles(max=0.1299995, min=0.06)), plan()),
    (problem(vehicle=axles() | {"width": 3.4}), a_at(2.399, 1.2)),
    (problem(vehicle=axles(gaps=True)), plan(route("a", [("a-1", 0, 0.1)]), ONLY_B)),
    (problem(vehicle={"count": 2}), plan(ONLY_A, ONLY_B, route("", []))),
    (problem(vehicle={"max_weight": 0.4}), plan()),
    (problem(item={"width": 2.4}), plan()),
    (problem(), a_at(1.4, 1.2)),
    (problem(item={"rotatable": True}), a_at(0.6, 2, True)),
    (problem(rules={"rotation": True}), a_at(0, 1.2, True)),
    (problem(rules={"unloading": "free"}), plan(route("ba"))),
    (
        problem(vehicle={"width": 3.4}),
        plan(route("ba", [*FRONT_ROW, ("a-1", 2.4, 1.2)])),
    ),
    (problem(), plan(ONLY_A, route("b", [("b-1", 0, 0), ("b-1", 0, 1.2), ("b-1", 0.8, 0)]))),
    (problem(b={"due": 10}), plan()),
    (problem(depot={"close": 19.9999995}), plan()),
    (problem(vehicle={"max_distance": 20}), plan()),
    (problem(vehicle={"max_duration": 105}, **WAITING), plan()),
    (problem(vehicle={"max_duration": 20}, b={"ready": 100}), plan()),
    (problem(), plan(distance=20.01)),
]


@pytest.mark.parametrize(("rule", "amount", "instance", "broken"), BROKEN)
def test_only_the_broken_rule_is_reported(rule, amount, instance, broken):
    result = audit(instance, broken)
    assert result.verdict == "infeasible"
    assert [(v.rule, v.amount) for v in result.violations] == [
        (rule, amount and pytest.approx(amount, rel=1e-6))
    ]


@pytest.mark.parametrize(("instance", "valid"), KEPT)
def test_touching_and_exact_limits_are_allowed(instance, valid):
    result = audit(instance, valid)
    assert (result.verdict, result.violations) == ("feasible", ())


def test_every_violation_is_listed_with_its_place_and_equation():
    result = audit(problem(a={"due": 1}, b={"due": 1}), plan(route("ba")))
    assert [v.rule for v in result.violations] == ["time_window"] * 2 + ["lifo"] * 2
    blocked = result.violations[-1]
    assert (blocked.route, blocked.customers, blocked.items) == (1, ("b", "a"), ("b-1", "a-1"))
    assert blocked.equation == "13"
    assert blocked.message == "Route 1: item a-1 (stop 2) blocks item b-1 (stop 1) from the door."


def test_a_route_without_a_load_is_undecided():
    result = audit(problem(), plan({"vehicle": "V", "stops": ["a", "b"]}))
    assert (result.verdict, result.undecided) == ("undecided", (1,))


def test_the_schedule_leaves_as_late_as_saves_waiting():
    schedule = audit(problem(**WAITING), plan()).routes[0].schedule
    assert (schedule.departure, schedule.back) == (5, 110)
    assert [(v.arrival, v.start) for v in schedule.visits] == [(10, 10), (15, 100)]


@pytest.mark.parametrize(
    ("rounding", "distance"),
    [("none", 5.65685), ("nearest", 5), ("floor", 4), ("nearest1", 5.6), ("floor1", 5.6)],
)
def test_each_leg_is_rounded(rounding, distance):
    instance = problem(a={"x": 1, "y": 1}, b={"x": 2, "y": 2}, travel={"rounding": rounding})
    assert audit(instance, plan()).distance == pytest.approx(distance, abs=1e-5)


def test_matrices_are_read_in_the_direction_driven():
    travel = {
        "distances": [[0, 1, 50], [50, 0, 2], [4, 50, 0]],
        "durations": [[0, 10, 1], [1, 0, 20], [40, 1, 0]],
    }
    result = audit(problem(travel=travel), plan())
    assert (result.distance, result.routes[0].schedule.back) == (7, 70)


def test_a_degree_of_latitude_is_111_kilometres():
    north = [{"x": None, "y": None, "lat": lat, "lon": 9} for lat in (50, 51, 51)]
    instance = problem(depot=north[0], a=north[1], b=north[2], travel={"detour": 1.5})
    assert audit(instance, plan()).distance == pytest.approx(2 * 1.5 * 111.195, abs=0.01)


def test_what_made_a_plan_is_noted_but_loosens_nothing():
    result = audit(problem(), plan(route("ba"), origin={"rules": {"unloading": "free"}}))
    assert result.verdict == "infeasible"
    assert result.notes == ("The plan was made with unloading = free, but is audited with lifo.",)


def test_a_distance_of_another_rounding_gets_a_hint():
    result = audit(problem(a={"x": 1, "y": 1}, b={"x": 2, "y": 2}), plan(distance=4))
    assert "--rounding floor." in result.notes[0]


def test_the_gate_passes_no_broken_plan_and_no_false_bound():
    assert audited_plan(problem(), plan().routes, method="test").distance == 20
    with pytest.raises(AuditFailure, match="blocks"):
        audited_plan(problem(), plan(route("ba")).routes, method="test")
    with pytest.raises(AuditFailure, match="bound"):
        audited_plan(problem(), plan().routes, method="test", lower_bound=21)


@pytest.mark.parametrize("is_lifo", [False, True])
def test_the_sweep_passes_exactly_the_loads_in_which_no_pair_is_at_fault(is_lifo):
    rng, verdicts, item = random.Random(0), Counter(), problem().customers[0].items[0]
    for _ in range(3000):
        corners = [(rng.randint(-1, 6), rng.randint(0, 9)) for _ in range(rng.randint(2, 6))]
        sides = [(x, x + rng.randint(1, 3), y, y + rng.randint(1, 2)) for x, y in corners]
        pieces = [floor.Piece(item, "a", rng.randint(1, 3), False, *map(Decimal, s)) for s in sides]
        faults = [*floor.overlap(1, pieces), *(floor.lifo(1, pieces) if is_lifo else ())]
        verdicts[floor.is_orderly(pieces, is_lifo), not faults] += 1
    assert verdicts.keys() == {(True, True), (False, False)}
