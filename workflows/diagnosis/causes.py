"""Causes, each a proof, for which a customer or an instance has no plan.

Finding none proves nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import localcontext

from ...instances import Customer, Problem, Vehicle
from ...instances.values import EXACT
from .fleet import too_few_vehicles, too_many_vehicles
from .goods import Floors, misfit, too_heavy
from .obstacle import Obstacle
from .reach import Reach

_MOST_TYPES_NAMED = 4


class Causes:
    """The time limit holds for loading single customers exactly.

    `before_search` may compile the floor search; its time does not count.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        time_limit: float,
        before_search: Callable[[], None] = lambda: None,
    ) -> None:
        self._problem = problem
        self._fleet = [vehicle for vehicle in problem.vehicles if vehicle.count != 0]
        floors = Floors(problem, time_limit, before_search)
        self._tests = _no_access, too_heavy, Reach(problem).obstacle, floors.obstacle

    def of_instance(self) -> list[str]:
        """A sentence for each cause for which there is no plan."""
        problem = self._problem
        due = [c for c in problem.customers if c.prize is None and not problem.rules.partial]
        if due and not self._fleet:
            return ["There is no vehicle: every count is 0."]
        causes = [cause for customer in due for cause in self.of_customer(customer)]
        with localcontext(EXACT):
            causes += list(too_few_vehicles(problem, due, self._fleet, bool(causes)))
        return [*causes, *too_many_vehicles(problem)]

    def of_customer(self, customer: Customer) -> list[str]:
        """The causes for which no route can serve the customer, each with what it would take."""
        if not self._fleet:
            return ["There is no vehicle: every count is 0."]
        with localcontext(EXACT):
            if any(not any(test(customer, v) for test in self._tests) for v in self._fleet):
                return []
            return list(self._explained(customer))

    def _explained(self, customer: Customer) -> Iterator[str]:
        fleet = self._fleet
        misfits = [
            cause for i in customer.items if (cause := misfit(self._problem, customer, i, fleet))
        ]
        yield from misfits
        found = [
            [test(customer, v) for v in fleet] for test in self._tests[: -1 if misfits else None]
        ]
        rows = [list(filter(None, row)) for row in found if all(row)]
        if not rows and not misfits:  # Each type fails, but not all for the same kind of reason.
            rows = [[next(filter(None, each)) for each in zip(*found, strict=True)]]
        for row in rows:
            yield _sentence(customer, fleet, row)


def _no_access(customer: Customer, vehicle: Vehicle) -> Obstacle | None:
    if customer.admits(vehicle):
        return None
    return Obstacle("it has no access", f"access for type {vehicle.id}")


def _sentence(customer: Customer, fleet: Sequence[Vehicle], row: Sequence[Obstacle]) -> str:
    shown = row[:_MOST_TYPES_NAMED]
    named = "; type ".join(f"{v.id}: {o.reason}" for v, o in zip(fleet, shown, strict=False))
    more = f"; and likewise {len(fleet) - len(shown)} more types" * (len(fleet) > len(shown))
    remedies = ", or ".join(dict.fromkeys(obstacle.remedy for obstacle in shown))
    return f"No vehicle can serve customer {customer.id}. Type {named}{more}. It needs {remedies}."
