import datetime
import tracemalloc
import zipfile

import pytest
from stowroute.instances import InputError
from stowroute.instances.formats.sheets import size_guard
from workbooks import DAY, read_noting, save_with_libreoffice, write_book, write_folder

EACH_SHEET_AS_CSV = "csv:Text - txt - csv (StarCalc):59,34,76,1,,0,false,true,false,false,false,-1"


@pytest.fixture
def clean(tmp_path):
    return read_noting(write_folder(tmp_path / "clean"))[0]


def read_cell(tmp_path, address, value, code="General", **options):
    def edit(book, sheets):
        sheets["orders"].write(address, value, book.add_format({"num_format": code}))

    return read_noting(write_book(tmp_path / "book.xlsx", edit, options))[0].customers[0]


@pytest.mark.parametrize("is_1904", [False, True])
@pytest.mark.parametrize(
    ("value", "code", "due"),
    [
        (0.5, "h:mm AM/PM", 720),
        (0.5, 'h"时"mm"分"', 720),
        (0.5, 32, 720),
        (0.5, "[$-F400]h:mm:ss", 720),
        (32 / 24, "h:mm", 1920),
        (32 / 24, "[mm]", 1920),
        (1230, r"00\:00", 750),
        (930, "0000", 570),
        (11.5, '0.0 "h"', 690),
        (datetime.datetime(2027, 3, 2, 11), "dd/mm/yyyy hh:mm", 660),
    ],
)
def test_a_time_in_any_number_format(tmp_path, value, code, due, is_1904):
    assert read_cell(tmp_path, "E2", value, code, date_1904=is_1904).due == due


@pytest.mark.parametrize(
    ("address", "value", "code", "expected"),
    [
        ("E2", 510, "h:mm", "formatted as a time"),
        ("I2", "=H2*100", "General", "weight .kg.: holds a formula without a result"),
        ("A2", "#N/A", "@", "mend the formula"),
    ],
)
def test_cells_that_would_mislead_are_refused(tmp_path, address, value, code, expected):
    with pytest.raises(InputError, match=f"row 2, .*{expected}"):
        read_cell(tmp_path, address, value, code)


def test_an_escaped_line_break_is_a_line_break(tmp_path):
    assert read_cell(tmp_path, "A2", "Ash\r\nNorth").id == "Ash\nNorth"


def test_headers_in_two_rows(tmp_path, clean):
    lines = DAY["orders"].split("\n")[1:]
    orders = "\n".join(["customer,x,y,,,,,qty,weight (kg)", ",,,From,To,Length,Width", *lines])

    def edit(book, sheets):
        sheets["orders"].merge_range("D1:E1", "Time window")
        sheets["orders"].merge_range("F1:G1", "Size (m)")

    assert read_noting(write_book(tmp_path / "book.xlsx", edit, orders=orders)) == (clean, "")


def awkward(book, sheets):
    """Merged cells, a hidden row, a formula, and formats that carry meaning."""
    orders = sheets["orders"]
    orders.merge_range("E2:E3", "")
    orders.write("E2", 32 / 24, book.add_format({"num_format": "[h]:mm"}))
    orders.write("D2", 8.5 / 24, book.add_format({"num_format": "hh:mm"}))
    orders.write("A2", 7, book.add_format({"num_format": "000"}))
    orders.write("A3", "Łódź  商店")
    orders.write("I2", 0.5, book.add_format({"num_format": '0.0 "t"'}))
    orders.write_formula("I3", "=200*2", None, 400)
    orders.set_row(2, options={"hidden": True})


def assert_awkward(problem):
    assert [(c.id, c.ready, c.due, c.total_weight) for c in problem.customers] == [
        ("007", 510, 1920, 2000),
        ("Łódź  商店", 540, 1920, 1200),
    ]


def test_a_workbook_of_xlsxwriter(tmp_path):
    problem, notes = read_noting(write_book(tmp_path / "book.xlsx", awkward))
    assert_awkward(problem)
    assert "1 hidden row" in notes


def test_a_merged_weight_of_one_customer_counts_once(tmp_path):
    orders = "customer,x,y,total weight (kg),order no\nAsh,3,4,,1\n,,,,2"

    def edit(book, sheets):
        sheets["orders"].merge_range("A2:A3", "Ash")
        sheets["orders"].merge_range("D2:D3", 900)

    problem, _ = read_noting(write_book(tmp_path / "book.xlsx", edit, orders=orders))
    assert [customer.weight for customer in problem.customers] == [900]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_saved_by_libreoffice(tmp_path, kind):
    def broken(book, sheets):
        sheets["orders"].write_formula("E2", "=1/0", None, "#DIV/0!")

    books = [
        write_book(tmp_path / "plain.xlsx", awkward),
        write_book(tmp_path / "mac.xlsx", awkward, {"date_1904": True}),
        write_book(tmp_path / "broken.xlsx", broken),
    ]
    save_with_libreoffice(books, kind, saved := tmp_path / "saved")
    for name in ("plain", "mac"):
        problem, notes = read_noting(saved / f"{name}.{kind}")
        assert_awkward(problem)
        assert "1 hidden row" in notes
    with pytest.raises(InputError, match="row 2, due: holds the error #DIV/0!"):
        read_noting(saved / f"broken.{kind}")


def test_csv_files_saved_by_libreoffice(tmp_path, clean):
    save_with_libreoffice([write_book(tmp_path / "day.xlsx")], EACH_SHEET_AS_CSV, tmp_path / "csv")
    assert read_noting(tmp_path / "csv")[0] == clean


def rewrite_orders(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet3.xml"] = change(parts["xl/worksheets/sheet3.xml"])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def test_formatting_down_to_the_last_row_takes_little_memory(tmp_path, clean):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (k, k) for k in range(4, 2**20 + 1))
    path = rewrite_orders(
        write_book(tmp_path / "book.xlsx"),
        lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"),
    )
    tracemalloc.start()
    try:
        assert read_noting(path)[0] == clean
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("limit", "noun"), [("MAX_CUSTOMERS", "customers"), ("MAX_PIECES", "pieces")]
)
def test_a_limit_is_refused_before_the_rest_is_read(tmp_path, monkeypatch, limit, noun):
    monkeypatch.setattr(size_guard, limit, 500)
    orders = "customer,length,width\n" + "\n".join(f"c{k},1,1" for k in range(4000))
    path = write_book(tmp_path / "book.xlsx", orders=orders)
    rewrite_orders(path, lambda xml: xml.replace(b"</sheetData>", b"<damaged>"))
    with pytest.raises(InputError, match=f"sheet orders: has 999 {noun} or more; the limit is 500"):
        read_noting(path)
