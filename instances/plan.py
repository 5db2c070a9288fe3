"""The plan: routes, where each piece lies, and what is known about its quality."""

from typing import Annotated, Literal

from pydantic import Field

from .entities import Rounding, Rules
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


class Origin(Value):
    """What made a plan. It is a record only and never changes an audit."""

    rules: Rules | None = None
    rounding: Rounding | None = None
    method: str | None = None
    seed: int | None = None
    version: str | None = None


class Plan(Value):
    """Routes for one instance. `optimal` and `infeasible` are stated only with a proof."""

    instance: str | None = None
    status: Status | None = None
    distance: Total | None = None
    lower_bound: Total | None = None
    reason: str | None = None
    origin: Origin | None = None
    routes: tuple[Route, ...]
