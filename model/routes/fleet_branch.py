"""Branches on the number of routes, each with a bound of its own.

Loading often forces one vehicle more than the LP would like, and no cut on areas can see that.
"""

from dataclasses import dataclass, field
from typing import Self

from .fleet import Fleet
from .incumbent import Incumbent


@dataclass(eq=False)
class FleetBranch:
    """The plans of `fewest` to `most` routes. The incumbent's bound is the least of `leaves`."""

    incumbent: Incumbent
    fewest: int
    most: int
    bound: float
    leaves: list["FleetBranch"] = field(default_factory=list)

    @classmethod
    def root(cls, fleet: Fleet, incumbent: Incumbent) -> Self:
        """All plans."""
        return cls(incumbent, min(fleet.fewest, fleet.most), fleet.most, incumbent.bound)

    def __post_init__(self) -> None:
        self.leaves.append(self)

    @property
    def is_settled(self) -> bool:
        """Whether the branch holds no plan under the cutoff."""
        return self.bound >= self.incumbent.cutoff

    @property
    def gap(self) -> float:
        """What is left to prove."""
        return self.incumbent.cutoff - self.bound

    def raise_bound(self, bound: float) -> None:
        """Note a bound that is proven for this branch."""
        self.bound = max(self.bound, float(bound))
        self.incumbent.raise_bound(min(leaf.bound for leaf in self.leaves))

    def split(self, most: int) -> list["FleetBranch"]:
        """Replace this leaf by one of at most that many routes, and one of more."""
        self.leaves.remove(self)
        ranges = (self.fewest, most), (most + 1, self.most)
        return [FleetBranch(self.incumbent, *ends, self.bound, self.leaves) for ends in ranges]
