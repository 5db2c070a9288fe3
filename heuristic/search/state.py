"""Everything that one thread of the route search owns."""

from typing import NamedTuple

import numpy as np

from ...runtime.records import Array, record
from ..packing.packer import Packer, new_packer
from ..problem_data import ProblemData
from ..solution import blank_spots
from .linked_routes import PRICE, LinkedRoutes, new_linked_routes

CONTROL = record(
    random="u8",
    temperature="f8",
    estimate_floor="f8",  # the least estimate that an iteration may ask of a route
    min_estimate="f8",  # what this iteration asks
    blink="f8",
    is_daring="?",  # this iteration builds on routes that are known to break an axle's limit
    absence_price="f8",
    absence_step="f8",  # by which the worth of an absent customer grows
    num_lured="i8",  # customers that this iteration serves even at more than their prizes
    mean_removed="f8",
    stamp="i8",
    num_members="i8",
    num_removed="i8",
    num_unsettled="i8",  # absent customers that have not had a turn of their own
    best_cost="f8",
    best_absent="i8",
    # Counted since the last adjustment of the prices and the floor of estimate:
    iterations="i8",
    routing_mark="i8",
    packing_mark="i8",
)
CUSTOMER_STATE = record(absent_slot="i4", is_left_out="?", worth="f8", sort_key="f8")
"""A customer on no route is in the list `absent` or, with a prize, `is_left_out`."""

COLUMN = record(vehicle="i4", route="i4", rank="i4")
"""One customer's place in a plan. The route is -1 for a customer who is left out."""


class Lists(NamedTuple):
    """Lists of customers."""

    members: Array  # those this thread may move
    absent: Array
    removed: Array
    route: Array  # scratch


class Best(NamedTuple):
    """The best plan since the search last took over a plan."""

    columns: Array
    spots: Array


class Search(NamedTuple):
    """One thread's state."""

    control: Array
    least_prices: Array
    customers: Array
    lists: Lists
    tours: LinkedRoutes
    packer: Packer
    best: Best


def new_search(data: ProblemData, cache_bits: int) -> Search:
    """A search that has no plan and no experience yet."""
    size = len(data.places)
    return Search(
        control=np.zeros(1, CONTROL),
        least_prices=np.zeros(1, PRICE),
        customers=np.zeros(size, CUSTOMER_STATE),
        lists=Lists(*np.zeros((4, size), np.int32)),
        tours=new_linked_routes(data),
        packer=new_packer(data, cache_bits),
        best=Best(np.zeros(size, COLUMN), blank_spots(data)),
    )
