"""Orders that fit no one vehicle, as several deliveries. Every reading gives the same ones."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import localcontext

from ..instances import Customer, Problem
from ..instances.entities import weights_of
from ..instances.errors import Fault, InputError
from ..instances.limits import MAX_CUSTOMERS
from ..instances.values import EXACT, unit_of
from .diagnosis.reach import Reach
from .division import Division, Part
from .subproblems import with_customers


def split_orders(problem: Problem) -> Problem:
    """The problem with `Ash/1`, `Ash/2` and so on in place of each such customer `Ash`.

    An order stays whole if even its parts fit no vehicle that could get there.
    """
    reach, customers = Reach(problem), list[tuple[int, Customer]]()
    step = unit_of(weights_of(problem.vehicles, problem.customers))
    spare = {v.id: math.inf if v.count is None else v.count for v in problem.vehicles}
    with localcontext(EXACT):
        for position, customer in enumerate(problem.customers):
            fleet = [
                v
                for v in problem.vehicles
                if v.count != 0 and customer.admits(v) and not reach.obstacle(customer, v)
            ]
            parts = Division(customer, fleet, problem.rules, step, spare).fewest_parts()
            customers += [
                (position, c) for c in (_deliveries(customer, parts) if parts else [customer])
            ]
            if len(customers) > MAX_CUSTOMERS:
                message = f"--split makes over {MAX_CUSTOMERS:,} deliveries; check the units"
                raise InputError(problem.name, [Fault(f"customer {customer.id}", message)])
    if len(customers) == len(problem.customers):
        return problem
    divided = with_customers(problem, customers)
    if faults := list(_clashes(divided)):
        raise InputError(problem.name, faults)
    return divided


def _deliveries(customer: Customer, parts: Sequence[Part]) -> Iterator[Customer]:
    """A prize is shared by weight; without any, by area."""
    is_divided = [sum(part.counts[i] > 0 for part in parts) > 1 for i in range(len(customer.items))]
    goods = [part.of(customer) for part in parts]
    sizes = [
        float(
            c.total_weight
            if customer.total_weight
            else sum(i.length * i.width * i.quantity for i in c.items)
        )
        for c in goods
    ]
    for k, (part, own, size) in enumerate(zip(parts, goods, sizes, strict=True), 1):
        flags = [flag for flag, count in zip(is_divided, part.counts, strict=True) if count]
        items = tuple(
            item.model_copy(update={"id": f"{item.id}/{k}"}) if flag else item
            for item, flag in zip(own.items, flags, strict=True)
        )
        prize = None if customer.prize is None else customer.prize * size / sum(sizes)
        yield own.model_copy(update={"id": f"{customer.id}/{k}", "items": items, "prize": prize})


def _clashes(problem: Problem) -> Iterator[Fault]:
    items = [item.id for customer in problem.customers for item in customer.items]
    for kind, names in (("customer", [place.id for place in problem.places]), ("item", items)):
        for name, count in Counter(names).items():
            if count > 1:
                yield Fault(f"{kind} {name}", "--split needs this id for a part; rename it")
