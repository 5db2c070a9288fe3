"""One try at loading a floor: which search each effort stands for. Failure is never a proof."""

from ...runtime.jit import addressable, inlined
from ...runtime.records import Array, Record
from .beam import Beam
from .beam_search import search_beam
from .grid.meeting import list_blocks, meet

MAX_EFFORT = 22  # by then the beam is at its widest
_GRID_EFFORTS, _FIRST_GRID_WIDTH = 9, 10
_UNPLACED_PER_OVERLAP = 3.5  # a share of the floor left unplaced that bodes as ill
_ROOMY = 0.28  # of the floor stays free


@addressable
def pack_floor(
    beam: Beam, floor: Record, items: Array, firsts: Array, stops: Array, effort: int
) -> bool:
    """Try to load `stops`, whose items are `items[firsts[stop]:firsts[stop + 1]]`.

    The load is left in `beam.spots`. Each `effort` searches wider than the last, or another way.
    """
    task, job = beam.task[0], beam.grid.job[0]
    if _line_up(beam, floor, items, firsts, stops):
        return True
    if effort < _GRID_EFFORTS and list_blocks(beam.grid, floor, items, firsts, stops):
        width = _FIRST_GRID_WIDTH << effort
        overlap = meet(beam.grid, task, floor, beam.spots, width, effort % 2)
        task.unplaced = _UNPLACED_PER_OVERLAP * (overlap - 1 / floor.cells_along)
        # Pieces may fit as they are though not rounded up. And where a roomy floor fails, some
        # awkward piece needs a place kept for it, which only the beam search sees.
        is_full = job.spare_area < _ROOMY * job.across * job.along
        if overlap == 0 or (job.is_exact and is_full):
            return overlap == 0
    return search_beam(beam, floor, items, firsts, stops, effort)


@inlined
def _line_up(beam: Beam, floor: Record, items: Array, firsts: Array, stops: Array) -> bool:
    """Put the pieces one behind the other, if there are so few that this works."""
    count, y = 0, 0.0
    for position in range(len(stops) - 1, -1, -1):
        for i in range(firsts[stops[position]], firsts[stops[position] + 1]):
            if (
                items[i].width > floor.width
                or y + items[i].length * items[i].quantity > floor.length
            ):
                return False
            for _ in range(items[i].quantity):
                spot = beam.spots[count]
                spot.item, spot.is_rotated, spot.x, spot.y = i, False, 0.0, y
                count, y = count + 1, y + items[i].length
    beam.task[0].num_pieces = count
    return True
