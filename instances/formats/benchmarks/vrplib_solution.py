"""VRPLIB solutions. Nodes count from 0, depots first, and route k belongs to vehicle k."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, pairwise, repeat

from ...entities import Place, Vehicle
from ...errors import warn
from ...limits import MAX_CUSTOMERS
from ...plan import Plan
from ...problem import Problem
from ...values import STATED_DISTANCE_TOLERANCE
from ..document import Document
from ..lines import Line, Reader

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
    legs: list[tuple[Place, Place]] = []
    document.fields["routes"] = []
    index, depots = {place.id: place for place in places}, {depot.id for depot in problem.depots}
    for line in reader.rest:
        if cost := re.fullmatch(r"cost\s*:?\s*(.*)", line.text, re.I):
            (document.fields["distance"],) = reader.header(Line(line.number, cost[1]), "cost")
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
            legs += pairwise(index[stop] for stop in (vehicle.depot, *stops, vehicle.depot))

    if problem.travel.distances is None and "distance" in document.fields:
        lengths = [math.hypot((a.x or 0) - (b.x or 0), (a.y or 0) - (b.y or 0)) for a, b in legs]
        document.fields["distance"] = _cost(document.fields["distance"], lengths, problem, source)
    return document


def _cost(stated: Decimal, legs: list[float], problem: Problem, source: str) -> Decimal | float:
    """Solvers that need whole numbers count each leg in thousandths, and their errors add up."""
    straight = sum(legs)
    if straight and math.isclose(stated, 1000 * straight, rel_tol=1e-3):
        warn(source, f"the cost {stated} is in thousandths and was read as {stated / 1000}.")
        stated /= 1000
    is_off = abs(float(stated) - straight) > STATED_DISTANCE_TOLERANCE
    sums = [Decimal(sum(whole(1000 * leg) for leg in legs)) for whole in (round, math.floor)]
    if is_off and problem.travel.rounding == "none" and 1000 * stated in sums:
        warn(source, f"each leg was rounded to thousandths; unrounded, the cost is {straight:.3f}.")
        return straight
    return stated


def solution_text(plan: Plan, problem: Problem) -> str:
    """The routes without their loads. Unused vehicles before a used one get empty routes."""
    nodes = {place.id: str(k) for k, place in enumerate(problem.places)}
    waiting = {
        v.id: [r for r in reversed(plan.routes) if r.vehicle == v.id and r.stops]
        for v in problem.vehicles
    }
    lines, left = [], sum(map(len, waiting.values()))
    for number, vehicle in enumerate(_fleet(problem), 1):
        if not left:
            break
        stops = waiting[vehicle.id].pop().stops if waiting[vehicle.id] else ()
        left -= bool(stops)
        lines.append(" ".join((f"Route #{number}:", *(nodes[stop] for stop in stops))))
    return "\n".join(
        [*(lines or ["Route #1:"]), *([f"Cost {plan.distance}"] * (plan.distance is not None)), ""]
    )
