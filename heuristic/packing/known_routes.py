"""The loaded routes in a cache, for use outside the search."""

from collections.abc import Iterator

import numpy as np

from ...runtime.records import ranges
from .load_cache import LoadCache


def loaded_routes(cache: LoadCache, most: int) -> Iterator[tuple[int, list[int]]]:
    """A vehicle type and its places, for the routes of the cheapest plans that keep all limits."""
    entries = cache.entries[: cache.fill["num_entries"][0]]
    entries = entries[(entries["load_start"] >= 0) & (entries["vehicle"] >= 0)]
    entries = entries[np.argsort(entries["plan_cost"], kind="stable")[:most]]
    places, start = cache.stops[ranges(entries["start"], entries["size"])].tolist(), 0
    for vehicle, size in entries[["vehicle", "size"]].tolist():
        yield vehicle, places[start : start + size]
        start += size
