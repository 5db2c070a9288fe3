"""The problem: depots, vehicle types, customers and their items, and the rules that hold."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .consistency import InconsistentError, find_inconsistencies
from .display import Drawn, counted
from .entities import Customer, Depot, Place, Rounding, Rules, Travel, Unloading, Vehicle
from .values import Flag, Value


class Problem(Value, Drawn):
    """One instance. `has_clock_times` says that times are shown as HH:MM, not as minutes."""

    name: str = ""
    rules: Rules = Rules()
    travel: Travel = Travel()
    depots: Annotated[tuple[Depot, ...], Field(min_length=1)]
    vehicles: Annotated[tuple[Vehicle, ...], Field(min_length=1)]
    customers: tuple[Customer, ...]
    has_clock_times: Flag = False

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        if found := list(find_inconsistencies(self)):
            raise InconsistentError(found)
        return self

    def __repr__(self) -> str:
        sizes = {
            "customer": len(self.customers),
            "piece": sum(item.quantity for c in self.customers for item in c.items),
            "depot": len(self.depots),
            "vehicle type": len(self.vehicles),
        }
        return f"<Problem {self.name!r}: {', '.join(counted(n, w) for w, n in sizes.items())}>"

    def __str__(self) -> str:
        return repr(self)

    @property
    def places(self) -> tuple[Place, ...]:
        """Depots, then customers: the order of the matrices."""
        return self.depots + self.customers

    def with_overrides(
        self,
        *,
        unloading: Unloading | None = None,
        rotation: bool | None = None,
        rounding: Rounding | None = None,
        partial: bool | None = None,
    ) -> Self:
        """The same problem under other rules. None keeps what it has."""
        changes = {"unloading": unloading, "rotation": rotation, "partial": partial}
        given = {name: value for name, value in changes.items() if value is not None}
        rules = Rules.model_validate(self.rules.model_dump() | given)
        checked = Travel(rounding=rounding or self.travel.rounding).rounding
        travel = self.travel.model_copy(update={"rounding": checked})
        return self.model_copy(update={"rules": rules, "travel": travel})
