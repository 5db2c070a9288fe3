from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import openpyxl
import pytest
from stowroute.instances import Plan, Problem, write_plan

AXLES = {"front": {"y": -1, "empty": 2000, "max": 4000}, "rear": {"y": 3, "max": 5000}}


def customer(name, /, **more):
    items = [{"id": f"{name}-1", "length": 1, "width": 1, "weight": 400}]
    return {"id": name, "x": 30, "y": 40, "items": items, **more}


def written(tmp_path, customers, routes, **vehicle):
    problem = Problem(
        has_clock_times=True,
        rules={"unloading": "free"},
        depots=[{"id": "Yard", "x": 0, "y": 0, "open": "06:00"}],
        vehicles=[{"id": "van", "depot": "Yard", "length": 4, "width": 2, **vehicle}],
        customers=customers,
    )
    plan = Plan(
        routes=[
            {
                "vehicle": "van",
                "stops": list(spots),
                "load": [{"item": f"{name}-1", "x": x, "y": y} for name, (x, y) in spots.items()],
            }
            for spots in routes
        ]
    )
    return write_plan(plan, tmp_path / "plan.xlsx", problem)


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


@pytest.fixture
def path(tmp_path):
    ash = customer("A", name="=1+1", address="Mill Lane", note="Ring\a twice", due="10:00")
    routes = [{"A": (0, 0), "B": (1, 0), "C": (0, 1)}, {"E": (0, 0)}]
    return written(
        tmp_path, [ash, *map(customer, "BCE")], routes, axles=AXLES, open="08:00", returns=False
    )


def test_a_driver_sees_times_places_and_goods_as_text(path):
    sheet = openpyxl.load_workbook(path)["drivers"]
    rows = rows_of(sheet)
    assert rows[2][0].startswith("Leave Yard at 08:00; ends at the last stop at 08:50.")
    assert rows[4] == [
        "1",
        "08:50",
        "by 10:00",
        "=1+1 (A)\nMill Lane",
        "1 × A-1\nWeight 400",
        "Ring  twice",
    ]
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert [rows[at.id] for at in sheet.row_breaks.brk] == [["Route 2: van"]]
    assert (sheet.print_title_rows, sheet.page_setup.fitToHeight) == ("$1:$1", 0)


def test_a_loader_sees_the_axles_and_an_order_in_which_no_piece_passes_another(path):
    rows = rows_of(openpyxl.load_workbook(path)["loaders"])
    assert rows[4:6] == [["front", "2650", "4000", "66%"], ["rear", "550", "5000", "11%"]]
    assert [row[3] for row in rows[8:11]] == ["B-1", "A-1", "C-1"]


def test_the_floor_is_drawn_to_scale_with_the_numbers_of_the_list(path):
    with ZipFile(path) as archive:
        shapes = fromstring(archive.read("xl/drawings/floors.xml"))
    sizes = [[int(shape.find(".//{*}ext").get(side)) for side in ("cx", "cy")] for shape in shapes]
    pieces = [k for k, shape in enumerate(shapes) if shape.findtext(".//{*}t", "").isdigit()]
    assert [shapes[k].findtext(".//{*}t") for k in pieces] == ["1", "2", "3", "1"]
    across, along = sizes[pieces[0]]
    assert sizes[0] == pytest.approx([2 * across, 4 * along], abs=4)


def test_a_long_route_runs_on_under_its_headings_and_shows_its_faults(tmp_path):
    spots = {f"C{k}": (0, k) for k in range(90)}
    book = openpyxl.load_workbook(written(tmp_path, list(map(customer, spots)), [spots]))
    for sheet, first in ((book["drivers"], "Stop"), (book["loaders"], "No.")):
        rows, (at, *_) = rows_of(sheet), sheet.row_breaks.brk
        assert (rows[at.id], rows[at.id + 1][0]) == (["Route 1: van (continued)"], first)
        assert rows[3] == ["This route breaks rules: area, bounds."]
        assert [row[0] for row in rows if row[0].isdigit()] == [str(k) for k in range(1, 91)]
