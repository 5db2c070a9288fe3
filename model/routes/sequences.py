"""Deciding, in compiled code, whether a sequence of customers loads.

A route that cannot be loaded cannot be loaded backwards either, nor with more stops in between.
Customers with equal goods are of one kind, and load alike. All that is of the geometry alone.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.intrinsics import call_address, fetch_add
from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, Record, wide
from ..floor.compiled_search import workspace
from ..floor.remainder import MAX_PIECES
from ..floor.search import (
    FITS,
    IMPOSSIBLE,
    UNKNOWN,
    Verdict,
    add_piece,
    begin_floor,
)
from .goods import Goods
from .sequence_table import NEW, TRIED, Key, key_of, set_state, state_of

MAX_CUSTOMERS = 1500
"""The most for which routes are priced. The number of a kind must fit the bits of a key."""

LEAST_WORK = 64
"""A search of effort e may do this much work times 2 ** e."""

DOUBTFUL_FILL = 0.55
"""The share of a floor below which nearly every sequence loads, so that a search seldom pays."""


@bundle
class Checker(NamedTuple):
    """One thread's memory for deciding sequences."""

    spaces: Array  # one workspace of the floor search
    kinds: Array  # of the sequence at hand


def new_checker() -> Checker:
    """A checker for the calling thread."""
    return Checker(workspace(), np.empty(MAX_CUSTOMERS + 1, np.int32))


@inlined
def _spell(goods: Goods, stops: Array, into: Array) -> int:
    """Write and count the kinds of the stops with items, sorted if their order is no matter."""
    count = 0
    for stop in stops:
        kind = goods.kind_of[stop]
        if kind >= 0:
            k = count
            while k and not goods.floor[0].is_lifo and into[k - 1] > kind:
                into[k], k = into[k - 1], k - 1
            into[k], count = kind, count + 1
    return count


@inlined
def is_refuted(goods: Goods, checker: Checker, stops: Array) -> bool:
    """Whether the table holds a proof that these stops do not load."""
    kinds = checker.kinds[: _spell(goods, stops, checker.kinds)]
    return state_of(goods.table, key_of(goods.floor[0].number, kinds, -1)) == IMPOSSIBLE


@inlined
def _axle_key(goods: Goods, checker: Checker, stops: Array) -> Key:
    """Of these very customers in this very direction, which a mark after the last one fixes."""
    for k in range(len(stops)):
        checker.kinds[k] = stops[k]
    checker.kinds[len(stops)] = MAX_CUSTOMERS
    return key_of(goods.floor[0].axle_number, checker.kinds[: len(stops) + 1], -1)


@inlined
def is_unbalanced(goods: Goods, checker: Checker, stops: Array) -> bool:
    """Whether the table holds a proof that the axles cannot hold on exactly this route."""
    if goods.floor[0].axle_number < 0:
        return False
    return state_of(goods.table, _axle_key(goods, checker, stops)) == IMPOSSIBLE


@kernel
def note_unbalanced(goods: Goods, checker: Checker, stops: Array) -> None:
    """Enter such a proof. It says nothing of the reverse, or of a longer or shorter route."""
    set_state(goods.table, _axle_key(goods, checker, stops), wide(IMPOSSIBLE))


@compiled
def check(goods: Goods, checker: Checker, stops: Array, effort: int) -> Verdict:
    """Decide the sequence by what is known of it and of its parts, or else by a search."""
    floor, kinds = goods.floor[0], checker.kinds[: _spell(goods, stops, checker.kinds)]
    if len(kinds) == 0:
        return FITS
    key = key_of(floor.number, kinds, -1)
    state = state_of(goods.table, key)
    if NEW < state < TRIED:
        return state
    if state >= TRIED + effort:
        return UNKNOWN
    fill = 0.0
    for kind in kinds:
        fill += goods.kinds[kind].fill
    for k in range(len(kinds)):
        is_doubtful = fill - goods.kinds[kinds[k]].fill > DOUBTFUL_FILL
        if is_doubtful and state_of(goods.table, key_of(floor.number, kinds, k)) == IMPOSSIBLE:
            set_state(goods.table, key, wide(IMPOSSIBLE))
            return IMPOSSIBLE
    verdict = _search(goods, checker.spaces[0], kinds, effort)
    set_state(goods.table, key, TRIED + effort if verdict == UNKNOWN else verdict)
    return verdict


@inlined
def _search(goods: Goods, space: Record, kinds: Array, effort: int) -> Verdict:
    floor = goods.floor[0]
    begin_floor(space, floor.width, floor.length)
    for stop in range(len(kinds)):
        kind = goods.kinds[kinds[stop]]
        if space.task.num_pieces + kind.count > MAX_PIECES:
            return UNKNOWN
        for shapes in goods.shapes[kind.first : kind.first + kind.count]:
            add_piece(space, stop * floor.is_lifo, shapes)
    return call_address(space.task.address, (space, LEAST_WORK << effort))


@bundle
class Batch(NamedTuple):
    """Routes side by side: route k is `stops[ends[k] : ends[k + 1]]`."""

    stops: Array
    ends: Array
    verdicts: Array
    taken: Array  # how many routes the threads have taken on


def batch_of(routes: Sequence[Sequence[int]], verdict: Verdict = UNKNOWN) -> Batch:
    """These routes, all with that verdict."""
    stops = np.array([stop for route in routes for stop in route], np.int32)
    ends = np.cumsum([0, *map(len, routes)], dtype=np.int64)
    return Batch(stops, ends, np.full(len(routes), verdict, np.int8), np.zeros(1, np.int64))


@kernel
def check_batch(goods: Goods, checker: Checker, batch: Batch, effort: int, stop: Array) -> None:
    """Fill in verdicts until none is left. Several threads may share the batch."""
    while True:
        k = fetch_add(batch.taken, 0, 1)
        if stop[0] or k >= len(batch.verdicts):
            return
        stops = batch.stops[batch.ends[k] : batch.ends[k + 1]]
        batch.verdicts[k] = check(goods, checker, stops, effort)


@kernel
def note_batch(goods: Goods, checker: Checker, batch: Batch) -> None:
    """Enter verdicts that were reached by other means."""
    for k in range(len(batch.verdicts)):
        kinds = checker.kinds[
            : _spell(goods, batch.stops[batch.ends[k] : batch.ends[k + 1]], checker.kinds)
        ]
        set_state(goods.table, key_of(goods.floor[0].number, kinds, -1), wide(batch.verdicts[k]))
