"""Whether one floor can be loaded, by the fast packer and the exact loader in turn."""

from collections.abc import Sequence
from time import monotonic

from ..instances import Customer, Loading, Placement, Rules, Vehicle
from ..instances.solver_types import OnProgress

QUICK_SECONDS = 0.005


def warm_up_floor_search(on_progress: OnProgress | None) -> None:
    """Load the exact loader's search, compiling it first if need be."""
    from ..model.floor.compiled_search import warm_up

    warm_up(on_progress)


def decide(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, seconds: float
) -> Loading:
    """The cheapest means first: each loader briefly, then the packer longer, then CP-SAT."""
    from ..heuristic import pack
    from ..model import load_exactly

    deadline = monotonic() + seconds
    steps = (
        (pack, QUICK_SECONDS),
        (load_exactly, QUICK_SECONDS),
        (pack, seconds * (0.7 if vehicle.axles else 0.2)),
        (load_exactly, seconds),
    )
    for loader, share in steps:
        loading = loader(vehicle, customers, rules, max(0.0, min(share, deadline - monotonic())))
        if loading.status != "unknown" or (loader is load_exactly and monotonic() >= deadline):
            break
    return loading


def load_repeatably(
    vehicle: Vehicle, customers: Sequence[Customer], rules: Rules, efforts: int
) -> tuple[Placement, ...] | None:
    """A load, if one is found with so many efforts of the packer. The clock plays no part."""
    from ..model import load_exactly

    loading = load_exactly(vehicle, customers, rules, -1)
    if loading.status == "unknown":
        from ..heuristic.packing.single_floor import pack_with

        loading = pack_with(vehicle, customers, rules, range(efforts))
    return loading.load if loading.status == "fits" else None
