"""Our own formats, `stowroute-instance/1` and `stowroute-plan/1`."""

from collections.abc import Iterator
from typing import Any

from ..consistency import Path
from ..entities import Rules
from ..errors import Fault, input_error, warn
from ..plan import Plan
from ..problem import Problem
from ..values import format_time
from .document import Document, dotted, keys_at, shown, suggestion
from .json_text import dump, parse

INSTANCE, PLAN = "stowroute-instance/1", "stowroute-plan/1"
MOMENTS = ("open", "close", "ready", "due")
_TIMED = ("depots", "vehicles", "customers")
_ALWAYS_STATED = {"unloading", "rotation"}


def is_json(text: str) -> bool:
    """Whether the text starts as JSON does."""
    return text.lstrip()[:1] in ("{", "[")


def parse_instance(text: str, source: str) -> Document:
    """An instance file."""
    document = _parse(text, source, INSTANCE)
    fields = document.fields
    if "routes" in fields and "customers" not in fields:
        raise input_error(source, "is a plan; expected an instance")
    if "has_clock_times" in fields:
        document.faults.append(Fault("has_clock_times", 'unknown key; write times as "HH:MM"'))
    timed = [entry for table in _TIMED for entry in _objects(fields.get(table))]
    fields["has_clock_times"] = any(isinstance(e.get(key), str) for e in timed for key in MOMENTS)
    return document


def parse_plan(text: str, source: str) -> Document:
    """A plan file, ours or from elsewhere: ids may be numbers, and there may be other keys."""
    document = _parse(text, source, PLAN)
    fields = document.fields
    if "customers" in fields and "routes" not in fields:
        raise input_error(source, "is an instance; expected a plan")
    extras = _drop_extras(fields, ())
    for route in _objects(fields.get("routes")):
        extras += _drop_extras(route, ("routes",))
        if isinstance(route.get("stops"), list):
            route["stops"] = [_as_id(stop) for stop in route["stops"]]
        for holder, key in (
            (route, "vehicle"),
            *((at, "item") for at in _objects(route.get("load"))),
        ):
            if key in holder:
                holder[key] = _as_id(holder[key])
            extras += _drop_extras(holder, ("routes", "load")) if key == "item" else []
    for entry in _objects(fields.get("unserved")):
        extras += _drop_extras(entry, ("unserved",))
        if "customer" in entry:
            entry["customer"] = _as_id(entry["customer"])
    if isinstance(left_out := fields.get("unserved"), list):
        fields["unserved"] = [
            {"customer": _as_id(e)} if isinstance(e, str | int) else e for e in left_out
        ]
    if extras:
        warn(
            source,
            f"these keys mean nothing here and were not read: {', '.join(sorted(set(extras)))}.",
        )
    return document


def _parse(text: str, source: str, expected: str) -> Document:
    fields, faults = parse(text, source)
    if not isinstance(fields, dict):
        raise input_error(source, f"found {shown(fields)}; expected a {expected} object")
    stated = fields.pop("format", expected)
    if stated != expected:
        is_newer = str(stated).partition("/")[0] == expected.partition("/")[0]
        remedy = "; upgrade Stowroute to read newer versions" if is_newer else ""
        raise input_error(source, f"found {shown(stated)}; expected {expected!r}{remedy}", "format")
    return Document(source, fields, faults=faults, describe=lambda path: _described(fields, path))


def _described(fields: dict[str, Any], path: Path) -> str:
    """The path, with the id of its entry: nobody counts to the 173rd customer."""
    try:
        name = fields[str(path[0])][path[1]]["id"]
    except (LookupError, TypeError):
        return dotted(path)
    return f"{dotted(path)} (id {shown(name)})"


def _objects(entries: object) -> Iterator[dict[str, Any]]:
    return (e for e in (entries if isinstance(entries, list) else ()) if isinstance(e, dict))


def _as_id(value: object) -> object:
    return str(value) if type(value) is int else value


def _drop_extras(holder: dict[str, Any], path: Path) -> list[str]:
    """Take out unknown keys, but not those that look like a missing key misspelt."""
    known = keys_at(Plan, path)
    missing = [key for key in known if key not in holder]
    extras = [key for key in holder if key not in known and not suggestion(key, missing)]
    for key in extras:
        del holder[key]
    return extras


def instance_fields(problem: Problem) -> dict[str, Any]:
    """The fields to write: without defaults, and with clock times if the problem has them."""
    fields = problem.model_dump(exclude_defaults=True, exclude={"has_clock_times", "rules"})
    fields = {"name": problem.name, "rules": rules_fields(problem.rules), **fields}
    if problem.has_clock_times:
        fields["depots"][0].setdefault("open", 0.0)
        for place in (entry for table in _TIMED for entry in fields[table]):
            for key in MOMENTS:
                if key in place and place[key].is_integer() and place[key] < 600_000:
                    place[key] = format_time(place[key], is_clock=True)
    return fields


def rules_fields(rules: Rules) -> dict[str, Any]:
    """The loading variant, and the other rules where they are set."""
    return rules.model_dump(include=_ALWAYS_STATED) | rules.model_dump(exclude_defaults=True)


def instance_json(problem: Problem) -> str:
    """The text of an instance file."""
    return dump({"format": INSTANCE, **instance_fields(problem)}) + "\n"


def plan_json(plan: Plan) -> str:
    """The text of a plan file."""
    always = {"instance", "status", "distance", "cost", "lower_bound"}
    fields = plan.model_dump(include=always) | plan.model_dump(exclude_none=True)
    if plan.cost is None and plan.distance is not None and not plan.unserved:
        del (
            fields["cost"],
            fields["unserved"],
        )  # A plan that does not state them is copied as it is.
    if plan.origin and plan.origin.rules:
        fields["origin"]["rules"] = rules_fields(plan.origin.rules)
    return dump({"format": PLAN, **fields}) + "\n"
