import _thread
import random
import subprocess
import sys
from decimal import Decimal
from functools import cache

import pytest
from exhaustive import (
    axle_problem,
    best,
    can_load,
    least_costs,
    optimum,
    planning_problem,
    random_problem,
)
from stowroute import model
from stowroute.instances import InputError, Interrupted, Plan, Problem, Route
from stowroute.model.compact.refinement import Refinement
from stowroute.model.cpsat import engine as cpsat
from stowroute.model.milp import engine as milp
from stowroute.verify import audit
from stowroute.verify.gate import num_missing

COMPACT = ["cpsat", "milp"]
ENGINES = [*COMPACT, "routes"]
VARIANTS = [(u, r) for u in ("lifo", "free") for r in (False, True)]
SQUARE = {"length": 3, "width": 3}

known_optimum = cache(optimum)


def assert_proves(problem, engine, expected, **options):
    plan = model.solve(problem, engine=engine, workers=1, **options)
    if expected is None:
        assert (plan.status, plan.routes) == ("infeasible", ()), problem.name
        assert plan.reason
    else:
        assert plan.status == "optimal", problem.name
        assert plan.cost == pytest.approx(expected, abs=1e-5), problem.name
        assert plan.lower_bound == plan.cost
        assert audit(problem, plan).verdict == "feasible"
    return plan


def problem_of(customers, vehicle=None, **fields):
    """Customers stand 10 east of the depot unless they say otherwise."""
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", **(vehicle or {})}],
        customers=[{"id": str(i), "x": 10, "y": 0, **c} for i, c in enumerate(customers)],
        **fields,
    )


def hard_problem(size=22):
    rng = random.Random(1)
    customers = [
        {
            "x": rng.uniform(-50, 50),
            "y": rng.uniform(-50, 50),
            "items": [{"id": str(i), "length": rng.randint(6, 19), "width": rng.randint(5, 12)}],
        }
        for i in range(size)
    ]
    return problem_of(customers, {"length": 40, "width": 20, "count": size})


def one_route_each(problem):
    routes = [
        Route(vehicle="V", stops=[c.id], load=[{"item": c.id, "x": 0, "y": 0}])
        for c in problem.customers
    ]
    return Plan(routes=routes)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("unloading", "rotation"), VARIANTS)
def test_agrees_with_exhaustive_search(engine, unloading, rotation):
    first = 15 * VARIANTS.index((unloading, rotation))
    for seed in range(first, first + 15):
        problem = random_problem(seed, unloading, rotation)
        assert_proves(problem, engine, known_optimum(problem))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("make", "num_seeds"), [(planning_problem, 40), (axle_problem, 16)])
def test_agrees_with_exhaustive_search_on_planning_and_axles(engine, make, num_seeds):
    for seed in range(num_seeds):
        problem = make(seed, partial=False)
        assert_proves(problem, engine, known_optimum(problem))


@cache
def overbooked():
    """Partial problems in which somebody must be left out, with their best plans' figures."""
    problems = [planning_problem(seed, partial=True) for seed in range(30)]
    problems += [axle_problem(seed, 3, partial=True) for seed in range(20)]
    return [(p, found) for p in problems if (found := best(p)) and found[0]]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_partial_plan_serves_the_most_and_then_costs_the_least(engine):
    assert len(overbooked()) >= 5
    for problem, (missing, cost) in overbooked():
        plan = assert_proves(problem, engine, cost)
        assert num_missing(problem, plan.routes) == missing, problem.name


@pytest.mark.parametrize(
    ("build", "resolution"),
    [(cpsat.CpSatModel, cpsat.RESOLUTION), (milp.MilpModel, milp.RESOLUTION)],
    ids=COMPACT,
)
def test_refinement_leaves_out_no_more_than_it_may(build, resolution):
    for seed in range(10):
        problem, start = planning_problem(seed, 3, partial=True), None
        # Each search starts from the plan that may leave out one more.
        for most, cost in reversed(list(enumerate(least_costs(problem)))):
            plan = Refinement(problem, "test", 60, None, most).run(build, resolution, start, 1)
            assert plan.status == ("infeasible" if cost is None else "optimal"), problem.name
            if cost is not None:
                assert plan.cost == pytest.approx(cost, abs=1e-5), problem.name
                assert num_missing(problem, plan.routes) <= most
                start = plan.routes


@pytest.mark.parametrize("engine", ENGINES)
def test_a_plan_may_have_no_routes_unless_all_vehicles_must_drive(engine):
    customers, rules = [{"prize": 3}, {"prize": 4}], {"all_vehicles": True}
    assert assert_proves(problem_of(customers), engine, 7).routes == ()
    assert assert_proves(problem_of(customers, {"count": 0}), engine, 7).routes == ()
    assert_proves(problem_of(customers, {"count": 2}, rules=rules), engine, 40)
    assert_proves(problem_of(customers, {"count": 3}, rules=rules), engine, None)
    assert_proves(problem_of([], {"count": 1}, rules=rules), engine, None)


@pytest.mark.parametrize("engine", COMPACT)
def test_goods_that_fit_nowhere_may_stay_behind(engine):
    def wanting(name, **sides):
        return {"prize": 100, "items": [{"id": name, "length": 2, "width": 2, **sides}]}

    customers = [wanting("long", length=9), wanting("many", quantity=2), wanting("fine")]
    problem = problem_of([*customers, {"prize": 5, "ready": 500}], {**SQUARE, "close": 60})
    assert_proves(problem, engine, 225)


@pytest.mark.parametrize("engine", COMPACT)
def test_progress_gives_the_cost_and_no_distance_where_they_differ(engine):
    seen = []
    assert_proves(problem_of([{}], {"fixed_cost": 5}), engine, 25, on_progress=seen.append)
    assert (seen[-1].cost, seen[-1].distance) == (25, None)


def on_axles(weights, floor, front, rear, gaps=False, **item):
    """One item of 1 x 1 for each customer, on a floor with an axle under each end."""
    axles = {"front": {"y": 0, **front}, "rear": {"y": floor["length"], **rear}, "gaps": gaps}
    items = [{"id": str(w), "length": 1, "width": 1, "weight": w, **item} for w in weights]
    return problem_of([{"items": [each]} for each in items], {**floor, "axles": axles})


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("weights", [(10, 1), (1, 10)])
def test_an_axle_result_holds_for_no_reversed_or_shortened_route(engine, weights):
    """The heavy piece is legal only behind the light one, which alone puts 0.75 on the front."""
    lane = {"length": 2, "width": 1}
    plan = assert_proves(on_axles(weights, lane, {"max": 4}, {}), engine, 20)
    assert plan.routes[0].stops[0] == str(weights.index(10))
    assert_proves(on_axles(weights, lane, {"max": 4, "min": 1}, {}), engine, None)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_legal_load_may_lie_off_the_grid_of_the_sizes(engine):
    """One piece holds two by standing in the middle; another must start between 1.7 and 1.8."""
    across = on_axles([1], {"length": 2, "width": 2}, {}, {"min": 1.75}, quantity=3)
    along = on_axles([10], {"length": 4, "width": 1}, {"max": 4.5}, {"max": 5.75}, gaps=True)
    for problem in (across, along):
        assert can_load(problem.vehicles[0], problem.customers, problem.rules)
        assert_proves(problem, engine, 20)


@pytest.mark.parametrize("engine", COMPACT)
def test_rounding_to_a_very_coarse_grid_changes_no_answer(engine, monkeypatch):
    monkeypatch.setattr(cpsat, "RESOLUTION", 4)
    monkeypatch.setattr(cpsat, "_COST_BITS", -2)
    monkeypatch.setattr(milp, "RESOLUTION", 4)
    problems = [random_problem(seed, num_customers=3) for seed in range(15)]
    problems += [planning_problem(seed, 3, partial=False) for seed in range(6)]
    problems += [axle_problem(seed, 2, partial=False) for seed in range(8)]
    for problem in problems:
        assert_proves(problem, engine, known_optimum(problem))


@pytest.mark.parametrize("engine", COMPACT)
@pytest.mark.parametrize(("last", "distance"), [("0.500000000001", 20), ("0.500000000002", 40)])
def test_the_twelfth_digit_of_a_size_or_weight_decides(engine, last, distance):
    sides = [Decimal("0.499999999999"), Decimal(last)]
    items = [{"items": [{"id": str(side), "length": 0.6, "width": side}]} for side in sides]
    assert_proves(problem_of(items, {"length": 1, "width": 1}), engine, distance)
    assert_proves(problem_of([{"weight": w} for w in sides], {"max_weight": 1}), engine, distance)


@pytest.mark.parametrize("engine", COMPACT)
@pytest.mark.parametrize(("short_by", "distance"), [(0, 20), (9e-7, 20), (2e-6, None)])
def test_limits_on_time_and_distance_keep_their_tolerance(engine, short_by, distance):
    assert_proves(problem_of([{"due": 10 - short_by}]), engine, distance)
    for limit in ("max_distance", "max_duration"):
        assert_proves(problem_of([{}], {limit: 20 - short_by}), engine, distance)


@pytest.mark.parametrize("engine", COMPACT)
def test_huge_legs_and_times_beside_small_ones(engine):
    legs = [[0, 1.25, 1e9, 1e9], [1e9, 0, 1e-3, 2], [3, 1e9, 0, 1e-4], [0.5, 1e9, 1, 0]]
    customers = [{"ready": 9e8, "due": 9e8}, {}, {"due": 9e8 + 1}]
    assert_proves(problem_of(customers, travel={"distances": legs}), engine, 1.7511)


@pytest.mark.parametrize("engine", COMPACT)
def test_customers_at_one_spot_form_no_subtour(engine):
    assert_proves(problem_of([{"due": 100}] * 4, {"count": 2}), engine, 20)


@pytest.mark.parametrize("engine", ENGINES)
def test_nothing_to_deliver_and_nothing_to_deliver_with(engine):
    assert assert_proves(problem_of([], {"count": 0}), engine, 0).routes == ()
    assert_proves(problem_of([{}], {"count": 0}), engine, None)
    assert_proves(problem_of([{"weight": 1}] * 3, {"max_weight": 1}), engine, 60)
    assert_proves(problem_of([{"weight": 1}] * 3, {"max_weight": 1, "count": 2}), engine, None)


@pytest.mark.parametrize("engine", COMPACT)
def test_a_start_is_improved_or_proven(engine):
    problem = hard_problem(4)
    best = assert_proves(problem, engine, model.solve(problem, engine="cpsat").distance)
    assert len(best.routes) < 4
    assert_proves(problem, engine, best.distance, start=one_route_each(problem))
    assert_proves(problem, engine, best.distance, start=best)


def test_an_invalid_start_is_refused():
    with pytest.raises(InputError, match="Customer 0 is on no route"):
        model.solve(problem_of([{}]), engine="cpsat", start=Plan(routes=[]))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("time_limit", [0, 0.02, 0.7])
def test_stopped_early_it_claims_no_proof(engine, time_limit):
    problem = hard_problem(60 if engine == "routes" else 22)
    plan = model.solve(problem, engine=engine, time_limit=time_limit, workers=1)
    assert plan.status in ("feasible", "unknown")
    start = one_route_each(problem)
    plan = model.solve(problem, engine=engine, time_limit=time_limit, workers=1, start=start)
    assert plan.status == "feasible"
    assert (plan.lower_bound or 0) < plan.distance <= audit(problem, start).distance + 1e-6


@pytest.mark.parametrize("engine", COMPACT)
@pytest.mark.parametrize("phase", ["building", "searching"])
def test_ctrl_c_keeps_the_best_plan(engine, phase):
    def press(progress):
        if progress.phase == phase:
            _thread.interrupt_main()

    problem = hard_problem()
    with pytest.raises(Interrupted) as stopped:
        model.solve(problem, engine=engine, start=one_route_each(problem), on_progress=press)
    assert stopped.value.plan.status == "feasible"
    assert audit(problem, stopped.value.plan).verdict == "feasible"


@pytest.mark.parametrize("engine", COMPACT)
def test_a_model_too_large_is_refused_with_its_size(engine):
    with pytest.raises(InputError, match=r"[\d,]+ variables.*--engine routes"):
        model.solve(hard_problem(300), engine=engine)


@pytest.mark.parametrize("option", [{"engine": "x"}, {"time_limit": float("nan")}, {"workers": 0}])
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        model.solve(problem_of([]), **option)


@pytest.mark.parametrize("order", [COMPACT, COMPACT[::-1]])
def test_both_solvers_work_in_one_process_and_print_nothing(order):
    code = (
        "import sys; from stowroute import instances, model\n"
        "problem = instances.Problem(depots=[dict(id='D', x=0, y=0)],"
        " vehicles=[dict(id='V', depot='D')], customers=[dict(id='1', x=3, y=4)])\n"
        "print([model.solve(problem, engine=engine).distance for engine in sys.argv[1:]])"
    )
    done = subprocess.run([sys.executable, "-c", code, *order], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[10.0, 10.0]\n", "")


@pytest.mark.parametrize("seed", [119, 249])
def test_large_coefficients_give_no_false_proof(seed, monkeypatch):
    """With its presolve on, OR-Tools 9.15 proves a wrong answer to each of these."""
    monkeypatch.setattr(cpsat, "RESOLUTION", 1 << 40)
    problem = random_problem(seed)
    assert_proves(problem, "cpsat", known_optimum(problem))
