import pytest
from samples import CORDEAU, SOLOMON, VRPLIB
from stowroute.instances import InputError, read_instance, read_plan
from workbooks import write_folder


@pytest.fixture
def routes(tmp_path):
    def read(instance, text):
        path = tmp_path / "instance"
        path.write_text(instance) if instance else write_folder(path)
        (tmp_path / "plan").write_text(text)
        plan = read_plan(tmp_path / "plan", read_instance(path))
        return [" ".join((route.vehicle, *route.stops)) for route in plan.routes]

    return read


@pytest.mark.parametrize(
    ("instance", "text", "expected"),
    [
        (None, "Elm Ash\n", ["Rigid Elm Ash"]),
        (None, "Yard, Elm, Yard\n\n0,Ash,0\n", ["Rigid Elm", "Rigid Ash"]),
        (None, "2\n1\n", ["Rigid Elm", "Rigid Ash"]),
        (None, '[[0, 2, 0], [], ["Ash"]]', ["Rigid Elm", "Rigid Ash"]),
        (None, "[]", []),
        (SOLOMON, "0 2 1 0", ["V1 2 1"]),
        (VRPLIB, "1 3 2 1", ["V1 3 2"]),
        (CORDEAU, "4 1 4\nV1: 2", ["V2 1", "V1 2"]),
    ],
)
def test_bare_routes_are_a_plan(routes, instance, text, expected):
    assert routes(instance, text) == expected


@pytest.mark.parametrize(
    ("instance", "text", "expected"),
    [
        (None, "0 1 9 0", "line 1: there is no customer '9'"),
        (None, "Ash\nOak Elm", "line 2: there is no customer 'Oak'"),
        (None, "0 1 0 2 0", "a depot between its stops"),
        (None, "[[1.5]]", "route 1: .*expected a list of customers"),
        (CORDEAU, "1 2", "may be driven by V1, V2"),
        (CORDEAU, "D1 1 D2", "no such vehicle starts and ends at D1 and D2"),
        (CORDEAU, CORDEAU, "is an instance"),
    ],
)
def test_doubtful_routes_are_refused(routes, instance, text, expected):
    with pytest.raises(InputError, match=expected):
        routes(instance, text)
