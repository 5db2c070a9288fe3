"""Costs, axles, roads and the unserved in the page and the terminal, and the printed sheets."""

import json
from xml.etree import ElementTree

import pytest
from stowroute.instances import Plan, Problem
from stowroute.report import write_report
from stowroute.report.pieces import loading_order
from stowroute.report.summary import route_views
from stowroute.report.tables import audit_document, audit_text, plan_text
from stowroute.verify import audit
from stowroute.verify.gate import audited_plan

TEXT = "</td><img src=x> =1+1 {{ 7 }}"
AXLES = {"front": {"y": 0, "empty": 100, "max": 180}, "rear": {"y": 6, "empty": 50}}


def day(stops=3, note=TEXT, length=3, travel=None, **vehicle):
    """Pieces of 100 in a row. One, two and three of them put 75, 100 and 75 on the front axle."""
    customers = [
        {"id": f"c{k}", "x": k, "y": k % 2, "name": f"{TEXT} {k}", "address": f"{k} High St"}
        | {"note": note, "ready": "08:00", "due": "18:00"}
        | {"items": [{"id": f"p{k}", "name": TEXT, "length": length, "width": 2, "weight": 100}]}
        for k in range(1, stops + 1)
    ]
    return Problem(
        name="day",
        has_clock_times=True,
        travel=travel or {},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "T", "depot": "D", "length": 12, "width": 2, **vehicle}],
        customers=[*customers, {"id": "far", "x": 9, "y": 9, "prize": 5}],
    )


def plan_for(problem, *sizes, **stated):
    served, routes = list(problem.customers[:-1]), []
    for size in sizes or [len(served)]:
        group, served = served[:size], served[size:]
        items = [customer.items[0] for customer in reversed(group)]
        load = [{"item": item.id, "x": 0, "y": k * item.length} for k, item in enumerate(items)]
        routes.append({"vehicle": "T", "stops": [c.id for c in group], "load": load})
    return Plan(routes=routes, **stated)


def words(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def opened(page, folder, problem, plan):
    page.goto(write_report(problem, plan, folder / "r.html").as_uri())


def num_pages(page, paper="A4"):
    return page.pdf(format=paper).count(b"/Type /Page\n")


def test_the_terminal_shows_cost_the_unserved_and_axle_loads():
    problem = day(fixed_cost=10, returns=False, axles=AXLES, open="07:00", close="12:00")
    plan = plan_for(problem, unserved=[{"customer": "far", "reason": "Too far."}])
    text = audit_text(problem, plan, result := audit(problem, plan), schedule=True)
    for part in (
        "Cost 19.24, distance 4.24",
        "Too far.",
        "(ends there)",
        "07:00-12:00",
        "200 over",
    ):
        assert part in text
    document = json.loads(json.dumps(audit_document(result)))
    assert (document["cost"], document["unserved"]) == (pytest.approx(19.242641), ["far"])
    assert [leg["loads"]["front"] for leg in document["axle_loads"]] == [175, 200, 175]


def test_bounds_refer_to_the_cost(tmp_path):
    problem = day(fixed_cost=10, returns=False)
    plan = audited_plan(problem, plan_for(problem).routes, method="hand", lower_bound=16)
    assert "at most 20.27% over" in plan_text(problem, plan, audit(problem, plan))
    assert "at most 20.27%" in write_report(problem, plan, tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("matrix", ["distances", "durations"])
@pytest.mark.parametrize(("returns", "count"), [(True, 2), (False, 1)])
def test_missing_roads_are_marked_and_an_open_route_has_no_leg_home(
    tmp_path, matrix, returns, count
):
    legs = [[None if (i, j) in ((1, 2), (3, 0)) else 1 for j in range(5)] for i in range(5)]
    problem = day(travel={matrix: legs}, returns=returns)
    write_report(problem, plan := plan_for(problem), tmp_path / "r.html", figures=tmp_path)
    for name in ("map", "route-1-timeline"):
        assert words(tmp_path / f"{name}.svg").count("✕ no road") == count
    assert ("Back at depot" in (tmp_path / "r.html").read_text("utf-8")) == returns
    assert " ? " in audit_text(problem, plan, audit(problem, plan), schedule=True)
    notebook = "".join(ElementTree.fromstring(plan.drawn_on(problem)._repr_html_()).itertext())
    assert "no road" in notebook and "Left out at a cost of 5." in notebook


@pytest.mark.parametrize(
    ("fronts", "order", "sliding"),
    [((6, 3, 0), "321", ""), ((0, 6, 3), "132", ""), ((7, 3, 0), "321", "1")],
)
def test_no_piece_passes_another_and_one_that_can_slide_is_marked(fronts, order, sliding):
    problem = day(axles=AXLES)
    load = [{"item": f"p{k}", "x": 0, "y": y} for k, y in enumerate(fronts, 1)]
    plan = Plan(routes=[{"vehicle": "T", "stops": ["c1", "c2", "c3"], "load": load}])
    pieces = loading_order(problem, *route_views(problem, plan, audit(problem, plan)))
    assert "".join(str(shown.piece.stop) for shown in pieces) == order
    assert "".join(str(shown.piece.stop) for shown in pieces if "gap" in shown.broken) == sliding


def test_a_semi_trailer_with_loose_goods_is_drawn(tmp_path):
    axles = {"front": {"y": -2}, "drive": {"y": 2}, "kingpin": 1, "rear": {"y": 11, "min": 60}}
    problem = Problem(
        **day(axles=axles).model_dump(exclude={"customers"}),
        customers=[{"id": "a", "x": 1, "y": 1, "weight": 100}, {"id": "b", "x": 2, "y": 1}],
    )
    plan = Plan(routes=[{"vehicle": "T", "stops": ["nobody", "a", "b"]}])
    page = write_report(problem, plan, tmp_path / "r.html", figures=tmp_path).read_text("utf-8")
    assert {"kingpin", "drive", "✕ under: 50 (min 60)"} <= set(
        words(tmp_path / "route-1-floor.svg")
    )
    assert "loose goods of weight 100" in page


def test_the_axle_loads_follow_the_stops(page, tmp_path):
    opened(page, tmp_path, problem := day(axles=AXLES), plan_for(problem))
    for expected in ("175 (max 180)", "✕ over: 200 (max 180)", "gravity 1.50", "No goods"):
        assert expected in page.locator(".leg:visible").text_content()
        page.get_by_role("button", name="Unload").click()
    assert page.locator(".loader .gone").count() == 0


def test_the_sheets_hold_the_users_text_and_number_pieces_alike(page, tmp_path):
    opened(page, tmp_path, problem := day(axles=AXLES), plan_for(problem))
    first = page.locator(".driver .call").first.text_content()
    assert first.count(TEXT) == 3 and page.locator("img").count() == 0
    assert all(part in first for part in ("1 High St", "08:00-18:00", "no.\xa03"))
    listed = [row.split() for row in page.locator(".load tbody tr").all_text_contents()]
    drawn = page.locator(".loader .piece").all()
    for turn, (cells, piece) in enumerate(zip(listed, drawn, strict=True), 1):
        assert cells[0] == piece.locator("text").first.text_content() == str(turn)
        assert f"p{4 - turn}" in cells and f"Item p{4 - turn}," in piece.text_content()
    assert page.locator(".axles tbody b").all_text_contents() == ["175", "275"]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_sheet_is_one_page_and_each_kind_prints_alone(page, tmp_path, paper):
    problem = day(stops=24, note="Ring first", length=0.25)
    opened(page, tmp_path, problem, plan_for(problem, 22, 2))
    assert num_pages(page, paper) == 1 + 2 + 2
    page.evaluate("window.print = () => {}")
    for name, shown, hidden in (
        ("drivers'", ".driver", ".loader"),
        ("loaders'", ".loader", ".driver"),
    ):
        page.get_by_role("button", name=f"Print {name} sheets").click()
        page.emulate_media(media="print")
        assert [page.locator(f"{kind}:visible").count() for kind in (shown, hidden)] == [2, 0]
        assert num_pages(page, paper) == 2
        page.emulate_media(media="null")
    assert num_pages(page, paper) == 5


def test_long_notes_run_on_and_the_page_fits_a_phone(page, tmp_path):
    problem = day(stops=8, note="word " * 400 + "x" * 300, length=1)
    page.set_viewport_size({"width": 360, "height": 700})
    opened(page, tmp_path, problem, plan_for(problem))
    page.get_by_text("Driver's sheet", exact=True).click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.eval_on_selector(".driver", "sheet => sheet.scrollWidth <= sheet.clientWidth")
    assert num_pages(page) > 3
