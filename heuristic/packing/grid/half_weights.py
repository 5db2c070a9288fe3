"""The weights by which half loads are ranked. Lower scores are better.

Areas count in pieces of the load's mean size, and lengths in its mean length. Weights `by_number`
count once for each ten pieces in the load. All were fitted by an evolution strategy, to load the
most of the full floors that the route search asks about.
"""

import numpy as np

from ....runtime.records import record

# fmt: off
_WEIGHTS = {
    "waste":           14.6,  # floor that is sealed off
    "waste_by_number": 30.7,
    # What placing a piece early is worth:
    "area":            -2.5,
    "area_by_number":  11.0,
    "width":           11.7,  # in mean widths
    "length":          7.1,
    # A drop, before it is made:
    "exposed":         14.3,  # length of its sides that touches nothing
    "loose":           10.5,   # a side that is at no edge of the skyline
    "adrift":          13.1,  # both sides are so
    "uneven":          16.6,  # a corner that is not level with its neighbour
    "drop_length":     -13.4,
    "parent":          1.04,   # the share of the parent's score that counts
    # A skyline:
    "steps":           10.0,  # its ups and downs
    "edges":           2.5,
    "slits":           12.8,  # area of wells of one column
    "peaks":           -6.7,  # area above its mean height
}
# fmt: on

HALF_WEIGHTS = np.array([tuple(_WEIGHTS.values())], record(**dict.fromkeys(_WEIGHTS, "f8")))
