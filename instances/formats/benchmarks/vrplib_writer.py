"""Writing VRPLIB. The depots are the first nodes, and customers keep their order."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ...entities import Vehicle
from ...errors import Fault
from ...limits import MAX_MAGNITUDE
from ...problem import Problem
from ...values import plain
from .coverage import TIMES, has_times, number_text, unheld
from .plane import leg_length

_HELD = ("x", "y", "depot", "count", "max_weight", "max_distance", "weight", *TIMES)
_COSTS = {"fixed_cost": "VEHICLES_FIXED_COST", "distance_cost": "VEHICLES_UNIT_DISTANCE_COST"}
_CHOICES = ("prize", "vehicles")
_LEGS = ("rounding", "distances")
# These mean nothing without items, which are refused.
_FLOOR = ("length", "width", "quantity", "rotatable", "unloading", "rotation")
_MAX_MATRIX_PLACES = 2000  # A larger matrix of unrounded legs would take over 80 MB.


def refusals(problem: Problem) -> Iterator[Fault]:
    """The data that the format has no place for. It has one matrix, for distance and time."""
    timing = () if has_times(problem) else ("speed", "durations")
    yield from unheld(problem, (*_HELD, *_COSTS, *_CHOICES, *_LEGS, *_FLOOR, *timing), "VRPLIB")
    if free := next((customer for customer in problem.customers if customer.prize == 0), None):
        message = "VRPLIB cannot hold a prize of 0, which there means none; use JSON"
        yield Fault(f"customer {free.id}", message)
    if not fleet_of(problem):
        yield Fault("vehicles", "VRPLIB cannot hold a fleet of no vehicles; use JSON")
    is_listed = problem.travel.distances is None and _edge_weight_type(problem) == "EXPLICIT"
    if is_listed and len(problem.places) > _MAX_MATRIX_PLACES:
        yield Fault("travel", "VRPLIB cannot hold this rounding for so many places; use JSON")


def unstated(problem: Problem) -> Iterator[Fault]:
    """Nothing: a rounding that the format has no name for is written as a matrix."""
    return iter(())


def fleet_of(problem: Problem) -> list[Vehicle]:
    """Every single vehicle in order; of an unlimited type, one for each customer."""
    most = max(1, len(problem.customers))
    return [v for v in problem.vehicles for _ in range(most if v.count is None else v.count)]


def text(problem: Problem) -> str:
    """A limit that only some entries have is written for the others as one that cannot bind."""
    depots, customers = problem.depots, problem.customers
    kind = "VRPTW" if _has_windows(problem) else "VRP" if len(depots) > 1 else "CVRP"
    keys = {
        "NAME": "_".join(problem.name.split()) or "unnamed",
        "TYPE": "MD" * (len(depots) > 1) + kind,
        "DIMENSION": str(len(problem.places)),
        "EDGE_WEIGHT_TYPE": _edge_weight_type(problem),
    }
    sections: dict[str, Iterable[str]] = {}
    if keys["EDGE_WEIGHT_TYPE"] == "EXPLICIT":
        keys["EDGE_WEIGHT_FORMAT"] = "FULL_MATRIX"
        sections["EDGE_WEIGHT"] = map(_cells, _matrix(problem))
    if all(place.x is not None for place in problem.places):
        sections["NODE_COORD"] = _numbered(_cells((p.x, p.y)) for p in problem.places)
    zeros = ["0"] * len(depots)
    sections["DEMAND"] = _numbered(zeros + [plain(c.total_weight) for c in customers])
    if any(customer.service for customer in customers):
        sections["SERVICE_TIME"] = _numbered(zeros + [number_text(c.service) for c in customers])
    if _has_windows(problem):
        windows = [(d.open, d.close) for d in depots] + [(c.ready, c.due) for c in customers]
        sections["TIME_WINDOW"] = _numbered(map(_cells, windows))
    if any(customer.prize for customer in customers):
        sections["PRIZE"] = _numbered(zeros + [number_text(c.prize or 0) for c in customers])
    has_access = any(customer.vehicles is not None for customer in customers)
    is_counted = len(problem.vehicles) > 1 or problem.vehicles[0].count is not None
    if is_counted or len(depots) > 1 or has_access:
        keys["VEHICLES"] = str(len(fleet_of(problem)))
    for name, column in _vehicle_columns(problem).items():
        if len(set(column)) == 1 and name != "VEHICLES_DEPOT":
            keys[name] = column[0]
        else:
            sections[name] = _numbered(column)
    if has_access:
        sections["VEHICLES_ALLOWED_CLIENTS"] = _numbered(_allowed_clients(problem))
    sections["DEPOT"] = [*map(str, range(1, len(depots) + 1)), "-1"]
    lines = [f"{key} : {value}" for key, value in keys.items()]
    lines += [line for name, rows in sections.items() for line in (f"{name}_SECTION", *rows)]
    return "\n".join([*lines, "EOF", ""])


def _vehicle_columns(problem: Problem) -> dict[str, list[str]]:
    fleet = fleet_of(problem)
    total = sum((customer.total_weight for customer in problem.customers), Decimal(0))
    columns = {"CAPACITY": [plain(total if v.max_weight is None else v.max_weight) for v in fleet]}
    if len(problem.depots) > 1:
        nodes = {depot.id: str(node) for node, depot in enumerate(problem.depots, 1)}
        columns["VEHICLES_DEPOT"] = [nodes[vehicle.depot] for vehicle in fleet]
    for limit in ("max_distance", "max_duration"):
        if any(getattr(vehicle, limit) is not None for vehicle in fleet):
            columns[f"VEHICLES_{limit.upper()}"] = [_cells([getattr(v, limit)]) for v in fleet]
    return columns | _cost_columns(fleet)


def _cost_columns(fleet: Sequence[Vehicle]) -> dict[str, list[str]]:
    return {
        name: [number_text(getattr(vehicle, field)) for vehicle in fleet]
        for field, name in _COSTS.items()
        if any(getattr(vehicle, field) != Vehicle.model_fields[field].default for vehicle in fleet)
    }


def _allowed_clients(problem: Problem) -> list[str]:
    nodes = list(enumerate(problem.customers, len(problem.depots) + 1))
    rows = {v.id: " ".join(str(k) for k, c in nodes if c.admits(v)) for v in problem.vehicles}
    return [rows[vehicle.id] for vehicle in fleet_of(problem)]


def _has_windows(problem: Problem) -> bool:
    return any(d.open or d.close is not None for d in problem.depots) or any(
        c.ready or c.due is not None for c in problem.customers
    )


def _edge_weight_type(problem: Problem) -> str:
    """EUC_2D only where the published sets of this shape round as the problem does."""
    rounding = problem.travel.rounding
    if problem.travel.distances is not None:
        return "EXPLICIT"
    is_fractional = any((p.x or 0) % 1 or (p.y or 0) % 1 for p in problem.places)
    if len(problem.depots) > 1 or is_fractional or _cost_columns(fleet_of(problem)):
        customary = "none"
    else:
        customary = "floor1" if _has_windows(problem) else "nearest"
    if rounding in (customary, "floor"):
        return "FLOOR_2D" if rounding == "floor" else "EUC_2D"
    # Some programs take EXACT_2D for thousandths, so it is the last resort.
    is_large = len(problem.places) > _MAX_MATRIX_PLACES
    return "EXACT_2D" if rounding == "none" and is_large else "EXPLICIT"


def _matrix(problem: Problem) -> Iterator[list[float]]:
    places, travel = problem.places, problem.travel
    if travel.distances is not None:  # Only its diagonal can have a null.
        return ([leg or 0.0 for leg in row] for row in travel.distances)
    return ([leg_length(start, end, travel.rounding) for end in places] for start in places)


def _cells(values: Sequence[float | None]) -> str:
    return " ".join(number_text(MAX_MAGNITUDE if value is None else value) for value in values)


def _numbered(rows: Iterable[str]) -> list[str]:
    return [f"{number} {row}" for number, row in enumerate(rows, 1)]
