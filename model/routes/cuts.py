"""Finding cuts that a fractional solution breaks. A cut is a row of flags over the customers."""

from collections.abc import Callable

import numpy as np

from ...runtime.records import Array
from .fleet import Fleet

_LEAST_VIOLATION = 0.03  # a cut that is broken by less hardly moves the bound
_MOST_PER_ROUND = 30  # or of triples one for every two customers, if that is more
_MOST_SEEDS, _LARGEST_SET = 64, 150  # which keep the search for sets quick on large instances
_SIZE_BONUS = 0.1  # among equally tied customers a set takes the largest
_MOST_TRIPLES_EACH = 4  # for one customer in a round, so that the cuts spread out


def capacity_cuts_on_arcs(fleet: Fleet, flows: Array) -> Array:
    """Sets entered less often than their goods need vehicles. `flows` is by customer pair."""
    both_ways = flows + flows.T

    def entries(members: Array) -> Array:
        ties = members @ both_ways
        inner = (ties * members).sum(axis=1, keepdims=True) / 2
        grown: Array = members.sum(axis=1, keepdims=True) + 1 - inner - ties
        return grown

    return _grow_sets(fleet, entries)


def capacity_cuts_on_routes(fleet: Fleet, visits: Array, amounts: Array) -> Array:
    """Sets that fewer routes touch than their goods need vehicles."""

    def touches(members: Array) -> Array:
        untouching = (members @ visits.T == 0) * amounts
        grown: Array = amounts.sum() - untouching.sum(axis=1, keepdims=True) + untouching @ visits
        return grown

    return _grow_sets(fleet, touches)


def _grow_sets(fleet: Fleet, supply: Callable[[Array], Array]) -> Array:
    """From each seed, add the customer with whom the set gets the least `supply` of vehicles."""
    members = np.eye(fleet.size)[:: 1 + fleet.size // _MOST_SEEDS]
    seeds, best = np.arange(len(members)), np.full(len(members), _LEAST_VIOLATION)
    found = np.zeros(members.shape, bool)
    for _ in range(min(fleet.size - 2, _LARGEST_SET)):
        supplies = supply(members)
        added = np.where(
            members > 0, np.inf, supplies - _SIZE_BONUS * fleet.sizes.max(axis=0)
        ).argmin(axis=1)
        members[seeds, added] = 1
        violations = fleet.vehicles_needed(fleet.sizes @ members.T) - supplies[seeds, added]
        is_better = violations > best + 1e-6
        best[is_better], found[is_better] = violations[is_better], members[is_better] > 0
    order = np.argsort(-best, kind="stable")
    cuts, firsts = np.unique(found[order[found[order].any(axis=1)]], axis=0, return_index=True)
    chosen: Array = cuts[np.argsort(firsts)[:_MOST_PER_ROUND]]
    return chosen


def triple_cuts(visits: Array, amounts: Array) -> Array:
    """Triples of which more than one route serves two (Jepsen, Petersen, Spoorendonk, Pisinger)."""
    size, candidates = visits.shape[1], []
    pairs = (visits.T * amounts) @ visits
    for i in range(size):
        # A broken triple has a customer who shares routes with both the others.
        near, own = np.flatnonzero(pairs[i] > 0), visits[:, i] > 0
        near = near[near != i]
        all_three = (visits[own][:, near].T * amounts[own]) @ visits[own][:, near]
        with_i = pairs[i, near]
        load = np.triu(with_i[:, None] + with_i + pairs[np.ix_(near, near)] - 2 * all_three, 1)
        candidates += [
            (-round(load[j, k], 9), *sorted((i, near[j], near[k])))
            for j, k in np.argwhere(load > 1 + _LEAST_VIOLATION)
        ]
    cuts: list[Array] = []
    uses = np.zeros(size)
    for _, *triple in sorted(set(candidates)):
        if len(cuts) < max(_MOST_PER_ROUND, size // 2) and uses[triple].max() < _MOST_TRIPLES_EACH:
            uses[triple] += 1
            cuts.append(np.isin(np.arange(size), triple))
    return np.array(cuts, bool).reshape(-1, size)
