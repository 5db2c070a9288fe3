"""The paper's model as a file for other solvers."""

from math import inf
from os import PathLike
from pathlib import Path

from ...instances import Problem
from ...instances.errors import input_error
from ...instances.output import check_output, write_whole
from ..compact.network import Network
from ..compact.network_builder import network_of
from ..size_limits import check_size


def export(problem: Problem, path: str | PathLike[str]) -> Path:
    """Write the MILP, unrounded, in the format of the path's suffix: `.lp` or `.mps`.

    Under `Rules.partial`, each missing customer adds more to the objective than any plan costs.
    Returns the path written.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise input_error(path, "is not a model file's name; end it in .lp or .mps")
    check_output(path)
    check_size(problem, "milp")
    from .full_model import build, whole_scope  # PuLP is slow to import.

    network = network_of(problem, None, len(problem.customers) if problem.rules.partial else 0)
    return write_whole(path, build(whole_scope(network), inf, _penalty(network)).text(suffix))


def _penalty(network: Network) -> float:
    """A power of ten above the cost of any plan, so that the objective shows both figures."""
    dearest: dict[tuple[int, bool], float] = {}
    for kind in network.kinds:
        for i, j in kind.arcs:
            # A plan reaches each customer at most once, and drives home from it at most once.
            end = (i, True) if j == kind.depot else (j, False)
            dearest[end] = max(dearest.get(end, 0.0), network.cost(kind, (i, j)))
    return 10.0 ** len(str(int(sum(dearest.values()) + sum(network.optional.values())) + 1))
