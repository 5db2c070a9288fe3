"""Customers that a matrix cuts off with huge figures, which other programs write for no road."""

import math
import re
from collections.abc import Iterator, Sequence

from .problem import Problem

_MARKER = re.compile(r"9{3,}(\.9+)?|10{4,}|32767|65535|\d{9,}(\.\d+)?")
_MARKER_TO_LEG = 20  # a real leg is not so many times as long as the next longest
_MOST_NAMED = 5

_Rows = Sequence[Sequence[float | None]]


def islands(problem: Problem) -> Iterator[str]:
    """A plan that serves such a customer has a cost that means nothing."""
    first = len(problem.depots)
    must_return = all(vehicle.returns for vehicle in problem.vehicles)
    for name in ("distances", "durations"):
        matrix = getattr(problem.travel, name)
        if matrix is None or (marker := _marker(matrix)) is None:
            continue
        views = {"reached": matrix}
        if must_return:
            views["left"] = tuple(zip(*matrix, strict=True))
        for verb, rows in views.items():
            if cut_off := _beyond(rows, first, marker) - _beyond(rows, first, math.inf):
                ids = [problem.customers[k - first].id for k in sorted(cut_off)]
                more = f" and {len(ids) - _MOST_NAMED} more" * (len(ids) > _MOST_NAMED)
                yield (
                    f"{', '.join(ids[:_MOST_NAMED])}{more} {'is' if len(ids) == 1 else 'are'} "
                    f'{verb} only by legs that look like "no road" ({name} of {marker:,.0f} or '
                    "more), but count as roads. Mend them, or state no road: null in JSON, "
                    "'no road' in a table."
                )
                return


def _marker(matrix: _Rows) -> float | None:
    """The smallest figure that seems to stand for no road."""
    longest = {max(filter(None, row), default=0.0) for row in matrix}
    for figure in sorted(leg for leg in longest if _MARKER.fullmatch(f"{leg:.15g}")):
        real = max((leg for row in matrix for leg in row if leg and leg < figure), default=0.0)
        if figure >= _MARKER_TO_LEG * real and (real or figure >= 99_999):
            return figure
    return None


def _beyond(rows: _Rows, num_depots: int, limit: float) -> set[int]:
    """The customers to which no chain of legs below `limit` leads from a depot."""
    left, reached = set(range(num_depots, len(rows))), list(range(num_depots))
    while reached and left:
        row = rows[reached.pop()]
        found = [k for k in left if (leg := row[k]) is not None and leg < limit]
        left.difference_update(found)
        reached += found
    return left
