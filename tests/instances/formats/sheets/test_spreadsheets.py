import datetime
import random
import re
import warnings
import zipfile
from contextlib import suppress
from decimal import Decimal

import openpyxl
import pytest
from samples import STOPS, TABLES
from stored import STORED
from stowroute.instances import InputError, InputWarning, read_instance, read_plan, write_instance
from stowroute.instances.formats.sheets import grids
from stowroute.instances.writing import check_plan_output


@pytest.fixture
def read(tmp_path):
    """Read the sample tables after passing each one's text through `change`."""

    def read_changed(change=str, encoding="utf-8", **more):
        for name, text in (TABLES | more).items():
            (tmp_path / f"{name}.csv").write_bytes(change(text).encode(encoding))
        return read_instance(tmp_path)

    return read_changed


def replacing(**pairs):
    return lambda text: re.sub("|".join(map(re.escape, pairs)), lambda found: pairs[found[0]], text)


def test_order_lines_become_customers_with_items(read):
    problem = read()
    first = problem.customers[0]
    assert (first.id, first.x, first.due, first.total_weight) == ("007", 3, 810, Decimal(641))
    assert [(item.id, item.quantity) for item in first.items] == [("a", 2), ("b", 1)]
    assert problem.has_clock_times


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(",", "\t").replace("\n", "\r"),
        lambda text: text.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        lambda text: re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', text),
        lambda text: "sep=;\n" + text.replace(",", ";"),
        lambda text: "Plan for Tuesday, week 12\n\n" + text.replace("\n", "\n,,\n"),
        lambda text: text.replace(",", " , ").replace("\n", ",\n"),
        replacing(
            customer="Customer ID", quantity="QTY", due="Window end", **{"max weight": "Payload"}
        ),
        replacing(**{"08:00": "8:00 AM", "13:30": "1:30 pm", "17:00": "17:00:00"}),
        replacing(**{"0.8": "0.7999999999999999", "007": '"=""007"""', "1200": '"1,200"'}),
        replacing(
            **{
                "length,width\n": "Length (m),Width [m]\n",
                "length,width,": "Length (mm),width_cm,",
                "1.2,0.8": "1200,80",
                "0.6,0.8": "600,80",
                "1.2,1,": "1200,100,",
            }
        ),
        replacing(
            **{
                "max weight": "max weight (kg)",
                "y,weight": "y,weight (t)",
                "310.5": "0.3105",
                ",20": ",0.02",
                ",50": ",0.05",
            }
        ),
    ],
)
def test_files_as_people_save_them_read_like_clean_ones(read, change):
    assert read(change, "utf-16") == read()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            lambda t: re.sub(r"\.\d", "", t).replace("1200", '"1,200"'),
            "vehicles.csv, line 2, max weight: found '1,200'; ambiguous.*write 1200",
        ),
        (replacing(**{"13:30": "13.30"}), "line 2, due: .*write it as 8:00"),
        (replacing(**{"007,,": "007,9,"}), "orders.csv, line 3, x: differs from an earlier row"),
        (replacing(**{"310.5": "310,5"}), "line 2: has more cells than the header"),
        (replacing(**{"310.5": "310 cm"}), "line 2, weight: .*expected a weight, in one of kg"),
        (replacing(**{",b,": ",a,"}), "line 3, id: the id 'a' is used twice"),
        (replacing(**{"B,6": ",6"}), "line 4, customer: is empty"),
        (replacing(**{"max weight": "max wieght"}), "did you mean 'max_weight'"),
        (replacing(**{"max weight": "max weight (stone)"}), "unknown unit 'stone'"),
        (
            replacing(**{"length,width\n": "length (m),width (cm)\n"}),
            "orders.csv, length: has no unit",
        ),
        (
            replacing(**{"V,D": "V,E", "0.6": "-1", ",50": ",x"}),
            "(?s)line 4, weight.*line 3, length.*no depot 'E'",
        ),
    ],
)
def test_doubtful_and_bad_cells_are_located(read, change, expected):
    with pytest.raises(InputError, match=expected):
        read(change)


def test_a_column_that_is_not_read_is_named(read):
    with pytest.warns(InputWarning, match="not read: phone"):
        read(replacing(close="close,phone", **{"17:00": "17:00,123"}))


def test_a_row_of_totals_is_no_customer(read):
    with pytest.warns(InputWarning, match="line 5 is a row of totals"):
        assert read(orders=TABLES["orders"] + "Total,9,12,,,,3,2.6,4,380.5\n") == read()


def test_names_match_across_accents_stored_apart_and_no_break_spaces(read):
    problem = read(replacing(**{"D,0": "Ko\u0308ln\u00a0Ost,0", "V,D": "V,K\u00f6ln Ost"}))
    assert problem.depots[0].id == problem.vehicles[0].depot == "K\u00f6ln Ost"


def test_a_comma_in_degrees_is_a_decimal_mark(read):
    problem = read(replacing(**{",x,y": ",lat,lon", "D,0,0": 'D,"52,107","5,061"'}))
    assert (problem.depots[0].lat, problem.depots[0].lon) == (52.107, 5.061)


def test_settings_and_a_matrix_in_any_order(read):
    matrix = "km,B,D,007\n007,1,2,\nD,3,0,4\nB,0,5,6\n"
    problem = read(settings="Setting,Value\nUnloading,FREE\nSpeed (km/h),50\n", distances=matrix)
    assert (problem.rules.unloading, problem.travel.speed) == ("free", 50)
    assert problem.travel.distances == ((0, 4, 3), (2, 0, 1), (5, 6, 0))
    with pytest.raises(
        InputError, match=r"first column: expected each of the 3 .* differing in 'B'"
    ):
        read(distances=matrix[:-8])


@pytest.fixture
def workbook(read, tmp_path):
    write_instance(read(), path := tmp_path / "book.xlsx")
    return path


def edit(path, **cells):
    book = openpyxl.load_workbook(path)
    for address, value in cells.items():
        book["orders"][address] = value
    book["orders"]["A2"].number_format = book["orders"]["A3"].number_format = "000"
    book.save(path)
    return read_instance(path)


def test_cells_of_times_and_padded_numbers(read, workbook):
    times = {"D2": datetime.time(8), "E2": datetime.timedelta(hours=13.5)}
    assert edit(workbook, A2=7, A3=7, **times) == read()


@pytest.mark.parametrize(
    ("value", "expected"), [("=1+1", "a formula without a result"), ("#N/A", "the error #N/A")]
)
def test_a_cell_without_a_value_is_not_taken_as_empty(workbook, value, expected):
    with pytest.raises(InputError, match=f"sheet orders, row 2, due: holds {expected}"):
        edit(workbook, E2=value)


def test_text_is_never_written_as_a_formula(tmp_path):
    problem = read_instance(STORED / "instance-1.json")
    write_instance(problem, tmp_path / "book.xlsx")
    cells = [
        cell for row in openpyxl.load_workbook(tmp_path / "book.xlsx")["orders"] for cell in row
    ]
    assert [cell.data_type for cell in cells if cell.value == "=A"] == ["s"]
    with pytest.raises(InputError, match="cannot hold"):
        write_instance(problem.model_copy(update={"name": "bell\a"}), tmp_path / "book.xlsx")


def test_a_workbook_that_unpacks_too_large_is_refused(workbook, monkeypatch):
    monkeypatch.setattr(grids, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_instance(workbook)


def test_damaged_workbooks_give_a_result_or_an_input_error(workbook):
    with zipfile.ZipFile(workbook) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    rng, num_read = random.Random(0), 0
    for _ in range(60):
        name = rng.choice([name for name in parts if name.startswith("xl/")])
        k = rng.randrange(len(parts[name]))
        with zipfile.ZipFile(workbook, "w") as archive:
            for key, content in (
                parts | {name: parts[name][:k] + b"9" + parts[name][k + 1 :]}
            ).items():
                archive.writestr(key, content)
        with warnings.catch_warnings(action="ignore"), suppress(InputError):
            num_read += bool(read_instance(workbook))
    assert 0 < num_read < 60


@pytest.mark.parametrize(
    ("table", "routes"),
    [
        (STOPS, [("V", ("007", "B"))]),
        (
            "Truck;Sequence;Client\nV-1;0;D\nV-1;1;B\nV-1;2;D\nV #2;1;007\n",
            [("V", ("B",)), ("V", ("007",))],
        ),
        (
            "vehicle,stop,customer\nV,1,B\nV,2,007\nV,1,007\n",
            [("V", ("B", "007")), ("V", ("007",))],
        ),
        ("route,vehicle,customer\n1,V,B\n2,V,007\n", [("V", ("B",)), ("V", ("007",))]),
    ],
)
def test_a_table_of_stops_is_a_plan(read, tmp_path, table, routes):
    problem = read()
    (tmp_path / "plan").write_text(table)
    plan = read_plan(tmp_path / "plan", problem)
    assert [(route.vehicle, route.stops, route.load) for route in plan.routes] == [
        (*r, None) for r in routes
    ]


def test_a_table_of_stops_may_give_positions(read, tmp_path):
    (tmp_path / "plan").write_text(
        "vehicle,stop,customer,item,x,y,rotated\nV,1,007,a,0,0,\nV,1,007,a,0.8,0,yes\n"
    )
    (route,) = read_plan(tmp_path / "plan", read()).routes
    assert route.stops == ("007",)
    assert [(at.x, at.rotated) for at in route.load] == [(0, False), (Decimal("0.8"), True)]


def test_an_output_never_replaces_a_table_of_the_input_folder(read, tmp_path):
    with pytest.raises(InputError, match="is also an input"):
        check_plan_output(tmp_path / "orders.csv", read(), [tmp_path])


def test_a_last_customer_named_total_is_kept(read):
    last = read(orders=TABLES["orders"] + "Total,5,7,,,,1.2,0.8,1,90\n").customers[-1]
    assert (last.id, last.x, last.total_weight) == ("Total", 5, 90)
