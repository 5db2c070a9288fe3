"""Which pairs of placed pieces have rows worth evaluating, among thousands of pieces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compact.rounding import Number

MOST_PAIRS = 1_000
"""Of one route's overlapping pairs, and of its blocked ones, no more are listed."""

Span = tuple[Number, Number]


class Lanes(NamedTuple):
    """Pieces by their index. `ahead` gives each the nearest piece wholly in front of it, if any."""

    pairs: list[tuple[int, int]]
    ahead: list[int | None]


def scan(across: Sequence[Span], along: Sequence[Span], stops: Sequence[int]) -> Lanes:
    """The pairs in one lane that overlap, stand against the order of `stops`, or are neighbours.

    Any other pair is side by side or in order, so some binary meets its rows.
    """
    order = sorted(range(len(stops)), key=lambda index: across[index][0])
    left, right = _ranks([across[index] for index in order])
    front, rear = _ranks([along[index] for index in order])
    stop = np.array([stops[index] for index in order])
    nearest, reach = np.full(len(order), -1), np.full(len(order), -1)
    overlapping: list[tuple[int, int]] = []
    blocked: list[tuple[int, int]] = []
    for a, end in enumerate(np.searchsorted(left, right).tolist()):
        lane = slice(a + 1, end)
        is_ahead, is_behind = rear[lane] <= front[a], rear[a] <= front[lane]
        is_blocked = (is_ahead & (stop[lane] < stop[a])) | (is_behind & (stop[a] < stop[lane]))
        for found, is_faulty in ((overlapping, ~(is_ahead | is_behind)), (blocked, is_blocked)):
            others = a + 1 + np.flatnonzero(is_faulty)[: MOST_PAIRS - len(found)]
            found += [(a, b) for b in others.tolist()]
        if (rears := np.where(is_ahead, rear[lane], -1)).max(initial=-1) > reach[a]:
            nearest[a], reach[a] = a + 1 + rears.argmax(), rears.max()
        is_nearer = is_behind & (reach[lane] < rear[a])
        nearest[lane][is_nearer], reach[lane][is_nearer] = a, rear[a]
    ahead: list[int | None] = [None] * len(order)
    pairs = {*overlapping, *blocked}
    for a, b in enumerate(nearest.tolist()):
        if b >= 0:
            ahead[order[a]] = order[b]
            pairs.add((min(a, b), max(a, b)))
    return Lanes([(order[a], order[b]) for a, b in sorted(pairs)], ahead)


def _ranks(spans: Sequence[Span]) -> NDArray[np.int64]:
    """The starts and the ends as small whole numbers that compare as they do."""
    rank = {value: k for k, value in enumerate(sorted({end for span in spans for end in span}))}
    return np.array([[rank[span[side]] for span in spans] for side in (0, 1)], dtype=np.int64)
