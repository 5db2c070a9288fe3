import sys

import pytest
from stowroute import heuristic
from stowroute.instances import Progress
from stowroute.workflows import warming


@pytest.fixture
def started(monkeypatch):
    """The processes that are started, on a machine of two cores."""
    processes, start = [], warming._start_compiler
    monkeypatch.setattr(warming, "usable_cores", lambda: 2)
    monkeypatch.setattr(
        warming, "_start_compiler", lambda: processes.append(start()) or processes[0]
    )
    return processes


def compiles(monkeypatch, then=lambda: None):
    monkeypatch.setattr(
        heuristic, "warm_up", lambda listen: (listen(Progress("compiling")), then())
    )


def test_with_a_full_cache_no_process_is_started(started):
    heuristic.warm_up()
    warming.warm_up_both(None)
    assert started == []


def test_the_prover_is_compiled_beside_the_heuristic(started, monkeypatch, tmp_path):
    (tmp_path / "numba.py").write_text("raise SystemExit(9)")
    monkeypatch.chdir(tmp_path)
    compiles(monkeypatch)
    warming.warm_up_both((seen := []).append)
    assert [process.returncode for process in started] == [0]
    assert seen[0].phase == "compiling"


def test_ctrl_c_ends_the_other_process(started, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(warming, "_COMPILE_PROVER", "import time; time.sleep(600)")
    compiles(monkeypatch, interrupt)
    with pytest.raises(KeyboardInterrupt):
        warming.warm_up_both(None)
    assert started[0].wait(10) != 0


def test_without_a_second_process_the_prover_is_compiled_here(started, monkeypatch):
    monkeypatch.setattr(sys, "executable", "no-such-python")
    compiles(monkeypatch)
    warming.warm_up_both(None)
    assert started == []
    assert sys.modules["stowroute.model.routes.walk"].walk_routes.signatures
