"""What a compact model offers to the search that turns its answers into proofs."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from time import monotonic
from typing import NamedTuple, Protocol

from .network import Arc, Network
from .rounding import Number


class Tour(NamedTuple):
    """A route as a model sees it: an index into the network's kinds, and places in order."""

    kind: int
    places: tuple[int, ...]

    def arcs(self, network: Network) -> list[Arc]:
        """From the depot and back."""
        depot = network.kinds[self.kind].depot
        return list(pairwise((depot, *self.places, depot)))


class Solution(NamedTuple):
    """`spots` gives each piece, by name, its x and y in grid steps and whether it is turned."""

    tours: tuple[Tour, ...]
    spots: Mapping[str, tuple[Number, Number, bool]]


class Answer(NamedTuple):
    """No solution of the model costs less than `bound`, which is infinite if it has none."""

    solution: Solution | None
    bound: float
    is_finished: bool


class Listener(NamedTuple):
    """`on_solution` and `on_bound` may come from any thread, `tick` only from the caller's."""

    on_solution: Callable[[Solution], None]
    on_bound: Callable[[float], None]
    tick: Callable[[], None]


class Relaxation(Protocol):
    """A model that admits every valid plan, up to symmetry."""

    def solve(self, deadline: float, cutoff: float, workers: int, listener: Listener) -> Answer:
        """Search until the deadline. Solutions dearer than `cutoff` may be passed over."""

    def forbid(self, tours: Sequence[Tour], left_out: Sequence[int] = ()) -> None:
        """Rule out the solutions that hold all of these tours and leave out these customers."""


class OutOfTime(Exception):
    """The time ran out while a model was being built."""


def check_time(deadline: float) -> None:
    """Raise `OutOfTime` once the deadline has passed."""
    if monotonic() > deadline:
        raise OutOfTime


def follow(kind: int, first: int, successors: Mapping[int, int]) -> Tour:
    """The tour that starts at `first`. `successors` holds the arcs between customers."""
    places = [first]
    while places[-1] in successors:
        places.append(successors[places[-1]])
    return Tour(kind, tuple(places))
