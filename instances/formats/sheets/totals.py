"""The row of totals at the foot of a table."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from .cells import as_number, decimal_marks, split_unit
from .columns import names_in
from .storage.grid import Row
from .units import folded

_TOTALS = names_in("total, totals, grand total, sum, Summe, Gesamt, totaux, suma, 合计, 总计")


def is_named_total(cells: Sequence[Any]) -> bool:
    """Whether a row starts with the word for a total."""
    first = next(filter(None, cells), "")
    return isinstance(first, str) and folded(first) in _TOTALS


def is_totals(row: Row, above: Sequence[Row]) -> bool:
    """A customer may be named Total too, but then most of its numbers are not sums."""
    if not is_named_total(row[1]):
        return False
    others = [_amounts(cells) for _, cells in above]
    are_sums = [
        math.isclose(stated, sum(amounts.get(k, 0) for amounts in others), rel_tol=1e-3)
        for k, stated in _amounts(row[1]).items()
    ]
    return 2 * sum(are_sums) >= len(are_sums)


def _amounts(cells: Sequence[Any]) -> dict[int, float]:
    """The numbers in a row, by column."""
    mark, amounts = "," if decimal_marks(cells) == {","} else ".", {}
    for k, cell in enumerate(cells):
        with suppress(ValueError):
            amounts[k] = float(as_number(split_unit(cell)[0], mark))
    return amounts
