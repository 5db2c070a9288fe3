"""The one unit in which an instance has each dimension, and the conversion of cells to it."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ...errors import Fault, warn
from ..document import Document
from .cells import as_number, is_nothing, split_sizes, split_unit
from .columns import DIMENSIONS
from .storage.grid import cell_at
from .storage.number_formats import labelled
from .tables import Heading, Table
from .units import IMPERIAL, UNITS, Dimension, convert, dimension_of, folded, unit_named

_UNIT_HEADER = re.compile("unit|uom|einheit|unidad|单位")


class Units:
    """`targets` has the unit of each dimension: the first metric one that the tables state."""

    def __init__(
        self, tables: Sequence[Table], defaults: Mapping[Dimension, str], document: Document
    ) -> None:
        self.targets: dict[Dimension, str] = {"time": "min"}
        self.defaults = defaults
        self.stated: dict[Dimension, list[str]] = {dimension: [] for dimension in UNITS}
        self.bare: dict[Dimension, list[str]] = {dimension: [] for dimension in UNITS}
        self._mixed: set[tuple[int, int]] = set()
        if any(table.has("lat") for table in tables):
            self.targets["distance"] = "km"
        for table in tables:
            for key, (heading, *_) in table.used.items():
                if dimension := DIMENSIONS.get(table.schema[key].kind):
                    self._survey(table, heading, dimension)
        for dimension, stated in self.stated.items():
            stated += [defaults[dimension]] if dimension in defaults else []
            # Any unit is an exact decimal of a metric one, but not the other way round.
            for unit in sorted(stated, key=lambda unit: unit in IMPERIAL):
                is_mixed_imperial = unit in IMPERIAL and "in" in stated
                self.targets.setdefault(dimension, "in" if is_mixed_imperial else unit)
        self._check_bare("size", document)
        self._check_bare("weight", document)

    def _survey(self, table: Table, heading: Heading, dimension: Dimension) -> None:
        cells = {c if isinstance(c, str) else split_unit(c)[1]: c for c in table.cells(heading)}
        parts = [part for cell in cells.values() for part in split_sizes(cell) or [cell]]
        found = dict.fromkeys(split_unit(part)[1] for part in parts if not is_nothing(part))
        own = [unit for unit in (heading.unit, *found) if unit in UNITS[dimension]]
        self.stated[dimension] += own
        if not heading.unit and dimension not in self.defaults and "" in found:
            self.bare[dimension].append(f"{table.grid.label}, {heading.text}")
            if own and set(own) - {"kg", "min"}:
                self._mixed.add((id(table), heading.k))

    def _check_bare(self, dimension: Dimension, document: Document) -> None:
        stated = sorted(set(self.stated[dimension]))
        for where in self.bare[dimension]:
            if len(stated) > 1:
                others = " and ".join(stated)
                message = f"has no unit, while others are in {others}; add it in brackets"
                document.faults.append(Fault(where, message))
            elif stated:
                message = f"{where} has no unit and was read in {stated[0]}, like the others."
                warn(document.source, message)

    def is_mixed(self, table: Table, heading: Heading) -> bool:
        """Whether some of a column's cells state a unit that the bare ones need not share."""
        return (id(table), heading.k) in self._mixed

    def amount(
        self, cell: Any, dimension: Dimension, unit: str, mark: str | None, is_point_usual: bool
    ) -> Decimal:
        """A cell's quantity in the target unit. Its own unit counts before `unit`, its header's."""
        figure, own = split_unit(cell)
        own = "min" if (own, dimension) == ("m", "time") else own
        if own and own not in UNITS[dimension]:
            raise ValueError(f"expected a {dimension}, in one of {', '.join(UNITS[dimension])}")
        number = as_number(figure, mark, is_point_usual)
        unit = own or unit or self.defaults.get(dimension, "")
        if not unit:
            return number
        return convert(number, dimension, unit, self.targets.setdefault(dimension, unit))


def apply_unit_columns(table: Table) -> None:
    """Give the weights or sizes of each row the unit that a column such as `UoM` names for it."""
    for heading in list(table.unknown):
        if not _UNIT_HEADER.search(folded(heading.text)):
            continue
        found = {dimension_of(unit_named(str(cell)) or "") for cell in table.cells(heading)}
        if found not in ({"weight"}, {"size"}):
            continue
        columns = [
            headings[0].k
            for key, headings in table.used.items()
            if DIMENSIONS.get(table.schema[key].kind) in found and not headings[0].unit
        ]
        for _, cells in table.rows:
            if unit := unit_named(str(cell_at(cells, heading.k) or "")):
                for k in (k for k in columns if k < len(cells)):
                    cells[k] = _with_unit(cells[k], unit)
        if columns:
            table.unknown.remove(heading)
            table.unit_columns.append(heading)


def _with_unit(cell: Any, unit: str) -> Any:
    if isinstance(cell, str):
        return f"{cell} {unit}" if cell[-1].isdigit() else cell
    return labelled(cell, unit) if type(cell) in (int, float) else cell
