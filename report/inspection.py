"""What was understood of an instance, before anything is solved."""

from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from tabulate import tabulate

from ..instances import Problem, Vehicle
from ..instances.inspection import Inspection

_DIMENSIONS = ("size", "weight", "distance", "time")


def totals(problem: Problem) -> dict[str, Any]:
    """The goods against the fleet. What the fleet has without limit is None."""
    items = [item for customer in problem.customers for item in customer.items]
    fleet = [vehicle for vehicle in problem.vehicles if vehicle.count != 0]
    return {
        "customers": len(problem.customers),
        "depots": len(problem.depots),
        "vehicle_types": len(problem.vehicles),
        "vehicles": _over_fleet(fleet, (Decimal(1) for _ in fleet)),
        "pieces": sum(item.quantity for item in items),
        "weight": float(sum(customer.total_weight for customer in problem.customers)),
        "payload": _over_fleet(fleet, (vehicle.max_weight for vehicle in fleet)),
        "area": float(sum(item.length * item.width * item.quantity for item in items)),
        "floor_area": _over_fleet(
            fleet, (v.length and v.width and v.length * v.width for v in fleet)
        ),
    }


def _over_fleet(fleet: list[Vehicle], amounts: Iterable[Decimal | None]) -> float | None:
    total = Decimal(0)
    for vehicle, amount in zip(fleet, amounts, strict=True):
        if vehicle.count is None or amount is None:
            return None
        total += vehicle.count * amount
    return float(total)


def rules_of(problem: Problem) -> dict[str, str | None]:
    """Each rule with how far it holds, or None if it is absent."""
    customers, vehicles = problem.customers, problem.vehicles

    def share(flags: Iterable[object], noun: str) -> str | None:
        found = list(map(bool, flags))
        return f"{sum(found)} of {_counted(len(found), noun)}" if any(found) else None

    def limit(key: str) -> str | None:
        return share((getattr(vehicle, key) is not None for vehicle in vehicles), "vehicle type")

    items = [item for customer in customers for item in customer.items]
    has_weights = any(customer.total_weight for customer in customers)
    is_lifo = bool(items) and problem.rules.unloading == "lifo"
    return {
        "payload": limit("max_weight") if has_weights else None,
        "floor loading": share((customer.items for customer in customers), "customer"),
        "unloading order": "last in, first out" if is_lifo else None,
        "fixed orientation": share((not item.may_rotate(problem.rules) for item in items), "item"),
        "time windows": share((c.ready or c.due is not None for c in customers), "customer"),
        "service times": share((customer.service for customer in customers), "customer"),
        "depot hours": share((d.open or d.close is not None for d in problem.depots), "depot"),
        "vehicle counts": limit("count"),
        "shift length": limit("max_duration"),
        "range": limit("max_distance"),
    }


def opening_lines(problem: Problem) -> str:
    """Two lines: what there is to deliver, and which rules hold."""
    sums, rules = totals(problem), rules_of(problem)
    fleet = "any number of" if sums["vehicles"] is None else _figure(sums["vehicles"])
    held = ", ".join(rule for rule, extent in rules.items() if extent) or "none"
    absent = ", ".join(rule for rule, extent in rules.items() if not extent) or "none"
    return (
        f"Read {_counted(sums['customers'], 'customer')}, {_counted(sums['pieces'], 'piece')}, "
        f"weight {_figure(sums['weight'])}; {fleet} vehicle{'s' * (sums['vehicles'] != 1)} "
        f"at {_counted(sums['depots'], 'depot')}.\nRules: {held}. Absent: {absent}."
    )


def inspection_document(inspection: Inspection) -> dict[str, Any]:
    """All of it, for programs."""
    problem = inspection.problem
    return {
        "instance": problem.name,
        "columns": [asdict(column) for column in inspection.columns],
        "units": {dimension: inspection.units.get(dimension) for dimension in _DIMENSIONS},
        "travel": _travel(inspection),
        "totals": totals(problem),
        "rules": rules_of(problem),
        "warnings": list(inspection.warnings),
    }


def inspection_text(inspection: Inspection) -> str:
    """All of it, for people."""
    problem, units = inspection.problem, inspection.units
    sums = totals(problem)
    columns = [
        (
            use.table,
            " ".join(use.header.split()),
            (use.field or "ignored").replace("_", " "),
            use.unit,
        )
        for use in inspection.columns
    ]
    area_unit = units["size"] + "2" if "size" in units else ""
    against = [
        _against("Weight", sums["weight"], sums["payload"], units.get("weight", "")),
        _against("Floor area", sums["area"], sums["floor_area"], area_unit),
    ]
    rules = [(rule, extent or "absent") for rule, extent in rules_of(problem).items()]
    stated = ", ".join(f"{name} {units.get(name, 'not stated')}" for name in _DIMENSIONS)
    parts = [
        f"{problem.name}\n{opening_lines(problem).splitlines()[0]}",
        _table(columns, ("Table", "Column", "Read as", "Unit")) if columns else "",
        f"Units: {stated}.\nTravel: {_travel(inspection)}.",
        _table(against, ("Total", "Goods", "Fleet", "Used")),
        _table(rules, ("Rule", "In force")),
        "\n".join(f"Warning: {message}" for message in inspection.warnings) or "No warnings.",
    ]
    return "\n\n".join(filter(None, parts))


def _travel(inspection: Inspection) -> str:
    travel = inspection.problem.travel
    lines = "straight lines" if inspection.problem.depots[0].lat is None else "great circles"
    unit = inspection.units.get("distance", "units of distance")
    pace = f"{_figure(travel.speed)} {unit} an hour"
    return (
        f"{'a matrix of distances' if travel.distances else lines}, "
        f"{'a matrix of durations' if travel.durations else pace}, rounding {travel.rounding}"
    )


def _against(name: str, goods: float, fleet: float | None, unit: str) -> tuple[str, ...]:
    limit = "no limit" if fleet is None else f"{_figure(fleet)} {unit}"
    return name, f"{_figure(goods)} {unit}", limit, f"{goods / fleet:.0%}" if fleet else ""


def _table(rows: Iterable[tuple[str, ...]], headers: tuple[str, ...]) -> str:
    return tabulate(rows, headers, disable_numparse=True)


def _figure(number: float) -> str:
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
