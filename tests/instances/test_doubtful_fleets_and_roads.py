import pytest
from stowroute.instances import Problem
from stowroute.instances.plausibility import doubts

FAR = 99_999


def notes(distances=((0, 5, 6), (5, 0, 7), (6, 7, 0)), **vehicle):
    problem = Problem(
        travel={"distances": distances},
        depots=[{"id": "Yard"}],
        vehicles=[{"id": "van", "depot": "Yard", **vehicle}],
        customers=[{"id": "Ash"}, {"id": "Elm"}],
    )
    return " ".join(doubts(problem))


def test_a_customer_behind_huge_legs_is_named():
    assert "Elm is reached only" in notes([[0, 5, FAR], [5, 0, None], [6, 7, 0]])
    no_way_back = [[0, 5, 6], [5, 0, 7], [FAR, FAR, 0]]
    assert "Elm is left only" in notes(no_way_back)
    assert notes(no_way_back, returns=False) == ""


def test_a_way_round_and_long_real_legs_are_no_cause_for_doubt():
    assert notes([[0, 5, FAR], [5, 0, 7], [FAR, 7, 0]]) == ""
    assert notes([[0, 800, 999], [800, 0, 999], [999, 999, 0]]) == ""


@pytest.mark.parametrize(
    ("rear", "expected"),
    [({"y": 4300}, "mm or cm"), ({"max": 11.5}, "tonnes"), ({"max": 900, "empty": 950}, "empty")],
)
def test_axles_in_another_unit(rear, expected):
    def truck(rear):
        axles = {"front": {"y": -1, "max": 7000}, "rear": {"y": 4.3, **rear}}
        return notes(length=7, width=2, max_weight=9000, axles=axles)

    assert expected in truck(rear)
    assert truck({}) == ""
