"""Making a failing instance smaller while it fails in the same way."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from itertools import chain, combinations

from pydantic import ValidationError

from ...instances import Problem
from .drafts import Fields, fields_of, items_in
from .fleet_cases import mend_road, missing_roads

_TABLES = ("depots", "vehicles", "customers")
# A solver may count on these, and without them it would fail for another reason.
_KEPT = ("id", "x", "y", "depot", "count", "max_weight", "length", "width")
_KEPT_RULES = ("rounding", "unloading", "rotation")


def shrink(problem: Problem, still_fails: Callable[[Problem], bool]) -> Problem:
    """No subset of the result's customers fails, nor does it with one part or limit less."""
    tried = {problem}
    while True:
        for candidate in _valid(
            chain(_fewer_customers(problem), _simpler(problem), _laxer(problem))
        ):
            if candidate not in tried:
                tried.add(candidate)
                if still_fails(candidate):
                    problem = candidate
                    break
        else:
            return problem


def _valid(candidates: Iterator[Fields]) -> Iterator[Problem]:
    for fields in candidates:
        try:
            problem = Problem.model_validate(fields)
        except ValidationError:  # such as one without its last depot
            continue
        yield problem


def _fewer_customers(problem: Problem) -> Iterator[Fields]:
    """Every subset, smallest first: taking out one at a time can stop short of the smallest."""
    for size in range(1, len(problem.customers)):
        for kept in combinations(problem.customers, size):
            yield _only(problem, [place.id for place in (*problem.depots, *kept)])


def _only(problem: Problem, ids: Sequence[str]) -> Fields:
    """These places. Customers are numbered afresh, so that ids stay equal to positions."""
    fields = fields_of(problem)
    rows = [k for k, place in enumerate(problem.places) if place.id in ids]
    for table in ("depots", "customers"):
        fields[table] = [place for place in fields[table] if place["id"] in ids]
    _keep_types(fields, [vehicle.id for vehicle in problem.vehicles if vehicle.depot in ids])
    for name in ("distances", "durations"):
        if matrix := fields.get("travel", {}).get(name):
            fields["travel"][name] = [[matrix[i][j] for j in rows] for i in rows]
    for number, customer in enumerate(fields["customers"], 1):
        customer["id"] = str(number)
        for k, item in enumerate(customer.get("items", ()), 1):
            item["id"] = f"{number}-{k}"
    return fields


def _keep_types(fields: Fields, ids: Sequence[str]) -> Fields:
    """The others also leave the customers' lists of the types that may serve them."""
    fields["vehicles"] = [vehicle for vehicle in fields["vehicles"] if vehicle["id"] in ids]
    for customer in fields["customers"]:
        if "vehicles" in customer:
            customer["vehicles"] = [name for name in customer["vehicles"] if name in ids]
    return fields


def _simpler(problem: Problem) -> Iterator[Fields]:
    for depot in problem.depots:
        yield _only(problem, [place.id for place in problem.places if place is not depot])
    whole = fields_of(problem)
    for vehicle in problem.vehicles:
        yield _keep_types(deepcopy(whole), [v.id for v in problem.vehicles if v is not vehicle])
    # A field goes from all entries at once if it can, which takes fewer runs.
    entries = _entries(whole)
    kept = (*_KEPT, *_KEPT_RULES)
    for key in dict.fromkeys(key for entry in entries for key in entry if key not in kept):
        holders = [k for k, entry in enumerate(entries) if key in entry]
        for group in (holders, *([k] for k in holders)):
            fields = deepcopy(whole)
            for k, entry in enumerate(_entries(fields)):
                if k in group:
                    del entry[key]
            yield fields
    for c, customer in enumerate(problem.customers):
        for k in range(len(customer.items)):
            fields = deepcopy(whole)
            items = fields["customers"][c]["items"]
            fields["customers"][c]["items"] = items[:k] + items[k + 1 :]
            yield fields


def _laxer(problem: Problem) -> Iterator[Fields]:
    """One step less of a rule that cannot go altogether."""
    if problem.rules.min_stops > 2:
        fields = fields_of(problem)
        fields["rules"]["min_stops"] -= 1
        yield fields
    for k, vehicle in enumerate(problem.vehicles):
        if problem.rules.all_vehicles and (vehicle.count or 0) > 1:
            fields = fields_of(problem)
            fields["vehicles"][k]["count"] -= 1
            yield fields
        if vehicle.axles and vehicle.axles.drive:
            fields = fields_of(problem)
            del fields["vehicles"][k]["axles"]["drive"], fields["vehicles"][k]["axles"]["kingpin"]
            yield fields
    for leg in missing_roads(fields_of(problem)):
        mend_road(fields := fields_of(problem), *leg)
        yield fields


def _entries(fields: Fields) -> list[Fields]:
    entries = [entry for table in _TABLES for entry in fields[table]]
    chassis = [vehicle["axles"] for vehicle in fields["vehicles"] if "axles" in vehicle]
    axles = [axle for parts in chassis for axle in parts.values() if isinstance(axle, dict)]
    return [fields.get("travel", {}), fields.get("rules", {}), *entries, *items_in(fields), *axles]
