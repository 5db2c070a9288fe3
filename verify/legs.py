"""The length and duration of single legs, computed apart from the solvers' matrices."""

import math

from ..instances import Problem
from ..instances.entities import Place

_EARTH_RADIUS_KM = 6371.0088
_STEPS_PER_UNIT = {"nearest": 1, "floor": 1, "nearest1": 10, "floor1": 10}


class Legs:
    """Looks legs up by the ids of their ends. What a matrix leaves out counts as 0."""

    def __init__(self, problem: Problem) -> None:
        self._travel = problem.travel
        self._places = problem.places
        self._index = {place.id: i for i, place in enumerate(self._places)}

    def has_road(self, start: str, end: str) -> bool:
        """Whether neither matrix leaves the leg out."""
        i, j = self._index[start], self._index[end]
        matrices = self._travel.distances, self._travel.durations
        return i == j or all(matrix is None or matrix[i][j] is not None for matrix in matrices)

    def distance(self, start: str, end: str) -> float:
        """From the matrix if there is one; otherwise computed and rounded."""
        i, j = self._index[start], self._index[end]
        if self._travel.distances is not None:
            return self._travel.distances[i][j] or 0.0
        length = self._measure(self._places[i], self._places[j])
        if self._travel.rounding == "none":
            return length
        steps = _STEPS_PER_UNIT[self._travel.rounding]
        offset = 0.5 if "nearest" in self._travel.rounding else 0.0
        return math.floor(length * steps + offset + 1e-9) / steps

    def duration(self, start: str, end: str) -> float:
        """In minutes: from the matrix if there is one; otherwise by the speed."""
        if self._travel.durations is not None:
            return self._travel.durations[self._index[start]][self._index[end]] or 0.0
        return 60 * self.distance(start, end) / self._travel.speed

    def _measure(self, a: Place, b: Place) -> float:
        if a.lat is None:
            return math.dist(_pair(a.x, a.y), _pair(b.x, b.y))
        chord = math.dist(_on_sphere(a), _on_sphere(b))
        return self._travel.detour * 2 * _EARTH_RADIUS_KM * math.asin(min(chord / 2, 1))


def _pair(first: float | None, second: float | None) -> tuple[float, float]:
    assert first is not None and second is not None, "a valid problem has whole positions"
    return first, second


def _on_sphere(place: Place) -> tuple[float, float, float]:
    lat, lon = map(math.radians, _pair(place.lat, place.lon))
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)
