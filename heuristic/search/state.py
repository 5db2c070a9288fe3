"""Everything that one thread of the route search owns."""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.records import Array, record
from ..packing.packer import Packer, new_packer
from ..problem_data import ProblemData
from ..solution import blank_spots
from .linked_routes import PRICE, LinkedRoutes, new_linked_routes

CONTROL = record(
    random="u8",
    temperature="f8",
    estimate_floor="f8",  # the least estimate for which a route is usually packed
    min_estimate="f8",  # what this iteration asks
    blink="f8",
    is_daring="?",  # this iteration builds on routes that are known to break an axle's limit
    absence_price="f8",
    absence_step="f8",  # by which the worth of an absent customer grows
    num_lured="i8",  # customers that this iteration serves even at more than their prizes
    mean_removed="f8",
    longest_string="f8",  # in most moves
    stops_per_route="f8",
    crossing_share="f8",  # of the moves also exchange the tails of two routes
    wide_blink_share="f8",
    packing_share="f8",  # of the work
    reach="i8",  # the neighbours on whose routes a customer may be put; 0 for all routes
    is_far_reaching="?",  # whoever finds no room on those is tried on all
    stamp="i8",
    num_members="i8",
    num_removed="i8",
    num_unsettled="i8",  # absent customers that have not had a turn of their own
    best_cost="f8",
    best_absent="i8",
    num_stale="i8",
    iterations="i8",
    routing_mark="i8",  # the work done when the floor of the estimate was last moved
    packing_mark="i8",
)
CUSTOMER_STATE = record(absent_slot="i4", is_left_out="?", is_stale="?", worth="f8", sort_key="f8")
"""A customer on no route is in the list `absent` or, with a prize, `is_left_out`."""

SPAN = record(route="i4", beside="i4")
"""Positions to try: those on both sides of one stop, or with -1 all of the route."""

COLUMN = record(vehicle="i4", route="i4", rank="i4")
"""One customer's place in a plan. The route is -1 for a customer who is left out."""


@bundle
class Lists(NamedTuple):
    """Lists of customers."""

    members: Array  # those this thread may move
    absent: Array
    removed: Array
    stale: Array  # those whose routes have changed since the best plan
    route: Array  # scratch
    spans: Array  # scratch


@bundle
class Best(NamedTuple):
    """The best plan since the search last took over a plan."""

    columns: Array
    spots: Array


@bundle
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
    size, packer = len(data.places), new_packer(data, cache_bits)
    return Search(
        control=np.zeros(1, CONTROL),
        least_prices=np.zeros(1, PRICE),
        customers=np.zeros(size, CUSTOMER_STATE),
        lists=Lists._make([*np.zeros((5, size), np.int32), np.zeros(2 * size + 2, SPAN)]),
        tours=new_linked_routes(data, packer.biases),
        packer=packer,
        best=Best(np.zeros(size, COLUMN), blank_spots(data)),
    )


def work_done(search: Search) -> int:
    """All the work so far, on routes and on loads."""
    return int(search.tours.tally["work"][0] + search.packer.beam.task["work"][0])
