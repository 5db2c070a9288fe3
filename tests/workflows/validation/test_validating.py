import planted
import pytest
from stowroute.instances import InputError, Loading, Plan, Route, read_instance, read_plan
from stowroute.verify import audit
from stowroute.workflows import complete, completion, validate
from stowroute.workflows.validation.cases import make_case, recipes_for
from stowroute.workflows.validation.exchange import check_format
from stowroute.workflows.validation.features import chosen_features

ALL = chosen_features(None, "json")


def one_each(problem):
    return [[customer.id] for customer in problem.customers]


@pytest.mark.parametrize("fault", planted.FAULTS)
def test_a_planted_fault_is_caught_and_shrunk(fault):
    failures = validate(planted.solver(fault), cases=7).failures
    assert failures
    for failure in failures:
        assert set(failure.rules) <= planted.FAULTS[fault]
        assert failure.kind == "violation" or (fault, failure.kind) == ("depot", "no_plan")
        assert len(failure.problem.customers) <= 4
        (again,) = validate(planted.solver(fault), replay=failure.problem).failures
        assert (again.kind, again.rules) == (failure.kind, failure.rules)
        assert audit(failure.problem, failure.optimum).verdict == "feasible"


def test_a_right_solver_passes_and_every_rule_is_tested():
    result = validate(planted.solver(), cases=60, max_gap=0, seed=3)
    assert not result.failures, result
    assert result.gaps == (0,) * 60
    assert list(result.tested) == [recipe.name for recipe in recipes_for(ALL)]
    assert min(result.tested.values()) >= 1


def test_the_seed_alone_decides_the_cases():
    def problems(seed):
        return [make_case(number, seed, ALL, "none").problem for number in (0, 5, 30)]

    assert problems(1) == problems(1)
    assert [p.customers for p in problems(1)] != [p.customers for p in problems(2)]


def test_a_solver_sees_only_its_features_even_in_shrinking():
    seen = []
    result = validate(lambda p: seen.append(p) or [], cases=8, features="weight, range")
    assert len(seen) > result.cases == 8
    for problem in seen:
        (vehicle,), (depot,) = problem.vehicles, problem.depots
        assert (vehicle.count, vehicle.length, depot.close) == (None, None, None)
        assert not any(c.items or c.due or c.service for c in problem.customers)
    (failure,) = result.failures
    assert (failure.kind, failure.count, len(failure.problem.customers)) == ("no_plan", 8, 1)


@pytest.mark.parametrize("format", ["2l-cvrp", "vrplib"])
def test_the_default_cases_fit_their_format(format):
    features = chosen_features(None, format)
    cases = [make_case(k, 0, features, "none") for k in range(len(recipes_for(features)) + 3)]
    check_format([case.problem for case in cases], format)
    assert all(case.tested for case in cases)


def test_a_longer_plan_fails_only_with_a_max_gap():
    options = {"cases": 2, "features": ["weight"]}
    lenient = validate(one_each, **options)
    assert not lenient.failures and max(lenient.gaps) > 1
    (failure,) = validate(one_each, max_gap=1, **options).failures
    assert (failure.kind, failure.rules, len(failure.problem.customers)) == ("gap", (), 2)


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unknown"])
def test_no_routes_claim_that_there_is_no_plan(status):
    (failure,) = validate(lambda _: Plan(status=status, routes=()), cases=1).failures
    assert failure.kind == "no_plan"


@pytest.mark.parametrize("solver", [lambda _: 1 / 0, lambda _: "1 2", lambda _: [[0.5]], exit])
def test_errors_and_rubbish_are_crashes(solver):
    (failure,) = validate(solver, cases=2, features=()).failures
    assert (failure.kind, failure.count) == ("crash", 2)


def test_a_floor_that_we_cannot_decide_is_not_the_solvers_fault(monkeypatch):
    monkeypatch.setattr(completion, "decide", lambda *_: Loading("unknown"))
    result = validate(one_each, cases=2, features=["area"])
    assert (result.failures, result.undecided) == ((), 2)


def test_a_failure_is_saved_with_both_plans(tmp_path):
    (failure,) = validate(planted.solver("geometry"), cases=2, out=tmp_path).failures
    folder, problem = tmp_path / "violation-unloadable", read_instance(failure.instance)
    assert problem == failure.problem
    theirs = complete(problem, read_plan(folder / "solver.plan.json")).audit
    assert {violation.rule for violation in theirs.violations} == {"unloadable"}
    assert audit(problem, read_plan(folder / "optimal.plan.json")).verdict == "feasible"
    assert all("<svg" in (folder / f"{n}.html").read_text("utf-8") for n in ("solver", "optimal"))
    names = {"validate": validate, "solver": planted.solver("geometry")}
    assert eval((folder / "repeat.txt").read_text(), names).failures[0].rules == ("unloadable",)


def test_failures_are_grouped_by_their_rules():
    def careless(problem):
        ids = [customer.id for customer in problem.customers]
        return Plan(routes=[Route(vehicle="V1", stops=ids)])

    result = validate(careless, cases=7, features=["weight", "max_distance"])
    assert {("weight",), ("max_distance",)} <= {failure.rules for failure in result.failures}
    assert len({failure.rules for failure in result.failures}) == len(result.failures)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"features": "wieght"}, "wieght"),
        ({"features": "lifo", "solver_format": "vrplib"}, "cannot hold lifo"),
        ({"features": "axles", "solver_format": "2l-cvrp"}, "cannot hold axles"),
        ({"cases": 0}, "cases"),
        ({"max_gap": float("nan")}, "max gap"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        validate(one_each, **options)
