"""The compiled search, as Python calls it for one floor."""

import threading

import numpy as np

from ...instances.solver_types import OnProgress
from ...runtime.jit import on_compilation
from ...runtime.records import Array
from .geometry import Floor, Outcome, Spot, pushed_forward
from .remainder import MAX_PIECES
from .search import FITS, IMPOSSIBLE, SHAPES, decide_floor, new_workspace, set_floor

WORK_PER_SECOND = 3_000_000
"""Roughly what one core does."""

_local = threading.local()


def workspace() -> Array:
    """This thread's workspace, which is too large to make anew for each floor."""
    if not hasattr(_local, "spaces"):
        _local.spaces = new_workspace()
    spaces: Array = _local.spaces
    return spaces


def warm_up(on_progress: OnProgress | None = None) -> None:
    """Load the search, compiling it first if this is its first use on this machine."""
    with on_compilation(on_progress):
        workspace()


def search(floor: Floor, work: int) -> Outcome:
    """Decide the floor within about that much work. Every shape must fit the empty floor."""
    if len(floor.pieces) > MAX_PIECES:
        return "unknown"
    space = workspace()[0]
    pieces = [(stop, *shapes[0], *shapes[-1]) for stop, shapes in floor.pieces]
    set_floor(space, *floor.size, np.array(pieces, SHAPES))
    verdict = decide_floor(space, work)
    if verdict != FITS:
        return "impossible" if verdict == IMPOSSIBLE else "unknown"
    found = space["spots"][: len(pieces)].tolist()
    return pushed_forward(floor, [Spot(x, y, int(is_turned)) for x, y, is_turned in found])
