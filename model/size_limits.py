"""The largest problems for which a compact model is built."""

from math import comb
from typing import get_args

from ..instances import Problem
from ..instances.errors import input_error
from ..instances.solver_types import Engine

MAX_ENTRIES = {"cpsat": 600_000, "milp": 150_000}
"""The most variables and constraints, together, that a compact model is built with."""


def check_size(problem: Problem, engine: str) -> None:
    """Refuse, without building anything, a problem whose model would be too large."""
    if engine not in get_args(Engine):
        raise ValueError(f"engine is {engine!r}; expected one of {', '.join(get_args(Engine))}")
    if engine == "routes":
        return
    variables, constraints = _size(problem, engine)
    if variables + constraints > MAX_ENTRIES[engine]:
        raise input_error(
            problem.name,
            f"the {engine} model would have up to {variables:,} variables and {constraints:,} "
            f"constraints, over the limit of {MAX_ENTRIES[engine]:,} together; "
            "use the default engine (--engine routes)",
        )


def _size(problem: Problem, engine: str) -> tuple[int, int]:
    """The leading terms, before impossible arcs and pairs are dropped."""
    size = len(problem.customers)
    arcs = size * (size + 1)
    pairs = comb(sum(item.quantity for c in problem.customers for item in c.items), 2)
    if engine == "cpsat":
        return 2 * arcs + 4 * pairs, (10 + len(problem.vehicles)) * arcs + 6 * pairs
    fleet = sum(size if v.count is None else min(v.count, size) for v in problem.vehicles)
    return (fleet + 1) * arcs + 4 * pairs, (fleet + 7) * arcs // 2 + 7 * pairs
