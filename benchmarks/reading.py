"""Time and memory to read large workbooks, and to refuse those over a limit (Linux).

python benchmarks/reading.py [PYTHON...]

Each PYTHON is an interpreter with a Stowroute to measure; by default, this one. Those after the
first read only the 10,000 customers, for comparison.
"""

import io
import json
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

import xlsxwriter

HEADER = ("customer", "x", "y", "ready", "due", "length", "width", "quantity", "weight")
LAST_ROW = 2**20
MEASURE = """
import re, sys, time
from pathlib import Path
from stowroute.instances import InputError, read_instance
began, cpu = time.monotonic(), time.process_time()
try:
    result = f"{len(read_instance(sys.argv[1]).customers):,} customers"
except InputError as error:
    result = f"refused: {error.faults[0].message[:50]}"
peak = int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) // 1024
print(f"{time.monotonic() - began:5.2f} s, CPU {time.process_time() - cpu:5.2f} s, "
      f"{peak:4} MB; {result}")
"""


def order(k: int, num_customers: int) -> str:
    c = k % num_customers
    numbers = (c % 997 / 10, c % 991 / 10, 8 / 24, 0.5 + c % 5 / 24, 1.2, 0.8, 1, 50 + k % 400)
    cells = "".join(
        f'<c r="{letter}{k + 2}" s="{int(letter in "DE")}"><v>{number}</v></c>'
        for letter, number in zip("BCDEFGHI", numbers, strict=True)
    )
    return f'<row r="{k + 2}"><c r="A{k + 2}" t="inlineStr"><is><t>C{c}</t></is></c>{cells}</row>'


def write_workbook(path: Path, rows: Iterable[str]) -> None:
    """The orders go in as XML, which is many times quicker than through a library."""
    with xlsxwriter.Workbook(small := io.BytesIO()) as book:
        book.add_worksheet("orders").write_row(0, 0, HEADER, book.add_format({"num_format": 20}))
        for name, table in {
            "depots": [("id", "x", "y"), ("D", 0, 0)],
            "vehicles": [("id", "count", "length", "width"), ("V", 9000, 7.2, 2.4)],
        }.items():
            sheet = book.add_worksheet(name)
            for k, row in enumerate(table):
                sheet.write_row(k, 0, row)
    with zipfile.ZipFile(small) as source, zipfile.ZipFile(path, "w", 8, True, 1) as target:
        for name in source.namelist():
            text = source.read(name).decode()
            if name.endswith("sheet1.xml"):
                text = text.replace("</sheetData>", "".join(rows) + "</sheetData>")
            target.writestr(name, text)


def write_cases(folder: Path) -> None:
    for name, lines, customers in (
        ("5000-customers", 5000, 5000),
        ("10000-customers", 10_000, 10_000),
        ("20000-customers", 20_000, 20_000),
        ("over-customers", 60_000, 60_000),
        ("over-pieces", 200_001, 1000),
    ):
        write_workbook(folder / f"{name}.xlsx", (order(k, customers) for k in range(lines)))
    blank = (
        f'<row r="{k}"><c r="A{k}" s="1"/><c r="I{k}" s="1"/></row>' for k in range(3, LAST_ROW + 1)
    )
    write_workbook(folder / "formatted.xlsx", (order(0, 1), *blank))
    items = [{"id": str(k), "length": 1.2, "width": 0.8} for k in range(200_001)]
    (folder / "over-pieces.json").write_text(json.dumps({"customers": [{"items": items}]}))


def main(interpreters: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_cases(Path(folder))
        for python in interpreters:
            print(python)
            for path in sorted(Path(folder).glob("*" if python == interpreters[0] else "10000-*")):
                print(f"  {path.name:22}", end="", flush=True)
                subprocess.run([python, "-c", MEASURE, path], check=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [sys.executable])
