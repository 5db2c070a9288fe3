import random
from threading import Event

import pytest
from exhaustive import optimum, random_problem
from stowroute import heuristic, model, workflows
from stowroute.instances import Interrupted, Loading, Plan, Problem, Travel, generate
from stowroute.model.routes import closing, course, enumeration, floor_answers, partitioning
from stowroute.model.routes.fleet_branch import FleetBranch
from stowroute.model.routes.incumbent import Stopped
from stowroute.runtime.stopping import run_stoppably, watched_by
from stowroute.verify import audit


def agrees(plan, best):
    if best is None:
        return plan.status == "infeasible"
    return plan.status == "optimal" and plan.distance == pytest.approx(best, abs=1e-5)


@pytest.fixture(params=["by area", "by loading"])
def either_relaxation(request, monkeypatch):
    monkeypatch.setattr(course, "refuted_share", lambda *_: float(request.param == "by loading"))


@pytest.mark.usefixtures("either_relaxation")
@pytest.mark.parametrize("unloading", ["lifo", "free"])
@pytest.mark.parametrize("rotation", [False, True])
def test_agrees_with_exhaustive_search_from_any_start(unloading, rotation):
    for seed in range(1000, 1030):
        problem = random_problem(seed, unloading, rotation, num_customers=5 + seed % 2)
        first = heuristic.solve(problem, iterations=0, workers=1)
        start = first if first.routes and seed % 3 else None
        plan = model.solve(problem, start=start, packer=heuristic.pack if seed % 4 else None)
        assert agrees(plan, optimum(problem)), seed


@pytest.mark.usefixtures("either_relaxation")
@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_compact_model_where_it_must_cut_and_branch(seed):
    base = generate(num_customers=9, num_depots=2, seed=seed)
    problem = base.model_copy(
        update={
            "customers": tuple(
                c.model_copy(update={"ready": 0, "due": None}) for c in base.customers
            )
        }
    )
    compact = model.solve(problem, engine="cpsat")
    assert compact.status == "optimal"
    assert agrees(model.solve(problem), compact.distance)


@pytest.mark.parametrize("answer", ["unknown", "impossible"])
def test_a_packer_s_failure_excludes_no_route(answer):
    for seed in range(20):
        problem = random_problem(seed)
        assert agrees(model.solve(problem, packer=lambda *_: Loading(answer)), optimum(problem))


@pytest.mark.usefixtures("either_relaxation")
def test_a_load_that_stays_undecided_gives_a_bound_and_no_proof(monkeypatch):
    problem = generate(num_customers=6, seed=1)
    best = model.solve(problem).distance
    monkeypatch.setattr(floor_answers, "load_exactly", lambda *_: Loading("unknown"))
    plan = model.solve(problem, time_limit=0.5)
    assert plan.status == "unknown"
    assert 0 < plan.lower_bound <= best + 1e-6


@pytest.mark.usefixtures("either_relaxation")
def test_pools_that_overflow_leave_a_valid_bound(monkeypatch):
    problem = generate(num_customers=14, seed=4)
    best = model.solve(problem, packer=heuristic.pack).distance
    monkeypatch.setattr(enumeration, "MAX_PATHS", 3)
    monkeypatch.setattr(closing, "MAX_ROUTES", 2)
    monkeypatch.setattr(partitioning, "_ROUTES_PER_CUSTOMER", 0)
    plan = model.solve(problem, start=heuristic.solve(problem, iterations=0), packer=heuristic.pack)
    assert plan.status == "feasible"
    assert best / 2 < plan.lower_bound <= best + 1e-6


def test_customers_at_one_spot_who_take_no_room_end_the_pricing():
    customers = [{"id": str(c), "x": 3, "y": 4} for c in range(14)]
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D"}],
        customers=customers,
    )
    assert agrees(model.solve(problem), 10)


def test_ctrl_c_keeps_the_plan_and_the_bound():
    def interrupt(progress):
        if progress.lower_bound:
            raise KeyboardInterrupt

    problem = generate(num_customers=120, seed=0)
    start = heuristic.solve(problem, iterations=0)
    with pytest.raises(Interrupted) as caught:
        model.solve(problem, start=start, time_limit=3600, on_progress=interrupt)
    plan = caught.value.plan
    assert plan.status == "feasible"
    assert 0 < plan.lower_bound < plan.distance <= start.distance


def test_a_long_proof_in_a_worker_thread_is_stopped_from_outside():
    def check():
        raise Stopped

    has_ended = Event()
    with pytest.raises(Stopped), watched_by(check):
        run_stoppably(has_ended.wait, has_ended.set)
    assert has_ended.is_set()


def edge_case(seed, limit):
    """One route, whose legs add up to the very end of the limit's tolerance."""
    rng = random.Random(seed)
    a, b = (round(rng.uniform(1, 40), 6) for _ in "ab")
    legs = [[0, a, 500], [500, 0, b], [100.000001 - a - b + rng.randint(-1, 2) * 1.5e-14, 500, 0]]
    return Problem(
        travel={"distances": legs},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", limit: 100}],
        customers=[{"id": "A", "ready": rng.choice([0, 480, 9e8])}, {"id": "B"}],
    )


@pytest.mark.usefixtures("either_relaxation")
@pytest.mark.parametrize("limit", ["max_distance", "max_duration"])
@pytest.mark.parametrize("engine", ["routes", "cpsat"])
def test_at_the_edge_of_a_limit_the_audit_decides(limit, engine):
    plan, expected = Plan(routes=[{"vehicle": "V", "stops": ["A", "B"]}]), []
    for problem in (edge_case(seed, limit) for seed in range(16)):
        expected.append("optimal" if audit(problem, plan).verdict == "feasible" else "infeasible")
        assert model.solve(problem, engine=engine, workers=1).status == expected[-1]
    assert set(expected) == {"optimal", "infeasible"}


@pytest.mark.usefixtures("either_relaxation")
@pytest.mark.parametrize(("huge", "unit"), [(1e7, 1), (999_999_999, 0.1), (1e9, 0.001)])
def test_legs_that_stand_for_no_road_do_not_hinder_a_proof(huge, unit):
    for seed in range(15):
        rng, base = random.Random(seed), random_problem(seed, num_customers=5)
        places = range(len(base.places))
        legs = [
            [(i != j) * (huge if rng.random() < 0.3 else unit * rng.randrange(30)) for j in places]
            for i in places
        ]
        minutes = [[rng.randrange(20) for _ in places] for _ in places]
        problem = base.model_copy(update={"travel": Travel(distances=legs, durations=minutes)})
        plan, best = model.solve(problem, workers=1), optimum(problem)
        assert plan.status == ("infeasible" if best is None else "optimal"), seed
        assert plan.distance == (best and pytest.approx(best, rel=2e-7, abs=1e-5)), seed


def test_waiting_counts_towards_a_duration_in_the_bound():
    """An early and a late customer cannot share a shift, however little driving that takes."""
    rng = random.Random(0)
    customers = [
        {"id": str(c), "x": rng.randint(20, 30), "y": rng.randint(0, 9)} for c in range(11)
    ]
    customers[0]["due"], customers[1]["ready"] = 120, 600
    vehicles = [{"id": "V", "depot": "D", "max_duration": 300}]
    plan = model.solve(
        Problem(depots=[{"id": "D", "x": 0, "y": 0}], vehicles=vehicles, customers=customers)
    )
    assert (plan.status, len(plan.routes)) == ("optimal", 2)


@pytest.mark.parametrize("solve", [model.solve, workflows.solve])
def test_the_gaps_beside_long_crates_prove_that_a_fleet_is_too_small(solve):
    """By area a floor takes eight of them, and in fact six."""
    crate = {"length": 305, "width": 112}
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "count": 4, "length": 1200, "width": 235}],
        customers=[
            {"id": str(c), "x": c, "y": 1, "items": [{"id": str(c), **crate}]} for c in range(25)
        ],
    )
    plan = solve(problem)
    assert plan.status == "infeasible"
    assert solve is model.solve or "at most 24 of the 25 pieces" in plan.reason


def test_branches_on_the_number_of_routes_give_the_same_optima(monkeypatch):
    splits, split = [], FleetBranch.split
    monkeypatch.setattr(FleetBranch, "split", lambda *a: splits.append(a) or split(*a))
    monkeypatch.setattr(course, "refuted_share", lambda *_: 1.0)
    monkeypatch.setattr(course, "_BRANCHING_GAIN", -1.0)
    for seed in range(2000, 2040):
        problem = random_problem(seed, num_customers=5)
        assert agrees(model.solve(problem, workers=1), optimum(problem)), seed
    assert len(splits) > 2
