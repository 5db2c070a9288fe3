import json
from decimal import Decimal

import pytest
from exhaustive import random_problem
from stored import STORED
from stowroute.instances import (
    InputError,
    InputWarning,
    read_instance,
    read_plan,
    write_instance,
    write_plan,
)
from stowroute.instances.formats import decoding
from stowroute.verify import audit

TEXT = (STORED / "instance-1.json").read_text("utf-8")


def read(tmp_path, content, reader=read_instance):
    (path := tmp_path / "file").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    return reader(path)


def faults(tmp_path, content, reader=read_instance):
    with pytest.raises(InputError) as caught:
        read(tmp_path, content, reader)
    return [str(fault) for fault in caught.value.faults]


def test_files_of_format_1_open_whole(tmp_path):
    problem, plan = read_instance(STORED / "instance-1.json"), read_plan(STORED / "plan-1.json")
    assert audit(problem, plan).verdict == "feasible"
    assert problem.customers[0].total_weight == Decimal("623.5")
    write_instance(problem, tmp_path / "i.json")
    write_plan(plan, tmp_path / "p.json")
    for new, old in (("i.json", "instance-1.json"), ("p.json", "plan-1.json")):
        assert json.loads((tmp_path / new).read_bytes()) == json.loads((STORED / old).read_bytes())


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_round_trips_lose_nothing(tmp_path, suffix):
    stored, path = read_instance(STORED / "instance-1.json"), tmp_path / f"file.{suffix}"
    awkward = stored.travel.model_copy(update={"speed": 0.1 + 0.2, "detour": 1 / 3})
    for problem in (
        stored,
        stored.model_copy(update={"travel": awkward}),
        *map(random_problem, range(25)),
    ):
        write_instance(problem, path)
        assert read_instance(path) == problem
    write_plan(plan := read_plan(STORED / "plan-1.json"), path, stored)
    assert read_plan(path, stored) == plan


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", "\r\r\n"])
def test_any_unicode_encoding_and_line_end(tmp_path, encoding, line_end):
    assert read(tmp_path, TEXT.replace("\n", line_end).encode(encoding)) == read(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("gb18030", "北京"),
        ("gb18030", "京A1"),
        ("cp1252", "Müller"),
        ("cp1252", "Größe"),
        ("cp1252", "Café Øst"),
    ],
)
def test_legacy_encodings_are_read_with_a_warning(tmp_path, encoding, name):
    with pytest.warns(InputWarning, match=encoding):
        assert read(tmp_path, TEXT.replace("北京", name).encode(encoding)).customers[1].id == name


@pytest.mark.parametrize(
    ("written", "meant"),
    [("0.7999999999999999", "0.8"), ("0.80000000001", "0.80000000001"), ("8e-1", "0.8")],
)
def test_sizes_are_exact_but_for_the_noise_of_a_float(tmp_path, written, meant):
    assert read(tmp_path, TEXT.replace("0.8", written)).customers[0].items[0].width == Decimal(
        meant
    )


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            '"max_weight"',
            '"max_wieght"',
            "vehicles[0].max_wieght (id 'V'): unknown key; did you mean 'max_weight'?",
        ),
        ('"count": 2', '"count": 2, "count": 3', "vehicles[0].count: this key is given twice"),
        ('"count": 2', '"count": true', "found true; expected a number"),
        ('"count": 2', '"count": 2.5', "expected a whole number"),
        ('"depot": "D"', '"depot": "E"', "there is no depot 'E'"),
        ('"北京"', '"D"', "the id 'D' is used twice"),
        ('"北京"', "5", "found 5; expected text in quotes"),
        ("北京", "\\ud800", "surrogate"),
        ("690.5", "500", "customers[0].due (id '007'): the window ends before it starts"),
        ("690.5", '"9.30"', "a clock time"),
        ("310.25", "-1", "items[0].weight (id '007'): found -1; expected a number greater"),
        ("310.25", "NaN", "finite"),
        ("45.5", "1e999", "finite"),
        ("45.5", "9" * 5000, "finite"),
        ("0.8", "0.80000000000000000001", "over 12 digits"),
        ("[5, 0, 3]", "[5, 0]", "travel.distances[1]: has 2 values; expected 3"),
        ('"quantity": 2', '"quantity": 200001', "the limit is 200,000"),
        ("instance/1", "instance/2", "upgrade Stowroute"),
        ('"every field"', "[" * 99999, "nested deeper"),
        ("]\n}", "]", "cut off"),
    ],
    ids=lambda text: text[:20].encode("ascii", "replace").decode(),
)
def test_a_fault_is_named_with_its_place(tmp_path, old, new, expected):
    (fault,) = faults(tmp_path, TEXT.replace(old, new))
    assert expected in fault


def test_a_stray_byte_in_utf_8_is_located_and_garbles_no_other_name(tmp_path):
    content = TEXT.replace("北京", "Zürich, Köln, Genève, Malmö").encode()
    assert faults(tmp_path, content.replace(b"every", b"\xe9very"))[0].startswith("line 3: ")


def test_bad_fields_and_contradictions_are_listed_together(tmp_path):
    text = (
        TEXT.replace("0.8", "-1")
        .replace('"service"', '"servce"')
        .replace('"depot": "D"', '"depot": "E"')
    )
    places = [fault.split(" ")[0] for fault in faults(tmp_path, text)]
    assert places == ["customers[0].items[0].width", "customers[0].servce", "vehicles[0].depot"]


def test_limits_are_checked_before_the_work(tmp_path, monkeypatch):
    assert "the limit is 50,000" in faults(tmp_path, json.dumps({"customers": [0] * 50_001}))[0]
    assert "the limit is 1,000" in faults(tmp_path, json.dumps({"depots": [0] * 1001}))[0]
    monkeypatch.setattr(decoding, "MAX_FILE_BYTES", 100)
    assert "larger than the limit" in faults(tmp_path, TEXT)[0]


def test_a_foreign_plan_may_have_numbers_and_extras_but_no_misspelling(tmp_path):
    with pytest.warns(InputWarning, match="cost"):
        plan = read(tmp_path, '{"routes": [{"vehicle": 1, "stops": [4, 2], "cost": 3}]}', read_plan)
    assert (plan.routes[0].vehicle, plan.routes[0].stops) == ("1", ("4", "2"))
    text = '{"routes": [{"vehicle": "V", "stops": [], "laod": []}]}'
    assert "did you mean 'load'" in faults(tmp_path, text, read_plan)[0]


def test_swapped_arguments_are_recognised(tmp_path):
    assert faults(tmp_path, TEXT, read_plan) == [
        "format: found 'stowroute-instance/1'; expected 'stowroute-plan/1'"
    ]
    assert faults(tmp_path, '{"routes": []}') == ["is a plan; expected an instance"]


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    (path := tmp_path / "private.json").touch(mode=0o600)
    write_instance(read(tmp_path, TEXT), path)
    assert path.stat().st_mode & 0o777 == 0o600
