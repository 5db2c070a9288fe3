"""Cutting a floor into cells. Pieces are rounded up to whole cells, so a load of cells is valid."""

import numpy as np

from ..runtime.lanes import NUM_LANES
from ..runtime.records import Array

_MOST_ACROSS, _MOST_ALONG = NUM_LANES - 2, 160  # a lane is kept for each wall
_MOST_LOSS = 0.02  # of the pieces' area, by rounding


def choose_cells(width: int, length: int, items: Array) -> tuple[int, int]:
    """The cells across and along that lose least area; (0, 0) if even those lose too much."""
    if width <= _MOST_ACROSS and length <= _MOST_ALONG:
        return width, length
    turning = items[items["may_rotate"]]
    widths = np.concatenate((items["width"], turning["length"]))
    lengths = np.concatenate((items["length"], turning["width"]))
    across, growth_across = _best_count(width, _MOST_ACROSS, widths)
    along, growth_along = _best_count(length, _MOST_ALONG, lengths)
    return (across, along) if growth_across * growth_along <= 1 + _MOST_LOSS else (0, 0)


def _best_count(size: int, most: int, sides: Array) -> tuple[int, float]:
    """A number of cells, and the factor by which it lengthens the sides."""
    sides, repeats = np.unique(sides[sides <= size].astype(np.int64), return_counts=True)
    if size <= most or len(sides) == 0:
        return min(size, most), 1.0
    counts = np.arange(most // 2, most + 1)
    cells = -(-counts[:, None] * sides // size)
    growths = cells @ repeats * (size / counts) / (sides @ repeats.astype(float))
    best = growths.round(9).argmin()
    return int(counts[best]), float(growths[best])
