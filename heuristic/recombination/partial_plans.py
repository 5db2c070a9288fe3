"""The compiled steps of the sweep: growing partial plans, and keeping the best of them."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...runtime.bundles import bundle
from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, Record, record
from ...runtime.rng import scramble

MAX_ROWS = 256
WORDS = MAX_ROWS // 64
_GUARDS = 0x8080808080808080

# `fleet` has a byte for each of the scarcest vehicle types, whose top bit comes on at one too many.
OPTION = record(served=("u8", WORDS), fleet="u8", reduced="f8", cost="f8")
SHARE = record(served=("u8", WORDS), first="i8", reduced="f8")
PARTIAL = record(
    served=("u8", WORDS), fleet="u8", reduced="f8", score="f8", cost="f8", parent="i4", option="i4"
)
BUCKET = record(first_option="i8", first_share="i8", num_shares="i8", size="i8", cutoff="f8")


@bundle
class Table(NamedTuple):
    """Bucket k holds the partial plans whose first missing customer is k."""

    options: Array  # the routes, by first customer and then by reduced cost
    shares: Array  # for each customer the routes through it, by reduced cost per stop
    buckets: Array
    partials: Array
    scores: Array  # scratch
    seen: Array  # scratch


@kernel
def grow(table: Table, row: int, gap: float, weight: float, pace: float) -> None:
    """Extend the best partial plans that lack customer `row` by each route that starts with it.

    A `pace` under 1 narrows the beam by that factor.
    """
    num_rows, capacity = len(table.buckets) - 1, table.partials.shape[1]
    width = int(pace * capacity / 4) + 8
    if table.buckets[row].size == 0:
        return
    _drop_passed_shares(table, row)
    _trim(table, row, 2 * width)
    for p in range(table.buckets[row].size):
        partial = table.partials[row, p]
        owed = _still_owed(table, partial, row, gap)
        partial.score = partial.reduced + weight * owed if partial.reduced + owed < gap else np.inf
    _trim(table, row, width)

    first = table.buckets[row].first_option
    for p in range(table.buckets[row].size):
        partial = table.partials[row, p]
        for k in range(first, table.buckets[row + 1].first_option if partial.score < np.inf else 0):
            option = table.options[k]
            if _clashes(partial, option) or (partial.fleet + option.fleet) & np.uint64(_GUARDS):
                continue
            if partial.reduced + option.reduced >= gap:
                break
            target = min(_first_missing(partial, option), num_rows)
            bucket = table.buckets[target]
            # Until its own turn, a partial plan is taken to owe half of what its parent did.
            score = (partial.reduced + partial.score) / 2 + option.reduced
            score = score if target < num_rows else partial.cost + option.cost
            if score >= bucket.cutoff:
                continue
            child = table.partials[target, bucket.size]
            for word in range(WORDS):
                child.served[word] = partial.served[word] | option.served[word]
            child.fleet, child.reduced = (
                partial.fleet + option.fleet,
                partial.reduced + option.reduced,
            )
            child.score, child.cost, child.parent, child.option = (
                score,
                partial.cost + option.cost,
                p,
                k,
            )
            bucket.size += 1
            if bucket.size == capacity:
                _trim(table, target, min(2 * width, capacity // 2))


@inlined
def _clashes(partial: Record, route: Record) -> bool:
    shared = np.uint64(0)
    for word in range(WORDS):
        shared |= partial.served[word] & route.served[word]
    return bool(shared != 0)


@inlined
def _drop_passed_shares(table: Table, row: int) -> None:
    """Routes through a customer before `row` clash with every partial plan from here on."""
    for bucket in table.buckets[row:]:
        count = 0
        for k in range(bucket.first_share, bucket.first_share + bucket.num_shares):
            if table.shares[k].first >= row:
                table.shares[bucket.first_share + count] = table.shares[k]
                count += 1
        bucket.num_shares = count


@inlined
def _still_owed(table: Table, partial: Record, row: int, gap: float) -> float:
    """A bound on the reduced cost to come: each missing customer's share of its best open route."""
    owed = 0.0
    for c in range(row, len(table.buckets) - 1):
        if (partial.served[c >> 6] >> np.uint64(c & 63)) & np.uint64(1):
            continue
        k = table.buckets[c].first_share
        end = k + table.buckets[c].num_shares
        while k < end and _clashes(partial, table.shares[k]):
            k += 1
        owed += table.shares[k].reduced if k < end else np.inf
        if partial.reduced + owed >= gap:
            break
    return owed


@inlined
def _first_missing(partial: Record, option: Record) -> int:
    for word in range(WORDS):
        missing = ~(partial.served[word] | option.served[word])
        if missing:
            return 64 * word + int(trailing_zeros(missing))
    return MAX_ROWS


@compiled
def _trim(table: Table, row: int, most: int) -> None:
    """Keep the best of equal partial plans, and at most `most` in all."""
    bucket, partials, seen = table.buckets[row], table.partials[row], table.seen
    for slot in range(len(seen)):
        seen[slot] = -1
    count = 0
    for p in range(bucket.size):
        slot = _slot_of(partials, seen, partials[p])
        if seen[slot] < 0:
            seen[slot], partials[count] = count, partials[p]
            count += 1
        elif partials[p].cost < partials[seen[slot]].cost:
            partials[seen[slot]] = partials[p]
    bucket.size = count
    if count > most:
        for p in range(count):
            table.scores[p] = partials[p].score
        bucket.cutoff, bucket.size = _select(table.scores[:count], most), 0
        for p in range(count):
            if partials[p].score < bucket.cutoff:
                partials[bucket.size] = partials[p]
                bucket.size += 1


@inlined
def _slot_of(partials: Array, seen: Array, partial: Record) -> int:
    key = partial.fleet
    for word in range(WORDS):
        key = scramble(key) ^ partial.served[word]
    slot = int(np.int64(scramble(key) >> np.uint64(1)) & (len(seen) - 1))
    while seen[slot] >= 0:
        other = partials[seen[slot]]
        difference = other.fleet ^ partial.fleet
        for word in range(WORDS):
            difference |= other.served[word] ^ partial.served[word]
        if difference == 0:
            break
        slot = (slot + 1) & (len(seen) - 1)
    return slot


@inlined
def _select(values: Array, rank: int) -> float:
    """The value that would stand at `rank` after sorting (Hoare's selection)."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, i, j = values[(low + high) // 2], low, high
        while i <= j:
            while values[i] < pivot:
                i += 1
            while values[j] > pivot:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i, j = i + 1, j - 1
        low, high = (low, j) if rank <= j else (i, high) if rank >= i else (rank, rank)
    return float(values[rank])
