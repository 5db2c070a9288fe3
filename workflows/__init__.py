"""The jobs that join the parts: solve, prove, compare, complete a plan, validate, bench, study."""

from ..report.campaign import Run
from ..report.comparison import Comparison
from ..report.rows import rows
from ..report.study import Study
from ..report.validation import Failure, Validation
from .campaign.benchmarking import bench
from .campaign.studying import study
from .comparing import compare
from .completion import Completion, complete
from .demonstration import Demo, demo
from .proving import prove
from .second_opinion import SecondOpinion, cross_check
from .solving import solve
from .validation.validating import validate

__all__ = [
    "Comparison",
    "Completion",
    "Demo",
    "Failure",
    "Run",
    "SecondOpinion",
    "Study",
    "Validation",
    "bench",
    "compare",
    "complete",
    "cross_check",
    "demo",
    "prove",
    "rows",
    "solve",
    "study",
    "validate",
]
