"""Dividing one order among as few vehicles as are found to carry it. The clock plays no part."""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from ..instances import Customer, Rules, Vehicle
from ..instances.limits import MAX_CUSTOMERS
from .diagnosis.goods import area_of, payload_of
from .floor_decision import load_repeatably

_EFFORTS, _EFFORTS_ON_WHOLE = 9, 14  # of the packer; no order is split for want of trying
_MOST_DEALT = 200  # pieces, for the search over all ways to deal them out
_MOST_STEPS, _MOST_DEALS = 20_000, 60  # of that search, and of its results that are loaded
_NO_LIMIT = Decimal("Infinity")


class Part(NamedTuple):
    """So many pieces of each item, and so much of the customer's own weight."""

    counts: tuple[int, ...]
    loose: Decimal

    def of(self, customer: Customer) -> Customer:
        """The customer with only these goods."""
        pairs = zip(customer.items, self.counts, strict=True)
        items = tuple(item.model_copy(update={"quantity": n}) for item, n in pairs if n)
        return customer.model_copy(update={"items": items, "weight": self.loose})


Load = tuple[Vehicle, Part]


class Division:
    """`fleet` has the types that may serve the customer. Weight divides in multiples of `step`.

    `spare` counts the vehicles of each type that no part of another order fills, and is kept up.
    """

    def __init__(
        self,
        customer: Customer,
        fleet: Sequence[Vehicle],
        rules: Rules,
        step: Decimal,
        spare: dict[str, float],
    ) -> None:
        self._customer, self._fleet, self._rules, self._step = customer, fleet, rules, step
        self._whole = Part(tuple(item.quantity for item in customer.items), customer.weight)
        self._spare = spare
        self._known: dict[tuple[str, Part], bool] = {}

    def fewest_parts(self) -> list[Part]:
        """None if the order needs no dividing, or if no division is found."""
        if not self._fleet or any(
            self._fits(v, self._whole, _EFFORTS_ON_WHOLE) for v in self._fleet
        ):
            return []
        loads = self._fewest_loads()
        for vehicle, _ in loads[:-1]:  # The last part may leave room for others.
            self._spare[vehicle.id] -= 1
        return [part for _, part in loads]

    def _fewest_loads(self) -> list[Load]:
        needed = self._share(self._whole, _largest(self._fleet))
        least = max(2, math.ceil(min(needed, Decimal(MAX_CUSTOMERS))))
        # Loose weight goes with the pieces, by their area, unless that takes more vehicles.
        best = self._filled(by_area=True)
        if self._customer.weight and len(best) != least:
            best = min(best, self._filled(by_area=False), key=lambda parts: len(parts) or math.inf)
        num_pieces = sum(self._whole.counts)
        for count in range(
            least, (len(best) or num_pieces + 1) if num_pieces <= _MOST_DEALT else 0
        ):
            if dealt := self._dealt(count):
                return dealt
        return best

    def _fits(self, vehicle: Vehicle, part: Part, efforts: int = _EFFORTS) -> bool:
        if self._share(part, vehicle) > 1:
            return False
        if (key := (vehicle.id, part)) not in self._known:
            goods = [part.of(self._customer)]
            self._known[key] = load_repeatably(vehicle, goods, self._rules, efforts) is not None
        return self._known[key]

    def _measures(self, part: Part) -> tuple[Decimal, Decimal]:
        pairs = list(zip(self._customer.items, part.counts, strict=True))
        area = sum((area_of(item) * n for item, n in pairs), Decimal(0))
        return sum((item.weight * n for item, n in pairs), part.loose), area

    def _share(self, part: Part, vehicle: Vehicle) -> Decimal:
        """The larger of the shares that the part takes of the payload and of the floor."""
        pairs = zip(self._measures(part), (_payload(vehicle), area_of(vehicle)), strict=True)
        return max(used and (used / room if room else _NO_LIMIT) for used, room in pairs)

    def _filled(self, by_area: bool) -> list[Load]:
        """Fill one vehicle after another, each of the type that takes most while there are any."""
        rest, parts = self._whole, list[Load]()
        spare = dict(self._spare)
        while (any(rest.counts) or rest.loose) and len(parts) <= MAX_CUSTOMERS:
            offers = [(v, self._most(v, rest, by_area)) for v in self._fleet]
            offers = [(v, part) for v, part in offers if any(part.counts) or part.loose]
            if not offers:
                return []
            vehicle, part = max(offers, key=lambda o: (spare[o[0].id] > 0, self._progress(o[1])))
            spare[vehicle.id] -= 1
            parts.append((vehicle, part))
            left = tuple(a - b for a, b in zip(rest.counts, part.counts, strict=True))
            rest = Part(left, rest.loose - part.loose)
        return parts

    def _progress(self, part: Part) -> Decimal:
        pairs = zip(self._measures(part), self._measures(self._whole), strict=True)
        return sum((used / whole for used, whole in pairs if whole), Decimal(0))

    def _most(self, vehicle: Vehicle, rest: Part, by_area: bool) -> Part:
        """As much of `rest` as the vehicle takes, the largest pieces first."""
        counts, whole_area = [0] * len(rest.counts), self._measures(rest)[1]

        def with_pieces(i: int, count: int) -> Part:
            part = Part((*counts[:i], count, *counts[i + 1 :]), Decimal(0))
            if not by_area or not count + sum(counts):
                return part
            steps = math.ceil(rest.loose * self._measures(part)[1] / whole_area / self._step)
            return part._replace(loose=min(rest.loose, steps * self._step))

        def holds(i: int, count: int) -> bool:
            return self._fits(vehicle, with_pieces(i, count))

        part = Part(tuple(counts), Decimal(0))
        for i in self._largest_first(vehicle):
            counts[i] = _greatest(rest.counts[i], partial(holds, i))
            part = with_pieces(i, counts[i])
        return part if by_area and whole_area else self._topped_up(vehicle, part, rest.loose)

    def _topped_up(self, vehicle: Vehicle, part: Part, loose: Decimal) -> Part:
        def with_steps(steps: int) -> Part:
            return part._replace(loose=min(loose, steps * self._step))

        return with_steps(
            _greatest(math.ceil(loose / self._step), lambda n: self._fits(vehicle, with_steps(n)))
        )

    def _largest_first(self, vehicle: Vehicle) -> list[int]:
        items, payload, floor = self._customer.items, _payload(vehicle), area_of(vehicle)
        shares = [max(i.weight / (payload or 1), area_of(i) / (floor or 1)) for i in items]
        return sorted(range(len(items)), key=lambda i: -shares[i])

    def _dealt(self, count: int) -> list[Load]:
        """Search the ways to deal the pieces out to that many vehicles, the most even first."""
        ranked = sorted(self._fleet, key=lambda v: self._share(self._whole, v))
        listed = chain(
            *([v] * int(min(self._spare[v.id], count)) for v in ranked), [ranked[0]] * count
        )
        vehicles = list(islice(listed, count))
        for hands in islice(self._deals(vehicles), _MOST_DEALS):
            parts, loose = [], self._whole.loose
            for vehicle, hand in zip(vehicles, hands, strict=True):
                parts.append(self._topped_up(vehicle, hand, loose))
                loose -= parts[-1].loose
                if not self._fits(vehicle, parts[-1]):
                    break
            else:
                if not loose:
                    return [
                        (v, p)
                        for v, p in zip(vehicles, parts, strict=True)
                        if any(p.counts) or p.loose
                    ]
        return []

    def _deals(self, vehicles: Sequence[Vehicle]) -> Iterator[list[Part]]:
        pieces = [i for i in self._largest_first(vehicles[0]) for _ in range(self._whole.counts[i])]
        steps, seen = iter(range(_MOST_STEPS)), set()

        def deal(hands: list[Part], k: int) -> Iterator[list[Part]]:
            state = tuple(sorted(zip((v.id for v in vehicles), hands, strict=True)))
            if state in seen or next(steps, None) is None:
                return
            seen.add(state)
            if k == len(pieces):
                yield hands
                return
            i = pieces[k]
            grown = [
                h._replace(counts=(*h.counts[:i], h.counts[i] + 1, *h.counts[i + 1 :]))
                for h in hands
            ]
            for share, v in sorted(
                (self._share(hand, vehicles[v]), v) for v, hand in enumerate(grown)
            ):
                if share <= 1:
                    yield from deal([*hands[:v], grown[v], *hands[v + 1 :]], k + 1)

        return deal([Part((0,) * len(self._whole.counts), Decimal(0))] * len(vehicles), 0)


def _payload(vehicle: Vehicle) -> Decimal:
    return _NO_LIMIT if (payload := payload_of(vehicle)) is None else payload


def _largest(fleet: Sequence[Vehicle]) -> Vehicle:
    """A vehicle with the largest floor and the largest payload of any."""
    limits = {"max_weight": max(map(_payload, fleet)), "axles": None}
    return max(fleet, key=area_of).model_copy(update=limits)


def _greatest(most: int, holds: Callable[[int], bool]) -> int:
    """By bisection, a large number up to `most` that holds; 0 if none is found."""
    if most == 0 or holds(most):
        return most
    low, high = 0, most
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
