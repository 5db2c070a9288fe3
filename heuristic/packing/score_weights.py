"""The weights by which the packer ranks moves and partial loads. Lower scores are better.

All features are shares of the floor's width, length or area, so the unit of size does not matter.
The weights were fitted by an evolution strategy, to load the most routes for the least work, on
random routes that fill 76% to 99% of a floor.
"""

import numpy as np

from ...runtime.records import record

# fmt: off
_WEIGHTS = {
    #                    LIFO   free
    # A move, before it is made:
    "move_waste":       (2.549, 0.635),    # floor sealed off under the piece
    "move_height":      (0.018, 0.114),    # how near the door the piece lands
    "move_top":         (-0.007, -0.012),  # the same for its far end, squared
    "move_area":        (-0.709, -0.328),
    "move_contact":     (-0.222, -0.078),  # length of its sides that touches pieces
    "move_wall":        (-0.108, -0.046),  # length of its sides that touches walls
    "move_flush":       (-0.117, -0.129),  # edges that line up with the skyline
    "move_sliver":      (0.098, 0.132),    # a strip beside it too narrow for any piece
    "move_gap":         (0.020, 0.020),    # it leaves a lane for a later piece
    # A partial load, beside its waste, which has weight 1:
    "lost_across":      (0.345, 0.670),    # wells that the rest cannot fill from side to side
    "lost_along":       (1.405, 0.325),    # lanes that the rest cannot fill to the door
    "lost_squared":     (0.015, -0.051),   # share of the spare area that is certain to be lost
    "area":             (-0.258, -0.327),
    "bulk":             (-0.011, -0.010),  # squared sides of the pieces placed
    "segments":         (0.002, 0.006),
    "steps":            (0.101, 0.033),    # the skyline's ups and downs
    "spread":           (-0.024, -0.027),  # its mean squared height
    "walls":            (-0.033, -0.016),  # its height at the walls
    "crowding":         (0.009, 0.004),    # how nearly the long pieces use up the long lanes
    "cramped":          (0.045, 0.165),    # area of the rest, by how little of the width takes it
    "drop_next":        (0.627, 0.180),    # waste that the next customer's pieces would cause now
    "drop_later":       (0.047, 0.037),    # the same for later customers
}
# fmt: on

LIFO, FREE = 0, 1
SCORE_WEIGHTS = np.array(
    list(zip(*_WEIGHTS.values(), strict=True)), record(**dict.fromkeys(_WEIGHTS, "f8"))
)
