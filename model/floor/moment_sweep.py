"""A proof that the axles cannot hold, for floors on a coarse grid such as that of pallets.

The pieces go in, in loading order, at every place on the grid. Of all the ways to reach one skyline
only the least and the greatest moment are kept, and these are cut to each leg's span. Pieces need
not touch here, so every true load is among these once it is rounded down to the grid.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from .geometry import ACROSS, ALONG, Shape, coarsen
from .moments import Balance

_MOST_COLUMNS, _MOST_PIECES = 32, 100
_MOST_STEPS = 60_000  # about a tenth of a second
_NOISE = 1e-9  # relative; far more than the sums of doubles can be off

Skyline = tuple[int, ...]
Reach = dict[tuple[tuple[int, ...], Skyline], tuple[float, float]]
"""By the pieces left of each kind and by skyline, the least and the greatest moment."""


def is_unbalanced(balance: Balance) -> bool:
    """True if no load keeps the limits. False proves nothing."""
    if not 0 < len(balance.floor.pieces) <= _MOST_PIECES:
        return False
    floor, (_, step) = coarsen(balance.floor)
    (width, length), pieces = floor.size, floor.pieces
    if width > _MOST_COLUMNS:
        return False
    spare, steps = width * length - sum(piece.area for piece in pieces), 0
    reach: Reach = {((), (0,) * width): (0.0, 0.0)}
    placed, remaining = 0, len(pieces)
    for _, group in groupby(reversed(range(len(pieces))), key=lambda k: pieces[k].stop):
        kinds = Counter((pieces[k].shapes, float(balance.weights[k])) for k in group)
        reach = {(tuple(kinds.values()), line): span for (_, line), span in reach.items()}
        areas = [shapes[0][ACROSS] * shapes[0][ALONG] for shapes, _ in kinds]
        placed += sum(area * count for area, count in zip(areas, kinds.values(), strict=True))
        for _ in range(kinds.total()):
            reach, last = {}, reach
            for (left, line), (low, high) in last.items():
                for k, (shapes, weight) in enumerate(kinds):
                    if not left[k]:
                        continue
                    fewer = (*left[:k], left[k] - 1, *left[k + 1 :])
                    owed = sum(area * count for area, count in zip(areas, fewer, strict=True))
                    for new, y, along in _places(line, shapes, length, balance.has_gaps):
                        if (steps := steps + 1) > _MOST_STEPS:
                            return False
                        if sum(new) - placed + owed > spare:
                            continue
                        near = (y + along / 2) * step
                        far = min(near + step, balance.floor.size[ALONG] - along * step / 2)
                        span = (
                            low + weight * near,
                            high + weight * (far if balance.has_gaps else near),
                        )
                        old = reach.get((fewer, new), span)
                        reach[fewer, new] = min(old[0], span[0]), max(old[1], span[1])
        remaining -= kinds.total()
        # All legs on which exactly these pieces are aboard.
        first = balance.last_legs[remaining - 1] + 1 if remaining else 0
        for least, most in balance.lenient[first : balance.last_legs[remaining] + 1]:
            reach = _within(reach, float(least) * (1 - _NOISE), float(most) * (1 + _NOISE))
        if not reach:
            return True
    return False


def _places(
    line: Skyline, shapes: tuple[Shape, ...], length: int, has_gaps: bool
) -> Iterator[tuple[Skyline, int, int]]:
    """Without gaps a piece stands no farther back than the rear of some other."""
    for across, along in shapes:
        last = length - along if has_gaps else min(length - along, max(line))
        for x in range(len(line) - across + 1):
            for y in range(max(line[x : x + across]), last + 1):
                new = (*line[:x], *(y + along,) * across, *line[x + across :])
                yield min(new, new[::-1]), y, along


def _within(reach: Reach, least: float, most: float) -> Reach:
    spans = ((state, max(low, least), min(high, most)) for state, (low, high) in reach.items())
    return {state: (low, high) for state, low, high in spans if low <= high}
