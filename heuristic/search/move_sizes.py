"""How much a move takes apart and how far it looks, by the size of the plan and of its routes."""

from typing import NamedTuple

from ...runtime.records import Record

MOST_SCANNED = 300
"""With more customers, each is tried only on the routes of its nearest neighbours."""

# Many short strings do better than a few long ones.
_STRING_RANGE, _REMOVED_RANGE, _REMOVED_PER_STOP = (2.0, 6.0), (5.5, 16.0), 0.6
_REACH_PER_STOP, _REACH_RANGE = 2, (10, 20)
_CROSSING_PER_STOP, _MOST_CROSSING = 0.003, 0.2


class _Style(NamedTuple):
    string_share: float  # of a route, in the longest string
    wide_blink_share: float  # of the moves
    packing_share: float  # of the work


# A large plan has much to gain without the very full floors, which are dear to pack.
_SMALL, _LARGE = _Style(0.55, 0.3, 0.56), _Style(0.7, 0.15, 0.33)
_WITHOUT_GRID = 0.13  # more of the work for packing, which is slower then


def size_moves(control: Record, num_routes: int, has_grid: bool) -> None:
    """Set the fields of a search's `control`, whose members are on that many routes."""
    is_large = control["num_members"] > MOST_SCANNED
    style = _LARGE if is_large else _SMALL
    control["stops_per_route"] = stops = control["num_members"] / max(1, num_routes)
    control["mean_removed"] = _within(_REMOVED_PER_STOP * stops, *_REMOVED_RANGE)
    control["longest_string"] = _within(style.string_share * stops, *_STRING_RANGE)
    control["reach"] = _within(_REACH_PER_STOP * stops, *_REACH_RANGE) * is_large
    control["crossing_share"] = min(_MOST_CROSSING, _CROSSING_PER_STOP * stops)
    control["wide_blink_share"] = style.wide_blink_share
    control["packing_share"] = style.packing_share + _WITHOUT_GRID * (not has_grid)


def _within(value: float, least: float, most: float) -> float:
    return max(least, min(most, value))
