import json
import shutil
from decimal import Decimal

import pytest
from stored import CAMPAIGN
from stowroute.heuristic import PaperSettings, SwarmSettings
from stowroute.instances import InputError, generate, read_instance, read_plan, write_plan
from stowroute.verify import audit
from stowroute.workflows import bench
from stowroute.workflows.campaign import runs
from stowroute.workflows.campaign.best_known import is_record, read_best_known
from stowroute.workflows.campaign.collection import Member
from stowroute.workflows.folders import alone_in, file_name

A, B = (
    generate(num_customers=6, seed=k).model_copy(update={"name": n}) for k, n in enumerate("ab")
)
QUICK = {"iterations": 2, "workers": 1}


@pytest.fixture
def solved(monkeypatch):
    """The runs that were really done."""
    calls, solve = [], runs.solve

    def counting(problem, **options):
        calls.append((problem.name, options["seed"]))
        return solve(problem, **options)

    monkeypatch.setattr(runs, "solve", counting)
    return calls


def test_a_campaign_grows_without_repeating_a_run(tmp_path, solved):
    first = bench([A], out=tmp_path, **QUICK)
    grown = bench([A, B], seeds=2, out=tmp_path, **QUICK)
    assert solved == [("a", 0), ("b", 0), ("a", 1), ("b", 1)]
    assert grown[0] == first[0] and all(run.verified and run.trace for run in grown)
    assert bench([B], seeds=2, out=tmp_path, iterations=2) == grown[2:]
    assert len(solved) == 4
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 3


@pytest.mark.parametrize(
    ("problem", "change", "message"),
    [
        (A, {"iterations": 3}, "iterations"),
        (A, {"workers": 2}, "workers"),
        (A, {"time_limit": 5}, "time limit"),
        (A, {"method": "paper"}, "method"),
        (A, {"settings": SwarmSettings(quantum_step=False)}, "quantum_step"),
        (A.with_overrides(rotation=True), {}, "other data"),
        (B.model_copy(update={"name": "a"}), {}, "other data"),
    ],
)
def test_unlike_runs_are_never_mixed(tmp_path, problem, change, message):
    bench([A], out=tmp_path, **QUICK)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    with pytest.raises(InputError, match=message):
        bench([problem], out=tmp_path, **QUICK | change)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


def test_a_failed_run_is_recorded_and_the_rest_go_on(tmp_path, monkeypatch):
    solve = runs.solve
    with monkeypatch.context() as patch:
        patch.setattr(runs, "solve", lambda p, **o: solve(p, **o) if p.name == "b" else 1 / 0)
        failed, fine = bench([A, B], out=tmp_path, **QUICK)
    assert (failed.status, fine.status) == ("failed", "feasible")
    assert "ZeroDivisionError" in failed.reason
    assert bench([A, B], out=tmp_path, **QUICK) == (failed, fine)
    assert bench([A, B], out=tmp_path, retry_failed=True, **QUICK)[0].verified


def test_saved_plans_are_audited_again_and_damage_is_located(tmp_path):
    bench([A], out=tmp_path, **QUICK)
    path = tmp_path / "plans" / "a.seed0.plan.json"
    write_plan(read_plan(path).model_copy(update={"distance": 1.0}), path)
    (run,) = bench([A], out=tmp_path, **QUICK)
    assert (run.status, run.distance, run.verified) == ("failed", None, False)
    (tmp_path / "runs" / "a.seed0.json").write_text("{")
    with pytest.raises(InputError, match=r"delete .*a\.seed0\.json"):
        bench([A], out=tmp_path, **QUICK)


def test_a_folder_in_other_use_is_refused(tmp_path):
    with alone_in(tmp_path), pytest.raises(InputError, match="another campaign"):
        bench([A], out=tmp_path, **QUICK)
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(InputError, match=r"results\.csv"):
        bench([A], out=tmp_path, **QUICK)


def test_an_engine_gives_status_and_bound_and_paper_takes_its_settings():
    (proven,) = bench([A], engine="cpsat")
    assert proven.status == "optimal" and proven.lower_bound == pytest.approx(proven.distance)
    settings = PaperSettings(num_generations=20, best_size=30)
    (baseline,) = bench([A], method="paper", settings=settings, iterations=2000)
    assert baseline.verified and baseline.distance >= proven.distance - 1e-6


def test_records_are_flagged_and_saved(tmp_path):
    (table := tmp_path / "best.csv").write_text("instance,cost\na,9999\nb,1\n")
    record, other = bench([A, B], best_known=table, out=tmp_path / "out", **QUICK)
    assert record.is_record and not other.is_record
    assert record.gap == pytest.approx(100 * (record.distance / 9999 - 1))
    assert list((tmp_path / "out" / "records").iterdir()) == [record.record_path]
    assert audit(A, read_plan(record.record_path)).verdict == "feasible"


@pytest.mark.parametrize(
    ("distance", "printed", "expected"),
    [(99.996, "100.00", False), (99.994, "100.00", True), (99.6, "100", False), (99, "100", True)],
)
def test_a_record_beats_the_printed_value_by_more_than_its_rounding(distance, printed, expected):
    assert is_record(distance, Decimal(printed)) is expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_best_known_rows_match_by_variant(tmp_path, encoding):
    text = "Instance;Unloading;Rotation;Cost\r\na;;;5,5\r\na;free;TRUE;4,25\r\nfile;lifo;;7\r\n"
    (table := tmp_path / "best.csv").write_bytes(text.encode(encoding))
    loose = A.with_overrides(unloading="free", rotation=True)
    assert read_best_known(table, [Member(A, "x"), Member(B, "file")]) == {
        "a": (0, 5.5),
        "b": (0, 7),
    }
    assert read_best_known(table, [Member(loose, "x")]) == {"a": (0, 4.25)}


def test_every_fault_of_a_best_known_table_is_located(tmp_path):
    rows = "instance,unloading,cost\na,fifo,1\nb,,nan\nc,,-1\nd,,1\nd,,2\n,,3\n"
    (table := tmp_path / "best.csv").write_text(rows)
    with pytest.raises(InputError) as error:
        read_best_known(table, [])
    assert [fault.where for fault in error.value.faults] == [
        "line 2, unloading",
        "line 3, cost",
        "line 4, cost",
        "line 6",
        "line 7, instance",
    ]


def test_any_name_gets_a_file_name_of_its_own():
    names = [file_name(name) for name in ("a", "A", "../a", "___a", "北京", "上海", "x" * 500)]
    assert len({name.lower() for name in names}) == len(names)
    assert all("/" not in name and len(name) < 100 for name in names)


@pytest.mark.filterwarnings("ignore:.*holds runs made by")
def test_a_campaign_of_format_1_still_opens(tmp_path, solved):
    """Never regenerate this folder: it stands for the campaigns that users have on their disks."""
    folder = shutil.copytree(CAMPAIGN, tmp_path / "old")
    problem = read_instance(folder / "instance.json")
    settings = SwarmSettings(recombination=False)
    (run,) = bench([problem], out=folder, iterations=2, settings=settings)
    saved = json.loads((folder / "plans" / "old.seed0.plan.json").read_text())
    assert solved == [] and run.verified and run.distance == saved["distance"]
