import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from commands import wait_for
from stowroute.instances import InputError, InputWarning, Problem, from_arrays
from stowroute.workflows import bench, compare, validate
from stowroute.workflows.validation import solvers
from stowroute.workflows.validation.processes import KEPT_BYTES
from stowroute.workflows.validation.route_lists import plan_of
from stowroute.workflows.validation.solvers import as_solver

LINE = from_arrays([(0, 0), (3, 0), (6, 0)], [1, 1], max_weight=2, name="line")
WRITE = "open(sys.argv[2], 'w').write('Route #1: 1 2')"
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands us the orphans")


def command(code, *words):
    script = f"import os, subprocess, sys, time\n{code}"
    return shlex.join(
        [sys.executable, "-S", "-c", script, "{instance}", "{plan}", *map(str, words)]
    )


def is_alive(pid):
    return os.path.exists(f"/proc/{pid}")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(solvers, "_GRACE_SECONDS", 0.3)


@pytest.mark.parametrize(
    ("code", "status", "reason"),
    [
        (WRITE, "feasible", ""),
        (f"{WRITE}; sys.exit(9)", "feasible", ""),
        ("pass", "unknown", "no routes"),
        (
            "print('out of range'); sys.exit(9)",
            "failed",
            "status 9. Its output ends:\nout of range",
        ),
        ("os.kill(os.getpid(), 9)", "failed", "signal 9"),
        ("open(sys.argv[2], 'wb').write(bytes(range(256)))", "failed", "cannot be read"),
        ("os.mkdir(sys.argv[2]); sys.exit(1)", "failed", "status 1"),
        ("open(sys.argv[2], 'w').write('Route #1: 1')", "failed", "Customer 2 is on no route"),
    ],
)
def test_whatever_a_command_does_costs_one_row(code, status, reason):
    (run,) = bench([LINE], solver=command(code))
    assert run.status == status and reason in (run.reason or "")
    assert run.distance == (12 if status == "feasible" else None)


def test_endless_output_is_cut_to_its_end(impatient):
    answer = as_solver(command("while True: print('x' * 99)")).answer(LINE, 0, 0.5)
    assert answer.failure == "timeout" and 0 < len(answer.output) <= KEPT_BYTES


@linux
@pytest.mark.parametrize("ending", ["time.sleep(600)", WRITE])
def test_no_process_is_left_behind(tmp_path, impatient, ending):
    code = (
        "for apart in (False, True):\n"
        "    child = subprocess.Popen(['sleep', '600'], start_new_session=apart)\n"
        f"    print(child.pid, flush=True)\n{ending}"
    )
    answer = as_solver(command(code)).answer(LINE, 0, 60 if ending == WRITE else 1.5)
    assert answer.failure == (None if ending == WRITE else "timeout")
    assert [is_alive(pid) for pid in answer.output.split()] == [False, False]


@linux
def test_a_solver_ends_when_its_caller_is_killed(tmp_path):
    card = tmp_path / "pid"
    words = ["sh", "-c", f"echo $$ > {shlex.quote(str(card))}; exec sleep 600"]
    module = "stowroute.workflows.validation.processes"
    script = f"from {module} import run_command; run_command({words}, 600)"
    with subprocess.Popen([sys.executable, "-c", script]) as caller:
        pid = wait_for(lambda: card.exists() and card.read_text().strip())
        assert is_alive(pid)
        caller.kill()
    assert wait_for(lambda: not is_alive(pid), 20)


def test_words_stay_whole_and_meet_no_shell(tmp_path, monkeypatch):
    folder = tmp_path / "it's a {seed} $HOME;"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    code = f"import json; print(json.dumps(sys.argv[1:])); {WRITE}"
    answer = as_solver(command(code, "a 'b' $(c)", "-s={seed}", "{time_limit}")).answer(LINE, 7, 20)
    instance, _, *rest = json.loads(answer.output)
    assert instance.startswith(str(folder)) and rest == ["a 'b' $(c)", "-s=7", "20"]
    assert answer.plan.routes[0].stops == ("1", "2")
    assert not list(folder.iterdir())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve {instance}", "lacks {plan}"),
        ("solve '{instance} {plan}", "quotation"),
        ("solve {instance} > {plan}", "no shell"),
        ("no-such-program {instance} {plan}", "not found"),
    ],
)
def test_a_command_that_cannot_work_is_refused(line, message):
    with pytest.raises(InputError, match=message):
        bench([LINE], solver=line)


def test_a_function_that_hangs_is_stopped(impatient):
    result = validate(lambda _: time.sleep(600), time_limit=0, features=())
    assert result.cases == 2 and [failure.kind for failure in result.failures] == ["timeout"]
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(as_solver(lambda _: time.sleep(2)).answer, LINE, 0, 0).result()
    assert answer.failure == "timeout"


NAMED = Problem(
    depots=[{"id": "Home", "x": 0, "y": 0}],
    vehicles=[{"id": name, "depot": "Home", "count": 1} for name in ("Van", "Bus")],
    customers=[{"id": "2", "x": 3, "y": 0}, {"id": "Ash", "x": 6, "y": 0}],
)


@pytest.mark.parametrize(
    ("lists", "routes"),
    [
        ([["Ash"], ["2"]], [("Van", ("Ash",)), ("Bus", ("2",))]),
        (np.array([[0, 2, 1, 0]]), [("Van", ("Ash", "2"))]),
        ([[], NAMED.customers], [("Bus", ("2", "Ash"))]),
        ([[1], [2], [9]], [("Van", ("2",)), ("Bus", ("Ash",)), ("Bus", ("9",))]),
    ],
)
def test_lists_name_customers_by_id_or_position(lists, routes):
    assert [(route.vehicle, route.stops) for route in plan_of(lists, NAMED).routes] == routes


def test_a_plan_for_a_published_format_gets_our_names_back():
    code = "assert 'DIMENSION' in open(sys.argv[1]).read()\n"
    code += "open(sys.argv[2], 'w').write('Route #1: 2\\nRoute #2: 1')"
    routes = as_solver(command(code), "vrplib").answer(NAMED, 0, 60).plan.routes
    assert [(r.vehicle, r.stops) for r in routes] == [("Van", ("Ash",)), ("Bus", ("2",))]


def test_a_format_refuses_data_and_warns_of_a_variant():
    with pytest.raises(InputError, match="one vehicle type"):
        bench([NAMED], solver=command(WRITE), solver_format="2l-cvrp")
    with pytest.warns(InputWarning, match="rotation"):
        turned = LINE.with_overrides(rotation=True)
        assert bench([turned], solver=command(WRITE), solver_format="2l-cvrp")[0].distance == 12


def test_compare_measures_the_true_gap_and_believes_no_claim():
    def boastful(problem):
        claims = {"status": "optimal", "lower_bound": 18.0}
        return plan_of([[1], [2]], problem).model_copy(update=claims)

    row = compare(LINE, solver=boastful)
    assert (row.heuristic.distance, row.exact.distance, row.gap, row.verified) == (18, 12, 50, True)
    (run,) = bench([LINE], solver=boastful)
    assert (run.status, run.lower_bound) == ("feasible", None)
    wrong = compare(LINE, plan=[[1]])
    assert (wrong.failure, wrong.gap, wrong.verified) == ("violation", None, False)


def test_a_campaign_resumes_with_the_same_solver_only(tmp_path):
    seeds = []

    def mine(problem, seed):
        seeds.append(seed)
        return [[1, 2]]

    bench([LINE], solver=mine, out=tmp_path)
    assert [run.distance for run in bench([LINE], solver=mine, seeds=2, out=tmp_path)] == [12, 12]
    assert seeds == [0, 1]
    with pytest.raises(InputError, match="solver: its runs used"):
        bench([LINE], solver=command(WRITE), out=tmp_path)
    with pytest.raises(InputError, match="iterations"):
        bench([LINE], solver=mine, iterations=3)
