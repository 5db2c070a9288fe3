"""Every unit: its dimension, its size and its spellings."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from ...values import EXACT

Dimension = Literal["size", "distance", "weight", "time", "speed"]

HHMM = "hhmm"
"""Not a unit, but stated like one: the number 830 is half past eight."""

_METRES = {
    "mm": "0.001",
    "cm": "0.01",
    "dm": "0.1",
    "m": "1",
    "in": "0.0254",
    "ft": "0.3048",
    "yd": "0.9144",
    "km": "1000",
    "mi": "1609.344",
}
_FACTORS: Mapping[Dimension, Mapping[str, str]] = {
    "size": _METRES,
    "distance": _METRES,
    "weight": {"kg": "1", "g": "0.001", "t": "1000", "lb": "0.45359237"},
    "time": {"min": "60", "h": "3600", "s": "1"},
    "speed": {"km/h": "1000", "mph": "1609.344", "m/s": "3600"},  # in metres an hour
}
UNITS = {
    dimension: {unit: Decimal(factor) for unit, factor in factors.items()}
    for dimension, factors in _FACTORS.items()
}
IMPERIAL = ("in", "ft", "yd", "lb")
DISTANCE_OF_SPEED = {"km/h": "km", "mph": "mi", "m/s": "m"}

_SPELLINGS = {
    "mm": "millimetre millimetres millimeter millimeters milimetros 毫米",
    "cm": "centimetre centimetres centimeter centimeters zentimeter centimetros 厘米 公分",
    "dm": "decimetres decimeters",
    "m": "metre metres meter meters metern metro metros mtr 米",
    "in": "inch inches zoll pouces pulgadas 英寸",
    "ft": "foot feet pieds pies 英尺",
    "yd": "yds yards",
    "km": "kms kilometre kilometres kilometer kilometers kilometros 公里 千米",
    "mi": "mile miles meilen millas 英里",
    "kg": "kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos 公斤 千克 кг",
    "g": "gram grams gramm grammes gramos 克",
    "t": "tonne tonnes tonnen toneladas 吨",
    "lb": "lbs pound pounds libras 磅",
    "min": "mins mn minute minutes minuten minutos 分钟 分",
    "h": "hr hrs hour hours std stunde stunden heure heures hora horas 小时",
    "s": "sec secs second seconds sek sekunden secondes segundos 秒",
    "km/h": "kph kmph kmhr kmperhour kilometresperhour kilometersperhour 公里小时 千米小时",
    "mph": "mih milesh milesperhour",
    "m/s": "mps metrespersecond meterspersecond",
    HHMM: "hmm",
    # What stands in a header's brackets and changes nothing.
    "": "hhmmss 24h uhr deg degrees grad decimal wgs84 optional required yesno yn janein pcs "
    "pieces each stk stuck 件 个 度 yyyymmdd lxw lxb lxwxh lxbxh",
}


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).casefold())


_UNIT_OF = {
    folded(word): unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())
}


def unit_named(text: str) -> str | None:
    """The unit with this spelling; empty for a remark such as `optional`, None if unknown."""
    text = text.strip()
    if text in ('"', "″", "'", "′"):
        return "in" if text in '"″' else "ft"
    if text.lower() in ("hh:mm", "h:mm"):
        return ""
    return _UNIT_OF.get(folded(text)) if folded(text) or text in ("", "°") else None


def dimension_of(unit: str) -> Dimension | None:
    """What a unit measures. Kilometres and miles are distances, and other lengths sizes."""
    if unit in ("km", "mi"):
        return "distance"
    return next((dimension for dimension, units in UNITS.items() if unit in units), None)


def convert(number: Decimal, dimension: Dimension, unit: str, target: str) -> Decimal:
    """A number of `unit` as one of `target`."""
    if unit == target:
        return number
    if dimension in ("size", "weight"):
        number = Decimal(f"{number:.15g}")  # Scaling would make a float's noise look meant.
    factors = UNITS[dimension]
    return EXACT.divide(EXACT.multiply(number, factors[unit]), factors[target])


def per_hour(speed: Decimal, unit: str, distance_unit: str) -> Decimal:
    """A speed as so many of `distance_unit` an hour."""
    metres = EXACT.multiply(speed, UNITS["speed"][unit])
    return EXACT.divide(metres, UNITS["distance"][distance_unit])
