"""Who serves whom, over which arcs: circuits through one node that stands for all depots."""

from collections.abc import Iterator

from ortools.sat.python import cp_model

from ..compact.network import Arc, Network
from ..compact.relaxation import check_time

Variable = cp_model.IntVar


class Choices:
    """The literals of a plan's routes.

    `served` is by customer and then type, `starts` and `ends` by type and customer. `arcs` join
    customers, and `skipped` holds those that may be left out.
    """

    def __init__(self, model: cp_model.CpModel, network: Network, deadline: float) -> None:
        self._model, self._network, self._deadline = model, network, deadline
        self.served: dict[int, dict[int, Variable]] = {i: {} for i in network.stops}
        self.starts: dict[tuple[int, int], Variable] = {}
        self.ends: dict[tuple[int, int], Variable] = {}
        self.arcs: dict[Arc, Variable] = {}
        self.skipped = {i: model.new_bool_var("") for i in network.optional}
        self._add_literals()
        self._add_flow()
        self._add_fleet()

    def each_arc(self) -> Iterator[tuple[int, int, Variable]]:
        """Raises `OutOfTime` at the deadline."""
        for (i, j), arc in self.arcs.items():
            check_time(self._deadline)
            yield i, j, arc

    def _add_literals(self) -> None:
        for k, kind in enumerate(self._network.kinds):
            for i in kind.places:
                self.served[i][k] = self._model.new_bool_var("")
            for i, j in kind.arcs:
                check_time(self._deadline)
                if i == kind.depot:
                    self.starts[k, j] = self._model.new_bool_var("")
                elif j == kind.depot:
                    self.ends[k, i] = self._model.new_bool_var("")
                elif (i, j) not in self.arcs:
                    self.arcs[i, j] = self._model.new_bool_var("")

    def _add_flow(self) -> None:
        """Circuits leave no subtour, however short. One type serves a route from end to end."""
        model, network, kinds = self._model, self._network, range(len(self._network.kinds))
        node = {place: n for n, place in enumerate(network.stops, 1)}
        circuit = [(node[i], node[j], arc) for (i, j), arc in self.arcs.items()]
        circuit += [(node[i], node[i], skipped) for i, skipped in self.skipped.items()]
        for i, served in self.served.items():
            skipped = [self.skipped[i]] if i in self.skipped else []
            model.add_exactly_one([*served.values(), *skipped])
            for legs, ends in ((self.starts, (0, node[i])), (self.ends, (node[i], 0))):
                by_kind = {k: legs[k, i] for k in kinds if (k, i) in legs}
                circuit.append((*ends, model.new_bool_var("")))
                model.add(sum(by_kind.values()) == circuit[-1][2])
                for k, leg in by_kind.items():
                    model.add_implication(leg, served[k])
        model.add_multiple_circuit(circuit)
        for i, j, arc in self.each_arc() if len(kinds) > 1 else ():
            for k, served_i in self.served[i].items():
                model.add_bool_or([~arc, ~served_i, self.served[j].get(k, False)])
        if network.most_missing:
            model.add(sum(self.skipped[i] for i in network.without_prize) <= network.most_missing)

    def _add_fleet(self) -> None:
        model, network = self._model, self._network
        for k, kind in enumerate(network.kinds):
            starts, ends = (
                sum(legs[k, i] for i in kind.places if (k, i) in legs)
                for legs in (self.starts, self.ends)
            )
            model.add(starts <= kind.fleet_size)
            model.add(starts == ends)
            if network.problem.rules.all_vehicles and kind.vehicle.count:
                model.add(starts >= kind.vehicle.count)
        model.add(sum(self.starts.values()) >= network.fewest_vehicles)
