"""The paper's model as a file for other solvers."""

from math import inf
from os import PathLike
from pathlib import Path

from ...instances import Problem
from ...instances.errors import input_error
from ...instances.output import check_output, write_whole
from ..compact.network_builder import network_of
from ..size_limits import check_size


def export(problem: Problem, path: str | PathLike[str]) -> Path:
    """Write the MILP, unrounded, in the format of the path's suffix: `.lp` or `.mps`.

    Returns the path written.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise input_error(path, "is not a model file's name; end it in .lp or .mps")
    check_output(path)
    check_size(problem, "milp")
    from .full_model import build, whole_scope  # PuLP is slow to import.

    return write_whole(path, build(whole_scope(network_of(problem, None)), inf).text(suffix))
