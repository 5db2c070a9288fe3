"""An instance in the making, and the recipes that make one rule matter in it."""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from random import Random
from typing import Any

from ...instances import Problem

Fields = dict[str, Any]

SIDE = 40  # of the square in which places lie
LENGTH, WIDTH = 12, 6  # of the floor; it holds the default goods of every customer at once
_PAYLOAD = 100  # likewise
# At most 6, so that a proof is instant, and so is a solver that tries everything.
_NUM_CUSTOMERS = (3, 4, 4, 4, 5, 5, 6)


class Draft:
    """One depot, one vehicle type and a few customers, under limits that do not bind yet.

    A vehicle always states the weight, floor and count that the solver supports.
    """

    def __init__(self, rng: Random, features: Collection[str]) -> None:
        self.rng, self.features = rng, features
        self.depots: list[Fields] = [{"id": "D1", **self.spot()}]
        self.customers: list[Fields] = [
            {"id": str(k + 1), **self.spot()} for k in range(rng.choice(_NUM_CUSTOMERS))
        ]
        self.vehicles: list[Fields] = [{"id": "V1", "depot": "D1"}]
        self.rules: Fields = {}
        self.travel: Fields = {}
        self.limit_fleet(len(self.customers))
        if "weight" in features:
            self.limit(max_weight=_PAYLOAD)
            for customer in self.customers:
                customer["weight"] = rng.randint(1, 9)
        if "area" in features:
            self.limit(length=LENGTH, width=WIDTH)
            for customer in self.customers:
                # Where pieces span the floor, the area alone decides whether they fit.
                self.order(customer, (1, 1 if "geometry" in features else WIDTH))
        if "geometry" in features and "lifo" not in features:
            self.rules["unloading"] = "free"

    def spot(self) -> Fields:
        """A random position."""
        return {"x": self.rng.randint(0, SIDE), "y": self.rng.randint(0, SIDE)}

    def limit(self, **limits: object) -> None:
        """Set these fields of every vehicle type."""
        for vehicle in self.vehicles:
            vehicle.update(limits)

    def limit_fleet(self, count: int) -> None:
        """Set the count of every vehicle type, if the solver supports one."""
        if "fleet" in self.features:
            self.limit(count=count)

    def add_type(self, **fields: object) -> None:
        """A second vehicle type, like the first but for these fields, before or after it."""
        self.vehicles.insert(self.rng.randint(0, 1), {**self.vehicles[0], "id": "V2", **fields})

    def order(self, customer: Fields, *sizes: tuple[object, object]) -> None:
        """Replace the customer's goods by pieces of these lengths and widths."""
        customer["items"] = [
            {"id": f"{customer['id']}-{k}", "length": length, "width": width}
            for k, (length, width) in enumerate(sizes, 1)
        ]

    def reach(self, customer: Fields) -> int:
        """The distance from the nearest depot, rounded up."""
        return math.ceil(min(distance(depot, customer) for depot in self.depots))

    def tight_range(self) -> int:
        """Enough for any one customer, and seldom for all."""
        return 2 * max(map(self.reach, self.customers)) + self.rng.randint(0, SIDE // 4)

    def supported(self, names: Iterable[str]) -> list[str]:
        """Those of the features that the solver has."""
        return [name for name in names if name in self.features]

    def problem(self, name: str) -> Problem:
        """The instance as it stands."""
        parts = ("rules", "travel", "depots", "vehicles", "customers")
        return Problem.model_validate({"name": name} | {p: getattr(self, p) for p in parts})


@dataclass(frozen=True)
class Recipe:
    """How to test one rule, for solvers that have the features it `needs`.

    `build` makes the rule likely to matter. `contrast` changes the fields of an instance into
    what a solver sees that gets the rule wrong. A case tests the rule if that has another optimum.
    A rule that `is_priced` changes the cost of every plan, so there the best routes must differ.
    """

    name: str
    needs: tuple[str, ...]
    build: Callable[[Draft], None]
    contrast: Callable[[Fields], None]
    is_priced: bool = False


def distance(a: Fields, b: Fields) -> float:
    """In a straight line."""
    return math.dist((a["x"], a["y"]), (b["x"], b["y"]))


def without(table: str, *keys: str) -> Callable[[Fields], None]:
    """The contrast that takes these keys from every entry of a table."""

    def contrast(fields: Fields) -> None:
        entries = fields.get(table, [])
        for entry in [entries] if isinstance(entries, dict) else entries:
            for key in keys:
                entry.pop(key, None)

    return contrast


def fields_of(problem: Problem) -> Fields:
    """The stated fields, to be changed and validated again."""
    return problem.model_dump(exclude_defaults=True)


def items_in(fields: Fields) -> list[Fields]:
    """The items of all customers."""
    return [item for customer in fields["customers"] for item in customer.get("items", ())]
