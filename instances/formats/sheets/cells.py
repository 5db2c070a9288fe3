"""What a cell means: a name, a number, a quantity or a yes. A ValueError says why not."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from ..lines import is_number
from .storage.grid import Labelled, Padded, Stamp
from .units import folded, unit_named

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"-?\d+(\.(\d{1,2}|\d{4,}))?", re.ASCII)
_WITH_UNIT = re.compile(r"([-+]?[\d.,'\u2019 ]*\d) ?([^\d.,]{1,20})\.?")
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:'|′|ft) ?(\d\d?(?:\.\d+)?) ?(?:\"|″|′′|''|in)")
_YES = {"true", "yes", "y", "1", "x", "ja", "j", "oui", "si", "sí", "wahr", "vrai", "是", "✓"}
_YES |= {"verdadero"}
_NO = {"false", "no", "n", "0", "nein", "non", "falsch", "faux", "falso", "否"}
_NOTHING = {"", "na", "none", "nolimit", "unlimited", "any", "anytime", "allday", "24h", "247"}
_NOTHING |= {"keine", "unbegrenzt", "ganztags", "illimite", "sinlimite", "无", "不限", "全天"}
ERROR_VALUE = re.compile(r"#(N/A|NV|(REF|VALUE|DIV/0|NUM|NULL|SPILL|WERT|BEZUG)!|NAME\?)|Err:\d+")
"""How a CSV file keeps a formula's error."""


def is_nothing(cell: Any) -> bool:
    """Whether a cell says that there is no such limit, as a dash or `any` does."""
    if not isinstance(cell, str) or cell[0] in "#?*" or (cell[0].isdigit() and cell != "24/7"):
        return False
    return folded(cell) in _NOTHING


def as_name(cell: Any) -> str:
    """An id as it was typed."""
    if isinstance(cell, Padded):
        return cell.text
    if isinstance(cell, Stamp):
        raise ValueError("the spreadsheet turned this name into a date; format the column as text")
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return unicodedata.normalize("NFC", str(cell)).replace("\u00a0", " ")


def as_flag(cell: Any) -> bool:
    """Yes or no."""
    word = as_name(cell).lower()
    if word not in _YES | _NO:
        raise ValueError("expected yes or no")
    return word in _YES


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells show beyond doubt."""
    marks = set()
    for cell in {split_unit(cell)[0] for cell in cells if isinstance(cell, str)}:
        found = re.fullmatch(r"[-+]?[\d.,' ]*([.,])\d+", cell)
        if found and not _EITHER.fullmatch(cell) and cell.count(found[1]) == 1:
            marks.add(found[1])
    return marks


def as_number(cell: Any, mark: str | None, is_point_usual: bool = True) -> Decimal:
    """A number. `mark` is the decimal mark that the cells around it use, if that is known."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if isinstance(cell, float) and not math.isfinite(cell):
            raise ValueError("expected a number")
        return Decimal(repr(float(cell)) if isinstance(cell, float) else int(cell))
    if not isinstance(cell, str):
        raise ValueError("expected a number, not a date, a time or a yes; check the cell's format")
    if _PLAIN.fullmatch(cell):
        return Decimal(cell)
    text = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    if re.fullmatch(r"[-+]?\d{1,3}([ '\u2019]\d{3})+([.,]\d+)?", text):
        text, mark = re.sub(r"[ '\u2019]", "", text), None
    last = max(".,", key=text.rfind)
    if _EITHER.fullmatch(text):
        if mark is None and (last == "," or not is_point_usual):
            whole, rest = text.split(last)
            raise ValueError(
                f"ambiguous: {last!r} may mark thousands or decimals; "
                f"write {whole}{rest}, or {whole}{last}{rest}0 for the decimal"
            )
        last = mark or "."
    elif text.count(last) > 1:
        last = "," if last == "." else "."
    group = "," if last == "." else "."
    if group in text and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}})+(\{last}\d+)?", text):
        raise ValueError("expected a number")
    if not is_number(text := text.replace(group, "").replace(last, ".")):
        raise ValueError("expected a number")
    return Decimal(text)


def split_unit(cell: Any) -> tuple[Any, str]:
    """A cell's number, still to be read, and the unit that stands in the cell."""
    if isinstance(cell, Labelled):
        return float(cell), cell.unit
    if not isinstance(cell, str) or cell[-1:].isdigit():
        return cell, ""
    text = unicodedata.normalize("NFKC", cell[:100])
    if found := _FEET_AND_INCHES.fullmatch(text):
        return 12 * int(found[1]) + float(found[2]), "in"
    if (found := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(found[2])) is not None:
        return found[1], unit
    return cell, ""


def split_sizes(cell: Any) -> list[str] | None:
    """The length and width in `120 x 80 cm`, each with its unit. A height is passed over."""
    parts = re.split(r"\s*[x×*]\s*", cell, flags=re.I) if isinstance(cell, str) else []
    if len(parts) not in (2, 3) or not all(part[:1].isdigit() for part in parts):
        return None
    unit = split_unit(parts[-1])[1]
    return [part if split_unit(part)[1] else f"{part} {unit}".strip() for part in parts[:2]]


def split_position(cell: Any) -> list[str] | None:
    """The latitude and longitude in `53.96, -1.08`."""
    pattern = r"\(?([-+]?\d+[.,]\d+)°?\s*[,;/ ]\s*([-+]?\d+[.,]\d+)°?\)?"
    found = re.fullmatch(pattern, cell) if isinstance(cell, str) else None
    return list(found.groups()) if found else None


def as_degrees(cell: Any) -> Decimal:
    """A latitude or longitude. Degrees never reach a thousand, so any mark is a decimal one."""
    if isinstance(cell, str) and (found := re.fullmatch(r"([\d.,]+) ?°? ?([NSEW]?)", cell)):
        cell = "-" * (found[2] in ("S", "W")) + found[1]
    elif isinstance(cell, str):
        cell = cell.removesuffix("°")
    return as_number(cell, "," if isinstance(cell, str) and "," in cell else ".")
