"""Sums of money in headers and cells. A currency is passed over, and never converted."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from .columns import Schema, names_in
from .headers import split_header
from .units import UNITS, folded

_CURRENCIES = {
    "EUR": "€|euros?|eur",
    "GBP": "£|gbp",
    "USD": r"us\$|\$|usd|dollars?",
    "CNY": "¥|元|cny|rmb|yuan",
    **{code: code for code in ("CHF", "PLN", "SEK", "NOK", "DKK", "CZK", "CAD", "AUD", "MXN")},
}
_CURRENCY = re.compile(
    f"(?<![a-z])(?:{'|'.join(f'(?P<{code}>{signs})' for code, signs in _CURRENCIES.items())})"
    "(?![a-z])",
    re.I,
)
_PER = re.compile(r"/|\b(?:per|pro|je|par|por)\b|每", re.I)
_COST = names_in(
    "cost, costs, rate, price, variable cost, running cost, Kosten, variable Kosten, Preis, coût, "
    "coût variable, prix, tarif, coste, costo, coste variable, precio, tarifa, 成本, 费用, 运费"
)
_DAY = names_in("day, route, tour, Tag, jour, tournée, día, ruta, 天, 日")


def currencies_in(text: object) -> set[str]:
    """The codes of the currencies that a header or a cell names."""
    found = _CURRENCY.finditer(unicodedata.normalize("NFKC", text)) if isinstance(text, str) else ()
    return {str(match.lastgroup) for match in found}


def bare_sum(cell: Any) -> Any:
    """`€1.20 per km` as `1.20 km`."""
    if not isinstance(cell, str):
        return cell
    text = _CURRENCY.sub(" ", unicodedata.normalize("NFKC", cell))
    return re.sub(r"[.,]-$", "", " ".join(_PER.sub(" ", text).split())) or cell


def priced_header(text: str, schema: Schema, names: Mapping[str, str]) -> tuple[str, str] | None:
    """The field and unit of distance of a header such as `Fixed cost (EUR)` or `€/km`."""
    plain = _CURRENCY.sub(" ", unicodedata.normalize("NFKC", text))
    for spelt in (plain, _PER.sub(" ", plain)):
        name, unit = split_header(spelt, names)
        if name in names and schema[names[name]].kind in ("money", "rate"):
            return names[name], "" if names[name] == "fixed_cost" and _is_day(unit) else unit
    if "fixed_cost" not in schema:
        return None
    is_sum = bool(currencies_in(text) and _PER.search(text))
    if unit in UNITS["distance"] and (name in _COST or (is_sum and not name)):
        return "distance_cost", unit
    periods = [cost + day for cost in (*_COST, *[""] * is_sum) for day in _DAY]
    return ("fixed_cost", "") if name in periods and not unit else None


def _is_day(remark: str) -> bool:
    return folded(_PER.sub(" ", remark)) in _DAY
