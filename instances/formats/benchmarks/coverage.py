"""What a format cannot hold of a problem.

A writer lists the fields that it holds and all others are refused, so a field that is added to
the problem is never dropped in silence.
"""

from collections.abc import Collection, Iterator

from ...entities import Vehicle
from ...errors import Fault
from ...problem import Problem
from ...values import Value

TIMES = ("open", "close", "ready", "due", "service", "max_duration")
_LABELS = ("id", "name", "address", "note", "fragile")  # No rule reads these.
_GLOSSES = {
    **dict.fromkeys(("ready", "due"), " (a time window)"),
    "returns": " (an open route)",
    "vehicles": " (access by vehicle type)",
}


def unheld(problem: Problem, held: Collection[str], title: str) -> Iterator[Fault]:
    """A fault for each field in use that is not `held`, at the first entry that has it."""
    seen = {*held, *_LABELS}
    for where, part in _parts(problem):
        for name, field in type(part).model_fields.items():
            # A format that holds a depot's hours does not therefore hold a vehicle's.
            is_shift = isinstance(part, Vehicle) and name in ("open", "close")
            key = f"{name} (a shift)" if is_shift else name
            if key not in seen and getattr(part, name) != field.default:
                seen.add(key)
                yield Fault(where, f"{title} cannot hold {key}{_GLOSSES.get(key, '')}; use JSON")
    for name in ("distances", "durations"):
        rows = enumerate(getattr(problem.travel, name) or ())
        if name in held and any(None in row[:i] + row[i + 1 :] for i, row in rows):
            yield Fault("travel", f"{title} cannot hold no road (a null in {name}); use JSON")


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
