"""What was understood of an instance, before anything is solved."""

from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from tabulate import tabulate

from ..instances import Problem, Vehicle
from ..instances.inspection import Inspection
from ..instances.values import format_time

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
    """Each rule with how far it holds, or None if it is absent. Rarer ones only where they hold."""
    customers, vehicles = problem.customers, problem.vehicles

    def share(flags: Iterable[object], noun: str) -> str | None:
        found = list(map(bool, flags))
        return f"{sum(found)} of {_counted(len(found), noun)}" if any(found) else None

    def limit(key: str) -> str | None:
        return share((getattr(vehicle, key) is not None for vehicle in vehicles), "vehicle type")

    items = [item for customer in customers for item in customer.items]
    has_weights = any(customer.total_weight for customer in customers)
    is_lifo = bool(items) and problem.rules.unloading == "lifo"
    rules, num_closed = problem.rules, _num_without_road(problem)
    rarer = {
        "fixed costs": share((v.fixed_cost for v in vehicles), "vehicle type"),
        "distance costs": share((v.distance_cost != 1 for v in vehicles), "vehicle type"),
        "shifts": share((v.open or v.close is not None for v in vehicles), "vehicle type"),
        "open routes": share((not v.returns for v in vehicles), "vehicle type"),
        "axle loads": limit("axles"),
        "prizes": share((c.prize is not None for c in customers), "customer"),
        "access": share((c.vehicles is not None for c in customers), "customer"),
        "missing roads": _counted(num_closed, "leg") if num_closed else None,
        "all vehicles": "every counted vehicle drives" if rules.all_vehicles else None,
        "minimum stops": f"{rules.min_stops} on each route" if rules.min_stops > 1 else None,
        "partial plan": "customers may be left out" if rules.partial else None,
    }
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
        **{rule: extent for rule, extent in rarer.items() if extent},
    }


def _num_without_road(problem: Problem) -> int:
    matrices = filter(None, (problem.travel.distances, problem.travel.durations))
    rows = ((i, row) for matrix in matrices for i, row in enumerate(matrix) if None in row)
    return len({(i, j) for i, row in rows for j, leg in enumerate(row) if leg is None and i != j})


def _terms(problem: Problem) -> str:
    """A table of the types' costs, shifts and axles, with only the columns that are in use."""

    def shift(vehicle: Vehicle) -> str:
        ends = vehicle.open, vehicle.close
        times = ["" if end is None else format_time(end, problem.has_clock_times) for end in ends]
        return "-".join(times) if any(times) else ""

    def axles(vehicle: Vehicle) -> str:
        if vehicle.axles is None:
            return ""
        lines = [
            f"{name} at {axle.y}, empty {axle.empty}"
            + "".join(
                f", {k} {v}" for k, v in (("min", axle.min), ("max", axle.max)) if v is not None
            )
            for name, axle in vehicle.axles.named.items()
        ]
        lines += [f"kingpin at {vehicle.axles.kingpin}"] * (vehicle.axles.kingpin is not None)
        return "\n".join(lines + ["gaps allowed"] * vehicle.axles.gaps)

    vehicles = problem.vehicles
    columns = {
        "Fixed cost": ([f"{v.fixed_cost:.10g}" for v in vehicles], "0"),
        "Distance cost": ([f"{v.distance_cost:.10g}" for v in vehicles], "1"),
        "Shift": ([shift(v) for v in vehicles], ""),
        "Returns": (["yes" if v.returns else "no" for v in vehicles], "yes"),
        "Axles": ([axles(v) for v in vehicles], ""),
    }
    used = {title: cells for title, (cells, usual) in columns.items() if set(cells) != {usual}}
    rows = zip((vehicle.id for vehicle in vehicles), *used.values(), strict=True)
    return _table(rows, ("Vehicle", *used)) if used else ""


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
        _terms(problem),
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
