"""The working memory of the floor packer.

Coordinates are whole numbers held in doubles, so they add and compare exactly.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.records import Array, record
from ..goods import SPOT
from .grid.workspace import Workspace, new_workspace
from .score_weights import SCORE_WEIGHTS

MAX_WIDTH = 4096
CELLS = 62
"""Subset sums are bits of one word, so estimates cut each side into this many cells."""

TASK = record(
    width="f8",
    length="f8",
    per_width="f8",
    per_length="f8",
    per_spare_area="f8",
    is_lifo="?",
    num_shapes="i8",
    num_pieces="i8",
    spare_area="f8",
    cells_across="f8",  # cells per unit of size
    cells_along="f8",
    stride="i8",  # segments reserved for each node
    is_thorough="?",  # try more positions than usually pay
    num_moves="i8",
    stamp="u8",
    rest_key="u8",  # of the pieces placed when `Evaluation.rest` was listed; of that list:
    num_rest="i8",
    next_stage="i8",
    sums_across="u8",
    sums_along="u8",
    random="u8",
    work="i8",  # grows by about one for each 10 ns spent
    usual_work="f8",  # of a first try
    unplaced="f8",  # the share of the floor's area still to place when the search ended
    is_exhausted="?",  # no wider beam would do better
)
SHAPE = record(
    item="i4", stage="i4", quantity="i4", may_rotate="?", width="f8", length="f8", key="u8"
)
NODE = record(
    num_segments="i8", step="i8", waste="f8", area="f8", bulk="f8", score="f8", placed_key="u8"
)
SEGMENT = record(start="f8", end="f8", height="f8")
MOVE = record(parent="i4", shape="i4", is_rotated="?", x="f8", y="f8", waste="f8")
RANK = record(score="f8", index="i8")
WELL = record(span="f8", room="f8", breadth="f8", hollow="f8")
REST = record(
    width="f8",
    length="f8",
    turned_width="f8",
    turned_length="f8",
    stage="i8",
    narrow="f8",
    short="f8",
    per_short="f8",
    area="f8",  # this and the rest for all its pieces together
    narrows="f8",
    widths="f8",  # vast if it may be turned
    lengths="f8",
)
BOX = record(
    item="i4",
    leg="i4",  # the last on which it is aboard; 0 is the one from the depot
    is_rotated="?",
    may_rotate="?",
    width="f8",
    length="f8",
    weight="f8",
    x="f8",
    y="f8",
    least_y="f8",  # above 0 only where gaps are allowed
)
LEG = record(least="f8", most="f8", per_weight="f8", loose="f8", moment="f8")
"""The range of the moment of the goods aboard; and the moments of one stop's own goods."""


@bundle
class Balance(NamedTuple):
    """Scratch space for keeping a load within the limits of axles."""

    boxes: Array  # in loading order
    kept: Array
    legs: Array


@bundle
class Layers(NamedTuple):
    """Partial loads. Node k owns one stride of `segments` and one row of `left`."""

    nodes: Array
    segments: Array  # the skyline: how far the load reaches towards the door, from left to right
    left: Array  # pieces of each shape still to place


@bundle
class Evaluation(NamedTuple):
    """Scratch space for judging one partial load."""

    wells: Array
    rest: Array
    by_length: Array  # shapes, longest first


@bundle
class Beam(NamedTuple):
    """Everything that one thread needs to pack."""

    task: Array
    weights: Array
    shapes: Array  # in loading order; a stage is one customer
    layers: Layers
    evaluation: Evaluation
    moves: Array
    steps: Array  # the moves that were made, each pointing at the step before it
    ranks: Array
    seen: Array
    balance: Balance
    grid: Workspace
    spots: Array  # the load that was found


def new_beam(max_shapes: int, max_pieces: int, max_stops: int) -> Beam:
    """Room for loads of that size. The system commits only the pages that get used."""
    nodes, boxes = 4 * MAX_WIDTH + 8, np.zeros(max_pieces + 1, BOX)
    return Beam(
        task=np.zeros(1, TASK),
        weights=SCORE_WEIGHTS,
        shapes=np.zeros(max_shapes + 1, SHAPE),
        layers=Layers(
            nodes=np.zeros(nodes, NODE),
            segments=np.zeros(max(nodes * 32, 16 * (max_pieces + 4)), SEGMENT),
            left=np.zeros(max(nodes * 32, 16 * max_shapes), np.int32),
        ),
        evaluation=Evaluation(
            wells=np.zeros(max_pieces + 4, WELL),
            rest=np.zeros(max_shapes + 1, REST),
            by_length=np.zeros(max_shapes + 1, np.int32),
        ),
        moves=np.zeros(MAX_WIDTH * 64, MOVE),
        steps=np.zeros(max(MAX_WIDTH * 64, 2 * max_pieces + 2), MOVE),
        ranks=np.zeros(MAX_WIDTH * 64, RANK),
        seen=np.zeros(1 << 16, np.uint64),
        balance=Balance(boxes, boxes.copy(), np.zeros(max_stops + 1, LEG)),
        grid=new_workspace(),
        spots=np.zeros(max_pieces + 1, SPOT),
    )
