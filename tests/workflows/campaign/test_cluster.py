"""Campaigns on a scheduler and workers that these tests start on the loopback address."""

import json
import os
import shlex
import socket
import subprocess
import sys
from contextlib import ExitStack
from threading import Thread

import pytest
from commands import COMMAND, run, wait_for
from stowroute.instances import (
    InputError,
    InputWarning,
    Problem,
    from_arrays,
    generate,
    write_instance,
)
from stowroute.workflows import bench

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

PROBLEM = generate(num_customers=25, seed=2)
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def start(stack, line, **options):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = stack.enter_context(subprocess.Popen(list(map(str, line)), **quiet, **options))
    stack.callback(process.kill)
    return process


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A client, and a function that brings the number of workers to two."""
    home, workers = tmp_path_factory.mktemp("cluster"), {}
    command, card = [sys.executable, "-m", "dask"], home / "scheduler.json"
    with ExitStack() as stack:
        start(stack, [*command, "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", card])
        wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        address = json.loads(card.read_text())["address"]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))

        def two_workers():
            while sum(worker.poll() is None for worker in workers.values()) < 2:
                options = [
                    "--nthreads",
                    1,
                    "--no-nanny",
                    "--memory-limit",
                    0,
                    "--local-directory",
                    home,
                ]
                worker = start(stack, [*command, "worker", address, *LOOPBACK, *options], cwd=home)
                workers[worker.pid] = worker
            wait_for(lambda: len(client.nthreads()) == 2)
            return {at: workers[pid] for at, pid in client.run(os.getpid).items()}

        yield client, two_workers


def test_two_workers_give_the_local_distances(cluster):
    client, two_workers = cluster
    two_workers()
    local = bench([PROBLEM], seeds=4, iterations=2)
    remote = bench([PROBLEM], seeds=4, iterations=2, scheduler=client.scheduler.address)
    assert all(run.verified for run in remote)
    assert [run.distance for run in remote] == [run.distance for run in local]


def test_workers_get_costs_prizes_axles_and_partial(cluster):
    client, two_workers = cluster
    two_workers()
    axles = {"front": {"y": -1, "max": 9}, "rear": {"y": 3}}
    van = {"fixed_cost": 7, "returns": False, "close": 60, "length": 4, "width": 2, "axles": axles}
    problem = Problem(
        name="day",
        travel={"distances": [[0, 2, 3, 4], [None, 0, 1, 1], [3, 1, 0, 1], [4, 1, 1, 0]]},
        depots=[{"id": "D"}],
        vehicles=[{"id": "van", "depot": "D", **van}],
        customers=[{"id": "a", "vehicles": ["van"]}, {"id": "b", "prize": 5}, {"id": "c"}],
    )
    sent = problem.with_overrides(partial=True).model_dump_json()

    def solver(seen):
        return [["a"]] if seen.model_dump_json() == sent else None

    (run,) = bench([problem], solver=solver, partial=True, scheduler=client.scheduler.address)
    assert (run.distance, run.cost, run.missing) == (2, 2 + 7 + 5, 1)


def test_killing_a_busy_worker_loses_no_run(cluster):
    client, two_workers = cluster
    workers, killed = two_workers(), []

    def kill_one():
        killed.append(wait_for(lambda: [at for at, runs in client.processing().items() if runs])[0])
        workers[killed[0]].kill()

    (killer := Thread(target=kill_one)).start()
    options = {"time_limit": 0.4, "workers": 1, "scheduler": client.scheduler.address}
    runs = bench([PROBLEM], seeds=6, **options)
    killer.join()
    assert killed[0] not in client.nthreads()
    assert [(run.seed, run.verified) for run in runs] == [(seed, True) for seed in range(6)]


@pytest.mark.parametrize("is_local", [True, False])
def test_a_killed_campaign_is_completed_without_repeats(is_local, tmp_path, request):
    write_instance(PROBLEM, tmp_path / "in.json")
    out = tmp_path / "out"
    line = ["bench", tmp_path / "in.json", "--seeds", 6, "--time-limit", 0.4, "--out", out]
    if not is_local:
        client, two_workers = request.getfixturevalue("cluster")
        two_workers()
        line += ["--scheduler", client.scheduler.address]
    with ExitStack() as stack:
        start(stack, [*COMMAND, *line])
        wait_for(lambda: list(out.glob("runs/*.json")))
    before = {path: path.stat().st_mtime_ns for path in out.glob("runs/*.json")}
    assert len(before) < 6
    (out / "runs" / ".stowroute-0.tmp").write_text("{")  # As after a kill within a write.

    done = run(*line, "--json", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert [row["verified"] for row in json.loads(done.stdout)] == [True] * 6
    assert {path: path.stat().st_mtime_ns for path in before} == before
    saved = [*out.glob("runs/*"), *out.glob("plans/*")]
    assert len([json.loads(path.read_text()) for path in saved]) == 12
    assert (" distributed\n" in done.stderr) is not is_local


def test_a_scheduler_that_does_not_answer_is_an_input_error():
    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler"):
            bench([PROBLEM], scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


@pytest.fixture
def lone_worker(tmp_path):
    """Starts a scheduler and one worker, which first runs some code. Returns the client."""
    with ExitStack() as stack:

        def start_cluster(preload, **options):
            (script := tmp_path / "preload.py").write_text(preload)
            settings = {"distributed.scheduler.allowed-failures": 0}
            stack.enter_context(dask.config.set(settings))
            local = distributed.LocalCluster(
                n_workers=1,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                preload=str(script),
                local_directory=str(tmp_path),
                **{"memory_limit": 0, **options},
            )
            stack.enter_context(local)
            return stack.enter_context(distributed.Client(local, set_as_default=False))

        yield start_cluster


DYING = """
import os, pathlib
from stowroute.instances import Plan
from stowroute.workflows.campaign import runs

def dying(job, _):
    lives = pathlib.Path({lives!r})
    if job.seed == 0 and int(lives.read_text()):
        lives.write_text(str(int(lives.read_text()) - 1))
        os._exit(1)
    return Plan(status="unknown", routes=[])

def dask_setup(worker):
    runs._solved, runs._warm_up = dying, lambda *_: None
"""


@pytest.mark.parametrize(("deaths", "status"), [(1, "unknown"), (2, "failed")])
def test_a_run_that_a_worker_s_death_cut_short_is_tried_again_and_never_stored(
    lone_worker, tmp_path, deaths, status
):
    (lives := tmp_path / "deaths").write_text(str(deaths))
    address = lone_worker(DYING.format(lives=str(lives))).scheduler.address
    options = {"seeds": 2, "iterations": 1, "out": tmp_path / "out", "scheduler": address}
    with pytest.warns(InputWarning, match="no workers"):
        assert [run.status for run in bench([PROBLEM], **options)] == [status, "unknown"]
    assert len(list(tmp_path.glob("out/runs/*"))) == 3 - deaths
    assert [run.status for run in bench([PROBLEM], **options)] == ["unknown"] * 2


def test_a_worker_without_stowroute_and_with_little_memory_is_named(lone_worker, tmp_path):
    hiding = "import sys\nsys.modules['stowroute.workflows.campaign.runs'] = None"
    address = lone_worker(hiding, memory_limit=0.3).scheduler.address
    with (
        pytest.warns(InputWarning, match="--memory-limit 0"),
        pytest.raises(InputError, match="cannot load Stowroute"),
    ):
        bench([PROBLEM], iterations=1, scheduler=address, out=tmp_path / "out")
    assert not list(tmp_path.glob("out/runs/*"))


def test_outside_solvers_run_on_the_workers(cluster):
    client, two_workers = cluster
    pids = {worker.pid for worker in two_workers().values()}

    def function(problem):
        raise RuntimeError(os.getpid())

    line = from_arrays([(0, 0), (3, 0)])
    (run,) = bench([line], solver=function, scheduler=client.scheduler.address)
    assert int(run.reason.split()[1]) in pids
    code = "import sys; open(sys.argv[2], 'w').write('Route #1: 1')"
    command = shlex.join([sys.executable, "-c", code, "{instance}", "{plan}"])
    runs = bench([line], solver=command, seeds=2, scheduler=client.scheduler.address)
    assert [run.distance for run in runs] == [6, 6]
