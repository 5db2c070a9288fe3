"""The jobs that join the parts: solve, prove, compare, complete a plan, bench, and the demo."""

from ..report.campaign import Run
from ..report.comparison import Comparison
from .campaign.benchmarking import bench
from .comparing import compare
from .completion import Completion, complete
from .demonstration import Demo, demo
from .proving import prove
from .second_opinion import SecondOpinion, cross_check
from .solving import solve

__all__ = [
    "Comparison",
    "Completion",
    "Demo",
    "Run",
    "SecondOpinion",
    "bench",
    "compare",
    "complete",
    "cross_check",
    "demo",
    "prove",
    "solve",
]
