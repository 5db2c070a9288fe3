"""Exact sizes and weights as whole numbers, for the solvers."""

from decimal import Decimal
from functools import lru_cache

from ..instances.values import EXACT


@lru_cache(maxsize=1 << 14)
def in_units(value: Decimal, unit: Decimal) -> int:
    """How many whole `unit`s go into `value`."""
    return int(EXACT.divide_int(value, unit))


def from_units(count: int, unit: Decimal) -> Decimal:
    """The exact size of `count` units."""
    return EXACT.multiply(Decimal(int(count)), unit)
