import json
import shutil

import pytest
from stored import CAMPAIGN
from stowroute.instances import InputError, InputWarning, from_arrays
from stowroute.report import write_study
from stowroute.report.study_charts import gaps_over_time, profiles
from stowroute.workflows import bench, rows, study

# Customers at k and 10 along a road: one route is 20 long, and two are 20 + 2k.
ROADS = [from_arrays([(0, 0), (k, 0), (10, 0)], name=f"road{k}") for k in range(1, 6)]


def joined(problem):
    return [[1, 2]]


def split(problem):
    return [[1], [2]]


def flaky(problem, seed):
    return 1 / 0 if (problem.name, seed) == ("road1", 1) else joined(problem)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("campaigns")
    for solver in (joined, split, flaky):
        bench(ROADS, solver=solver, seeds=2, out=home / solver.__name__)
    bench(ROADS, solver=joined, out=home / "twin")
    bench(ROADS[:2], engine="routes", out=home / "proofs")
    return home


def test_the_statistics_agree_with_a_case_worked_by_hand(home):
    result = study([home / "joined", home / "split", home / "twin"])
    assert [(p.wins, p.ties, p.losses, p.p, p.p_holm) for p in result.pairs] == [
        (5, 0, 0, 2 / 32, 3 * 2 / 32),
        (0, 5, 0, 1, 1),
        (0, 0, 5, 2 / 32, 3 * 2 / 32),
    ]
    assert [c["mean_gap"] for c in result.document()["campaigns"]] == [0, 30, 0]
    assert profiles(result)["split"] == [(0, 0), (10, 20), (20, 40), (30, 60), (40, 80), (50, 100)]
    assert gaps_over_time(result)["split"][-1][1] == 30


def test_a_failed_run_never_vanishes(home):
    result = study([home / "flaky", home / "split"])
    first, summary = rows(result)[0], result.document()["campaigns"][0]
    assert (first["valid"], first["runs"], first["best"], first["mean"]) == (1, 2, 20, None)
    assert (summary["failed"], summary["mean_gap"]) == (1, None)
    # Its one loss has the highest rank, 5. Ten subsets of 1..5 have a sum up to 5.
    (pair,) = result.pairs
    assert (pair.wins, pair.losses, pair.p) == (4, 1, 2 * 10 / 32)
    assert profiles(result)["flaky"] == [(0, 80)]
    assert list(gaps_over_time(result)) == ["split"]


def test_gaps_refer_to_the_strongest_thing_known(home, tmp_path):
    with pytest.warns(InputWarning, match="road3, road4, road5"):
        result = study([home / "split"], best_known=home / "proofs")
    found = [(row["reference_kind"], row["mean_gap"]) for row in rows(result)]
    assert found == [("optimum", 10), ("optimum", 20), *[("best found", 0)] * 3]
    listed = study([home / "split"], best_known={road.name: 11 for road in ROADS})
    assert (rows(listed)[0]["reference_kind"], rows(listed)[0]["mean_gap"]) == ("best known", 100)

    path = shutil.copytree(home / "proofs", tmp_path / "cut") / "plans" / "road1.seed0.plan.json"
    plan = json.loads(path.read_text()) | {"status": "feasible", "lower_bound": 16}
    path.write_text(json.dumps(plan))
    bounded = study([home / "split", tmp_path / "cut"])
    assert (rows(bounded)[0]["reference_kind"], rows(bounded)[0]["mean_gap"]) == (
        "lower bound",
        37.5,
    )
    text = write_study(bounded, tmp_path / "s.md").read_text()
    assert "ceilings" in text and "cover 2 of 5 instances" in text


def test_bench_takes_costs_from_a_campaign_or_a_mapping(home):
    for source in (home / "joined", {"road1": 20}):
        assert bench(ROADS[:1], solver=split, best_known=source)[0].gap == 10
    with pytest.raises(InputError, match="road1: found 'low'"):
        bench(ROADS[:1], solver=split, best_known={"road1": "low"})


@pytest.mark.parametrize(
    "other",
    [ROADS[0].with_overrides(rounding="floor"), ROADS[1].model_copy(update={"name": "road1"})],
)
def test_one_name_means_one_instance_under_one_convention(home, tmp_path, other):
    bench([other], solver=joined, out=tmp_path)
    with pytest.raises(InputError, match="road1: has other data, rules or rounding"):
        study([home / "joined", tmp_path])
    with pytest.raises(InputError, match="road1: has other data"):
        bench([other], solver=joined, best_known=home / "joined")


def test_saved_plans_are_audited_again(home, tmp_path):
    path = shutil.copytree(home / "twin", tmp_path / "twin") / "plans" / "road1.seed0.plan.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"distance": 5}))
    assert rows(study([tmp_path / "twin"]))[0]["valid"] == 0


def test_a_campaign_of_the_first_release_can_be_studied():
    result = study([CAMPAIGN])
    assert rows(result)[0]["valid"] == 1 and "not audited again" in result.notes[0]


def test_names_stay_text(tmp_path):
    name = r"=<b>a_b & 50% \x"
    bench(
        [ROADS[0].model_copy(update={"name": name})], solver=joined, name=name, out=tmp_path / "c"
    )
    result = study([tmp_path / "c"])
    page, latex, table = (
        write_study(result, tmp_path / f"s.{kind}").read_text("utf-8")
        for kind in ("html", "tex", "csv")
    )
    assert "<b>a_b" not in page + result._repr_html_() and "&lt;b&gt;a_b" in page
    assert latex.count(r"a\_b \& 50\% \textbackslash{}x") == 3
    assert table.splitlines()[1].startswith(f"'{name},'{name},")
