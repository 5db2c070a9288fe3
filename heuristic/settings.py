"""The two methods and their parameters."""

import math
from dataclasses import dataclass
from typing import Literal

Method = Literal["gls-qpso", "paper"]

DEFAULT_TIME_LIMIT = 10.0


def require_count(name: str, value: int | None, least: int = 1, most: float = math.inf) -> None:
    """Refuse anything but None or a whole number in range."""
    if value is not None and not (isinstance(value, int) and least <= value <= most):
        span = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be a whole number, {span}; found {value!r}")


def require_amount(name: str, value: float | None) -> None:
    """Refuse anything but None or a finite number that is not negative."""
    if value is not None and not 0 <= value < math.inf:
        raise ValueError(f"{name} must be a finite number, at least 0; found {value!r}")


@dataclass(frozen=True, kw_only=True)
class SwarmSettings:
    """The default method. Without `num_particles` the swarm is sized to the instance and the time.

    The two switches exist to measure what each part contributes.
    """

    num_particles: int | None = None
    quantum_step: bool = True
    recombination: bool = True

    def __post_init__(self) -> None:
        require_count("num_particles", self.num_particles, most=1000)


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    """The method as published.

    The first run of the swarm takes `num_generations`, or a quarter of the limit, and keeps its
    `best_size` fittest particles. If none loads, a short run follows, up to `max_restarts` times
    or, without that, until a limit ends them.
    """

    num_particles: int = 40
    num_generations: int = 2000
    best_size: int = 20
    max_restarts: int | None = None
    alpha_start: float = 1.0
    alpha_end: float = 0.5
    penalty: float = 1000.0

    def __post_init__(self) -> None:
        require_count("num_particles", self.num_particles, most=1000)
        require_count("num_generations", self.num_generations)
        require_count("best_size", self.best_size)
        require_count("max_restarts", self.max_restarts, least=0)
        for name in ("alpha_start", "alpha_end", "penalty"):
            require_amount(name, getattr(self, name))


Settings = SwarmSettings | PaperSettings

SETTINGS_OF: dict[Method, type[Settings]] = {"gls-qpso": SwarmSettings, "paper": PaperSettings}


def heuristic_limit(time_limit: float | None, iterations: int | None) -> float | None:
    """The heuristic's time limit: a count of iterations alone leaves the time open."""
    return DEFAULT_TIME_LIMIT if time_limit is None and iterations is None else time_limit
