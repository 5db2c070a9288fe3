from xml.etree import ElementTree

import planted
import pytest
from stowroute.instances import Plan, Route, from_arrays, generate
from stowroute.verify import audit
from stowroute.workflows import bench, compare, rows, validate

SMALL = from_arrays([(0, 0), (3, 0), (6, 0)], sizes=[(1, 1), (2, 1)], floor=(4, 2), name="<i>")


def drawings(value):
    """The labels of its drawings, from HTML that is well formed and lets no name become a tag."""
    assert len(repr(value)) < 300
    root = ElementTree.fromstring(value._repr_html_())
    assert not list(root.iter("i"))
    return [svg.get("aria-label") for svg in root.iter("{http://www.w3.org/2000/svg}svg")]


def test_large_values_are_brief_and_drawn():
    problem = generate(num_customers=200)
    plan = Plan(routes=[Route(vehicle="V1", stops=[c.id]) for c in problem.customers])
    assert drawings(problem) == drawings(plan.drawn_on(problem)) == ["Route map"]
    assert drawings(plan) == ["Stops of each route"]
    assert drawings(audit(problem, plan)) == ["Length of each route"]


def test_results_are_drawn():
    assert len(drawings(compare(SMALL, plan=[[1], [2]]))) == 2 + 3  # two maps and three floors
    assert len(drawings(bench([SMALL], solver=lambda _: [[1, 2]]))) == 1
    assert drawings(validate(planted.solver("weight"), cases=1)).count("Route map") == 2


def test_rows_go_into_a_data_frame():
    pandas = pytest.importorskip("pandas")
    runs = bench([SMALL], solver=lambda _: [[1, 2]], seeds=2, best_known={"<i>": 10})
    assert pandas.DataFrame(rows(runs))[["seed", "gap"]].to_numpy().tolist() == [[0, 20], [1, 20]]
    assert [row["rule"] for row in rows(audit(SMALL, Plan(routes=())))] == ["assignment"] * 2
