"""The routes that column generation knows: in the LP, or waiting until they pay."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import kernel
from ...runtime.records import Array, ranges, record
from ..floor.search import IMPOSSIBLE, Verdict
from .graph import Graph

Tour = tuple[int, Sequence[int]]
"""A vehicle type and the customers that it visits."""

COLUMN = record(
    vehicle="i8",
    start="i8",
    size="i8",
    cost="f8",
    patience="f8",
    verdict="i1",
    is_elementary="?",
)


@bundle
class Triples(NamedTuple):
    """Subset-row cuts: customer j is in the triples `numbers[starts[j] : starts[j + 1]]`."""

    starts: Array
    numbers: Array
    duals: Array


def triples_of(members: Array, duals: Array) -> Triples:
    """From a row of flags over the customers for each triple."""
    customers, numbers = np.nonzero(members.T)
    starts = np.searchsorted(customers, np.arange(members.shape[1] + 1))
    return Triples(starts, np.ascontiguousarray(numbers), np.ascontiguousarray(duals))


class Columns:
    """Routes are only added, so each keeps its number. One that is ruled out never pays again."""

    def __init__(self, graphs: Sequence[Graph]) -> None:
        self._graphs, self._depot = graphs, len(graphs[0].nodes) - 1
        self._known: set[tuple[int, ...]] = set()
        self.table, self._stops = np.zeros(0, COLUMN), np.zeros(0, np.int32)

    def add(self, tours: Iterable[tuple[Tour, Verdict]]) -> int:
        """Add those that are new, and count them."""
        rows, stops = [], list[int]()
        for (v, own), verdict in tours:
            if (key := (v, *own)) not in self._known:
                self._known.add(key)
                start = len(self._stops) + len(stops)
                rows.append((v, start, len(own), 0, 0, verdict, len(set(own)) == len(own)))
                stops += own
        new = np.array(rows, COLUMN)
        self._stops = np.concatenate((self._stops, np.array(stops, np.int32)))
        for v in np.unique(new["vehicle"]):
            own_type = new["vehicle"] == v
            new["cost"][own_type] = self._sums(new[own_type], self._graphs[v].costs, None)
        self.table = np.concatenate((self.table, new))
        return len(new)

    def tour(self, number: int) -> Tour:
        """One route."""
        vehicle, start, size, *_ = self.table[number].tolist()
        return vehicle, self._stops[start : start + size].tolist()

    def paths(self, numbers: Array) -> Array:
        """The nodes of these routes from depot to depot, a row each, padded with the depot."""
        sizes = self.table["size"][numbers]
        paths = np.full((len(numbers), sizes.max(initial=0) + 2), self._depot)
        is_stop = np.arange(paths.shape[1] - 1) < sizes[:, None]
        paths[:, 1:][is_stop] = self._stops[ranges(self.table["start"][numbers], sizes)]
        return paths

    def visits(self, numbers: Array) -> Array:
        """How often each of these routes visits each customer."""
        counts = np.zeros((len(numbers), self._depot + 1))
        np.add.at(counts, (np.arange(len(numbers))[:, None], self.paths(numbers)), 1)
        return counts[:, :-1]

    def reduced_costs(self, prizes: Array, fees: Array, triples: Triples) -> Array:
        """Of all routes, given the prize for driving each arc; infinite for those ruled out."""
        table = self.table
        reduced = table["cost"] + self._sums(table, -prizes, triples) - fees[table["vehicle"]]
        return np.where(table["verdict"] == IMPOSSIBLE, np.inf, reduced)

    def _sums(self, table: Array, arcs: Array, triples: Triples | None) -> Array:
        triples = triples or triples_of(np.zeros((0, self._depot), bool), np.zeros(0))
        sums = np.empty(len(table))
        _add_up(table, self._stops, arcs, triples, np.zeros(len(triples.duals), np.int8), sums)
        return sums


@kernel
def _add_up(
    table: Array, stops: Array, arcs: Array, triples: Triples, visits: Array, sums: Array
) -> None:
    depot = len(arcs) - 1
    for k in range(len(table)):
        own, total, last = stops[table[k].start : table[k].start + table[k].size], 0.0, depot
        for j in own:
            total, last = total + arcs[last, j], j
            for t in triples.numbers[triples.starts[j] : triples.starts[j + 1]]:
                total += triples.duals[t] * (visits[t] == 1)
                visits[t] += 1
        for j in own:
            for t in triples.numbers[triples.starts[j] : triples.starts[j + 1]]:
                visits[t] = 0
        sums[k] = total + arcs[last, depot]
