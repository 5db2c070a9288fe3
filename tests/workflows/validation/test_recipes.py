"""The recipes for costs, shifts, access, roads, the use of the fleet and axles."""

import math

import planted
import pytest
from stowroute.instances import Plan, Problem, Route, from_arrays
from stowroute.verify import audit
from stowroute.workflows import validate
from stowroute.workflows.validation.cases import make_case, recipes_for
from stowroute.workflows.validation.features import FEATURES, chosen_features
from stowroute.workflows.validation.shrinking import shrink
from stowroute.workflows.validation.solvers import as_solver
from stowroute.workflows.validation.trials import Trial

ALL = chosen_features(None, "json")
RECIPES = {recipe.name: recipe for recipe in recipes_for(ALL)}


def case_of(name, seed=0, features=ALL):
    return make_case([r.name for r in recipes_for(features)].index(name), seed, features, "none")


def trial_of(solver):
    return Trial(as_solver(solver), 0, None, 0, None)


def test_every_feature_has_a_recipe():
    assert {need for recipe in RECIPES.values() for need in recipe.needs} == set(FEATURES)


@pytest.mark.parametrize("name", planted.OVERSIGHTS)
@pytest.mark.parametrize("seed", [0, 1])
def test_an_overlooked_field_is_caught_and_shrunk(name, seed):
    fault, expected = planted.OVERSIGHTS[name]
    features = ALL if seed else chosen_features([*RECIPES[name].needs, "fleet"], "json")
    case, trial = case_of(name, seed, features), trial_of(planted.solver(fault))
    assert case.tested == (name,)
    assert trial_of(planted.solver()).run(case).gap == 0
    failure = trial.smallest([trial.run(case)]).failure(1)
    assert failure.name == expected
    assert len(failure.problem.customers) <= (5 if RECIPES[name].is_priced else 4)
    assert audit(failure.problem, failure.optimum).verdict == "feasible"


def test_a_load_is_legal_when_full_and_illegal_after_a_stop():
    problem = case_of("axle_after_stop").problem
    violations = audit(problem, planted.solve(problem, "departure")).violations
    assert violations and all("after stop" in v.message for v in violations)


@pytest.mark.parametrize("name", ["axle", "gap", "axle_after_stop"])
def test_bare_routes_that_overload_an_axle_are_unloadable(name):
    result = trial_of(lambda p: [[c.id for c in p.customers]]).run(case_of(name))
    assert result.signature == ("violation", ("unloadable",))


def test_no_routes_are_a_plan_where_nobody_must_be_served():
    case = case_of("nobody_served")
    assert trial_of(lambda _: Plan(status="infeasible", routes=())).run(case).gap == 0
    assert trial_of(lambda _: None).run(case).signature == ("no_plan", ())
    assert trial_of(lambda _: []).run(case_of("prizes")).signature == ("no_plan", ())


def test_a_partial_plan_that_serves_fewer_is_worse_however_cheap():
    problem = from_arrays([(0, 0), (3, 0), (9, 0)]).with_overrides(partial=True)
    result = validate(lambda _: [[1]], replay=problem, max_gap=50)
    assert result.gaps == (math.inf,)
    assert result.failures[0].message == "The plan serves 1 fewer than the optimum."


def test_shrinking_drops_each_field_that_the_failure_does_not_need():
    axles = {"front": {"y": -1, "max": 9}, "drive": {"y": 2}, "kingpin": 1, "rear": {"y": 5}}
    truck = {"depot": "D", "length": 6, "width": 2, "fixed_cost": 5, "close": 99, "axles": axles}
    problem = Problem(
        rules={"all_vehicles": True, "min_stops": 3},
        travel={"distances": [[0, None, 1], [None, 0, 1], [1, None, 0]]},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "A", "returns": False, **truck}, {"id": "B", **truck}],
        customers=[{"id": k, "x": 1, "y": 0, "prize": 4, "vehicles": ["A", "B"]} for k in "12"],
    )

    def still_fails(candidate):
        plan = Plan(routes=[Route(vehicle="B", stops=["1"])])
        rules = {violation.rule for violation in audit(candidate, plan).violations}
        has_fields = candidate.customers[0].vehicles and candidate.vehicles[-1].axles
        return bool(has_fields) and {"road", "min_stops"} <= rules

    small = shrink(problem, still_fails)
    (vehicle,), (customer,) = small.vehicles, small.customers
    assert (customer.prize, customer.vehicles) == (None, ("B",))
    assert (vehicle.fixed_cost, vehicle.close) == (0, None)
    assert (vehicle.axles.drive, vehicle.axles.front.max) == (None, None)
    assert (small.rules.all_vehicles, small.rules.min_stops) == (False, 2)
    assert sum(row.count(None) for row in small.travel.distances) == 1


def test_a_format_gets_only_the_features_that_its_writer_states():
    assert chosen_features(None, "2l-cvrp") == ("weight", "fleet", "area", "geometry", "lifo")
    assert not {"axles", "all_vehicles", "min_stops"} & set(chosen_features(None, "vrplib"))


def test_vrplib_cases_have_vehicle_costs_prizes_and_access():
    assert {"vehicle_costs", "prizes", "access"} <= set(chosen_features(None, "vrplib"))
