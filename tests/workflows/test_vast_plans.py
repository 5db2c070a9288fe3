"""The limits beyond which a part of the work is refused or left out, each set low."""

import pytest
from openpyxl import load_workbook
from stowroute.instances import InputError, InputWarning, Problem, generate, read_plan, write_plan
from stowroute.model import size_limits
from stowroute.report import summary, write_report
from stowroute.workflows import prove, solve
from stowroute.workflows.diagnosis import reach
from stowroute.workflows.diagnosis.causes import Causes


@pytest.fixture(scope="module")
def day():
    problem = generate(num_customers=20)
    return problem, solve(problem, iterations=1)


def test_the_report_draws_the_broken_routes_first_and_says_that_it_leaves_out_others(
    day, tmp_path, monkeypatch
):
    problem, plan = day
    monkeypatch.setattr(summary, "MOST_PAGED_ROUTES", 2)
    *good, last = plan.routes
    broken = plan.model_copy(update={"routes": (*good, last.model_copy(update={"load": ()}))})
    page = write_report(problem, broken, tmp_path / "r.html", figures=tmp_path).read_text("utf-8")
    numbers = range(1, len(plan.routes) + 1)
    assert [n for n in numbers if f'id="route-{n}"' in page] == [1, len(plan.routes)]
    assert [n for n in numbers if f'href="#route-{n}"' in page] == [1, len(plan.routes)]
    assert "Only 2 routes" in page
    assert all((tmp_path / f"route-{n}-floor.svg").exists() for n in numbers[:-1])


def test_a_workbook_holds_the_whole_plan_though_not_all_routes_get_pages(
    day, tmp_path, monkeypatch
):
    problem, plan = day
    monkeypatch.setattr(summary, "MOST_PAGED_ROUTES", 2)
    with pytest.warns(InputWarning, match=f"only 2 of the {len(plan.routes)} routes"):
        path = write_plan(plan, tmp_path / "p.xlsx", problem)
    stored = read_plan(path, problem).routes
    assert [(r.stops, set(r.load)) for r in stored] == [(r.stops, set(r.load)) for r in plan.routes]
    drivers = load_workbook(path)["drivers"]
    titles = [cell for cell in drivers["A"] if str(cell.value).startswith("Route ")]
    assert len(titles) == 2
    assert f"A{titles[1].row}:F{titles[1].row}" in drivers.merged_cells


def test_the_prover_refuses_more_customers_than_it_has_memory_for(day, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_PROVED_CUSTOMERS", 19)
    with pytest.raises(InputError, match="over the 19 customers"):
        prove(day[0])


def test_rounded_legs_prove_nothing_where_the_shortest_ways_are_not_searched(monkeypatch):
    problem = Problem(
        travel={"rounding": "floor"},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "max_distance": 5}],
        customers=[{"id": "far", "x": 9, "y": 0}],
    )
    assert Causes(problem, time_limit=1).of_instance()
    monkeypatch.setattr(reach, "_MOST_SEARCHED", 0)
    assert not Causes(problem, time_limit=1).of_instance()
