"""One route with its ids looked up, as the rules on routes see it."""

from dataclasses import dataclass
from decimal import Decimal

from ..instances import Customer, Depot, Vehicle
from .findings import Violation


@dataclass(frozen=True)
class Trip:
    """A route of a known vehicle. Stops that are not customers are left out."""

    number: int
    vehicle: Vehicle
    depot: Depot
    customers: tuple[Customer, ...]

    @property
    def path(self) -> list[str]:
        """The places driven through. A route without stops never leaves."""
        stops = [customer.id for customer in self.customers]
        home = [self.depot.id] if self.vehicle.returns else []
        return [self.depot.id, *stops, *home] if stops else []

    def cost(self, distance: float) -> float:
        """What the route costs if it is that long."""
        fixed = self.vehicle.fixed_cost if self.customers else 0.0
        return fixed + self.vehicle.distance_cost * distance

    def excess(self, rule: str, text: str, amount: float | Decimal) -> Violation:
        """A limit of the whole route is passed by `amount`."""
        stops = tuple(customer.id for customer in self.customers)
        return Violation(
            rule, f"Route {self.number}: {text}.", self.number, stops, (), float(amount)
        )
