"""GLS-QPSO: a quantum swarm over routes, a route search that loads as it goes, and a packer."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .settings import PaperSettings, SwarmSettings

if TYPE_CHECKING:
    from .packing.single_floor import pack
    from .solver import solve, warm_up

__all__ = ["PaperSettings", "SwarmSettings", "pack", "solve", "warm_up"]

_HOMES = {"pack": ".packing.single_floor", "solve": ".solver", "warm_up": ".solver"}


def __getattr__(name: str) -> Any:
    """Numba is slow to import, so it is loaded only when a function that needs it is asked for."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
