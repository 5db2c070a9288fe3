"""The exact side: proofs of optimality, lower bounds, exact loading and the paper's model."""

from .engines import solve
from .floor.loading import load_exactly
from .milp.checking import ModelCheck, check_plan
from .milp.exporting import export

__all__ = ["ModelCheck", "check_plan", "export", "load_exactly", "solve"]
