"""Lists of customers, as a function returns them, made into a plan."""

from collections import Counter
from collections.abc import Iterable
from numbers import Real
from typing import Any

from ...instances import Customer, Plan, Problem, Route
from ...instances.errors import input_error

_EXPECTED = "expected a Plan, or a list of routes that are lists of customers"


def plan_of(result: Any, problem: Problem) -> Plan | None:
    """Route k is driven by vehicle k, as in a solution file; an empty route skips a vehicle."""
    if result is None or isinstance(result, Plan):
        return result
    routes = _listed(result)
    if routes and all(isinstance(route, Route) for route in routes):
        return Plan(routes=tuple(routes))
    named = _named([_listed(route) for route in routes], problem)
    fleet, used = iter(problem.vehicles), Counter[str]()
    vehicle, found = next(fleet), []
    for stops in named:
        most = len(problem.customers)
        while vehicle is not problem.vehicles[-1] and used[vehicle.id] >= (
            most if vehicle.count is None else vehicle.count
        ):
            vehicle = next(fleet)
        used[vehicle.id] += 1
        if stops:
            found.append(Route(vehicle=vehicle.id, stops=stops))
    return Plan(routes=tuple(found))


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | dict):
        raise input_error("the solver's result", f"found {value!r:.60}; {_EXPECTED}")
    return list(value)


def _named(routes: list[list[Any]], problem: Problem) -> list[tuple[str, ...]]:
    """Numbers are ids if all of them are, else positions from 1. A 0 at an end is the depot."""
    ids = {customer.id for customer in problem.customers}
    homes = {"0", *(depot.id for depot in problem.depots)} - ids
    names = [[_name(stop) for stop in route] for route in routes]
    names = [r[r[0] in homes : len(r) - (r[-1] in homes)] if r else r for r in names]
    if ids.issuperset(name for route in names for name in route):
        return [tuple(route) for route in names]
    positions = {str(k): customer.id for k, customer in enumerate(problem.customers, 1)}
    return [tuple(positions.get(name, name) for name in route) for route in names]


def _name(stop: Any) -> str:
    if isinstance(stop, Customer):
        return stop.id
    if isinstance(stop, str) and stop:
        return str(stop)
    if isinstance(stop, Real) and not isinstance(stop, bool) and float(stop).is_integer():
        return str(int(float(stop)))
    raise input_error("the solver's result", f"found the stop {stop!r:.60}; {_EXPECTED}")
