"""The model's vocabulary: variables by name, rows, and the part of a problem that rows cover.

Names are made of fixed words and numbers only, so no id can change a model file.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..compact.network import Arc, Network, Piece, VehicleType
from ..compact.rounding import Number

Term = tuple[Number, str]
Sense = Literal["<=", "==", ">="]


class Row(NamedTuple):
    """A linear constraint. `places` and `pieces` are what it is about."""

    name: str
    terms: Sequence[Term]
    sense: Sense
    limit: Number
    places: tuple[int, ...] = ()
    pieces: tuple[Piece, ...] = ()


class Truck(NamedTuple):
    """One vehicle, numbered from 1. Its `kind` lists only this vehicle's places and arcs."""

    number: int
    kind_index: int
    kind: VehicleType

    def drives(self, i: int, j: int) -> str:
        """Binary: it drives from i straight to j."""
        return f"a_{self.number}_{i}_{j}"

    def visits(self, place: int) -> str:
        """Its own variable of that name."""
        return visits(self.number, place)

    @property
    def leaves(self) -> str:
        """When it leaves its depot."""
        return f"leave_{self.number}"

    @property
    def returns(self) -> str:
        """When it is back."""
        return f"back_{self.number}"


def visits(truck: int, place: int) -> str:
    """Binary: the vehicle serves this customer or, at its depot, it is used at all."""
    return f"v_{truck}_{place}"


def skipped(place: int) -> str:
    """Binary: the customer is left out."""
    return f"s_{place}"


def before(i: int, j: int) -> str:
    """Binary: i is served before j. It must be set if both are on one route."""
    return f"b_{i}_{j}"


def rank(place: int) -> str:
    """A number that rises along each route."""
    return f"u_{place}"


def begins(place: int) -> str:
    """When service starts."""
    return f"t_{place}"


def loaded(place: int, number: int) -> str:
    """How many pieces of this customer's item are on board."""
    return f"n_{place}_{number}"


def corner(piece: Piece, axis: int) -> str:
    """The piece's x or y in grid steps: an integer, unless axles may need it off the grid."""
    return f"{'xy'[axis]}_{piece.name}"


def turned(piece: Piece) -> str:
    """Binary: the piece is turned."""
    return f"r_{piece.name}"


def clears(first: Piece, second: Piece, axis: int) -> str:
    """Binary: `first` is wholly left of `second`, or wholly in front of it."""
    return f"{('left', 'front')[axis]}_{first.name}_{second.name}"


def rests(piece: Piece, other: Piece | None) -> str:
    """Binary: `piece` stands against the rear of `other` or, with None, the front wall."""
    return f"wall_{piece.name}" if other is None else f"rests_{piece.name}_{other.name}"


def total(names: Iterable[str], factor: Number = 1) -> list[Term]:
    """The sum of these variables, times `factor`."""
    return [(factor, name) for name in names]


@dataclass(frozen=True)
class Scope:
    """What rows are built for: a whole problem, or just what one route touches."""

    network: Network
    trucks: Sequence[Truck]
    pieces: Sequence[Piece]
    piece_pairs: Sequence[tuple[Piece, Piece]]

    @cached_property
    def drivers(self) -> dict[Arc, list[str]]:
        """For each arc between customers, its variable of every vehicle."""
        found = defaultdict(list)
        for truck in self.trucks:
            for arc in truck.kind.arcs:
                if truck.kind.depot not in arc:
                    found[arc].append(truck.drives(*arc))
        return dict(found)

    @cached_property
    def pieces_at(self) -> dict[int, list[Piece]]:
        """For each customer, its pieces."""
        found: dict[int, list[Piece]] = {place: [] for place in self.network.stops}
        for piece in self.pieces:
            found[piece.place].append(piece)
        return found

    @cached_property
    def servers(self) -> dict[int, list[Truck]]:
        """For each customer, the vehicles that may serve it."""
        found: dict[int, list[Truck]] = {place: [] for place in self.network.stops}
        for truck in self.trucks:
            for place in truck.kind.places:
                found[place].append(truck)
        return found
