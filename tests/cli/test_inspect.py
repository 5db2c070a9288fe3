import json

from stowroute.cli import main
from workbooks import DAY, write_folder

ORDERS = DAY["orders"].replace("due", "Cut-off")


def test_inspect_shows_columns_units_totals_rules_and_warnings(tmp_path, capsys):
    depots = "id,x,y,Manager\nYard,0,0,none yet"
    folder = write_folder(tmp_path / "day", orders=ORDERS, depots=depots)
    command = ["inspect", str(folder), "--column", "Cut-off=due"]
    assert main(command) == 0
    text = " ".join(capsys.readouterr().out.split())
    for expected in (
        "orders Cut-off due",
        "depots Manager ignored",
        "size m, weight kg, distance not stated",
        "Weight 3,200 kg 18,000 kg 18%",
        "time windows 2 of 2 customers",
        "depot hours absent",
        "Warning: depots.csv has columns that were not read: Manager",
    ):
        assert expected in text
    assert main([*command, "--json", "--unlimited-fleet"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["totals"]["area"], document["totals"]["payload"]) == (7.44, None)
    assert len(document["warnings"]) == 1


def test_a_lost_constraint_is_bad_input_until_it_is_ignored(tmp_path, capsys):
    command = ["inspect", str(write_folder(tmp_path / "day", orders=ORDERS))]
    assert main(command) == 2
    assert '--ignore-column "Cut-off"' in capsys.readouterr().err
    assert main([*command, "--ignore-column", "Cut-off"]) == 0


def test_solve_opens_with_what_was_read(tmp_path, capsys):
    folder = write_folder(tmp_path / "day")
    assert main(["solve", str(folder), "--iterations", "1", "--workers", "1", "--json"]) == 0
    printed = capsys.readouterr()
    assert printed.err.startswith("Read 2 customers, 7 pieces, weight 3,200; 2 vehicles at 1 depot")
    assert "Absent: service times, shift length, range." in printed.err
    assert json.loads(printed.out)["distance"] == 200
