"""The map of 1,000 customers in a browser."""

import pytest
from stowroute.instances import Plan, Problem
from stowroute.report import write_report

MAP = ".map svg"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    customers = [{"id": f"c{k}", "x": k % 40, "y": k // 40, "prize": 1} for k in range(1000)]
    customers[500] |= {"name": "Café <b>", "address": "1 Quay"}
    problem = Problem(
        depots=[{"id": "D", "x": 20, "y": -1}],
        vehicles=[{"id": "V", "depot": "D"}],
        customers=customers,
    )
    routes = [
        {"vehicle": "V", "stops": [f"c{k}" for k in range(first, first + 40)]}
        for first in range(0, 960, 40)
    ]
    return write_report(problem, Plan(routes=routes), tmp_path_factory.mktemp("map") / "r.html")


@pytest.fixture
def shown(page, report):
    page.goto(report.as_uri())
    return page


def view(page):
    """The left edge and the width of what is shown, once it is drawn."""
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    left, _, width, _ = map(float, page.get_attribute(MAP, "viewBox").split())
    return left, width


def test_wheel_drag_buttons_and_keys_move_the_map_and_marks_keep_their_size(shown):
    whole, dot = view(shown), shown.locator("[data-id=c500] circle")
    before = dot.bounding_box()
    assert shown.locator(".label:visible").count() == 0
    shown.mouse.move(
        x := before["x"] + before["width"] / 2, y := before["y"] + before["height"] / 2
    )
    shown.mouse.wheel(0, -700)
    shown.wait_for_selector(".zoomed")
    left, width = view(shown)
    assert width < whole[1] / 4 and dot.bounding_box() == pytest.approx(before, abs=8)
    assert dot.bounding_box()["width"] == pytest.approx(before["width"], abs=0.2)
    assert shown.locator(".label:visible").count() > 5
    shown.mouse.down()
    shown.mouse.move(x + 50, y, steps=2)
    shown.mouse.up()
    assert (dragged := view(shown)[0]) < left and shown.inner_text(".found") == ""
    shown.keyboard.press("ArrowRight")
    assert view(shown)[0] > dragged
    shown.keyboard.press("-")
    shown.get_by_role("button", name="Zoom in").click()
    assert view(shown)[1] == pytest.approx(width)
    shown.get_by_role("button", name="Show the whole map").click()
    assert view(shown) == whole


def test_two_fingers_zoom(shown):
    box, session = shown.locator(MAP).bounding_box(), shown.context.new_cdp_session(shown)
    x, y, (_, whole) = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, view(shown)
    for kind, apart in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90)):
        points = [{"x": x + side * apart, "y": y} for side in (-1, 1)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert view(shown)[1] == pytest.approx(whole / 3, rel=0.05)


def test_a_customer_is_found_by_id_or_name(shown):
    for words, expected in [
        ("c99", "c99: route 3, stop 20 (1 of 11)"),
        ("c99", "c990: unserved. Left out at a cost of 1. (2 of 11)"),
        ("nobody", "No customer matches."),
        ("CAFE", "c500 · Café <b> · 1 Quay: route 13, stop 21"),
    ]:
        shown.get_by_label("Find a customer").fill(words)
        shown.keyboard.press("Enter")
        assert shown.inner_text(".found") == expected
    assert view(shown)[1] < 720 / 4
    assert shown.locator(".customer.chosen .label").is_visible()
    assert shown.get_attribute(".way.chosen", "data-route") == "13"
