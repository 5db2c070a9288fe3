"""The packer for one floor, for callers outside the route search."""

import threading
import time
from collections.abc import Iterable, Sequence

import numpy as np

from ...instances import Customer, Loading, Rules, Vehicle
from ...instances.solver_types import OnProgress
from ...runtime.jit import on_compilation
from ..goods import Goods
from .balancing import balance
from .beam import Beam, new_beam
from .efforts import MAX_EFFORT, pack_floor

_SKIPPED = 2  # efforts of the narrowest beam, which pays only where floors come by the thousand
_HARDEST = MAX_EFFORT - _SKIPPED
_RESTARTS = 200  # of the greatest effort on axles, where each has another outcome

_local = threading.local()


def pack(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, time_limit: float
) -> Loading:
    """Look for a load of `customers`, given in order of delivery.

    The search widens until it succeeds, reaches its widest, or the time is over. The answer is
    `fits` or `unknown`: this packer proves nothing.
    """
    deadline = time.monotonic() + time_limit
    efforts = [*range(_HARDEST + 1), *[_HARDEST] * (_RESTARTS if vehicle.axles else 0)]
    in_time = (effort for effort in efforts if effort == 0 or time.monotonic() < deadline)
    return pack_with(vehicle, customers, rules, in_time)


def pack_with(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, efforts: Iterable[int]
) -> Loading:
    """Try these efforts in turn. The answer does not depend on the clock."""
    goods = Goods([vehicle], customers, rules)
    beam = _beam_for(max(goods.num_pieces, len(customers)))
    floor, stops = goods.floors[0], np.arange(len(customers), dtype=np.int32)
    cargo, easiest = (goods.items, goods.firsts, goods.loose), None
    beam.task["random"] = 0
    for effort in efforts:
        # Once the pieces fit, further effort goes into the axles.
        fitting = _SKIPPED + (effort if easiest is None else easiest)
        if not pack_floor(beam, floor, *cargo[:2], stops, fitting):
            continue
        if not vehicle.axles or balance(beam, floor, cargo, stops, effort):
            return Loading("fits", goods.placements(beam.spots[: goods.num_pieces], 0))
        if beam.task["is_exhausted"][0]:
            break
        easiest = effort if easiest is None else easiest
    return Loading("unknown")


def warm_up_packer(on_progress: OnProgress | None = None) -> None:
    """Load the packer alone, compiling it first if need be."""
    with on_compilation(on_progress):
        axles = {"front": {"y": 0}, "rear": {"y": 1}}
        vehicle = {"id": "V", "depot": "D", "length": 1, "width": 1, "axles": axles}
        pack(Vehicle.model_validate(vehicle), (), Rules(), 0)


def _beam_for(size: int) -> Beam:
    """This thread's working memory, which is too large to make anew for each load."""
    if getattr(_local, "capacity", -1) < size:
        _local.capacity = max(256, 2 * size)
        _local.beam = new_beam(*[_local.capacity] * 3)
    beam: Beam = _local.beam
    return beam
