"""Field types shared by problems and plans: ids, exact decimals, real numbers and times."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Context, Decimal
from functools import lru_cache
from os import PathLike
from typing import Annotated, Any, cast

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from .limits import MAX_MAGNITUDE

TOLERANCE = 1e-6
"""Times and distances this close count as equal."""

STATED_DISTANCE_TOLERANCE = 0.01
"""A plan may state its distance or cost this far off, as when it is printed to two decimals."""

EXACT = Context(prec=200)
"""Wide enough that no sum or product of accepted decimals is rounded."""

_DOUBLE = Context(prec=15)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")


class Value(BaseModel):
    """A frozen, validated value."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def _from_numpy(value: Any) -> Any:
    """A NumPy scalar as Python's own. NumPy is slow to import, so it is known by its module."""
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    # By way of its text, a float32 of 0.1 is 0.1 and not 0.10000000149.
    return float(str(value)) if value.dtype.kind == "f" else value.item()


def _number(value: Any) -> int | float | Decimal:
    if type(value) in (int, float, Decimal):
        return cast("int | float | Decimal", value)
    value = _from_numpy(value)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise ValueError("expected a number")
    return value


def _exact(value: Any) -> Decimal:
    return _decimal(str(_number(value)))


@lru_cache(maxsize=1 << 14)  # The same few sizes come up again and again.
def _decimal(text: str) -> Decimal:
    number = Decimal(text)
    if not number.is_finite():
        raise ValueError("expected a finite number")
    if number and not -30 <= number.adjusted() <= 30:
        raise ValueError("the number is too large or too small; use another unit")
    digits = len("".join(map(str, number.as_tuple().digits)).rstrip("0"))
    if digits > 30:
        raise ValueError("the number has too many digits; round it")
    # Binary floats print their noise in the 16th and 17th digit: 0.7999999999999999 means 0.8.
    if digits in (16, 17):
        cleaned = _DOUBLE.normalize(number)
        number = cleaned if _num_digits(cleaned) <= 12 else number
    # Without trailing zeros, which would count as decimal places.
    return Decimal(plain(number)) if number else Decimal(0)


def _num_digits(number: Decimal) -> int:
    return len(EXACT.normalize(number).as_tuple().digits)


def _real(value: Any) -> float:
    number = _number(value)
    if isinstance(number, Decimal):
        number = float(number) if number.is_finite() else math.inf
    if number != number or abs(number) > MAX_MAGNITUDE:
        raise ValueError(f"expected a finite number, at most {MAX_MAGNITUDE:,.0f} in size")
    return float(number)


def _minutes(value: Any) -> float:
    if not isinstance(value, str):
        return _real(value)
    clock = _CLOCK.fullmatch(value.strip())
    if clock is None:
        raise ValueError('expected minutes as a number, or a clock time such as "08:30"')
    return int(clock[1]) * 60 + int(clock[2]) + int(clock[3] or 0) / 60


def _whole(value: Any) -> int:
    number = _real(value)
    if not number.is_integer():
        raise ValueError("expected a whole number")
    return int(number)


def _composed(value: Any) -> Any:
    """macOS stores an accent apart from its letter; the name is the same."""
    if type(value) is str and value.isascii():
        return value
    return unicodedata.normalize("NFC", _from_numpy(value)) if isinstance(value, str) else value


Id = Annotated[str, Field(min_length=1, strict=True), BeforeValidator(_composed)]
Flag = Annotated[bool, Field(strict=True), BeforeValidator(_from_numpy)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_whole)]
Exact = Annotated[Decimal, BeforeValidator(_exact)]
Size = Annotated[Decimal, Field(gt=0), BeforeValidator(_exact)]
Weight = Annotated[Decimal, Field(ge=0), BeforeValidator(_exact)]
Real = Annotated[float, BeforeValidator(_real)]
Amount = Annotated[float, Field(ge=0), BeforeValidator(_real)]
Minutes = Annotated[float, Field(ge=0), BeforeValidator(_minutes)]


def plain(number: Decimal) -> str:
    """A decimal as people write it: no exponent and no trailing zeros."""
    return f"{EXACT.normalize(number):f}"


def format_time(minutes: float, is_clock: bool) -> str:
    """A moment as `HH:MM`, or as plain minutes where the instance has no clock times."""
    if not is_clock:
        return f"{minutes:.2f}".rstrip("0").rstrip(".")
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02d}:{rest:02d}"


def unit_of(values: Iterable[Decimal]) -> Decimal:
    """The largest decimal that divides all `values`; 1 if there are none but zeros."""
    distinct = {value for value in values if value}
    if not distinct:
        return Decimal(1)
    places = max(0, *(-int(value.as_tuple().exponent) for value in distinct))
    divisor = math.gcd(*(int(EXACT.scaleb(value, places)) for value in distinct))
    return EXACT.scaleb(Decimal(divisor), -places)


FilePath = str | PathLike[str]
