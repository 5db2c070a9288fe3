"""What a format cannot hold of a problem.

A writer lists the fields that it holds and all others are refused, so a field that is added to
the problem is never dropped in silence.
"""

from collections.abc import Collection, Iterator

from ...errors import Fault
from ...problem import Problem
from ...values import Value

TIMES = ("open", "close", "ready", "due", "service", "max_duration")
_LABELS = ("id", "name", "address", "note", "fragile")  # No rule reads these.


def unheld(problem: Problem, held: Collection[str], title: str) -> Iterator[Fault]:
    """A fault for each field in use that is not `held`, at the first entry that has it."""
    seen = {*held, *_LABELS}
    for where, part in _parts(problem):
        for name, field in type(part).model_fields.items():
            if name not in seen and getattr(part, name) != field.default:
                seen.add(name)
                what = f"{name} (a time window)" if name in ("ready", "due") else name
                yield Fault(where, f"{title} cannot hold {what}; use JSON")


def has_times(problem: Problem) -> bool:
    """Whether driving times matter."""
    limits = (getattr(part, name, None) for _, part in _parts(problem) for name in TIMES)
    return any(limit is not None and limit != 0 for limit in limits)


def number_text(value: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(float(value)).removesuffix(".0")


def _parts(problem: Problem) -> Iterator[tuple[str, Value]]:
    yield "rules", problem.rules
    yield "travel", problem.travel
    yield from ((f"depot {depot.id}", depot) for depot in problem.depots)
    yield from ((f"vehicle {vehicle.id}", vehicle) for vehicle in problem.vehicles)
    for customer in problem.customers:
        yield f"customer {customer.id}", customer
        yield from ((f"item {item.id}", item) for item in customer.items)
