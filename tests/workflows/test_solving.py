import pytest
from exhaustive import optimum, random_problem
from stowroute import heuristic
from stowroute.instances import InputError, Interrupted, Progress, generate, read_instance
from stowroute.instances.examples import FOLDER
from stowroute.instances.generator import generate_with_witness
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
