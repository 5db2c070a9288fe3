"""Each customer's goods as the compiled floor search takes them, for one size of floor."""

from math import gcd
from typing import NamedTuple

import numpy as np

from ...instances import Problem, Vehicle
from ...instances.entities import sizes_of
from ...instances.values import unit_of
from ...runtime.bundles import bundle
from ...runtime.records import Array, record
from ...runtime.units import in_units
from ..floor.geometry import ACROSS, ALONG, AXES, Shape, shapes_of
from ..floor.remainder import MAX_PIECES
from ..floor.search import SHAPES

FLOOR = record(number="i8", width="i8", length="i8", is_lifo="?", axle_number="i8")
"""`axle_number` is what refutations by axles are filed under in the table; -1 without axles."""

KIND = record(first="i8", count="i8", fill="f8")


@bundle
class Goods(NamedTuple):
    """All customers' goods in the whole units of one floor, and the table of what is known."""

    floor: Array
    kind_of: Array  # by customer; -1 without items
    kinds: Array
    shapes: Array  # of each piece, kind by kind
    table: Array


def goods_on(problem: Problem, vehicle: Vehicle, number: int, table: Array) -> Goods:
    """The goods for the floor of `vehicle`, which has that number in the shared `table`."""
    unit = unit_of(sizes_of((), problem.customers))
    size = in_units(vehicle.width or 0 * unit, unit), in_units(vehicle.length or 0 * unit, unit)
    numbers: dict[tuple[tuple[tuple[Shape, ...], int], ...], int] = {(): -1}
    kind_of = []
    for customer in problem.customers:
        goods = [(shapes_of(i, problem.rules, unit, size), i.quantity) for i in customer.items]
        # A customer with an item too large for this floor is on none of its routes.
        key = tuple(sorted(goods)) if all(shapes for shapes, _ in goods) else ()
        kind_of.append(numbers.setdefault(key, len(numbers) - 1))
    shapes = [shape for goods in numbers for each, _ in goods for shape in each]
    dx, dy = (gcd(*(shape[axis] for shape in shapes)) or 1 for axis in AXES)
    kinds, pieces = [], list[tuple[int, ...]]()
    for key in list(numbers)[1:]:
        area = sum(each[0][ACROSS] * each[0][ALONG] * count for each, count in key)
        kinds.append((len(pieces), sum(count for _, count in key), area / (size[0] * size[1])))
        for each, count in key if kinds[-1][1] <= MAX_PIECES else ():
            (width, length), (other_width, other_length) = each[0], each[-1]
            pieces += [
                (0, width // dx, length // dy, other_width // dx, other_length // dy)
            ] * count
    floor = number, size[ACROSS] // dx, size[ALONG] // dy, problem.rules.unloading == "lifo", -1
    arrays = np.array(kind_of, np.int32), np.array(kinds, KIND), np.array(pieces, SHAPES)
    return Goods(np.array([floor], FLOOR), *arrays, table)
