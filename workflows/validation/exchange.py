"""The instance file that a command reads, and its plan in the problem's own names."""

import warnings
from collections import defaultdict, deque
from collections.abc import Iterable
from pathlib import Path

from ...instances import InputError, InputWarning, Plan, Problem, Route, read_instance, read_plan
from ...instances.formats.benchmarks.vrplib_writer import fleet_of
from ...instances.formats.native import instance_json
from ...instances.writing import WRITERS, TextFormat

FILE_NAMES: dict[TextFormat, tuple[str, str]] = {
    "json": ("instance.json", "plan.json"),
    "2l-cvrp": ("instance.txt", "plan.sol"),
    "vrplib": ("instance.vrp", "plan.sol"),
}


def check_format(problems: Iterable[Problem], format: TextFormat) -> None:
    """Refuse what the format cannot hold. A variant that it cannot state gets a warning."""
    if (writer := WRITERS.get(format)) is None:
        return
    variants: dict[str, None] = {}
    for problem in problems:
        if faults := list(writer.refusals(problem)):
            raise InputError(problem.name, faults)
        variants |= dict.fromkeys(fault.message for fault in writer.unstated(problem))
    for variant in variants:
        message = f"{variant}. Plans are judged with it, so tell it to your solver in its command."
        warnings.warn(message, InputWarning, stacklevel=1)


def instance_text(problem: Problem, format: TextFormat) -> str:
    """The file that the command reads."""
    writer = WRITERS.get(format)
    return instance_json(problem) if writer is None else str(writer.text(problem))


def read_answer(plan: Path, problem: Problem, instance: Path, format: TextFormat) -> Plan:
    """The published formats have numbers for names, so the plan is read as its author meant it."""
    if format == "json":
        return read_plan(plan, problem)
    seen = read_instance(instance)
    return _renamed(read_plan(plan, seen), seen, problem)


def _renamed(plan: Plan, seen: Problem, problem: Problem) -> Plan:
    places = {a.id: b.id for a, b in zip(seen.places, problem.places, strict=True)}
    items = dict(zip(_pieces(seen), _pieces(problem), strict=True))
    # VRPLIB knows single vehicles only. Equal ones of several types are dealt out in turn.
    types: dict[str, deque[str]] = defaultdict(deque)
    for theirs, ours in zip(fleet_of(seen), fleet_of(problem), strict=False):
        types[theirs.id].append(ours.id)
    routes = []
    for route in plan.routes:
        left = types[route.vehicle] or deque([route.vehicle])
        vehicle = left.popleft() if len(left) > 1 and route.stops else left[0]
        load = route.load and tuple(
            at.model_copy(update={"item": items.get(at.item, at.item)}) for at in route.load
        )
        stops = tuple(places.get(stop, stop) for stop in route.stops)
        routes.append(Route(vehicle=vehicle, stops=stops, load=load))
    unserved = tuple(
        entry.model_copy(update={"customer": places.get(entry.customer, entry.customer)})
        for entry in plan.unserved
    )
    names = {"routes": tuple(routes), "unserved": unserved, "instance": problem.name}
    return plan.model_copy(update=names)


def _pieces(problem: Problem) -> list[str]:
    return [item.id for c in problem.customers for item in c.items for _ in range(item.quantity)]
