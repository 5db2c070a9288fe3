from stowroute.instances import Problem
from stowroute.instances.inspection import Inspection
from stowroute.report.inspection import inspection_text, opening_lines


def test_rarer_rules_are_shown_only_where_they_hold():
    van = {"id": "van", "depot": "D", "fixed_cost": 80, "close": "14:00", "length": 4, "width": 2}
    problem = Problem(
        has_clock_times=True,
        rules={"min_stops": 2},
        travel={"distances": [[None, None], [1, 0]], "durations": [[0, None], [1, 0]]},
        depots=[{"id": "D"}],
        vehicles=[van | {"axles": {"front": {"y": -1, "max": 900}, "rear": {"y": 3}}}],
        customers=[{"id": "A", "prize": 0}],
    )
    held = "Rules: fixed costs, shifts, axle loads, prizes, missing roads, minimum stops. Absent"
    assert held in opening_lines(problem)
    text = " ".join(inspection_text(Inspection(problem, (), {}, ())).split())
    assert "missing roads 1 leg" in text
    assert "van 80 -14:00 front at -1, empty 0, max 900 rear at 3" in text
    assert "open routes" not in text and "Distance cost" not in text
