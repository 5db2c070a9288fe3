"""The axle limits of the compact CP-SAT model."""

from fractions import Fraction
from math import floor

from ortools.sat.python import cp_model

from ...runtime.statics import AxleRow
from ..compact.axle_limits import limits_of, most_burden
from ..compact.network import Network
from ..floor.geometry import ALONG
from .choices import Choices
from .floor_rules import Floors

_FACTOR_BITS = 16


def add_axles(model: cp_model.CpModel, network: Network, choices: Choices, floors: Floors) -> None:
    """On the leg to a customer, the burden aboard and its moment are its own and the next leg's.

    Moments are in half steps of the floors' grid, on which every centre lies.
    """
    kinds = {k: kind for k, kind in enumerate(network.kinds) if kind.vehicle.axles}
    if not kinds:
        return
    stops, fine = network.stops, floors.fineness[ALONG]
    most = int(max(most_burden(network, kind) for kind in network.kinds))
    most_moment = most * 2 * fine * int(max(kind.size[ALONG] for kind in network.kinds))
    aboard = {i: model.new_int_var(0, most, "") for i in stops}
    moment = {i: model.new_int_var(0, most_moment, "") for i in stops}
    own = {}
    for i, stop in stops.items():
        lengths = (int(network.kinds[k].size[ALONG]) * on for k, on in choices.served[i].items())
        own[i] = int(stop.loose) * fine * sum(lengths)
        own[i] += sum(int(piece.burden) * floors.twice_centre(piece) for piece in stop.pieces)
    for i, j, arc in choices.each_arc():
        if any(k in kinds and k in choices.served[j] for k in choices.served[i]):
            model.add(aboard[i] == aboard[j] + int(stops[i].burden)).only_enforce_if(arc)
            model.add(moment[i] == moment[j] + own[i]).only_enforce_if(arc)
    for (k, i), end in choices.ends.items():
        if k in kinds:
            model.add(aboard[i] == int(stops[i].burden)).only_enforce_if(end)
            model.add(moment[i] == own[i]).only_enforce_if(end)
    for k, kind in kinds.items():
        for limit in limits_of(network, kind, Fraction(kind.allows_gaps, fine)):
            halved = limit._replace(per_moment=limit.per_moment / (2 * fine))
            per_weight, per_moment, room = _in_whole_numbers(halved, most, most_moment)
            for i in (i for i in kind.places if stops[i].has_goods):
                load = per_weight * aboard[i] + per_moment * moment[i]
                model.add(load <= room).only_enforce_if(choices.served[i][k])


def _in_whole_numbers(limit: AxleRow, most: int, most_moment: int) -> tuple[int, int, int]:
    """Neither total is negative, so factors that are rounded down lose no legal load."""
    reach = abs(limit.per_weight) * max(most, 1) + abs(limit.per_moment) * max(most_moment, 1)
    top = max(most, most_moment, 1) << _FACTOR_BITS
    scale = top / reach if reach else Fraction(top)
    room = max(-2 * top, min(floor(limit.room * scale), top))
    return floor(limit.per_weight * scale), floor(limit.per_moment * scale), room
