import json
import shlex
import sys

import pytest
from stowroute.cli import main
from stowroute.instances import from_arrays, read_instance, write_instance

# One route in the order of the file, whatever the format.
ONE_ROUTE = """
import sys
text = open(sys.argv[1]).read()
size = int(text.splitlines()[2].split()[0]) if "Class" in text else text.count('"x"') - 1
open(sys.argv[2], "w").write("Route #1: " + " ".join(str(k + 1) for k in range(size)))
"""


@pytest.fixture
def solver(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my solver's.py").write_text(ONE_ROUTE)
    for name, far in (("a", 6), ("b", 9)):
        write_instance(from_arrays([(0, 0), (3, 0), (far, 0)], name=name), f"{name}.json")
    return shlex.join([sys.executable, "-S", "my solver's.py", "{instance}", "{plan}"])


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([*words, "--json"])
        return status, json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("format", ["json", "2l-cvrp"])
def test_validate_saves_a_failure_whose_line_repeats_it(solver, run, format):
    options = ("validate", "--solver", solver, "--solver-format", format, "--cases", "2")
    status, result = run(*options, "--features", "weight")
    (failure,) = result["failures"]
    assert (status, result["cases"], failure["rules"]) == (1, 2, ["weight"])
    assert len(read_instance(failure["instance"]).customers) == 2
    status, again = run(*shlex.split(failure["repeat"])[1:])
    assert (status, again["failures"]) == (1, [failure | {"count": 1}])
    assert run(*options, "--features", "")[0] == 0


def test_compare_takes_a_solver_or_plans(solver, run, tmp_path):
    status, (row,) = run("compare", "a.json", "--solver", solver)
    assert (status, row["heuristic"], row["gap"], row["verified"]) == (0, 12, 0, True)
    (tmp_path / "a.sol").write_text("Route #1: 1\nRoute #2: 2")
    status, (a, b) = run("compare", "a.json", "b.json", "--plans", ".")
    assert (status, a["gap"], b["heuristic"], b["exact"]) == (3, 50, None, 18)
    (tmp_path / "short.sol").write_text("Route #1: 1")
    status, (row,) = run("compare", "a.json", "--plans", "short.sol")
    assert (status, row["verified"], row["failure"]) == (1, False, "violation")
    assert run("compare", "a.json", "b.json", "--plans", "a.sol")[0] == 2
    assert run("compare", "a.json", "--plans", "a.sol", "--solver", solver)[0] == 2


def test_bench_follows_changed_plans_and_study_compares(solver, run, tmp_path):
    (plans := tmp_path / "plans").mkdir()
    (plans / "a.sol").write_text("Route #1: 1\nRoute #2: 2")
    line = ("bench", "a.json", "b.json", "--plans", "plans", "--out", "given", "--name", "2019")
    status, runs = run(*line)
    assert (status, [r["status"] for r in runs]) == (3, ["feasible", "failed"])
    (plans / "b.seed0.sol").write_text("Route #1: 2 1")
    assert (
        run(*line)[0]
        == run("bench", "a.json", "b.json", "--solver", solver, "--out", "new")[0]
        == 0
    )

    status, result = run("study", "new", "given", "-o", "s.html", "-o", "s.tex")
    (pair,) = result["pairs"]
    assert (status, pair["second"], pair["wins"], pair["ties"]) == (0, "2019", 1, 1)
    assert "Performance profiles" in (tmp_path / "s.html").read_text("utf-8")
    assert r"\multicolumn{4}{c}{2019}" in (tmp_path / "s.tex").read_text()
    for bad in (["plans"], ["given", "given"], ["new", "-o", "s.pdf"]):
        assert run("study", *bad)[0] == 2


def test_convert_writes_the_published_formats(solver, run, tmp_path):
    for name, mark in (("c.txt", "number of customers"), ("c.vrp", "DEMAND_SECTION")):
        assert run("convert", "a.json", "-o", name)[0] == 0
        assert mark in (tmp_path / name).read_text()
    status, error = run("convert", "a.json", "-o", "d.txt", "--unloading", "free")
    assert status == 2 and "free unloading" in error["error"]
    assert run("convert", "a.json", "-o", "d.txt", "--format", "json")[0] == 0
    assert read_instance("d.txt") == read_instance("a.json")
