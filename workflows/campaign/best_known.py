"""Best-known costs: a CSV file with a row per instance and variant, a campaign or a mapping."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import NamedTuple, get_args

from ...instances import InputWarning, Rules
from ...instances.entities import Rounding, Unloading
from ...instances.errors import Fault, InputError, input_error
from ...instances.formats.decoding import decode, read_bytes
from ...instances.formats.sheets.cells import as_name, as_number
from ...instances.formats.sheets.grids import csv_grid
from ...instances.values import TOLERANCE, FilePath
from .collection import Member
from .saved_runs import check_same_instances, read_campaign
from .store import fingerprint

BestKnown = FilePath | Mapping[str, float]
_MAX_COST = 10**15

_VARIANTS = {
    "unloading": get_args(Unloading),
    "rotation": ("true", "false"),
    "rounding": get_args(Rounding),
}

Variant = tuple[str, ...]
"""A cell for each of `_VARIANTS`; an empty one means any."""


class Best(NamedTuple):
    """A cost as printed, of a plan without so many of the customers that have no prize."""

    missing: int
    cost: Decimal


def is_record(cost: float, printed: Decimal) -> bool:
    """Whether `cost` is lower than every cost that could have been printed so."""
    rounding = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    return cost < float(printed) - rounding - TOLERANCE


def read_best_known(source: BestKnown, members: Sequence[Member]) -> dict[str, Best]:
    """By name, for the instances that the source lists. A table's plans serve everybody."""
    if not isinstance(source, Mapping) and Path(source).is_dir():
        campaign = read_campaign(source)
        prints = {member.problem.name: fingerprint(member.problem) for member in members}
        check_same_instances([(str(source), campaign.fingerprints), ("this run", prints)])
        best = campaign.best_costs().items()
        costs = {name: Best(n, Decimal(f"{c:.6f}")) for name, (n, c) in best if name in prints}
    else:
        variants = {
            m.problem.name: (m.stem, variant_of(m.problem.rules, m.problem.travel.rounding))
            for m in members
        }
        costs = {name: Best(0, cost) for name, cost in listed_costs(source, variants).items()}
    warn_of_missing(source, [m.problem.name for m in members if m.problem.name not in costs])
    return costs


def variant_of(rules: Rules | None, rounding: Rounding | None) -> Variant:
    """The cells of a row for these rules. What is not known matches only a row for any."""
    loading = (rules.unloading, str(rules.rotation).lower()) if rules else ("", "")
    return *loading, rounding or ""


def listed_costs(
    source: BestKnown, variants: Mapping[str, tuple[str, Variant]]
) -> dict[str, Decimal]:
    """From a table or a mapping, for instances given by name, with a second name and a variant."""
    table, costs = _from_mapping(source) if isinstance(source, Mapping) else _read_table(source), {}
    for name, (stem, own) in variants.items():
        matches = [
            (variant.count(""), cost)
            for variant, cost in (table.get(name) or table.get(stem, {})).items()
            if all(cell in ("", value) for cell, value in zip(variant, own, strict=True))
        ]
        if matches:
            costs[name] = min(matches)[1]
    return costs


def warn_of_missing(source: BestKnown, missing: Sequence[str]) -> None:
    """Say which instances have no best-known cost."""
    if missing:
        where = "best_known" if isinstance(source, Mapping) else source
        names = ", ".join(missing[:5]) + ", ..." * (len(missing) > 5)
        warnings.warn(f"{where} has no cost under these rules for {names}.", InputWarning, 1)


def _from_mapping(costs: Mapping[str, float]) -> dict[str, dict[Variant, Decimal]]:
    table = {}
    for name, cost in costs.items():
        is_number = isinstance(cost, Real | Decimal) and not isinstance(cost, bool)
        if not (is_number and 0 <= float(cost) < _MAX_COST):
            raise input_error("best_known", f"found {cost!r}; expected a cost", str(name))
        table[str(name)] = {("",) * len(_VARIANTS): Decimal(str(cost))}
    return table


def _read_table(path: FilePath) -> dict[str, dict[Variant, Decimal]]:
    table: dict[str, dict[Variant, Decimal]] = {}
    faults = []
    for line, row in _rows(path):
        if found := list(_faults(line, row)):
            faults += found
            continue
        variant = tuple(row.get(column, "").lower() for column in _VARIANTS)
        cost = as_number(row["cost"], None)
        if table.setdefault(as_name(row["instance"]), {}).setdefault(variant, cost) != cost:
            faults.append(Fault(line, "an earlier row gives this variant another cost; keep one"))
    if faults:
        raise InputError(str(path), faults)
    return table


def _faults(line: str, row: dict[str, str]) -> Iterator[Fault]:
    if row.get(""):
        yield Fault(line, "has more cells than the header; write decimals with a point")
    if not row.get("instance"):
        yield Fault(f"{line}, instance", "is empty; expected the instance's name")
    try:
        if not 0 <= as_number(cost := row.get("cost", ""), None) < _MAX_COST:
            raise ValueError("expected a cost")
    except ValueError as error:
        yield Fault(f"{line}, cost", f"found {cost!r}; {error}")
    for column, choices in _VARIANTS.items():
        if (cell := row.get(column, "")).lower() not in ("", *choices):
            expected = f"expected {', '.join(choices)}, or nothing for any"
            yield Fault(f"{line}, {column}", f"found {cell!r}; {expected}")


def _rows(path: FilePath) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row by column. Cells beyond the header's are joined under the empty name."""
    grid = csv_grid(decode(read_bytes(Path(path)), path), Path(path), "")
    rows = ((number, [cell or "" for cell in cells]) for number, cells in grid.rows)
    lowered = ([cell.lower() for cell in cells] for _, cells in rows)
    header = next((cells for cells in lowered if {"instance", "cost"} <= set(cells)), None)
    if header is None:
        message = f"expected the columns instance and cost, and any of {', '.join(_VARIANTS)}"
        raise input_error(path, message, "header")
    for number, cells in rows:
        row = dict(zip(header, cells, strict=False)) | {"": "".join(cells[len(header) :])}
        yield f"line {number}", row
