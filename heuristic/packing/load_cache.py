"""What the packer has found out about routes: a hash table of bounded size."""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, Record, ranges, record, wide
from ..problem_data import ProblemData

ENTRY = record(
    key="u8",
    set_key="u8",  # the same for all orders of its stops
    floor="i4",
    start="i4",  # of its stops
    size="i4",
    load_start="i4",  # of its pieces; -1 until it is known to load
    load_size="i4",
    door_stop="i4",  # the first stop when the load was found
    effort="i4",  # the next to try
    estimate="f4",  # the load estimate for that try
    prior="f4",
    unplaced="f4",
    is_exhausted="?",
    is_news="?",  # to the other threads
    vehicle="i4",  # of the cheapest use that kept all limits, whose order the stops have; or -1
    cost="f8",
    plan_cost="f8",  # of the cheapest plan that it was part of or was wanted for
)
PIECE = record(piece="i4", is_rotated="?", x="f8", y="f8", mirrored_y="f8")
SLOT = record(check="u4", entry="i4")
FILL = record(num_entries="i8", num_stops="i8", num_pieces="i8", mask="i8")
"""Only the first `mask` + 1 slots are in use, so that a young table stays in the core's cache."""

_FIRST_SLOTS = 1 << 14


@bundle
class LoadCache(NamedTuple):
    """Entries are only appended, until `forget` closes the ranks."""

    fill: Array
    slots: Array  # a slot's entry counts from 1, so that fresh memory reads as empty
    sets: Array  # a byte beside each slot: a Bloom filter of the sets that load in some order
    entries: Array
    stops: Array
    pieces: Array


def new_cache(data: ProblemData, bits: int) -> LoadCache:
    """Room for about 2**bits routes, at about 330 bytes each."""
    size = max(1 << bits, 1 << (8 * len(data.places)).bit_length())
    return LoadCache(
        fill=np.array([(0, 0, 0, min(_FIRST_SLOTS, 2 * size) - 1)], FILL),
        slots=np.zeros(2 * size, SLOT),
        sets=np.zeros(2 * size, np.uint8),
        entries=np.zeros(size, ENTRY),
        stops=np.zeros(12 * size, np.int32),
        pieces=np.zeros(6 * size + 8 * data.cargo.first_pieces[-1], PIECE),
    )


@inlined
def is_full(data: ProblemData, cache: LoadCache) -> bool:
    """Whether the routes of one more plan might not fit."""
    fill, num_pieces = cache.fill[0], data.cargo.first_pieces[len(data.cargo.items)]
    return bool(
        fill.num_entries + len(data.places) > len(cache.entries)
        or fill.num_stops + len(data.places) > len(cache.stops)
        or fill.num_pieces + num_pieces > len(cache.pieces)
    )


@inlined
def _slot_of(cache: LoadCache, key: np.uint64) -> int:
    mask, check = cache.fill[0].mask, np.uint32(key >> np.uint64(32))
    index = int(np.int64(key >> np.uint64(1)) & mask)
    while True:
        slot = cache.slots[index]
        if slot.entry == 0 or (slot.check == check and cache.entries[slot.entry - 1].key == key):
            return index
        index = (index + 1) & mask


@inlined
def find(cache: LoadCache, key: np.uint64) -> int:
    """The index of the entry, or -1."""
    return int(cache.slots[_slot_of(cache, key)].entry - 1)


@inlined
def _enter(cache: LoadCache, index: int) -> None:
    entry = cache.entries[index]
    slot = cache.slots[_slot_of(cache, entry.key)]
    slot.check, slot.entry = np.uint32(entry.key >> np.uint64(32)), index + 1
    if entry.load_start >= 0:
        _note_set(cache, entry)


@inlined
def _note_set(cache: LoadCache, entry: Record) -> None:
    key = wide(entry.set_key)
    cache.sets[key >> 3 & cache.fill[0].mask] |= 1 << (key & 7)


@inlined
def has_loaded(cache: LoadCache, set_key: np.uint64) -> bool:
    """Whether these stops are known to load in some order. It errs, rarely, towards True."""
    key = wide(set_key)
    return bool(cache.sets[key >> 3 & cache.fill[0].mask] >> (key & 7) & 1)


@compiled
def add(cache: LoadCache, keys: tuple[np.uint64, np.uint64], floor: int, stops: Array) -> int:
    """Append an entry about which nothing is known yet, and return its index."""
    fill = cache.fill[0]
    if 2 * fill.num_entries > fill.mask:
        fill.mask = min(4 * fill.mask + 3, len(cache.slots) - 1)
        _reindex(cache)
    entry = cache.entries[fill.num_entries]
    entry.key, entry.set_key = keys
    entry.floor, entry.start, entry.size = floor, fill.num_stops, len(stops)
    entry.load_start, entry.load_size, entry.effort, entry.vehicle = -1, 0, 0, -1
    entry.cost = entry.plan_cost = entry.estimate = np.inf
    entry.is_news = True
    for k in range(len(stops)):
        cache.stops[fill.num_stops + k] = stops[k]
    _enter(cache, fill.num_entries)
    fill.num_stops += len(stops)
    fill.num_entries += 1
    return int(fill.num_entries - 1)


@inlined
def note_use(cache: LoadCache, entry: Record, use: Record, stops: Array, plan_cost: float) -> None:
    """Remember a `use` (a vehicle and a cost) that keeps all limits, if it is the cheapest."""
    if use.cost < entry.cost - 1e-9:
        entry.vehicle, entry.cost, entry.is_news = use.vehicle, use.cost, True
        for k in range(entry.size):
            cache.stops[entry.start + k] = stops[k]
    if plan_cost < entry.plan_cost:
        entry.plan_cost, entry.is_news = plan_cost, True


@compiled
def store_load(
    data: ProblemData, cache: LoadCache, entry: Record, stops: Array, spots: Array
) -> None:
    """Remember the load of `stops`. `spots` is indexed by piece."""
    fill, length = cache.fill[0], data.cargo.floors[entry.floor].length
    entry.load_start, entry.door_stop, entry.is_news = fill.num_pieces, stops[0], True
    for stop in stops:
        place = data.places[stop]
        for p in range(place.first_piece, place.first_piece + place.num_pieces):
            piece, spot = cache.pieces[fill.num_pieces], spots[p]
            item = data.cargo.items[spot.item]
            piece.piece, piece.is_rotated, piece.x, piece.y = p, spot.is_rotated, spot.x, spot.y
            piece.mirrored_y = length - spot.y - (item.width if spot.is_rotated else item.length)
            fill.num_pieces += 1
    entry.load_size, entry.estimate = fill.num_pieces - entry.load_start, np.inf
    _note_set(cache, entry)


@kernel
def fetch_load(cache: LoadCache, index: int, first_stop: int, spots: Array) -> None:
    """Write an entry's load to `spots`. The reverse of a route takes the mirror image."""
    entry = cache.entries[index]
    for k in range(entry.load_start, entry.load_start + entry.load_size):
        piece = cache.pieces[k]
        spot = spots[piece.piece]
        spot.is_rotated, spot.x = piece.is_rotated, piece.x
        spot.y = piece.y if first_stop == entry.door_stop else piece.mirrored_y


@kernel
def share(data: ProblemData, source: LoadCache, target: LoadCache) -> None:
    """Tell `target` the news of `source`, as far as it has room."""
    fill = target.fill[0]
    for i in range(source.fill[0].num_entries):
        theirs = source.entries[i]
        if not theirs.is_news or is_full(data, target):
            continue
        stops = source.stops[theirs.start : theirs.start + theirs.size]
        index = find(target, theirs.key)

        if index < 0:
            index = add(target, (theirs.key, theirs.set_key), wide(theirs.floor), stops)
        ours = target.entries[index]
        note_use(target, ours, theirs, stops, theirs.plan_cost)
        if ours.load_start < 0 and (theirs.load_start >= 0 or theirs.effort > ours.effort):
            ours.effort, ours.estimate, ours.prior = theirs.effort, theirs.estimate, theirs.prior
            ours.unplaced, ours.is_exhausted = theirs.unplaced, theirs.is_exhausted
        if ours.load_start < 0 <= theirs.load_start:
            ours.load_start, ours.load_size = fill.num_pieces, theirs.load_size
            ours.door_stop = theirs.door_stop
            _note_set(target, ours)
            for k in range(theirs.load_size):
                target.pieces[fill.num_pieces + k] = source.pieces[theirs.load_start + k]
            fill.num_pieces += theirs.load_size
        ours.is_news = True


@kernel
def _reindex(cache: LoadCache) -> None:
    for slot in range(cache.fill[0].mask + 1):
        cache.slots[slot].entry = cache.sets[slot] = 0
    for index in range(cache.fill[0].num_entries):
        _enter(cache, index)


def forget(cache: LoadCache) -> None:
    """Free over half of the room, keeping the routes of the cheapest plans."""
    entries = cache.entries[: cache.fill["num_entries"][0]]
    order = np.argsort(entries["plan_cost"], kind="stable")[: len(cache.entries) * 2 // 5]
    kept = entries[order]
    has_room = np.cumsum(kept["size"]) <= len(cache.stops) * 2 // 5
    kept = kept[has_room & (np.cumsum(kept["load_size"]) <= len(cache.pieces) * 2 // 5)]
    stops = cache.stops[ranges(kept["start"], kept["size"])]
    pieces = cache.pieces[ranges(kept["load_start"], kept["load_size"])]
    kept["start"] = np.cumsum(kept["size"]) - kept["size"]
    load_starts = np.cumsum(kept["load_size"]) - kept["load_size"]
    kept["load_start"] = np.where(kept["load_start"] < 0, -1, load_starts)
    cache.entries[: len(kept)], cache.stops[: len(stops)] = kept, stops
    cache.pieces[: len(pieces)] = pieces
    cache.fill[0] = len(kept), len(stops), len(pieces), cache.fill["mask"][0]
    _reindex(cache)
