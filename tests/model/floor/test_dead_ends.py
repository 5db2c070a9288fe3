"""The table of failed states against its definition, with every hash made to collide."""

import itertools

import numba
import numpy as np
from stowroute.model.floor.dead_ends import (
    DEAD_ENDS,
    STATE,
    add_dead_end,
    describe,
    forget,
    is_dead,
)
from stowroute.model.floor.skyline import SEGMENT

TASK = np.dtype([("width", "i8"), ("length", "i8"), ("number", "i8")])
ROOMS = list(itertools.product((0, 1, 400), repeat=3))  # 0 and 1 have the same sample


@numba.njit
def is_covered(dead, task, state, failed, pieces, line):
    task[0].number += 1
    forget(dead[0], 0)
    dead[0].mask = 0
    describe(state[0], task[0], 0b11, failed)
    add_dead_end(dead[0], task[0], state[0], failed)
    describe(state[0], task[0], pieces, line)
    return is_dead(dead[0], task[0], state[0], line)


def skyline(rooms):
    line = np.zeros(len(rooms), SEGMENT)
    line["end"], line["room"] = 10 * np.arange(1, len(rooms) + 1), rooms
    return line


def test_a_failure_covers_only_the_same_pieces_in_no_more_room():
    memory = np.zeros(1, DEAD_ENDS), np.array([(30, 400, 0)], TASK), np.zeros(1, STATE)
    for failed, rooms in itertools.product(ROOMS, ROOMS):
        has_less_room = any(np.less_equal(rooms, side).all() for side in (failed, failed[::-1]))
        assert is_covered(*memory, skyline(failed), 0b11, skyline(rooms)) == has_less_room
        assert not is_covered(*memory, skyline(failed), 0b01, skyline(rooms))
