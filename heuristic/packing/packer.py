"""One thread's packer: the beam search, its cache and its load estimate, working together."""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.intrinsics import address_of, ask_address
from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, wide
from ..problem_data import ProblemData
from ..solution import blank_spots
from .balancing import balance
from .beam import Beam, new_beam
from .efforts import MAX_EFFORT, pack_floor
from .load_cache import LoadCache, new_cache, store_load
from .load_estimate import (
    estimate_after_failure,
    learn_first_try,
    learn_retry,
    new_biases,
    new_retries,
)
from .single_floor import warm_up_packer

_LEAST_WORK, _SMOOTHING = 300.0, 0.02  # for the usual work of a first try


@bundle
class Packer(NamedTuple):
    """The packer with its memory and its experience."""

    calls: Array  # the addresses of `pack_floor` and `balance`
    beam: Beam
    cache: LoadCache
    biases: Array
    retries: Array
    spots: Array  # scratch, by piece
    placed: Array  # scratch, by item


def new_packer(data: ProblemData, cache_bits: int) -> Packer:
    """A packer with an empty cache and an untrained estimate."""
    cargo = data.cargo
    warm_up_packer()
    return Packer(
        calls=np.array([address_of(pack_floor), address_of(balance)]),
        beam=new_beam(len(cargo.items), cargo.first_pieces[-1], len(data.places)),
        cache=new_cache(data, cache_bits),
        biases=new_biases(cargo.floors),
        retries=new_retries(),
        spots=blank_spots(data),
        placed=np.zeros(len(cargo.items), np.int32),
    )


@compiled
def try_loading(data: ProblemData, packer: Packer, bulks: Array, index: int, rate: float) -> None:
    """Give one entry its next try, and learn from the outcome."""
    cache, beam, cargo = packer.cache, packer.beam, data.cargo
    entry, task = cache.entries[index], beam.task[0]
    stops, floor = cache.stops[entry.start : entry.start + entry.size], cargo.floors[entry.floor]
    work = task.work
    effort = wide(entry.effort)
    fits = ask_address(packer.calls[0], (beam, floor, cargo.items, cargo.firsts, stops, effort))
    if fits and floor.has_axles:
        goods = cargo.items, cargo.firsts, cargo.loose
        fits = ask_address(packer.calls[1], (beam, floor, goods, stops, effort))
    if entry.effort == 0:
        area = floor.width * floor.length
        learn_first_try(packer.biases, bulks, entry, stops, area, fits, rate)
        entry.unplaced = task.unplaced
        task.usual_work += _SMOOTHING * (task.work - work - task.usual_work)
    else:
        learn_retry(packer.retries[entry.effort], entry, fits)
    if fits:
        for k in range(task.num_pieces):
            packer.placed[beam.spots[k].item] = 0
        for k in range(task.num_pieces):
            item = beam.spots[k].item
            packer.spots[cargo.first_pieces[item] + packer.placed[item]] = beam.spots[k]
            packer.placed[item] += 1
        store_load(data, cache, entry, stops, packer.spots)
    else:
        entry.effort += 1
        entry.unplaced = (entry.unplaced + task.unplaced) / 2
        entry.is_exhausted, entry.is_news = task.is_exhausted, True
        entry.estimate = estimate_after_failure(
            packer.retries[entry.effort], entry, task.work - work, max(_LEAST_WORK, task.usual_work)
        )


@inlined
def is_worth_trying(entry: Record, min_estimate: float) -> bool:
    """Whether to try again. A customer alone must be loaded somehow, so it gets every effort."""
    return bool(entry.estimate >= min_estimate or (entry.size == 1 and entry.effort <= MAX_EFFORT))
