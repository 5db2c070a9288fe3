import random
from collections import Counter
from decimal import Decimal

import pytest
from exhaustive import axle_problem, planning_problem, random_problem
from stowroute import model
from stowroute.instances import InputError, Plan, Problem
from stowroute.model import size_limits
from stowroute.model.milp import lanes
from stowroute.verify import audit

RULES = {
    *("assignment", "flow", "fleet", "weight", "area", "items", "bounds", "overlap", "rotation"),
    *("lifo", "time_window", "depot_hours", "max_distance", "max_duration", "distance"),
}
PLANNING_RULES = {"access", "road", "min_stops", "cost"}
WITH_AMOUNTS = [
    *("weight", "area", "time_window", "depot_hours", "max_duration"),
    *("distance", "cost", "min_stops", "road", "access", "gap"),
]
SHIFTS = [Decimal(shift) for shift in ("1", "-1", "2", "0.5", "-0.25", "1e-20", "-1e-20")]


def damage(rng, problem, plan):
    """One random change to a plan that is held as plain dictionaries."""
    route, other = rng.choice(plan["routes"]), rng.choice(plan["routes"])
    stops, load = route["stops"], route["load"] or []
    piece = rng.choice(load) if load else {"item": "stray", "x": 0, "y": 0, "rotated": False}
    axis = rng.choice("xy")

    def merge():
        if other is not route:
            route.update(stops=stops + other["stops"], load=load + (other["load"] or []))
            other.update(stops=[], load=[])

    changes = [
        merge,
        merge,
        stops.reverse,
        lambda: rng.shuffle(stops),
        lambda: stops and stops.pop(),
        lambda: stops.insert(rng.randint(0, len(stops)), rng.choice(problem.places).id),
        lambda: stops.append("nobody"),
        lambda: route.update(vehicle=rng.choice([*(v.id for v in problem.vehicles), "none"])),
        lambda: plan["routes"].append({**route, "stops": list(stops)}),
        lambda: piece.update({axis: piece[axis] + rng.choice(SHIFTS)}),
        lambda: piece.update({axis: piece[axis] + rng.choice(SHIFTS)}),
        lambda: piece.update(rotated=not piece["rotated"]),
        lambda: load and load.pop(),
        lambda: other.update(load=[*(other["load"] or []), dict(piece)]),
        lambda: route.update(load=None),
        lambda: plan.update(distance=(plan["distance"] or 0) + rng.choice([0.005, 0.02])),
        lambda: plan.update(cost=(plan["cost"] or 0) + rng.choice([0.005, 0.02])),
        lambda: plan.update(distance=None, cost=None),
        lambda: route.update(stops=[], load=[]),
    ]
    rng.choice(changes)()


def largest_axle_excess(violations):
    """The audit repeats a violation after a stop at which nothing comes off; the model does not."""
    return max((v.amount for v in violations if v.rule == "axle"), default=0)


def findings(violations):
    """Rules of the whole plan belong to no route."""
    return {(v.rule, None if v.rule in ("assignment", "fleet") else v.route) for v in violations}


@pytest.mark.parametrize(
    ("make", "size", "num_seeds", "rules"),
    [
        (random_problem, 5, 45, RULES | {"cost"}),
        (planning_problem, 5, 36, RULES | PLANNING_RULES),
        (axle_problem, 3, 28, {"axle", "gap", "overlap", "lifo", "items", "cost"}),
    ],
)
def test_names_the_same_rules_as_the_audit_on_damaged_plans(make, size, num_seeds, rules):
    seen, num_plans = Counter(), 0
    for seed in range(num_seeds):
        problem = make(seed, num_customers=size)
        valid = model.solve(problem, engine="cpsat", workers=1)
        rng = random.Random(seed)
        for num_changes in [0, *[1, 2, 3, 5] * 6] if valid.routes else ():
            document = valid.model_dump()
            document["routes"] = [
                {**route, "stops": list(route["stops"]), "load": list(route["load"])}
                for route in document["routes"]
            ]
            for _ in range(num_changes):
                damage(rng, problem, document)
            plan = Plan(**document)
            check, expected = model.check_plan(problem, plan), audit(problem, plan).violations
            assert findings(check.violations) == findings(expected), (seed, plan)
            assert len(check.rows) == len(check.violations)
            for rule in WITH_AMOUNTS:
                ours, theirs = (
                    sorted(v.amount for v in found if v.rule == rule)
                    for found in (check.violations, expected)
                )
                assert ours == pytest.approx(theirs, abs=1e-5), (seed, rule, plan)
            assert largest_axle_excess(check.violations) == pytest.approx(
                largest_axle_excess(expected), abs=1e-5
            )
            seen.update({violation.rule for violation in expected})
            num_plans += 1
    assert num_plans > 12 * num_seeds
    assert set(seen) >= rules


def test_broken_rows_are_named_with_what_they_are_about():
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 2, "width": 1, "max_weight": 1.5}],
        customers=[
            {"id": n, "x": 1, "y": 0, "weight": 1, "items": [{"id": n, "length": 1, "width": 1}]}
            for n in "ab"
        ],
    )
    load = [{"item": "a", "x": 0, "y": 0}, {"item": "b", "x": 0, "y": 1}]
    check = model.check_plan(
        problem, Plan(routes=[{"vehicle": "V", "stops": ["a", "b"], "load": load}])
    )
    assert check.rows == ("eq13_lifo_1_1_1_2_1_1", "eq6_weight_1")
    lifo, weight = check.violations
    assert (lifo.route, lifo.items, lifo.equation) == (1, ("a", "b"), "13")
    assert (weight.customers, weight.amount) == (("a", "b"), 0.5)


def cartons(quantity, spot, **vehicle):
    item = {"id": "c", "length": 1, "width": 1, "quantity": quantity, "weight": 1}
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 100, "width": 20, **vehicle}],
        customers=[{"id": "a", "x": 1, "y": 0, "items": [item]}],
    )
    load = [dict(zip("xy", spot(k), strict=True), item="c") for k in range(quantity)]
    return problem, Plan(routes=[{"vehicle": "V", "stops": ["a"], "load": load}])


def test_rows_on_axles_and_gaps_name_the_axle_the_leg_and_the_piece():
    axles = {"front": {"y": 0}, "rear": {"y": 10, "empty": 1, "max": 1.25}}
    check = model.check_plan(*cartons(2, lambda k: (0, 3 * k), axles=axles))
    assert check.rows == ("axle_rear_max_1_1", "gap_touch_1_1_2_1_1_1")
    assert [v.amount for v in check.violations] == pytest.approx([0.15, 2], abs=1e-5)


def test_a_floor_of_many_pieces_has_few_pairs_to_evaluate():
    spans = [[(at, at + 1) for at in axis] for axis in ([0, 1] * 500, sorted([*range(500)] * 2))]
    assert len(lanes.scan(*spans, [0] * 1000).pairs) == 998
    assert model.check_plan(*cartons(1000, lambda k: (k % 10, k // 10))).rows == ()
    one_astray = model.check_plan(*cartons(1000, lambda k: (k % 10, k // 10 if k else 50)))
    assert [v.rule for v in one_astray.violations] == ["overlap"]
    assert len(model.check_plan(*cartons(300, lambda k: (0, 0))).rows) == lanes.MOST_PAIRS


def test_a_floor_of_too_many_pieces_is_refused_with_its_size(monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_CHECKED_PIECES", 9)
    with pytest.raises(InputError, match=r"route 1 has 10 pieces.*without --model"):
        model.check_plan(*cartons(10, lambda k: (k, 0)))
