import math
from threading import Event

import pytest
from stowroute.heuristic import budget
from stowroute.heuristic.budget import Budget


@pytest.fixture
def now(monkeypatch):
    """A clock that the test moves."""
    now = [0.0]
    monkeypatch.setattr(budget, "time", type("Time", (), {"monotonic": lambda: now[0]}))
    return now


@pytest.mark.parametrize(("seconds", "deadline"), [(20, math.inf), (500, 20)])
def test_paced_tasks_all_end_in_time(now, seconds, deadline):
    paces = []
    for pace in Budget(seconds, False, deadline, Event()).paces(100):
        now[0] += pace
        paces.append(pace)
    assert len(paces) == 100
    assert 18 < now[0] < 20.1


def test_counted_tasks_keep_their_pace_whatever_the_clock_says(now):
    for pace in Budget(1, True, math.inf, Event()).paces(5):
        now[0] += 100
        assert pace == 1


def test_steps_leave_no_stub(now):
    steps = Budget(10, True, math.inf, Event()).steps(lambda: 3)
    assert [step.seconds for step in steps] == pytest.approx([10 / 3] * 3)
