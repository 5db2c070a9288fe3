"""An instance as tables: depots, vehicles and orders, with optional settings and matrices."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...entities import Rules
from ...errors import Fault
from ..document import Document
from ..native import INSTANCE
from .access import claim_access, resolve_access
from .axle_columns import nest_axles
from .choices import Choices
from .customers import add_customers, join
from .days import one_day, run_over_midnight
from .entries import Converter, Entry
from .fleet import depots_among, vehicle_types
from .matrices import MATRICES, read_matrix
from .order_lines import LineReader
from .pallets import PALLETS, pallet_named
from .precision import round_endless
from .quantities import apply_unit_columns
from .rates import set_rates
from .roles import ORDER_ROLES, SCHEMAS, adopt, pass_over, sort_grids
from .settings_sheets import SETTINGS, read_settings
from .size_guard import SizeGuard
from .speed import set_speed
from .storage.grid import Grid
from .tables import Table, accept, find_table
from .template import sheets_of
from .units import UNITS, Dimension, unit_named
from .unknown_columns import account_for

__all__ = ["parse", "sheets_of"]

_OPTIONAL = ("settings", *MATRICES)
_GOODS = ("item", "length", "pallet_type", "quantity", "weight", "line_weight", "customer_weight")
_GOODS_AND_PALLETS = (*_GOODS, "euro_pallets", "industrial_pallets", "half_pallets")

Settings = Mapping[str, tuple[Any, str]]


def parse(grids: Iterable[Grid], source: str, choices: Choices) -> Document:
    """The sheets of a workbook or the files of a folder."""
    document = Document(
        source, {"depots": [], "vehicles": [], "customers": [], "rules": {}, "travel": {}}
    )
    found, tables = _find_tables([g for g in grids if not choices.ignores(g)], choices, document)
    rows = read_settings(found["settings"], SETTINGS, document) if "settings" in found else ()
    settings = {key: (value, where) for key, value, where in rows}
    converter = Converter(list(tables.values()), _default_units(settings, document), document)
    entries = {role: list(converter.entries(table)) for role, table in tables.items()}
    depots, fleet, orders = entries["depots"], entries["vehicles"], entries["orders"]
    named = {e.values.get("customer", "") for e in (*orders, *entries.get("customers", ()))}
    if "customers" in tables and tables["orders"].has("date"):
        orders = join(entries["customers"], one_day((), orders, choices.date, document), document)
        orders = one_day([*depots, *fleet], orders, None, document)
    else:
        orders = join(entries["customers"], orders, document) if "customers" in tables else orders
        orders = one_day([*depots, *fleet], orders, choices.date, document)
    if converter.clock.has_clock_times:
        run_over_midnight(depots, fleet, orders, document)

    speeds = [settings["speed"]] if "speed" in settings else []
    speeds += [(e.values.pop("speed"), e.where) for e in fleet if "speed" in e.values]
    vehicles, types = vehicle_types(tables["vehicles"], fleet, depots, document)
    resolve_access(orders, types)
    for name, listed in (("depots", depots), ("vehicles", vehicles)):
        for entry in listed:
            _add(document, name, entry)
    pallet = _usual_pallet(settings, document)
    reader = LineReader(tables["orders"], vehicles, converter.units, pallet, document)
    reader.check_zeros(orders)
    reader.settle_weight(orders)
    ids = [depot.values.get("id", "") for depot in depots] + add_customers(orders, reader, document)
    for name, role in (("depots", "depots"), ("vehicles", "vehicles"), ("customers", "orders")):
        document.places[name,] = tables[role].grid.label
    document.stop_if_oversized()
    round_endless(document)
    nest_axles(document)
    _add_settings(settings, document)
    for name in (name for name in MATRICES if name in found):
        if matrix := read_matrix(found[name], name, ids, named, converter.units, document):
            document.fields["travel"][name] = matrix
        else:
            document.stop_on_faults()
    set_speed(speeds, converter.units, document)
    set_rates(converter.units, document)
    document.fields["has_clock_times"] = converter.clock.has_clock_times
    document.units = {key: unit for key, unit in converter.units.targets.items() if key != "speed"}
    return document


def _find_tables(
    grids: list[Grid], choices: Choices, document: Document
) -> tuple[dict[str, Grid], dict[str, Table]]:
    """The grids by role, and the tables: depots, vehicles, orders and perhaps customers."""
    found, rest = sort_grids(grids, [*SCHEMAS, *_OPTIONAL, "columns", "stops"], document)
    if stops := found.pop("stops", None):  # the customers, unless it is a plan kept beside them
        is_list = not find_table(stops, SCHEMAS["vehicles"], Choices()).has("id")
        if found.keys().isdisjoint(("customers", "orders")) or (
            is_list and "customers" not in found
        ):
            found["customers"] = stops
        else:
            rest.append(stops)
    if "columns" in found:
        choices.add_sheet(found["columns"], document)
    adopt(found, rest, choices, document)
    tables = {r: find_table(found[r], SCHEMAS[r], choices) for r in SCHEMAS if r in found}
    _pair_orders(tables, document)
    if "orders" in tables:
        SizeGuard(document.source, choices)(tables["orders"].grid, 0)
        if "depots" not in tables and (
            depots := depots_among(tables.get("customers", tables["orders"]))
        ):
            tables = {"depots": depots, **tables}
    required = [role for role in ("depots", "vehicles", "orders") if role not in tables]
    document.faults += [Fault("", f"has no sheet or CSV file named {role}") for role in required]
    for table in tables.values():
        apply_unit_columns(table)
        if table.schema is SCHEMAS["orders"] and "vehicles" in tables:
            claim_access(table, tables["vehicles"])
    account_for(tables, document)
    for table in tables.values():
        accept(table, document)
    missing = required + [role for role in _OPTIONAL if role not in found]
    pass_over(rest, missing, list(tables.values()), document)
    choices.check_used(document)
    document.stop_on_faults()
    return found, tables


def _pair_orders(tables: dict[str, Table], document: Document) -> None:
    """Of two tables of orders, the one without goods lists the customers of the other."""
    listed = [tables.pop(role) for role in ORDER_ROLES if role in tables]
    listed.sort(key=lambda table: table.has(*_GOODS_AND_PALLETS))
    if len(listed) > 2 or (len(listed) == 2 and listed[0].has(*_GOODS_AND_PALLETS)):
        message = "is a second table of orders; merge the two, or use --ignore-sheet"
        document.faults.append(Fault(listed[-1].grid.label, message))
    elif len(listed) == 2:
        tables["customers"] = listed[0]
    if listed:
        tables["orders"] = listed[-1]


def _add(document: Document, table: str, entry: Entry) -> None:
    path = document.append(table, entry.values, entry.where)
    document.unread |= {(*path, key) for key in entry.unread}


def _default_units(settings: Settings, document: Document) -> dict[Dimension, str]:
    defaults = {}
    for dimension, known in UNITS.items():
        if f"{dimension}_unit" in settings:
            text, where = settings[f"{dimension}_unit"]
            if (unit := unit_named(text) or "") in known:
                defaults[dimension] = unit
            else:
                message = f"unknown unit {text!r}; expected one of {', '.join(known)}"
                document.faults.append(Fault(where, message))
    return defaults


def _usual_pallet(settings: Settings, document: Document) -> str | None:
    name, where = settings.get("pallet_type", (None, ""))
    if name is not None and not pallet_named(name):
        message = f"found {name!r}; expected one of {', '.join(PALLETS)}"
        document.faults.append(Fault(where, message))
    return None if name is None else str(name)


def _add_settings(settings: Settings, document: Document) -> None:
    groups = dict.fromkeys(Rules.model_fields, "rules") | {"rounding": "travel", "detour": "travel"}
    for key, (value, where) in settings.items():
        if key == "name":
            document.fields[key] = value
        elif key in groups:
            document.fields[groups[key]][key] = value.lower() if isinstance(value, str) else value
            document.places[groups[key], key] = where
        elif key == "format" and value != INSTANCE:
            message = f"found {value!r}; this version reads {INSTANCE!r}"
            document.faults.append(Fault(where, message))
