"""Rounding the endless decimals of formulas and conversions, where they would break a limit."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from typing import Any

from ...errors import warn
from ...limits import MAX_DIGITS
from ...values import EXACT, plain, unit_of
from ..document import Document

_Slot = tuple[dict[str, Any], str]
_FLOAT_DIGITS = 15


def round_endless(document: Document) -> None:
    """Goods are rounded down and limits up, so that three thirds still fit into the whole."""
    vehicles, customers = document.fields["vehicles"], document.fields["customers"]
    items = [item for customer in customers for item in customer["items"]]
    totals = [
        _meant(c["weight"])
        + sum(_meant(item.get("weight", 0)) * item.get("quantity", 1) for item in c["items"])
        for c in customers
    ]
    sides = ("length", "width")
    _round("sizes", _slots(items, sides), _slots(vehicles, sides), [], document)
    weights = _slots([*items, *customers], ("weight",))
    _round("weights", weights, _slots(vehicles, ("max_weight",)), totals, document)


def _meant(value: Decimal | int) -> Decimal:
    """The value as the problem will hold it: without a float's noise, if it is then short."""
    cleaned = Decimal(f"{value:.{_FLOAT_DIGITS}g}").normalize()
    return cleaned if len(cleaned.as_tuple().digits) <= MAX_DIGITS else Decimal(value)


def _slots(holders: Sequence[dict[str, Any]], keys: Sequence[str]) -> list[_Slot]:
    return [(holder, key) for holder in holders for key in keys if holder.get(key)]


def _round(
    kind: str, goods: list[_Slot], limits: list[_Slot], totals: list[Decimal], document: Document
) -> None:
    stored = {holder[key] for holder, key in (*goods, *limits)}
    if not stored or any(abs(value.adjusted()) > 2 * _FLOAT_DIGITS for value in stored):
        return
    largest = max(map(abs, (*stored, *totals)))
    # The weights that count are the customers' totals, and the limits.
    counted = {holder[key] for holder, key in limits} if totals else stored
    if largest <= unit_of([*map(_meant, counted), *totals]) * 10**MAX_DIGITS:
        return
    step = Decimal(1).scaleb(largest.adjusted() + 1 - MAX_DIGITS)
    for slots, direction in ((goods, ROUND_DOWN), (limits, ROUND_UP)):
        for holder, key in slots:
            holder[key] = _meant(holder[key]).quantize(step, direction, EXACT)
    warn(document.source, f"{kind} have too many decimals and were rounded to {plain(step)}.")
