"""The working memory of the grid's packer. All sizes are in cells.

A skyline is a row of lanes: a wall, how far the load reaches in each column, and walls again.
"""

from typing import NamedTuple

import numpy as np

from ....runtime.bundles import bundle
from ....runtime.lanes import FULL, NUM_LANES, new_rows
from ....runtime.records import Array, record
from .half_weights import HALF_WEIGHTS

MOST_PIECES = 62  # a bit for each
MOST_NODES, MOST_DROPS = 1 << 17, 1 << 15

JOB = record(
    across="i8",
    along="i8",
    is_exact="?",  # a cell is one unit of size
    num_pieces="i8",
    spare_area="i8",
    per_area="f8",  # scores for each cell,
    per_length="f8",  # and for each cell of outline along the floor
    best_score="i8",  # in the last layer
    num_drops="i8",
)
BLOCK = record(
    item="i8",
    area="i8",  # the lesser, if turning changes it
    stage="i8",
    width="i8",
    length="i8",
    turned_width="i8",
    turned_length="i8",
    bonus="f8",
)
"""A piece. One that may not be turned has a `turned_width` of 0."""

NODE = record(
    placed="i8",  # a bit for each block
    bonus="f8",
    parent="i4",
    area="i4",
    score="i4",
    room="u1",  # the area that may yet be wasted, as far as a byte tells
    block="u1",
    is_turned="?",
    lane="u1",
    rest="u1",  # the height at which the block lies
)
DROP = record(parent="i4", block="u1", is_turned="?", width="u1", length="u1")
"""One block offered to one node, in every lane at once."""

CHOICE = record(key="u8", at="i8")
"""One lane of a drop, by its place in `outcomes`."""


@bundle
class Workspace(NamedTuple):
    """Node k has row k of `skylines`; drop k has rows 2k and 2k + 1 of `outcomes`."""

    job: Array
    weights: Array
    blocks: Array  # in order of delivery
    nodes: Array
    skylines: Array
    drops: Array
    outcomes: Array  # for each lane the score, and the height at which the block comes to rest
    chosen: Array
    seen: Array
    lower: Array  # for each column and height, a bit for each of 256 skylines that is no higher


def new_workspace() -> Workspace:
    """The system commits only the pages that get used."""
    return Workspace(
        job=np.zeros(1, JOB),
        weights=HALF_WEIGHTS,
        blocks=np.zeros(MOST_PIECES, BLOCK),
        nodes=np.zeros(MOST_NODES, NODE),
        skylines=new_rows(MOST_NODES + 2),
        drops=np.zeros(MOST_DROPS, DROP),
        outcomes=new_rows(2 * MOST_DROPS),
        chosen=np.zeros(MOST_NODES, CHOICE),
        seen=np.zeros(1 << 16, np.uint64),
        lower=new_rows(NUM_LANES * (FULL + 1)),
    )
