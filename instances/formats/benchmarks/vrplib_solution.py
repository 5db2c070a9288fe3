"""VRPLIB solutions. Nodes count from 0, depots first, and route k belongs to vehicle k."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice, repeat

from ...entities import Vehicle, has_costs
from ...errors import input_error
from ...limits import MAX_CUSTOMERS
from ...plan import Plan, Route
from ...problem import Problem
from ..document import Document
from ..lines import Line, Reader
from .stated_cost import Tour, rescaled

_ROUTE = re.compile(r"[ \t]*route[ \t]*#?[ \t]*(\d{1,6})[ \t]*:(.*)", re.I)


def recognises(text: str) -> bool:
    """Whether the text has a route line."""
    return bool(re.search(f"^{_ROUTE.pattern}", text[:20_000], re.I | re.M))


def _fleet(problem: Problem) -> Iterator[Vehicle]:
    """Every single vehicle in order; of an unlimited type, as many as could be of use."""
    for vehicle in problem.vehicles:
        count = len(problem.customers) if vehicle.count is None else vehicle.count
        yield from repeat(vehicle, min(count, MAX_CUSTOMERS))


def parse(text: str, source: str, problem: Problem) -> Document:
    """Routes and a cost. Other lines, such as the time taken, are passed over."""
    reader, places = Reader(text, source), problem.places
    document = reader.document
    tours: list[Tour] = []
    document.fields["routes"] = []
    stated, depots = None, {depot.id for depot in problem.depots}
    for line in reader.rest:
        if cost := re.fullmatch(r"cost\s*:?\s*(.*)", line.text, re.I):
            (stated,) = reader.header(Line(line.number, cost[1]), "cost")
        elif not (route := _ROUTE.fullmatch(line.text)):
            if line.text.lower().startswith("route") or not line.text[0].isalpha():
                reader.complain(line.where, "expected 'Route #k: nodes' or 'Cost number'")
        elif route[2].strip() and (
            nodes := reader.numbers(Line(line.number, route[2]), "node", True)
        ):
            if bad := [
                node
                for node in nodes
                if node != node.to_integral_value() or not 0 <= node < len(places)
            ]:
                reader.complain(
                    line.where, f"there is no node {bad[0]}; nodes run from 0 to {len(places) - 1}"
                )
                continue
            stops = [places[int(node)].id for node in nodes]
            stops = stops[stops[0] in depots : len(stops) - (stops[-1] in depots)]
            vehicle = next(
                islice(_fleet(problem), max(0, int(route[1]) - 1), None), problem.vehicles[-1]
            )
            document.append("routes", {"vehicle": vehicle.id, "stops": stops}, line.where)
            tours.append((vehicle, stops))

    if stated is not None:
        document.fields["cost"] = rescaled(stated, tours, problem, source)
        if not has_costs(problem.vehicles, problem.customers):
            document.fields["distance"] = document.fields["cost"]
    return document


def solution_text(plan: Plan, problem: Problem, target: object) -> str:
    """The routes without their loads. Unused vehicles before a used one get empty routes."""
    nodes = {place.id: str(k) for k, place in enumerate(problem.places)}
    waiting: dict[str, list[Route]] = defaultdict(list)
    for route in reversed(plan.routes):
        if strangers := [stop for stop in route.stops if stop not in nodes]:
            raise input_error(target, f"a .sol file has no node for {strangers[0]!r}; write .json")
        waiting[route.vehicle] += [route] * bool(route.stops)
    lines, left = [], sum(map(len, waiting.values()))
    # Routes beyond the fleet read back as the last type's.
    for number, vehicle in enumerate(chain(_fleet(problem), repeat(problem.vehicles[-1], left)), 1):
        if not left:
            break
        stops = waiting[vehicle.id].pop().stops if waiting[vehicle.id] else ()
        left -= bool(stops)
        lines.append(" ".join((f"Route #{number}:", *(nodes[stop] for stop in stops))))
    if left:
        name = next(name for name, routes in waiting.items() if routes)
        message = f"route k belongs to vehicle k, but there are too few of type {name}; write .json"
        raise input_error(target, message)
    is_distance = plan.cost is None and not has_costs(problem.vehicles, problem.customers)
    cost = plan.distance if is_distance else plan.cost
    return "\n".join([*(lines or ["Route #1:"]), *[f"Cost {cost}"] * (cost is not None), ""])
