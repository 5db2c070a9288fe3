import random

import pytest
from exhaustive import axle_problem, best, can_load, optimum, planning_problem, random_problem
from stowroute import workflows
from stowroute.instances import Loading, Plan, Problem, Route, read_instance, read_plan
from stowroute.instances.examples import FOLDER
from stowroute.verify import audit
from stowroute.workflows import complete, completion
from stowroute.workflows.diagnosis.causes import Causes


def problem_of(orders, *vehicles, **fields):
    """Customers a, b, ... stand 10, 20, ... from the depot. An order is a list of items' fields."""
    customers = [
        {
            "id": "abcd"[k],
            "x": 10 * k + 10,
            "y": 0,
            **order,
            "items": [{"id": f"{k}-{i}", **item} for i, item in enumerate(order.get("items", ()))],
        }
        for k, order in enumerate(orders)
    ]
    fleet = [{"id": f"V{k}", "depot": "D", **vehicle} for k, vehicle in enumerate(vehicles)]
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0}], vehicles=fleet, customers=customers, **fields
    )


def goods(length, width, quantity=1, **fields):
    return {"items": [{"length": length, "width": width, "quantity": quantity}], **fields}


def find_causes(problem):
    return Causes(problem, time_limit=5).of_instance()


def one_route(problem):
    return Plan(routes=[Route(vehicle="V0", stops=[customer.id for customer in problem.customers])])


@pytest.mark.parametrize("split", [[33], [9, 8, 8, 8]])
def test_33_pallets_load_and_34_only_when_turned(split):
    def verdict(counts, rotation):
        orders = [goods(1.2, 0.8, count) for count in counts]
        problem = problem_of(
            orders, {"length": 13.6, "width": 2.4, "count": 1}, rules={"rotation": rotation}
        )
        return complete(problem, one_route(problem)).audit

    more = [split[0] + 1, *split[1:]]
    assert verdict(split, False).verdict == verdict(more, True).verdict == "feasible"
    (violation,) = verdict(more, False).violations
    assert (violation.rule, violation.cause, violation.fix.kind) == (
        "unloadable",
        "goods",
        "rotation",
    )


def test_the_bundled_route_passes_on_weight_and_area_but_is_blocked_and_gets_a_fix():
    problem, plan = read_instance(FOLDER / "blocked.json"), read_plan(FOLDER / "blocked.plan.json")
    (violation,) = complete(problem, plan).audit.violations
    assert (violation.cause, violation.customers) == ("order", ("Site", "Shop", "School"))
    assert "cannot come out in this order" in violation.message
    assert violation.fix.kind == "order"
    fixed = audit(problem, Plan(routes=[route for _, route in violation.fix.routes]))
    assert fixed.verdict == "feasible"
    assert fixed.distance - audit(problem, plan).distance == pytest.approx(
        violation.fix.extra_distance
    )


@pytest.mark.parametrize(
    ("spare", "kind", "extra"),
    [({"length": 6, "width": 3}, "vehicle", 0), ({"length": 3, "width": 3}, "move", 20)],
)
def test_the_conflict_is_minimal_and_the_fix_the_cheapest(spare, kind, extra):
    problem = problem_of(
        [goods(2, 2), goods(1, 1), goods(2, 2)], {"length": 3, "width": 3, "count": 1}, spare
    )
    (violation,) = complete(problem, one_route(problem)).audit.violations
    assert violation.customers == ("a", "c")
    assert (violation.fix.kind, violation.fix.extra_distance) == (kind, extra)


def test_no_fix_is_offered_that_breaks_a_window():
    orders = [goods(3, 1, due=10), goods(1, 2, due=20), goods(3, 1)]
    problem = problem_of(orders, {"length": 4, "width": 2, "count": 1})
    (violation,) = complete(problem, one_route(problem)).audit.violations
    assert (violation.cause, violation.fix) == ("order", None)


def test_verdicts_agree_with_trying_every_cell():
    answers = []
    for seed in range(60):
        problem = random_problem(seed, num_customers=4)
        customers = random.Random(seed).sample(problem.customers, 3)
        done = complete(
            problem, Plan(routes=[Route(vehicle="V0", stops=[c.id for c in customers])])
        )
        answers.append(can_load(problem.vehicles[0], customers, problem.rules))
        assert (done.plan.routes[0].load is not None) == answers[-1]
        assert any(v.rule == "unloadable" for v in done.audit.violations) != answers[-1]
    assert 10 < sum(answers) < 55


def test_a_route_that_is_not_settled_is_undecided_and_not_unloadable(monkeypatch):
    monkeypatch.setattr(completion, "decide", lambda *_: Loading("unknown"))
    problem = problem_of([goods(2, 2)], {"length": 3, "width": 3})
    result = complete(problem, one_route(problem)).audit
    assert (result.verdict, result.undecided, result.violations) == ("undecided", (1,), ())


def test_wrong_positions_stay_wrong_but_the_route_is_said_to_load():
    problem = problem_of([goods(2, 2)], {"length": 3, "width": 3})
    plan = Plan(routes=[Route(vehicle="V0", stops=["a"], load=[{"item": "0-0", "x": 2, "y": 0}])])
    done = complete(problem, plan)
    assert (done.plan, done.audit.verdict) == (plan, "infeasible")
    assert "can be loaded; only its positions are wrong" in done.audit.notes[0]


@pytest.mark.parametrize(
    ("orders", "vehicle", "expected"),
    [
        (
            [goods(1, 3)],
            {},
            "is 1 x 3 and fits no floor (3 x 2). It would fit if it might be turned.",
        ),
        ([goods(4, 1)], {}, "Turning it would not help."),
        (
            [goods(2, 1.5, 2)],
            {},
            "the 2 pieces, of area 6, cannot be arranged on its floor of 3 x 2",
        ),
        ([{"weight": 9}], {"max_weight": 8}, "the goods weigh 9, over its limit of 8"),
        ([{"due": 9}], {}, "arrives from D at 10 at the earliest, but the window closes at 9"),
        ([{}], {"max_distance": 19}, "there and back is 20.00, over its range of 19"),
        ([{"service": 5}], {"max_duration": 24}, "takes 25.0 min, over its limit of 24"),
        (
            [{"weight": 6}] * 3,
            {"max_weight": 8, "count": 2},
            "weigh 18, but the fleet of 2 carries only 16",
        ),
        ([goods(2, 2)] * 2, {"count": 1}, "cover 8, but the fleet of 1 has only 6"),
    ],
)
def test_a_provable_cause_is_named_with_numbers(orders, vehicle, expected):
    plan = workflows.solve(problem_of(orders, {"length": 3, "width": 2, **vehicle}))
    assert plan.status == "infeasible"
    assert expected in plan.reason


def test_every_cause_is_named():
    problem = problem_of(
        [goods(4, 1, due=1), {"weight": 9}], {"length": 3, "width": 2, "max_weight": 8}
    )
    assert len(find_causes(problem)) == 3


def test_a_customer_who_is_in_time_only_by_a_detour_is_no_cause():
    travel = {"distances": [[0, 1, 50], [1, 0, 1], [1, 1, 0]]}
    assert find_causes(problem_of([{}, {"due": 2}], {}, travel=travel)) == []
    assert len(find_causes(problem_of([{}, {"due": 1.9}], {}, travel=travel))) == 1


def test_no_cause_is_given_where_a_plan_exists():
    with_cause = [p for p in map(random_problem, range(300)) if find_causes(p)]
    assert len(with_cause) > 10
    assert [problem.name for problem in with_cause if optimum(problem) is not None] == []


def test_no_cause_is_given_where_a_plan_exists_under_costs_fleet_rules_and_axles():
    problems = [*map(planning_problem, range(250)), *map(axle_problem, range(60))]
    with_cause = list(filter(find_causes, problems))
    assert len(with_cause) > 10
    assert [problem.name for problem in with_cause if best(problem) is not None] == []


def test_a_claim_of_optimality_does_not_come_back_with_the_audits_stamp():
    problem = problem_of([{}, {}], {})
    routes = [Route(vehicle="V0", stops=[stop]) for stop in "ab"]
    done = complete(problem, Plan(status="optimal", lower_bound=60, routes=routes)).plan
    assert (done.status, done.distance, done.lower_bound) == ("feasible", 60, None)
