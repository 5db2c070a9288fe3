"""What one order line carries: items, or loose weight."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from ...errors import Fault, warn
from ..document import Document
from .columns import names_in
from .entries import Entry
from .pallets import PALLETS, Sides, pallet_named, unit_of_floors
from .quantities import Units
from .tables import Table
from .units import convert
from .vocabulary import WEIGHTS_OF_EITHER

_ITEM_KEYS = ("length", "width", "quantity", "weight", "rotatable", "fragile")
_TEXTS = {"item_name": "name", "item_note": "note"}
_COUNTED = {f"{name}_pallets": name for name in ("euro", "industrial", "half")}
_NAMING = ("pallet_type", "item", "item_name")
_HEAVIEST_PALLET = 1500  # kg, the safe working load of a Euro pallet
_WEIGHTS_AGREE = 0.01  # a weight per piece is often a rounded share of the line's


class LineReader:
    """Reads the goods of order lines, with the sizes of standard pallets where they are named."""

    def __init__(
        self,
        table: Table,
        vehicles: Sequence[Entry],
        units: Units,
        usual_pallet: str | None,
        document: Document,
    ) -> None:
        self._table, self._units, self._document = table, units, document
        self._usual_pallet = usual_pallet
        self._widths = [row.values["width"] for row in vehicles if "width" in row.values]
        self._takes_floor = bool(self._widths) or table.has("length", *_COUNTED)
        payloads = (row.values.get("max_weight", math.inf) for row in vehicles)
        self._payload = max(payloads, default=math.inf)

    def orders_nothing(self, entries: Sequence[Entry]) -> bool:
        """Whether a customer's lines count their goods, all as 0, and have no other weight."""
        has_zero = False
        for entry in entries:
            values = entry.values
            counts = [values[key] for key in ("quantity", *_COUNTED) if key in values]
            has_weight = values.get("line_weight") or values.get("customer_weight")
            is_one_piece = not counts and not values.keys().isdisjoint(
                ("length", "weight", *_NAMING)
            )
            if any(counts) or has_weight or is_one_piece or entry.unread:
                return False
            has_zero |= bool(counts)
        return has_zero

    def goods(self, entry: Entry) -> tuple[list[dict[str, Any]], Decimal]:
        """The line's items, and the weight that goes to its customer instead."""
        values = entry.values
        items = list(self._items(entry))
        pieces = sum(item.get("quantity", 1) for item in items) or values.get("quantity", 1)
        loose = Decimal(f"{values['line_weight']:.15g}" if "line_weight" in values else 0)
        if "weight" not in values:
            return items, loose
        if "line_weight" in values:
            if not math.isclose(values["weight"] * pieces, loose, rel_tol=_WEIGHTS_AGREE):
                self._complain(
                    entry, "its weight per piece and that of the line disagree; keep one"
                )
            loose = Decimal(0)
        return items, loose if items else Decimal(f"{values['weight'] * pieces:.15g}")

    def _items(self, entry: Entry) -> Iterator[dict[str, Any]]:
        values = entry.values
        item = {key: values[key] for key in _ITEM_KEYS if key in values}
        item |= {field: values[key] for key, field in _TEXTS.items() if key in values}
        if counted := [key for key in _COUNTED if key in values]:
            if values.get("quantity", total := sum(values[key] for key in counted)) != total:
                self._complain(entry, "its quantity is not the sum of its kinds of pallets")
            for key in (key for key in counted if values[key]):
                sides = self._sides(entry, PALLETS[_COUNTED[key]])
                yield sides | item | {"quantity": values[key]}
        elif values.get("quantity") == 0:
            return
        elif "length" in values or "width" in values or entry.unread & {"length", "width"}:
            yield item
        elif sides := self._named_sides(entry):
            yield item | sides
        elif self._is_counted(values):
            kind = f" of {values['pallet_type']!r}" if "pallet_type" in values else ""
            self._complain(
                entry,
                f"the pieces{kind} have no size and would take no floor; give a length and a "
                f"width, or a pallet type ({', '.join(PALLETS)}). If a count is all that fills a "
                'vehicle, use --column "HEADER=demand"; else --ignore-column',
            )
        elif "item" in values or "item" in entry.unread:
            yield item  # whose sizes are then reported as missing

    def _is_counted(self, values: dict[str, Any]) -> bool:
        """Without floors, a count may serve only to multiply a weight."""
        has_weight = not values.keys().isdisjoint(("weight", "line_weight", "customer_weight"))
        if self._widths and "pallet_type" in values:
            return True
        return "quantity" in values and (self._takes_floor or not has_weight)

    def _named_sides(self, entry: Entry) -> dict[str, Decimal]:
        values = entry.values
        names = [values[key] for key in _NAMING if key in values]
        if self._usual_pallet and "quantity" in values and "pallet_type" not in values:
            names.append(self._usual_pallet)
        sides = next(filter(None, map(pallet_named, names)), None)
        return self._sides(entry, sides) if sides else {}

    def _sides(self, entry: Entry, metres: Sides) -> dict[str, Decimal]:
        targets = self._units.targets
        if "size" not in targets and (unit := unit_of_floors(self._widths)):
            targets["size"] = unit
        if "size" not in targets and self._widths:
            message = "a standard pallet needs the floors' unit; add it, as in Length (m)"
            self._complain(entry, message)
        length, width = (convert(side, "size", "m", targets.get("size", "m")) for side in metres)
        return {"length": Decimal(f"{length:.15g}"), "width": Decimal(f"{width:.15g}")}

    def check_zeros(self, entries: Sequence[Entry]) -> None:
        """LibreOffice can save a formula that was never calculated with the result 0."""
        for key in ("weight", "line_weight", "customer_weight"):
            weights = [entry.values[key] for entry in entries if key in entry.values]
            if weights and not any(weights) and self._payload < math.inf:
                warn(
                    self._document.source,
                    f"{self._table.grid.label} has 0 for every {key.replace('_', ' ')}; "
                    "if these are formulas, recalculate the workbook and save it.",
                )

    def settle_weight(self, entries: Sequence[Entry]) -> None:
        """A `Gross weight` is that of each piece, unless that is absurd for pallets so counted."""
        heading = self._table.used.get("weight", [None])[0]
        if heading is None or heading.name not in names_in(WEIGHTS_OF_EITHER):
            return
        lines = [e.values for e in entries if "weight" in e.values]
        several = [(v["weight"], n) for v in lines if (n := _num_pieces(v)) > 1]
        if not several or heading.is_stated or self._table.has("line_weight"):
            return
        unit = self._units.targets.get("weight", "kg")
        is_of_line = not self._table.has("length") and any(
            weight * n > self._payload or convert(weight, "weight", unit, "kg") > _HEAVIEST_PALLET
            for weight, n in several
        )
        for values in lines if is_of_line else ():
            values["line_weight"] = values.pop("weight")
        read, other = ("each piece", "line weight") if not is_of_line else ("the line", "weight")
        warn(
            self._document.source,
            f"{self._table.grid.label}, {heading.text} was read as the weight of {read}; "
            f'if it is not, use --column "{heading.text}={other}".',
        )

    def _complain(self, entry: Entry, message: str) -> None:
        self._document.faults.append(Fault(entry.where, message))


def _num_pieces(values: dict[str, Any]) -> Any:
    return values.get("quantity") or sum(values.get(key, 0) for key in _COUNTED)
