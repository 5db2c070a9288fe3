"""Small tables as planners might save them."""

import shutil
import subprocess
import warnings

import pytest
import xlsxwriter
from stowroute.instances import read_instance

DAY = {
    "depots": "id,x,y,open,close\nYard,0,0,06:00,18:00",
    "vehicles": "id,count,payload (kg),length (m),width (m)\nRigid,2,9000,7.2,2.4",
    "orders": "customer,x,y,ready,due,length (m),width (m),quantity,weight (kg)\n"
    "Ash,30,40,08:00,12:00,1.2,0.8,4,500\nElm,60,80,09:00,15:00,1.2,1,3,400",
}


def write_folder(folder, **tables):
    """The tables of `DAY` as CSV files, with these in their place; None leaves one out."""
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.csv"):
        old.unlink()
    for name, text in (DAY | tables).items():
        if text is not None:
            (folder / f"{name}.csv").write_text(text, "utf-8")
    return folder


def write_book(path, edit=None, options=None, **tables):
    """The same as a workbook of XlsxWriter's. `edit` gets the book and its sheets."""
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True, **(options or {})}) as book:
        sheets = {}
        for name, text in (DAY | tables).items():
            sheets[name] = book.add_worksheet(name)
            for k, line in enumerate(text.split("\n")):
                sheets[name].write_row(k, 0, line.split(","))
        if edit:
            edit(book, sheets)
    return path


def read_noting(path, **options):
    """The problem, and all its warnings as one text."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        problem = read_instance(path, **options)
    notes = "\n".join(str(warning.message).replace(str(path), "") for warning in caught)
    return problem.model_copy(update={"name": ""}), notes


def save_with_libreoffice(paths, kind, folder):
    """Save workbooks again as `kind`, into `folder`."""
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
