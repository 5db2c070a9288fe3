"""The rows on axle loads, which the paper lacks.

The burden aboard and its moment flow along the arcs, and each customer takes its own off. Every
axle's load is linear in the two, so a limit needs no big M.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from ..compact.axle_limits import limits_of, most_burden
from ..compact.network import Arc
from ..compact.rounding import Number
from ..floor.geometry import ALONG
from .rows import Row, Scope, Term, Truck, corner, total, turned


class Flows:
    """The vehicles of one type with axles. They share variables, named after the first of them."""

    def __init__(self, trucks: Sequence[Truck]) -> None:
        self.number, self.kind, self._trucks = trucks[0].number, trucks[0].kind, trucks
        self.arcs = [arc for arc in self.kind.arcs if arc[1] != self.kind.depot]
        self.entering: dict[int, list[Arc]] = defaultdict(list)
        self.leaving: dict[int, list[Arc]] = defaultdict(list)
        for arc in self.arcs:
            self.leaving[arc[0]].append(arc)
            self.entering[arc[1]].append(arc)

    def aboard(self, arc: Arc) -> str:
        """The burden on the arc."""
        return f"g_{self.number}_{arc[0]}_{arc[1]}"

    def moment(self, arc: Arc) -> str:
        """The burden's moment about the front wall, divided by the `lever`."""
        return f"h_{self.number}_{arc[0]}_{arc[1]}"

    @cached_property
    def visits(self) -> dict[int, list[str]]:
        """For each customer, its variable of every vehicle."""
        found = defaultdict(list)
        for truck in self._trucks:
            for place in truck.kind.places:
                found[place].append(truck.visits(place))
        return found

    @cached_property
    def drivers(self) -> dict[Arc, list[str]]:
        """For each arc, its variable of every vehicle."""
        found = defaultdict(list)
        for truck in self._trucks:
            for arc in truck.kind.arcs:
                found[arc].append(truck.drives(*arc))
        return found


def flows_of(scope: Scope) -> list[Flows]:
    """One for each type with axles."""
    by_kind = defaultdict(list)
    for truck in scope.trucks:
        if truck.kind.vehicle.axles:
            by_kind[truck.kind_index].append(truck)
    return [Flows(trucks) for trucks in by_kind.values()]


def lever(scope: Scope) -> Fraction:
    """The longest floor. Divided by it, moments are no larger than burdens."""
    return Fraction(max((kind.size[ALONG] for kind in scope.network.kinds), default=0) or 1)


def elsewhere(place: int) -> str:
    """The customer's moment, if no vehicle with axles carries it."""
    return f"e_{place}"


def burden(scope: Scope, place: int) -> Number:
    """The weight of the customer's goods."""
    return scope.network.stops[place].loose + sum(p.burden for p in scope.pieces_at[place])


def own_moment(scope: Scope, place: int) -> tuple[list[Term], Number]:
    """The moment of the customer's goods, as terms and a constant."""
    terms: list[Term] = []
    constant, unit = Fraction(0), lever(scope)
    for p in scope.pieces_at[place]:
        across, along = p.size
        share = p.burden / unit
        terms += [(share, corner(p, ALONG)), (share * (across - along) / 2, turned(p))]
        constant += share * along / 2
    if loose := scope.network.stops[place].loose:
        middles = ((t, t.kind.size[ALONG] / unit / 2) for t in scope.servers[place])
        terms += [(loose * middle, truck.visits(place)) for truck, middle in middles]
    return terms, constant


def capacity(scope: Scope) -> Iterator[Row]:
    """Goods are only on arcs that are driven, and their centre is on the floor."""
    for flows in flows_of(scope):
        most, reach = most_burden(scope.network, flows.kind), flows.kind.size[ALONG] / lever(scope)
        for arc in flows.arcs:
            name, aboard = f"{flows.number}_{arc[0]}_{arc[1]}", flows.aboard(arc)
            yield Row(f"axle_arc_{name}", [(1, aboard), *total(flows.drivers[arc], -most)], "<=", 0)
            yield Row(f"axle_centre_{name}", [(1, flows.moment(arc)), (-reach, aboard)], "<=", 0)


def unloading(scope: Scope) -> Iterator[Row]:
    """What arrives at a customer, less what leaves, is the customer's own."""
    every = flows_of(scope)
    for i in scope.network.stops:
        if not (serving := [flows for flows in every if i in flows.visits]):
            continue
        weight, (own, constant) = burden(scope, i), own_moment(scope, i)
        moments: list[Term] = [(1, elsewhere(i)), *((-factor, name) for factor, name in own)]
        for flows in serving:
            arcs = [(1, arc) for arc in flows.entering[i]] + [(-1, arc) for arc in flows.leaving[i]]
            terms = [(sign, flows.aboard(arc)) for sign, arc in arcs]
            name = f"axle_weight_{flows.number}_{i}"
            yield Row(name, [*terms, *total(flows.visits[i], -weight)], "==", 0, (i,))
            moments += [(sign, flows.moment(arc)) for sign, arc in arcs]
        yield Row(f"axle_moment_{i}", moments, "==", constant, (i,))
        carried = total((name for flows in serving for name in flows.visits[i]), weight)
        yield Row(f"axle_elsewhere_{i}", [(1, elsewhere(i)), *carried], "<=", weight, (i,))


def limits(scope: Scope) -> Iterator[Row]:
    """Each axle is within its limits on the leg to each customer that gets goods.

    Any other leg has the load of the next one, or none.
    """
    stops, unit = scope.network.stops, lever(scope)
    for flows in flows_of(scope):
        for limit in limits_of(scope.network, flows.kind):
            for i in flows.kind.places:
                if scope.pieces_at[i] or (stops[i].has_goods and not stops[i].pieces):
                    arcs = flows.entering[i]
                    terms = total(map(flows.aboard, arcs), limit.per_weight)
                    terms += total(map(flows.moment, arcs), limit.per_moment * unit)
                    terms += total(flows.visits[i], -limit.room)
                    name = f"axle_{limit.axle}_{limit.limit}_{flows.number}_{i}"
                    yield Row(name, terms, "<=", 0, (i,))
