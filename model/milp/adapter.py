"""All use of PuLP. It works alike with PuLP 3.3 and PuLP 4.

Results are read from HiGHS itself: the two versions report them differently, and PuLP 3.3 calls
a run that hit its time limit optimal.
"""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import pulp

from ..compact.rounding import Number
from .child_process import run_in_child_process
from .highs import Outcome, Run, run_highs
from .rows import Row

# HiGHS does not listen for an interrupt while it solves an LP, which takes seconds on models
# above this size. Those run in a process of their own, which can be ended at once.
_MAX_ROWS_IN_PROCESS = 3_000


# HiGHS refuses a coefficient of 1e15, and a model file keeps 12 digits. A row beyond that is scaled
# down so far that what the file rounds off is within a solver's tolerance.
_MOST_DIGITS, _SCALED_DIGITS = 13, 4


class Variable(NamedTuple):
    """From 0 to `upper`. By default it is binary."""

    name: str
    upper: Number = 1
    is_integer: bool = True


class Program:
    """A minimisation in PuLP whose variables are known by name."""

    def __init__(self) -> None:
        self._problem = pulp.LpProblem("stowroute", pulp.LpMinimize)
        self._variables: dict[str, Any] = {}
        self._num_rows = 0
        # Model files cannot hold a sum of no terms, so an empty sum is this variable.
        self.add_variable(Variable("zero", 0, is_integer=False))

    def add_variable(self, variable: Variable) -> None:
        """It may be used from now on."""
        name, category = variable.name, "Integer" if variable.is_integer else "Continuous"
        self._variables[name] = self._problem.add_variable(name, 0, float(variable.upper), category)

    def minimise(self, terms: Iterable[tuple[float, str]]) -> None:
        """Set the objective."""
        self._problem.setObjective(self._sum(terms))

    def add_row(self, row: Row) -> None:
        """Add a constraint under its name."""
        self._num_rows += 1
        row = _within_range(row)
        left, limit = self._sum(row.terms), float(row.limit)
        if row.sense == "==":
            self._problem.addConstraint(left == limit, row.name)
        else:
            holds = left <= limit if row.sense == "<=" else left >= limit
            self._problem.addConstraint(holds, row.name)

    def _sum(self, terms: Iterable[tuple[Number | float, str]]) -> Any:
        pairs = [(self._variables[name], float(factor)) for factor, name in terms if factor]
        make = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
        return make(pairs or [(self._variables["zero"], 1.0)])

    def text(self, suffix: str) -> bytes:
        """The model as an `.lp` or an `.mps` file."""
        with TemporaryDirectory() as folder:
            path = Path(folder, f"model{suffix}")
            (self._problem.writeLP if suffix == ".lp" else self._problem.writeMPS)(str(path))
            return path.read_bytes()

    def solve(self, run: Run) -> Outcome:
        """Solve with HiGHS until the deadline or Ctrl-C."""
        if self._num_rows > _MAX_ROWS_IN_PROCESS:
            return run_in_child_process(self.text(".mps"), run)
        solver = pulp.HiGHS(msg=False)
        if not hasattr(solver, "configureSolver"):
            solver.createAndConfigureSolver(self._problem)
        solver.buildSolverModel(self._problem)
        names = [variable.name for variable in self._problem.variables()]
        return run_highs(self._problem.solverModel, names, run)


def _within_range(row: Row) -> Row:
    digits = len(str(max((abs(int(factor)) for factor, _ in row.terms), default=0)))
    if digits <= _MOST_DIGITS:
        return row
    scale = Fraction(1, 10 ** (digits - _SCALED_DIGITS))
    terms = [(factor * scale, name) for factor, name in row.terms]
    return row._replace(terms=terms, limit=row.limit * scale)
