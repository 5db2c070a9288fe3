import pytest
from rich.progress import Progress as Live
from stowroute.cli.progress import Display
from stowroute.instances import Progress


@pytest.mark.parametrize(
    ("figures", "word"),
    [
        ({"cost": 110}, "cost"),
        ({"distance": 110}, "distance"),
        ({"cost": 110, "distance": 7}, "cost"),
    ],
)
def test_the_line_shows_the_cost_and_else_the_distance(figures, word):
    Display(live := Live())(Progress("searching", lower_bound=100, **figures))
    assert live.tasks[0].description == f"searching  {word} 110.00  bound 100.00  gap 10.00%"
