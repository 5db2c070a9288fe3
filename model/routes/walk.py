"""Pricing over routes that load: a depth-first walk over all elementary routes.

A path is cut off if its completion bound shows that it leads to no route of interest, or if its
floor is proven impossible. A floor is searched only when a route through it would be listed. A
route whose floor stays undecided is listed, so only a proof ever removes one.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.intrinsics import fetch_add
from ...runtime.jit import inlined, kernel
from ...runtime.records import Array, Record, record
from ...runtime.rng import scramble
from ..floor.search import IMPOSSIBLE, UNKNOWN
from .columns import Triples
from .completion import USE, Costs, extend, start
from .fruitless import LEAST_STOPS, is_fruitless, new_fruitless, note_fruitless
from .goods import Goods
from .graph import Graph
from .sequences import DOUBTFUL_FILL, Checker, check, is_refuted, is_unbalanced

MAX_STOPS = 24
"""A walk that meets a longer path of interest gives up. Labelling suits such routes better."""

_PREFIX_FILL = 0.7  # a path is searched for the sake of its successors if it fills this much floor

TERMS = record(
    below="f8",  # the reduced cost under which a route is of interest
    width="i8",  # the most successors of a path that are followed, the most promising first
    quota="i8",  # the most routes that are listed for each first stop; 0 for all
    effort="i8",  # of each floor search; -1 for none
    is_complete="?",
    nodes="i8",  # paths visited
)
STEP = np.dtype(
    [
        *USE,
        ("fill", "f8"),
        *((name, "u8") for name in ("members", "low", "high")),  # a hash, and the set as bits
        ("next", "i4"),
        ("count", "i4"),
        ("is_checked", "?"),
        ("is_fruitful", "?"),  # its successors lead to a route, or might in another order
    ],
    align=True,
)
CHOICE = record(node="i8", estimate="f8")
LISTED = record(reduced="f8", members="u8", size="i2", verdict="i2", stops=("i2", MAX_STOPS))


@bundle
class Walk(NamedTuple):
    """What the threads of one walk share."""

    terms: Array
    taken: Array  # how many first stops the threads have taken on
    thresholds: Array  # by first stop: every route under it is listed, or a better order of it
    by_weight: Array  # the completion bounds, by the room before a node and not after it
    by_area: Array


@bundle
class Walker(NamedTuple):
    """One thread's memory."""

    steps: Array  # the path so far, starting with the depot
    stops: Array
    choices: Array  # for each step, its successors
    is_visited: Array
    visits: Array  # of each triple
    listed: Array
    fruitless: Array


def new_walker(graph: Graph, walk: Walk, num_triples: int, capacity: int) -> Walker:
    """For one walk, with room to list `capacity` routes."""
    size = len(graph.nodes) - 1
    return Walker(
        np.zeros(MAX_STOPS + 3, STEP),
        np.zeros(MAX_STOPS + 1, np.int32),
        np.zeros((MAX_STOPS + 1, size), CHOICE),
        np.zeros(size, bool),
        np.zeros(num_triples, np.int8),
        np.zeros(capacity, LISTED),
        new_fruitless(graph, walk.terms["width"][0]),
    )


def new_walk(graph: Graph, costs: Costs, below: float, width: int, quota: int, effort: int) -> Walk:
    """A walk that no thread has begun."""
    size, tables = len(graph.nodes) - 1, []
    for name, table in (("weight_steps", costs.by_weight), ("area_steps", costs.by_area)):
        rooms = np.arange(len(table))[:, None] - graph.nodes[name][:-1]
        tables.append(np.where(rooms >= 0, table[np.maximum(rooms, 0), np.arange(size)], np.inf))
    terms = np.array([(below, width, quota, effort, True, 0)], TERMS)
    return Walk(terms, np.zeros(1, np.int64), np.full(size, below), tables[0], tables[1])


@kernel
def walk_routes(
    graph: Graph,
    costs: Costs,
    triples: Triples,
    goods: Goods,
    shared: Walk,
    walker: Walker,
    checker: Checker,
) -> int:
    """Take on first stops until none is left, and count the routes listed."""
    terms, steps, depot = shared.terms[0], walker.steps, len(graph.nodes) - 1
    start(graph, steps[0])
    steps[0].fill, steps[0].members, steps[0].low, steps[0].high = 0.0, 0, 0, 0
    is_lifo, least_stops = (
        goods.floor[0].is_lifo,
        LEAST_STOPS if len(walker.fruitless) else depot + 1,
    )
    depth = count = first = since = nodes = 0
    while terms.is_complete:
        step = steps[depth]
        if depth == 0:
            first, since = fetch_add(shared.taken, 0, 1), count
            if first >= depot:
                break
            j = first
        elif step.next < step.count:
            j = walker.choices[depth, step.next].node
            step.next += 1
        else:
            # First stops only rise, so the reverse of a route that is listed stays one.
            if step.count and depth >= least_stops and not step.is_fruitful:
                note_fruitless(walker.fruitless, step, shared.thresholds[first] - step.reduced)
            _visit(triples, walker, step.node, -1)
            depth -= 1
            steps[depth].is_fruitful |= step.is_fruitful
            continue
        new, below = steps[depth + 1], shared.thresholds[first]
        penalty = _penalty(triples, walker, j)
        if not extend(graph, costs, step, j, below - penalty, new):
            continue
        if costs.stop[0] or depth == MAX_STOPS or count == len(walker.listed):
            terms.is_complete = False
            break
        nodes += 1
        kind, walker.stops[depth] = goods.kind_of[j], j
        new.reduced, new.members = new.reduced + penalty, step.members + scramble(np.uint64(j + 1))
        new.fill = step.fill + (goods.kinds[kind].fill if kind >= 0 else 0.0)
        bit = np.uint64(1) << np.uint64(j & 63)
        new.low, new.high = step.low | bit * np.uint64(j < 64), step.high | bit * np.uint64(j >= 64)
        new.is_checked, new.is_fruitful, new.next, new.count = False, False, 0, 0
        _visit(triples, walker, j, 1)
        depth += 1

        home = steps[depth + 1]
        is_twin = graph.limits[0].is_reversible and j < first
        is_route = not is_twin and extend(graph, costs, new, depot, below, home)
        was_fruitful, step.is_fruitful = step.is_fruitful, step.is_fruitful or is_route
        is_route = is_route and not is_unbalanced(goods, checker, walker.stops[:depth])
        slot = _slot_for(walker, terms, since, count, new, home.reduced) if is_route else -1
        if slot >= 0:
            verdict = _check_path(goods, checker, walker, terms, depth)
            if verdict == IMPOSSIBLE:
                step.is_fruitful = was_fruitful or is_lifo
                continue
            count += slot == count
            verdict = verdict if goods.floor[0].axle_number < 0 else UNKNOWN
            _list(walker, slot, depth, home.reduced, verdict)
            if count - since == terms.quota:
                shared.thresholds[first] = walker.listed[_worst(walker, since, count)].reduced
        if depth < graph.limits[0].stops:
            _choose(graph, costs, shared, walker, depth, shared.thresholds[first])
        spare = shared.thresholds[first] - new.reduced
        if new.count and depth >= least_stops and is_fruitless(walker.fruitless, new, spare):
            new.count = 0
        if (
            new.count
            and new.fill > DOUBTFUL_FILL
            and is_refuted(goods, checker, walker.stops[:depth])
        ):
            new.count, new.is_fruitful = 0, is_lifo
    terms.nodes += nodes
    return count


@inlined
def _penalty(triples: Triples, walker: Walker, j: int) -> float:
    """A route pays the dual of each triple of which it serves two."""
    penalty = 0.0
    for t in triples.numbers[triples.starts[j] : triples.starts[j + 1]]:
        penalty += triples.duals[t] * (walker.visits[t] == 1)
    return penalty


@inlined
def _visit(triples: Triples, walker: Walker, j: int, change: int) -> None:
    walker.is_visited[j] = change > 0
    for t in triples.numbers[triples.starts[j] : triples.starts[j + 1]]:
        walker.visits[t] += change


@inlined
def _choose(
    graph: Graph, costs: Costs, shared: Walk, walker: Walker, depth: int, below: float
) -> None:
    """Set out the successors that may lead to a route `below` that cost, the best first."""
    step, choices, limits = walker.steps[depth], walker.choices[depth], graph.limits[0]
    by_weight = shared.by_weight[limits.weight_steps - step.weight_steps]
    by_area = shared.by_area[limits.area_steps - step.area_steps]
    arcs, room, count = costs.arcs[step.node], below - step.reduced, 0
    width, trial = shared.terms[0].width, walker.steps[depth + 1]
    for j in range(len(by_area)):
        estimate = arcs[j] + (by_weight[j] if by_weight[j] > by_area[j] else by_area[j])
        if estimate < room and not walker.is_visited[j]:
            if limits.has_windows and not extend(graph, costs, step, j, below, trial):
                continue
            count += count < width
            k = count - 1
            while k and choices[k - 1].estimate > estimate:
                choices[k], k = choices[k - 1], k - 1
            choices[k].node, choices[k].estimate = j, estimate
            room = choices[count - 1].estimate if count == width else room
    step.count = count


@inlined
def _check_path(goods: Goods, checker: Checker, walker: Walker, terms: Record, depth: int) -> int:
    """Decide the path's floors from the shortest on. A refuted one loses all its successors."""
    verdict = UNKNOWN
    for size in range(1, depth + 1 if terms.effort >= 0 else 0):
        step = walker.steps[size]
        if step.fill > (_PREFIX_FILL if size < depth else DOUBTFUL_FILL) and (
            size == depth or not step.is_checked
        ):
            step.is_checked = True
            verdict = check(goods, checker, walker.stops[:size], terms.effort)
            if verdict == IMPOSSIBLE:
                for later in range(size, depth + 1):
                    walker.steps[later].count = walker.steps[later].next = 0
                break
            verdict = verdict if size == depth else UNKNOWN
    return verdict


@inlined
def _slot_for(
    walker: Walker, terms: Record, since: int, count: int, path: Record, reduced: float
) -> int:
    """Where to list a route; -1 if a better order of the same customers is listed already."""
    for k in range(since, count if terms.quota else since):
        if walker.listed[k].members == path.members and _are_visited(walker, walker.listed[k]):
            return k if reduced < walker.listed[k].reduced else -1
    return _worst(walker, since, count) if 0 < terms.quota == count - since else count


@inlined
def _are_visited(walker: Walker, route: Record) -> bool:
    is_all = True
    for k in range(route.size):
        is_all &= walker.is_visited[route.stops[k]]
    return is_all


@inlined
def _worst(walker: Walker, since: int, count: int) -> int:
    worst = since
    for k in range(since, count):
        worst = k if walker.listed[k].reduced > walker.listed[worst].reduced else worst
    return worst


@inlined
def _list(walker: Walker, slot: int, size: int, reduced: float, verdict: int) -> None:
    route = walker.listed[slot]
    route.reduced, route.members = reduced, walker.steps[size].members
    route.size, route.verdict = size, verdict
    for k in range(size):
        route.stops[k] = walker.stops[k]
