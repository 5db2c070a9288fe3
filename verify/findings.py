"""What an audit reports."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ..instances import Route
from ..instances.display import Drawn, counted

Verdict = Literal["feasible", "infeasible", "undecided"]

EQUATIONS = {
    "assignment": "2",
    "flow": "3-5",
    "fleet": "3-5",
    "weight": "6",
    "area": "7",
    "bounds": "8-9",
    "overlap": "10-12",
    "lifo": "13",
    "unloadable": "8-13",
    "time_window": "14-15",
    "max_distance": "assumption 2",
    "depot_hours": "experiment 2",
    "distance": "1",
    "cost": "1",
}
"""Where the paper states each rule. The other rules are not in the paper."""


@dataclass(frozen=True)
class Fix:
    """A checked change after which a route loads.

    `routes` pairs the number of each changed route with its new, loaded form. A number past the
    plan's last is a new route. `extra_cost` is what the change adds to the cost.
    """

    kind: Literal["order", "rotation", "vehicle", "move"]
    message: str
    extra_distance: float
    routes: tuple[tuple[int, Route], ...]
    extra_cost: float = 0.0


@dataclass(frozen=True)
class Violation:
    """One broken rule. Routes count from 1; `amount` is the excess, in the rule's own unit.

    Only `unloadable` has a `fix`, and a `cause` if it is known: the `goods` fit in no arrangement,
    they fit but not in this `order`, or every load that fits breaks a limit of the `axles`.
    """

    rule: str
    message: str
    route: int | None = None
    customers: tuple[str, ...] = ()
    items: tuple[str, ...] = ()
    amount: float | None = None
    cause: Literal["goods", "order", "axles"] | None = None
    fix: Fix | None = None

    @property
    def equation(self) -> str | None:
        """The paper's equations for this rule."""
        return EQUATIONS.get(self.rule)


@dataclass(frozen=True)
class Visit:
    """The times at one stop, in minutes: the vehicle waits from `arrival` until `start`."""

    customer: str
    arrival: float
    start: float
    end: float


@dataclass(frozen=True)
class Schedule:
    """A route's times, leaving at the earliest moment that makes it shortest in time.

    `back` is the end of the last service if the vehicle does not return.
    """

    departure: float
    visits: tuple[Visit, ...]
    back: float


@dataclass(frozen=True)
class AxleLoads:
    """One leg of a vehicle with axles, `after` a customer or, with None, from the depot.

    `centre` is that of the goods' `weight`, behind the front wall. `loads` pairs each axle's name
    with its whole load.
    """

    stops_done: int
    after: str | None
    weight: float
    centre: float | None
    loads: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class RouteFacts:
    """What the audit computed for one route. With an unknown vehicle there is no trip to time."""

    distance: float | None
    weight: Decimal
    area: Decimal
    schedule: Schedule | None
    cost: float | None = None
    axle_loads: tuple[AxleLoads, ...] = ()


@dataclass(frozen=True)
class Audit(Drawn):
    """The judgement of a plan. `routes` matches the plan's routes one to one.

    `undecided` numbers the routes whose loading is not known; `notes` are remarks that break no
    rule. `cost` includes the prizes of the `unserved` customers, who are on no route.
    """

    distance: float
    violations: tuple[Violation, ...]
    routes: tuple[RouteFacts, ...]
    undecided: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    cost: float = 0.0
    unserved: tuple[str, ...] = ()

    def __repr__(self) -> str:
        rules = ", ".join(dict.fromkeys(violation.rule for violation in self.violations))
        broken = f", {counted(len(self.violations), 'violation')} ({rules})" if rules else ""
        cost = f", cost {self.cost:.2f}" if self.cost != self.distance else ""
        return f"<Audit: {self.verdict}, distance {self.distance:.2f}{cost}{broken}>"

    @property
    def verdict(self) -> Verdict:
        """`feasible` only if every rule was checked and none is broken."""
        if self.violations:
            return "infeasible"
        return "undecided" if self.undecided else "feasible"
