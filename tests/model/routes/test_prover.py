from threading import Event

import pytest
from exhaustive import optimum, random_problem
from stowroute import heuristic, model
from stowroute.instances import Interrupted, Loading, Problem, generate
from stowroute.model.routes import enumeration, loads
from stowroute.model.routes.master_lp import Stopped
from stowroute.runtime.stopping import run_stoppably, watched_by


def agrees(plan, best):
    if best is None:
        return plan.status == "infeasible"
    return plan.status == "optimal" and plan.distance == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("unloading", ["lifo", "free"])
@pytest.mark.parametrize("rotation", [False, True])
def test_agrees_with_exhaustive_search_from_any_start(unloading, rotation):
    for seed in range(1000, 1030):
        problem = random_problem(seed, unloading, rotation, num_customers=5 + seed % 2)
        first = heuristic.solve(problem, iterations=0, workers=1)
        start = first if first.routes and seed % 3 else None
        plan = model.solve(problem, start=start, packer=heuristic.pack if seed % 4 else None)
        assert agrees(plan, optimum(problem)), seed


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


def test_a_load_that_stays_undecided_gives_a_bound_and_no_proof(monkeypatch):
    problem = generate(num_customers=6, seed=1)
    best = model.solve(problem).distance
    monkeypatch.setattr(loads, "load_exactly", lambda *_: Loading("unknown"))
    plan = model.solve(problem, time_limit=0.5)
    assert plan.status == "unknown"
    assert 0 < plan.lower_bound <= best + 1e-6


def test_pools_that_overflow_leave_a_valid_bound(monkeypatch):
    problem = generate(num_customers=14, seed=4)
    best = model.solve(problem, packer=heuristic.pack).distance
    monkeypatch.setattr(enumeration, "MAX_PATHS", 12)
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
