"""Whether a few pieces have a load that is legal on the axles, at any real positions.

Every way in which the pairs can lie to each other is tried. Each is a set of bounds on the
differences of coordinates. Nothing here shares code with the solvers or the audit.
"""

import math
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

TOLERANCE = 1e-6


class Load(NamedTuple):
    """An axle's whole load, as a linear function of the pieces' centres."""

    constant: float
    slopes: tuple[float, ...]

    def at(self, centres):
        return self.constant + sum(s * c for s, c in zip(self.slopes, centres, strict=False))


def _pieces(customers):
    return [(s, i) for s, c in enumerate(customers) for i in c.items for _ in range(i.quantity)]


def _carried(axles, name, weight, centre):
    """By the balance of moments about the other support."""
    front, rear = float(axles.front.y), float(axles.rear.y)
    ahead = front if axles.kingpin is None else float(axles.kingpin)
    on_ahead = weight * (rear - centre) / (rear - ahead)
    if name == "rear":
        return weight - on_ahead
    if axles.drive is None:
        return on_ahead
    drive = float(axles.drive.y)
    return on_ahead * (drive - ahead if name == "front" else ahead - front) / (drive - front)


def legs_of(vehicle, customers):
    """For each leg with goods aboard, each axle's `Load` by name."""
    axles, pieces, legs = vehicle.axles, _pieces(customers), []
    areas = [sum(i.length * i.width * i.quantity for i in c.items) for c in customers]
    weights = [
        float(item.weight + customers[stop].weight * item.length * item.width / areas[stop])
        for stop, item in pieces
    ]
    for done in range(len(customers)):
        if not any(c.items or c.weight for c in customers[done:]):
            break
        loose = float(sum(c.weight for c in customers[done:] if not c.items))
        aboard = [w * (stop >= done) for w, (stop, _) in zip(weights, pieces, strict=True)]
        leg = {}
        for name, axle in axles.named.items():
            constant = float(axle.empty) + _carried(axles, name, loose, float(vehicle.length) / 2)
            at_wall = _carried(axles, name, 1, 0)
            slope = _carried(axles, name, 1, 1) - at_wall
            leg[name] = Load(constant + at_wall * sum(aboard), tuple(slope * w for w in aboard))
        legs.append(leg)
    return legs


def can_balance(vehicle, customers, rules, num_legs=None):
    """Sizes must be whole numbers. With `num_legs`, only so many legs from the depot count."""
    rows = [
        ([sign * s for s in load.slopes], sign * (float(limit) - load.constant) + TOLERANCE)
        for leg in legs_of(vehicle, customers)[:num_legs]
        for name, load in leg.items()
        for sign, limit in ((1, vehicle.axles.named[name].max), (-1, vehicle.axles.named[name].min))
        if limit is not None
    ]
    pieces = _pieces(customers)
    if not pieces:
        return all(room >= 0 for _, room in rows)
    slopes = np.array([row for row, _ in rows]).reshape(len(rows), len(pieces))
    rooms = np.array([room for _, room in rows])
    stops = [stop if rules.unloading == "lifo" else 0 for stop, _ in pieces]
    shapes = [
        sorted({sides, sides[::-1] if item.may_rotate(rules) else sides})
        for _, item in pieces
        for sides in [(int(item.width), int(item.length))]
    ]
    search = _with_gaps if vehicle.axles.gaps else _without_gaps
    floor = int(vehicle.width), int(vehicle.length)
    for chosen in product(*shapes):
        widths, lengths = zip(*chosen, strict=True)
        if max(widths) <= floor[0] and max(lengths) <= floor[1]:
            # From centres to front sides.
            limits = slopes, rooms - slopes @ np.array(lengths) / 2
            if search(floor, stops, widths, lengths, *limits):
                return True
    return False


def _walls(rooms):
    """Entry [a, b] bounds coordinate b less coordinate a. The last one is the wall, at 0."""
    bounds = np.array([[*rooms, 0]] * (len(rooms) + 1), dtype=float)
    np.fill_diagonal(bounds, 0)
    return bounds


def _ways(bounds, choices, is_hopeful=lambda _: True):
    """The tight bounds of every consistent way to take one option of each choice.

    An option is a list of (a, b, most): coordinate b less coordinate a is at most that.
    """
    if not is_hopeful(bounds):
        return
    if not choices:
        yield bounds
        return
    held = [way for way in choices[0] if all(bounds[a, b] <= most for a, b, most in way)]
    for option in held[:1] or choices[0]:
        tight = bounds
        for a, b, most in option:
            if most + tight[b, a] < 0:
                break
            tight = np.minimum(tight, tight[:, a, None] + most + tight[b])
        else:
            yield from _ways(tight, choices[1:], is_hopeful)


def _beside(p, q, widths):
    return [[(q, p, -widths[p])], [(p, q, -widths[q])]]


def _with_gaps(floor, stops, widths, lengths, slopes, rooms):
    """The coordinates are all x, then all y. A linear programme settles y."""
    n = len(stops)
    choices = [
        _beside(p, q, widths)
        + [[(n + b, n + a, -lengths[a])] for a, b in ((p, q), (q, p)) if stops[a] >= stops[b]]
        for p, q in combinations(range(n), 2)
    ]

    def is_hopeful(bounds):
        ends = slopes * -bounds[n:-1, -1], slopes * bounds[-1, n:-1]
        return (np.minimum(*ends).sum(axis=1) <= rooms).all()

    walls = _walls([floor[0] - w for w in widths] + [floor[1] - h for h in lengths])
    unit, tried = np.eye(n + 1)[:, :n], set()
    differences = [unit[b] - unit[a] for a in range(n + 1) for b in range(n + 1)]
    for bounds in _ways(walls, choices, is_hopeful):
        if (along := tuple(bounds[n:, n:].flat)) not in tried:
            tried.add(along)
            if linprog(np.zeros(n), [*slopes, *differences], [*rooms, *along]).status == 0:
                return True
    return False


def _without_gaps(floor, stops, widths, lengths, slopes, rooms):
    """Every y is a sum of lengths, so whole. No chain of n slivers this thin adds up to 1."""
    n = len(stops)
    sliver = 2.0 ** -math.ceil(math.log2(n + 1))
    walls = _walls([floor[0] - w for w in widths])
    fronts = np.array(list(product(*(range(floor[1] - h + 1) for h in lengths))))
    for y in fronts[(fronts @ slopes.T <= rooms).all(axis=1)].tolist():
        choices = [
            [
                [(q, p, widths[q] - sliver), (p, q, widths[p] - sliver)]
                for q in range(n)
                if y[q] + lengths[q] == y[p]
            ]
            for p in range(n)
            if y[p]
        ]
        if not all(choices):
            continue
        for p, q in combinations(range(n), 2):
            orders = (p, q), (q, p)
            if not any(y[a] + lengths[a] <= y[b] and stops[a] >= stops[b] for a, b in orders):
                choices.append(_beside(p, q, widths))
        if next(_ways(walls, choices), None) is not None:
            return True
    return False
