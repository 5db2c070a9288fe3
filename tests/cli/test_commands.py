import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from commands import COMMAND, run
from stowroute import model
from stowroute.cli import main
from stowroute.cli.progress import Display
from stowroute.instances import Progress, read_instance, read_plan, write_instance, write_plan
from stowroute.instances.examples import FOLDER
from stowroute.instances.generator import generate_with_witness
from stowroute.verify import audit
from stowroute.workflows import completion, proving, solving

NAME = "[bold]北京[/red] :smile:"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem, witness = generate_with_witness(5, 2, None, 1)
    write_instance(problem.model_copy(update={"name": NAME}), "in.json")
    write_plan(witness, "good.json")
    write_plan(witness.model_copy(update={"routes": witness.routes[1:]}), "short.json")
    bare = tuple(route.model_copy(update={"load": None}) for route in witness.routes)
    write_plan(witness.model_copy(update={"routes": bare}), "bare.json")
    heavy = problem.customers[0].model_copy(update={"id": "北京", "weight": Decimal(7000)})
    write_instance(problem.model_copy(update={"customers": (heavy,)}), "heavy.json")


@pytest.fixture
def ask(capsys):
    def ask(line, status=0):
        assert main([*line.split(), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return ask


def test_solve_verify_report(ask):
    plan = ask("solve in.json --iterations 2 --seed 4 --no-quantum-step --particles 3 -o p.json")
    assert (plan["status"], plan["instance"], plan["origin"]["seed"]) == ("feasible", NAME, 4)
    assert plan == json.loads(Path("p.json").read_bytes())
    checked = ask("verify in.json p.json --model")
    assert checked["verdict"] == "feasible" and checked["model"]["agrees"]
    assert checked["distance"] == pytest.approx(plan["distance"])
    ask("report in.json p.json -o r.html --figures svg")
    assert "北京" in Path("r.html").read_text("utf-8") and list(Path("svg").glob("*.svg"))


def test_exact_and_compare_agree(ask):
    plan = ask("exact in.json --engine cpsat --start good.json --export m.lp")
    (row,) = ask("compare in.json --iterations 3")
    assert plan["status"] == row["status"] == "optimal" and row["verified"]
    assert row["exact"] == pytest.approx(plan["distance"])
    assert row["gap"] == pytest.approx(100 * (row["heuristic"] / row["lower_bound"] - 1))
    assert Path("m.lp").stat().st_size > 0


@pytest.mark.parametrize("command", ["solve", "exact"])
def test_a_proven_cause_exits_1(ask, command):
    plan = ask(f"{command} heavy.json", status=1)
    assert plan["status"] == "infeasible" and "北京" in plan["reason"] and plan["routes"] == []


def test_verify_writes_only_a_plan_that_passed(ask):
    failed = ask("verify in.json short.json -o out.json", status=1)
    assert {v["rule"] for v in failed["violations"]} == {"assignment"}
    assert not Path("out.json").exists()
    ask("verify in.json bare.json -o out.json")
    assert audit(read_instance("in.json"), read_plan("out.json")).verdict == "feasible"


def test_judges_that_disagree_are_reported(monkeypatch, capsys):
    monkeypatch.setattr(model, "check_plan", lambda *_: model.ModelCheck((), ()))
    assert main(["verify", "in.json", "short.json", "--model"]) == 1
    out, err = capsys.readouterr()
    assert "DISAGREE" in out and "Only the audit names: assignment" in err


def test_generate_and_convert(ask):
    assert ask("generate -o a.json --customers 7 --depots 1 --rotation")["customers"] == 7
    assert ask("generate -o b.json --from a.json --depots 3")["depots"] == 3
    ask("convert b.json -o b.xlsx --unloading free --unlimited-fleet")
    problem = read_instance("b.xlsx")
    assert (problem.rules.unloading, problem.rules.rotation) == ("free", True)
    assert [vehicle.count for vehicle in problem.vehicles] == [None] * 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve [red]none.json", "[red]none.json"),
        ("solve in.json --time-limit nan", "time limit"),
        ("solve in.json --time-limit inf", "time limit"),
        ("exact in.json --time-limit -1", "time limit"),
        ("verify in.json good.json --time-limit nan", "time limit"),
        ("solve in.json --workers 0", "workers"),
        ("solve in.json --seed -1", "seed"),
        ("solve in.json --particles 0", "particles"),
        ("solve in.json --method paper --alpha-end nan", "alpha"),
        ("solve in.json --best-size 3", "--best-size"),
        ("solve in.json --method [/x]", "[/x]"),
        ("solve in.json -o in.json", "also an input"),
        ("solve in.json --start good.json -o ./good.json", "also an input"),
        ("solve in.json --start short.json", "short.json"),
        ("solve in.json -o nowhere/p.json", "folder"),
        ("exact in.json --export nowhere/m.lp", "folder"),
        ("exact in.json --export-only", "--export"),
        ("verify in.json bare.json -o bare.json", "also an input"),
        ("report in.json good.json -o good.json", "also an input"),
        ("report in.json good.json -o r.html --figures in.json/x", "is a file"),
        ("convert in.json -o in.json", "also an input"),
        ("generate -o g.json --customers -3", "-3 customers"),
        ("compare in.json a.json b.json", "b.json"),
        ("bench in.json --seeds 0", "seeds"),
        ("bench in.json --engine cpsat --iterations 3", "engine"),
        ("bench in.json --out in.json", "is a file"),
        ("demo --out in.json", "is a file"),
        ("solve", "INSTANCE"),
    ],
)
def test_bad_input_exits_2_before_any_work(line, message, capsys, monkeypatch):
    for workflow in (solving, proving):  # Starting a solve would now be a defect.
        monkeypatch.setattr(workflow, "Clock", None)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main([*line.split(), "--json"]) == 2
    out, err = capsys.readouterr()
    assert message in err and "Traceback" not in err and "error" in json.loads(out)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_names_are_shown_as_typed_but_cannot_steer_the_terminal(capsys):
    problem = read_instance("in.json")
    write_instance(problem.model_copy(update={"name": NAME + "\x1b[2J"}), "in.json")
    assert main(["solve", "in.json", "--iterations", "1", "--schedule"]) == 0
    out = capsys.readouterr().out
    assert NAME in out and "\x1b" not in out


def test_the_compilation_notice_is_given_once_without_a_terminal(capsys):
    display = Display(None)
    for phase in ("compiling", "compiling", "search"):
        display(Progress(phase))
    out, err = capsys.readouterr()
    assert out == "" and err.count("\n") == 1 and "Compiling" in err


def test_progress_shows_the_plan_the_bound_and_the_gap():
    Display(live := Mock())(Progress("proving", 1.0, 110.0, 100.0))
    assert live.update.call_args.kwargs["description"].endswith("110.00  bound 100.00  gap 10.00%")


def test_version_names_the_solvers(capsys):
    assert main(["--version"]) == 0
    names = {line.split()[0] for line in capsys.readouterr().out.splitlines()}
    assert names >= {"stowroute", "ortools", "highspy", "pulp", "numba"}


@pytest.mark.parametrize("line", ["--help", "verify in.json good.json"])
def test_light_commands_load_no_solver(line):
    done = run(*line.split(), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {row.split("|")[-1].strip().split(".")[0] for row in done.stderr.splitlines()}
    assert done.returncode == 0 and "pydantic" in loaded
    assert not loaded & {"numba", "ortools", "pulp", "highspy", "dask", "distributed"}


def test_an_ascii_terminal_gets_text_and_valid_json():
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    text, document = (
        run("solve", "heavy.json", env=env),
        run("solve", "heavy.json", "--json", env=env),
    )
    assert text.returncode == 1 and r"\u5317" in text.stdout and "Traceback" not in text.stderr
    assert "北京" in json.loads(document.stdout)["reason"]


def test_a_closed_pipe_changes_nothing():
    reading, writing = os.pipe()
    os.close(reading)
    line = [*COMMAND, "verify", "in.json", "good.json"]
    done = subprocess.run(line, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_ctrl_c_on_a_terminal_writes_the_best_plan():
    shutil.copy(FOLDER / "three-depots.json", "big.json")
    screen, terminal = os.openpty()
    line = [*COMMAND, "solve", "big.json", "--time-limit", "100", "-o", "p.json", "--json"]
    with subprocess.Popen(
        line,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={"TERM": "xterm"} | {k: v for k, v in os.environ.items() if k != "TERM"},
        # A shell's background jobs inherit an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"distance" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.communicate(timeout=60)[0])
    os.close(screen)
    assert process.returncode == 130 and printed["status"] == "feasible"
    assert audit(read_instance("big.json"), read_plan("p.json")).verdict == "feasible"


def test_an_end_of_file_error_is_a_defect_and_not_a_broken_rule(monkeypatch, ask):
    monkeypatch.setattr(solving, "Clock", Mock(side_effect=EOFError("Ran out of input")))
    assert "Ran out of input" in ask("solve in.json", status=70)["error"]


def test_on_windows_a_pattern_on_the_command_line_is_expanded(monkeypatch, capsys):
    windows = SimpleNamespace(**{**vars(os), "name": "nt"})
    for module in [m for name, m in sys.modules.items() if name in ("typer.core", "click.core")]:
        monkeypatch.setattr(module, "os", windows)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr(sys, "argv", ["stowroute", "verify", "i*.json", "go*.json", "--json"])
    assert main() == 0
    assert json.loads(capsys.readouterr().out)["verdict"] == "feasible"


def test_commands_in_other_threads_write_their_plans_and_leave_no_filter():
    write_instance(read_instance("in.json"), "in.xlsx")
    lines = [f"solve in.xlsx --iterations 1 --workers 1 -o p{k}.json".split() for k in range(4)]
    assert main(lines[0]) == 0  # Some libraries add filters of their own as they are imported.
    before = list(warnings.filters), warnings.showwarning
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(main, lines)) == [0] * 4
    assert len(list(Path().glob("p?.json"))) == 4
    assert (warnings.filters, warnings.showwarning) == before


@pytest.mark.parametrize(
    "line",
    [
        "solve in.json --iterations 1 -o open.xlsx",
        "verify in.json good.json -o open.xlsx",
        "convert in.json -o open.xlsx",
        "report in.json good.json -o open.html",
        "exact in.json --export-only --export open.lp",
    ],
)
def test_a_file_that_is_open_elsewhere_costs_no_result(line, monkeypatch, capsys):
    (locked := Path(line.split()[-1])).write_text("old")
    locked.with_stem("open (2)").write_text("older")
    replace = Path.replace

    def as_on_windows(self, target):
        if target.name == locked.name:
            raise PermissionError(13, "Access is denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert main(line.split()) == 0
    said, beside = "".join(capsys.readouterr()), locked.with_stem("open (3)")
    assert beside.name in said and f"Wrote {locked}" not in said
    assert beside.stat().st_size > 100
    assert (locked.read_text(), locked.with_stem("open (2)").read_text()) == ("old", "older")


@pytest.mark.parametrize("command", ["verify", "report"])
@pytest.mark.parametrize("workers", [1, 2])
def test_missing_loads_are_found_on_as_many_cores_as_are_given(command, workers, monkeypatch, ask):
    threads, together, decide = set(), threading.Barrier(workers), completion.decide

    def noting(*task):
        if threading.get_ident() not in threads:
            threads.add(threading.get_ident())
            together.wait(60)
        return decide(*task)

    monkeypatch.setattr(completion, "decide", noting)
    ask(f"{command} in.json bare.json -o out --workers {workers}")
    assert len(threads) == workers
