"""The packer for one floor, for callers outside the route search."""

import threading
import time
from collections.abc import Sequence

import numpy as np

from ...instances import Customer, Loading, Rules, Vehicle
from ...instances.solver_types import OnProgress
from ...runtime.jit import on_compilation
from ..goods import Goods
from .beam import Beam, new_beam
from .beam_search import MAX_EFFORT, pack_floor

_local = threading.local()


def pack(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, time_limit: float
) -> Loading:
    """Look for a load of `customers`, given in order of delivery.

    The search widens until it succeeds, reaches its widest, or the time is over. The answer is
    `fits` or `unknown`: this packer proves nothing.
    """
    deadline = time.monotonic() + time_limit
    goods = Goods([vehicle], customers, rules)
    beam, stops = _beam_for(goods), np.arange(len(customers), dtype=np.int32)
    for effort in range(MAX_EFFORT + 1):
        if pack_floor(beam, goods.floors[0], goods.items, goods.firsts, stops, effort):
            return Loading("fits", goods.placements(beam.spots[: goods.num_pieces]))
        if time.monotonic() >= deadline:
            break
    return Loading("unknown")


def warm_up_packer(on_progress: OnProgress | None = None) -> None:
    """Load the packer alone, compiling it first if need be."""
    with on_compilation(on_progress):
        pack(Vehicle(id="V", depot="D"), (), Rules(), 0)


def _beam_for(goods: Goods) -> Beam:
    """This thread's working memory, which is too large to make anew for each load."""
    if getattr(_local, "capacity", -1) < goods.num_pieces:
        _local.capacity = max(256, 2 * goods.num_pieces)
        _local.beam = new_beam(_local.capacity, _local.capacity)
    beam: Beam = _local.beam
    return beam
