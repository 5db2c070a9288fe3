"""The plan: routes, where each piece lies, and what is known about its quality."""

from typing import Annotated, Literal, Self

from pydantic import Field

from .display import Drawn, counted
from .entities import Rounding, Rules
from .problem import Problem
from .values import Exact, Flag, Id, Value

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Total = Annotated[float, Field(ge=0)]


class Placement(Value):
    """One piece on a floor: `x` from the left wall, `y` from the front wall."""

    item: Id
    x: Exact
    y: Exact
    rotated: Flag = False


class Route(Value):
    """One vehicle's stops in order. A `load` of None means that nobody has loaded it yet."""

    vehicle: Id
    stops: tuple[Id, ...]
    load: tuple[Placement, ...] | None = None


class Unserved(Value):
    """A customer whom a plan leaves out, and why."""

    customer: Id
    reason: str = ""


class Origin(Value):
    """What made a plan. It is a record only and never changes an audit."""

    rules: Rules | None = None
    rounding: Rounding | None = None
    method: str | None = None
    seed: int | None = None
    version: str | None = None


class Plan(Value, Drawn):
    """Routes for one instance. `optimal` and `infeasible` are stated only with a proof.

    `optimal` and `lower_bound` refer to the cost.
    """

    # A slot and no field, so that it is not compared, copied, pickled or written.
    __slots__ = ("_drawn_on",)

    instance: str | None = None
    status: Status | None = None
    distance: Total | None = None
    cost: Total | None = None
    lower_bound: Total | None = None
    reason: str | None = None
    origin: Origin | None = None
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()

    def __repr__(self) -> str:
        cost = None if self.cost == self.distance else self.cost
        figures = {"distance": self.distance, "cost": cost, "lower bound": self.lower_bound}
        parts = [self.status, counted(len(self.routes), "route")]
        parts += [f"{len(self.unserved)} unserved"] * bool(self.unserved)
        parts += [f"{name} {value:.2f}" for name, value in figures.items() if value is not None]
        name = f" for {self.instance!r}" if self.instance else ""
        return f"<Plan{name}: {', '.join(filter(None, parts))}>"

    def __str__(self) -> str:
        return repr(self)

    def drawn_on(self, problem: Problem) -> Self:
        """An equal plan that a notebook shows on the map and the floors of `problem`."""
        plan = self.model_copy()
        object.__setattr__(plan, "_drawn_on", problem)
        return plan
