import pytest
from exhaustive import optimum, random_problem
from stowroute import heuristic
from stowroute.heuristic.session import Session
from stowroute.instances import InputError, Interrupted, Problem, Progress, generate, read_instance
from stowroute.instances.examples import FOLDER
from stowroute.instances.generator import generate_with_witness
from stowroute.model.routes.heuristic_turns import Turns
from stowroute.verify import audit
from stowroute.workflows import compare, prove, solve
from stowroute.workflows.clock import Clock


@pytest.mark.parametrize("seed", range(8))
def test_compare_matches_exhaustive_search(seed):
    problem = random_problem(seed)
    best, row = optimum(problem), compare(problem, iterations=3, time_limit=30)
    if best is None:
        assert (row.exact.status, row.gap, row.verified) == ("infeasible", None, False)
    else:
        assert row.exact.status == "optimal" and row.verified
        assert row.exact.distance == pytest.approx(best, abs=1e-4)


def test_loading_matters_in_the_demo_instance():
    problem = read_instance(FOLDER / "two-depots.json")
    strict, loose = prove(problem), prove(problem.with_overrides(unloading="free"))
    assert strict.status == loose.status == "optimal"
    assert strict.distance > loose.distance + 1


def test_a_model_too_large_is_refused_before_the_heuristic_runs(monkeypatch):
    monkeypatch.setattr(heuristic, "warm_up", None)
    with pytest.raises(InputError, match="--engine routes"):
        prove(generate(num_customers=300), engine="milp")


@pytest.mark.parametrize("job", [solve, prove])
def test_ctrl_c_before_the_search_keeps_the_start(job, monkeypatch):
    def press(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(heuristic, "warm_up", press)
    problem, witness = generate_with_witness(5, 2, None, 0)
    for start, status in ((witness, "feasible"), (None, "unknown")):
        with pytest.raises(Interrupted) as stop:
            job(problem, start=start)
        assert stop.value.plan.status == status


def test_the_clock_counts_set_up_but_not_compilation(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("stowroute.workflows.clock.monotonic", lambda: now[0])

    def load(_):
        now[0] += 1

    def compile_(report):
        report(Progress("compiling"))
        now[0] += 50

    clock = Clock()
    clock.warm_up(compile_)
    clock.warm_up(load)
    assert clock.left(10) == 9


def test_the_prover_starts_from_the_heuristic_s_routes_and_shows_the_gap_closing(monkeypatch):
    handed_over, seen, known_tours = [], [], Turns.known_tours
    # A pause of the process can use up the usual first turn, which is half a second.
    monkeypatch.setattr(Turns, "take_first", lambda turns: turns._take(3))
    monkeypatch.setattr(
        Turns, "known_tours", lambda *a: handed_over.append(known_tours(*a)) or handed_over[-1]
    )
    plan = prove(generate(num_customers=20, seed=1), on_progress=seen.append)
    assert plan.status == "optimal" and len(handed_over[0]) > 5 * len(plan.routes)
    bounds = [progress.lower_bound for progress in seen if progress.lower_bound]
    assert bounds and bounds == sorted(bounds) and bounds[-1] <= plan.distance + 1e-6


def test_a_poor_start_is_improved_while_a_proof_is_out_of_reach():
    problem, witness = generate_with_witness(150, 2, None, 0)
    plan = prove(problem, start=witness, time_limit=2)
    assert plan.lower_bound < plan.distance < 0.9 * audit(problem, witness).distance


def test_a_turn_keeps_to_the_vehicles_that_it_is_given_and_then_has_them_all_again():
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "max_weight": 10}],
        customers=[
            {"id": str(k), "x": x, "y": 0, "weight": 5 + x / 10}
            for k, x in enumerate((10, 10, -10, -10))
        ],
    )
    heuristic.warm_up()
    session, name = Session(problem, heuristic.SwarmSettings(), 0, 1, None), problem.vehicles[0].id
    assert session.improve(None, {name: 2}, 0.3, lambda _: True).distance == 80
    assert session.improve(None, {}, 0.3, lambda _: True).distance == 60
