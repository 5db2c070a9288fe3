"""The cost of a plan in the compact CP-SAT model."""

from collections import defaultdict
from collections.abc import Iterator

from ortools.sat.python import cp_model

from ..compact.network import Network
from .choices import Choices, Variable

Term = tuple[float, Variable]


def cost_terms(model: cp_model.CpModel, network: Network, choices: Choices) -> list[Term]:
    """What each literal costs, unrounded."""
    kinds, rates = network.kinds, {kind.vehicle.distance_cost for kind in network.kinds}
    if len(rates) > 1:
        terms = list(_arcs_by_rate(model, network, choices))
    else:
        terms = [(network.cost(kinds[0], arc), used) for arc, used in choices.arcs.items()]
    for (k, i), start in choices.starts.items():
        terms.append((network.cost(kinds[k], (kinds[k].depot, i)), start))
    for (k, i), end in choices.ends.items():
        terms.append((network.cost(kinds[k], (i, kinds[k].depot)), end))
    return terms + [(prize, choices.skipped[i]) for i, prize in network.optional.items()]


def _arcs_by_rate(model: cp_model.CpModel, network: Network, choices: Choices) -> Iterator[Term]:
    """An arc gets a literal for each distance cost, and each of these has a flow of its own."""
    rates = [kind.vehicle.distance_cost for kind in network.kinds]
    entering, leaving = defaultdict(list), defaultdict(list)
    for (k, i), start in choices.starts.items():
        entering[rates[k], i].append(start)
    for (k, i), end in choices.ends.items():
        leaving[rates[k], i].append(end)
    for i, j, arc in choices.each_arc():
        shared = sorted({rates[k] for k in choices.served[i] if k in choices.served[j]})
        literals = {rate: model.new_bool_var("") for rate in shared}
        model.add(sum(literals.values()) == arc)
        for rate, literal in literals.items():
            leaving[rate, i].append(literal)
            entering[rate, j].append(literal)
            yield rate * network.legs[i, j].length, literal
    for i, served in choices.served.items():
        for rate in sorted({rates[k] for k in served}):
            is_served = sum(literal for k, literal in served.items() if rates[k] == rate)
            model.add(sum(entering[rate, i]) == is_served)
            model.add(sum(leaving[rate, i]) == is_served)
