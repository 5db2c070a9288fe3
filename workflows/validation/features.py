"""What a solver can be said to support. Rules go by the audit's names."""

from collections.abc import Iterable
from random import Random

from ...instances import Problem
from ...instances.errors import input_error
from ...instances.writing import WRITERS, TextFormat
from .cases import recipes_for
from .drafts import Draft, fields_of

_BASIC: dict[str, tuple[str, ...]] = {
    "weight": (),
    "fleet": (),
    "area": (),
    "geometry": ("area",),
    "lifo": ("geometry", "area"),
    "free": ("geometry", "area"),
    "rotation": ("geometry", "area"),
    "time_window": (),
    "service": ("time_window",),
    "travel_times": ("time_window",),
    "depot_hours": (),
    "max_distance": (),
    "max_duration": (),
    "depots": (),
    "vehicle_types": (),
    "matrix": (),
}
FEATURES = _BASIC | {
    "vehicle_costs": ("vehicle_types", "weight"),
    "prizes": (),
    "open_routes": (),
    "shifts": (),
    "access": ("vehicle_types",),
    "road": ("matrix",),
    "all_vehicles": ("fleet",),
    "min_stops": ("weight",),
    "axles": ("weight", "geometry", "area"),
}
"""Each feature, with those that it brings along."""

_ALIASES = {
    **dict.fromkeys(("windows", "time_windows"), "time_window"),
    "range": "max_distance",
    **dict.fromkeys(("cost", "costs", "fixed_cost", "distance_cost"), "vehicle_costs"),
    "prize": "prizes",
    "returns": "open_routes",
    "shift": "shifts",
    **dict.fromkeys(("roads", "no_road", "missing_roads"), "road"),
    **dict.fromkeys(("axle", "gap"), "axles"),
}
_BASIC_HELD_BY = {
    "2l-cvrp": {"weight", "fleet", "area", "geometry", "lifo"},
    "vrplib": {"weight", "fleet", "time_window", "service", "depot_hours", "max_distance"}
    | {"max_duration", "depots", "vehicle_types", "matrix"},
}


def chosen_features(names: str | Iterable[str] | None, format: TextFormat) -> tuple[str, ...]:
    """The named features and those that they bring along; by default all that `format` holds."""
    if names is None:
        names = [name for name in FEATURES if _holds(format, name)]
    elif isinstance(names, str):
        names = names.replace(",", " ").split()
    chosen: set[str] = set()
    for given in names:
        name = given.lower().replace("-", "_")
        name = _ALIASES.get(name, name)
        if name not in FEATURES:
            raise input_error(
                "features", f"found {given!r}; expected some of {', '.join(FEATURES)}"
            )
        if not _holds(format, name):
            raise input_error("features", f"the format {format} cannot hold {name}; use json")
        chosen |= {name, *FEATURES[name]}
    return tuple(name for name in FEATURES if name in chosen)


def _holds(format: TextFormat, feature: str) -> bool:
    """Beyond the basic features the writer is asked: it must take each recipe and state it."""
    if (writer := WRITERS.get(format)) is None:
        return True
    if feature in _BASIC:
        return feature in _BASIC_HELD_BY[format]
    features = {feature, *FEATURES[feature]}
    for recipe in (recipe for recipe in recipes_for(features) if feature in recipe.needs):
        recipe.build(draft := Draft(Random(0), features))
        recipe.contrast(fields := fields_of(problem := draft.problem(recipe.name)))
        if any(writer.refusals(problem)):
            return False
        if writer.text(problem) == writer.text(Problem.model_validate(fields)):
            return False
    return all(_holds(format, other) for other in FEATURES[feature])
