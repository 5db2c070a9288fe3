"""Campaigns, studies and comparisons go by cost, and under `partial` first by the number served."""

import csv
import hashlib
import json
import shutil

import pytest
from stored import CAMPAIGN
from stowroute.instances import Plan, Problem, Progress, Route, read_instance, read_plan
from stowroute.report.campaign import campaign_text
from stowroute.report.comparison import comparison_text
from stowroute.report.study_charts import gaps_over_time, profiles
from stowroute.report.study_tables import study_text
from stowroute.verify.gate import audited_plan
from stowroute.workflows import bench, compare, rows, study
from stowroute.workflows.campaign import runs
from stowroute.workflows.campaign.store import fingerprint
from stowroute.workflows.comparing import comparison_of
from stowroute.workflows.validation.given_plans import Given
from stowroute.workflows.validation.solvers import Answer

# The truck drives 20 and costs 120. Two vans drive 28 and cost 14.
DAY = Problem(
    name="day",
    depots=[{"id": "D", "x": 0, "y": 0}],
    vehicles=[
        {"id": "truck", "depot": "D", "fixed_cost": 100},
        {"id": "van", "depot": "D", "distance_cost": 0.5, "max_weight": 1},
    ],
    customers=[{"id": "a", "x": 4, "y": 0, "weight": 1}, {"id": "b", "x": 10, "y": 0, "weight": 1}],
)
TRUCK = [Route(vehicle="truck", stops=["a", "b"])]
VANS = [Route(vehicle="van", stops=[stop]) for stop in "ab"]


def by_seed(*plans):
    return lambda problem, seed: Plan(routes=plans[seed])


def table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_gaps_records_and_exports_go_by_cost(tmp_path):
    truck, vans = bench(
        [DAY], solver=by_seed(TRUCK, VANS), seeds=2, best_known={"day": 20}, out=tmp_path
    )
    assert (truck.distance, truck.cost, truck.gap, truck.is_record) == (20, 120, 500, False)
    assert (vans.distance, vans.cost, vans.gap, vans.trace[-1][1]) == (28, 14, -30, 14)
    assert vans.record_path.name == "day-lifo-14.00.plan.json"
    assert [row["cost"] for row in table(tmp_path / "runs.csv")] == ["120.0", "14.0"]
    (row,) = table(tmp_path / "results.csv")
    assert [float(row[key]) for key in ("best", "worst", "cost", "distance")] == [14, 120, 14, 28]


def test_a_study_goes_by_cost(tmp_path):
    for name, routes in (("truck", TRUCK), ("vans", VANS)):
        bench([DAY], solver=by_seed(routes), out=tmp_path / name)
    result = study([tmp_path / "vans", tmp_path / "truck"])
    assert [(row["cost"], row["distance"], row["reference"]) for row in rows(result)] == [
        (14, 28, 14),
        (120, 20, 14),
    ]
    assert result.pairs[0].wins == 1


def test_a_plan_that_serves_fewer_is_neither_best_nor_a_record():
    solver = by_seed(VANS[:1], TRUCK, [])
    one, both, none = found = bench(
        [DAY], solver=solver, seeds=3, best_known={"day": 100}, partial=True
    )
    assert [(run.cost, run.missing) for run in found] == [(4, 1), (120, 0), (0, 2)]
    assert (one.gap, both.gap, none.gap) == (None, 20, None)
    assert not any(run.is_record for run in found)
    assert campaign_text(found).splitlines()[2].split()[:5] == ["day", "3/3", *["120.00"] * 3]
    assert not bench([DAY], solver=solver)[0].verified


def test_serving_more_wins_a_study_and_sets_a_record(tmp_path):
    for name, plans in {"one": [VANS[:1]], "both": [TRUCK], "mixed": [VANS[:1], TRUCK]}.items():
        bench([DAY], solver=by_seed(*plans), seeds=len(plans), out=tmp_path / name, partial=True)
    result = study([tmp_path / name for name in ("both", "mixed", "one")])
    assert [(row["best"], row["mean"], row["best_gap"]) for row in rows(result)] == [
        (120, 120, 0),
        (120, None, 0),
        (4, 4, None),
    ]
    assert [pair.wins for pair in result.pairs] == [1, 1, 1]
    assert (profiles(result)["one"], list(gaps_over_time(result))) == ([(0, 0)], ["both"])
    assert "4.00 (1 missing)" in study_text(result)
    (run,) = bench([DAY], solver=by_seed(TRUCK), best_known=tmp_path / "one", partial=True)
    assert (run.is_record, run.gap) == (True, None)


def test_a_comparison_has_a_gap_only_between_plans_that_serve_as_many():
    day = DAY.with_overrides(partial=True)
    best = audited_plan(day, VANS, method="hand", is_optimal=True)
    dear, short = (
        comparison_of(day, audited_plan(day, routes, method="hand"), best)
        for routes in (TRUCK, VANS[:1])
    )
    (row,) = rows([dear])
    assert [row[key] for key in ("heuristic", "exact", "cost", "distance")] == [120, 14, 120, 20]
    assert dear.gap == pytest.approx(100 * 106 / 14)
    assert (short.gap, short.missing) == (None, (1, 0))
    assert "Their costs do not compare." in comparison_text([short])


def test_compare_takes_partial():
    row = compare(DAY, plan=Plan(routes=VANS[:1]), partial=True, workers=1)
    assert (row.verified, row.gap, row.missing, row.exact.cost) == (True, None, (1, 0), 14)


@pytest.mark.parametrize(("partial", "costs"), [(False, [120, 14]), (True, [14])])
def test_the_trace_holds_costs(monkeypatch, partial, costs):
    def solve(problem, on_progress, **_):
        on_progress(Progress("searching", 0.0, cost=120))
        return audited_plan(problem, VANS, method="hand")

    monkeypatch.setattr(runs, "solve", solve)
    monkeypatch.setattr(runs, "_warm_up", lambda *_: None)
    assert [cost for _, cost in bench([DAY], partial=partial)[0].trace] == costs


def test_a_stored_campaign_keeps_its_fingerprints_and_costs_its_distance(tmp_path):
    folder = shutil.copytree(CAMPAIGN, tmp_path / "old")
    manifest = json.loads((folder / "campaign.json").read_text())
    assert fingerprint(read_instance(folder / "instance.json")) == manifest["instances"]["old"]
    plan = read_plan(folder / "plans" / "old.seed0.plan.json")
    assert rows(study([folder]))[0]["cost"] == plan.distance


def test_a_given_plan_keeps_its_stored_fingerprint():
    stored = (
        '{"instance":null,"status":null,"distance":2.0,"lower_bound":null,"reason":null,'
        '"origin":{"rules":{"unloading":"lifo","rotation":false},"rounding":null,"method":null,'
        '"seed":null,"version":null},"routes":[]}'
    )
    plan, digest = Plan.model_validate_json(stored), hashlib.sha256(stored.encode()).hexdigest()
    assert Given(Answer(plan)).fingerprint == digest
    assert Given(Answer(plan.model_copy(update={"cost": 3.0}))).fingerprint != digest
