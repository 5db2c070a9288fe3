from xml.etree import ElementTree

import pytest
from stowroute.instances import Plan, Problem, generate
from stowroute.report import write_report
from stowroute.report.tables import audit_document, audit_text
from stowroute.verify import audit

NAMES = ["<b>\"A\" & 'B'</b>", "北京 007", "</script><img src=x>"]
SVG = "{http://www.w3.org/2000/svg}"


def problem_of(**place):
    return Problem(
        name=NAMES[0],
        has_clock_times=True,
        travel={} if place else {"distances": [[10] * 4] * 4},
        depots=[{"id": "D", "open": "08:00", **place}],
        vehicles=[{"id": "007", "depot": "D", "length": 6, "width": 2, "max_weight": 10}],
        customers=[
            {
                "id": name,
                "due": "08:25",
                **{k: v + n + 1 for k, v in place.items()},
                "items": [{"id": f"{name}!", "length": 2, "width": 2}],
            }
            for n, name in enumerate(NAMES)
        ],
    )


def plan_of(*ys):
    load = [{"item": f"{name}!", "x": 0, "y": y} for name, y in zip(NAMES, ys, strict=True)]
    return Plan(routes=[{"vehicle": "007", "stops": NAMES, "load": load}], lower_bound=5)


def texts(path, element="text"):
    return [node.text for node in ElementTree.parse(path).iter(SVG + element)]


def test_figures_are_well_formed_and_show_names_as_typed(tmp_path):
    write_report(
        problem_of(x=0, y=0), plan_of(4, 2, 0), tmp_path / "r.html", figures=tmp_path / "f"
    )
    assert {"DOOR", *(f"{name}!" for name in NAMES)} <= set(texts(tmp_path / "f/route-1-floor.svg"))
    assert set(NAMES) <= set(texts(tmp_path / "f/map.svg", "title"))
    assert "08:00" in texts(tmp_path / "f/route-1-timeline.svg")


def test_violations_are_marked_where_they_occur(tmp_path):
    write_report(problem_of(), plan_of(2, 4, 0), tmp_path / "r.html", figures=tmp_path)
    labels = texts(tmp_path / "route-1-floor.svg")
    assert {"✕ 1", "✕ 2", "3", "lifo"} <= set(labels)
    assert texts(tmp_path / "route-1-timeline.svg").count("✕ late") == 1
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "There is no map" in page
    assert "Lower bound" not in page


@pytest.mark.parametrize(
    "routes",
    [
        [],
        [{"vehicle": "?", "stops": ["nobody", NAMES[1]]}, {"vehicle": "007", "stops": []}],
        plan_of(1e9, -1e9, 0).routes,
    ],
)
def test_any_plan_can_be_drawn(tmp_path, routes):
    write_report(problem_of(lat=50, lon=9), Plan(routes=routes), tmp_path / "r.html")
    assert "✕ infeasible" in (tmp_path / "r.html").read_text("utf-8")


def test_two_hundred_routes_without_items(tmp_path):
    base = generate(num_customers=200)
    problem = base.model_copy(
        update={"customers": tuple(c.model_copy(update={"items": ()}) for c in base.customers)}
    )
    write_report(
        problem,
        Plan(routes=[{"vehicle": "V1", "stops": [c.id]} for c in problem.customers]),
        tmp_path / "r.html",
    )
    assert (tmp_path / "r.html").read_text("utf-8").count('<section class="route"') == 200


def test_the_terminal_shows_names_as_typed_and_clock_times():
    problem, plan = problem_of(), plan_of(2, 4, 0)
    text = audit_text(problem, plan, result := audit(problem, plan), schedule=True)
    assert all(
        part in text for part in (*NAMES, " 007 ", "0 / 10", "100%", "08:10", "lifo [eq. 13]")
    )
    assert [v["rule"] for v in audit_document(result)["violations"]] == ["time_window", "lifo"]


def test_a_browser_steps_through_the_unloading_without_errors_or_requests(page, tmp_path):
    write_report(problem_of(x=0, y=0), plan_of(4, 2, 0), report := tmp_path / "r.html")
    events = []
    for event in ("console", "pageerror", "request"):
        page.on(event, lambda what: events.append(getattr(what, "url", str(what))))
    page.goto(report.as_uri())
    assert page.inner_text("h1") == NAMES[0]
    for done, name in enumerate(NAMES, 1):
        page.get_by_role("button", name="Unload").click()
        assert page.locator(".piece.gone").count() == done
        assert page.inner_text("output").startswith(f"After stop {done} ({name}).")
    page.get_by_role("button", name="Back").click()
    assert page.locator(".piece.gone").count() == 2
    assert events == [report.as_uri()]
