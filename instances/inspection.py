"""An instance together with how it was understood."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .errors import InputError, recorded_warnings, warn
from .formats.document import ColumnUse
from .formats.sheets.choices import Choices
from .options import changed
from .problem import Problem
from .reading import read_document
from .values import FilePath

_CHOICES = ("columns", "ignore_columns", "ignore_sheets", "date")


@dataclass(frozen=True)
class Inspection:
    """`units` has the unit of each dimension that the file states."""

    problem: Problem
    columns: tuple[ColumnUse, ...]
    units: Mapping[str, str]
    warnings: tuple[str, ...]


def inspect_instance(path: FilePath, encoding: str | None = None, **options: Any) -> Inspection:
    """Read as `read_instance` does with these options, but return the warnings."""
    choices = Choices.of(*(options.pop(name, None) for name in _CHOICES))
    try:
        with recorded_warnings() as warnings:
            problem, document = read_document(path, choices, encoding)
    except InputError:
        for message in warnings:
            warn(path, message)
        raise
    units = {"time": "min", **document.units}
    if problem.depots[0].lat is not None and problem.travel.distances is None:
        units["distance"] = "km"
    return Inspection(
        changed(problem, **options), tuple(document.columns), units, tuple(dict.fromkeys(warnings))
    )
