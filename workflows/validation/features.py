"""What a solver can be said to support. Rules go by the audit's names."""

from collections.abc import Iterable

from ...instances.errors import input_error
from ...instances.writing import TextFormat

FEATURES: dict[str, tuple[str, ...]] = {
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
"""Each feature, with those that it brings along."""

_ALIASES = {"windows": "time_window", "time_windows": "time_window", "range": "max_distance"}
_HELD_BY = {
    "json": set(FEATURES),
    "2l-cvrp": {"weight", "fleet", "area", "geometry", "lifo"},
    "vrplib": {"weight", "fleet", "time_window", "service", "depot_hours", "max_distance"}
    | {"max_duration", "depots", "vehicle_types", "matrix"},
}


def chosen_features(names: str | Iterable[str] | None, format: TextFormat) -> tuple[str, ...]:
    """The named features and those that they bring along; by default all that `format` holds."""
    if names is None:
        names = _HELD_BY[format]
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
        if name not in _HELD_BY[format]:
            raise input_error("features", f"the format {format} cannot hold {name}; use json")
        chosen |= {name, *FEATURES[name]}
    return tuple(name for name in FEATURES if name in chosen)
