"""The compact CP-SAT model: routes as circuits through one node that stands for all depots."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import inf

from ortools.sat.python import cp_model

from ...runtime.stopping import run_stoppably
from ..compact.network import Arc, Network, VehicleType
from ..compact.relaxation import Answer, Listener, Solution, Tour, check_time, follow
from ..compact.rounding import Number
from ..cpsat_solver import new_solver
from .floor_rules import Floors

RESOLUTION = 1 << 24
"""Fine enough that a cut is rarely needed, and coarse enough for sums to stay within 32 bits."""

_COST_BITS = 26
_SUM_BITS = 58

Variable = cp_model.IntVar


class CpSatModel:
    """A `Relaxation`. Vehicles of one type are not told apart, so they cause no symmetry."""

    def __init__(self, network: Network, deadline: float) -> None:
        self._network, self._deadline = network, deadline
        self._model = cp_model.CpModel()
        self._served: dict[int, dict[int, Variable]] = {i: {} for i in network.stops}
        self._starts: dict[tuple[int, int], Variable] = {}
        self._ends: dict[tuple[int, int], Variable] = {}
        self._arcs: dict[Arc, Variable] = {}
        self._add_choices()
        self._add_flow()
        self._add_fleet()
        self._add_limits()
        if network.is_timed:
            self._add_times()
        self._floors = Floors(self._model, network, self._served, self._add_order(), deadline)
        self._scale, self._cost = self._objective()
        self._model.minimize(self._cost)

    def _add_choices(self) -> None:
        for k, kind in enumerate(self._network.kinds):
            for i in kind.places:
                self._served[i][k] = self._model.new_bool_var("")
            for i, j in kind.arcs:
                check_time(self._deadline)
                if i == kind.depot:
                    self._starts[k, j] = self._model.new_bool_var("")
                elif j == kind.depot:
                    self._ends[k, i] = self._model.new_bool_var("")
                elif (i, j) not in self._arcs:
                    self._arcs[i, j] = self._model.new_bool_var("")

    def _each_arc(self) -> Iterator[tuple[int, int, Variable]]:
        for (i, j), arc in self._arcs.items():
            check_time(self._deadline)
            yield i, j, arc

    def _add_flow(self) -> None:
        """Circuits leave no subtour, however short. One type serves a route from end to end."""
        model, kinds = self._model, range(len(self._network.kinds))
        node = {place: n for n, place in enumerate(self._network.stops, 1)}
        circuit = [(node[i], node[j], arc) for (i, j), arc in self._arcs.items()]
        for i, served in self._served.items():
            model.add_exactly_one(served.values())
            for legs, ends in ((self._starts, (0, node[i])), (self._ends, (node[i], 0))):
                by_kind = {k: legs[k, i] for k in kinds if (k, i) in legs}
                circuit.append((*ends, model.new_bool_var("")))
                model.add(sum(by_kind.values()) == circuit[-1][2])
                for k, leg in by_kind.items():
                    model.add_implication(leg, served[k])
        model.add_multiple_circuit(circuit)
        for i, j, arc in self._each_arc() if len(kinds) > 1 else ():
            for k, served_i in self._served[i].items():
                model.add_bool_or([~arc, ~served_i, self._served[j].get(k, False)])

    def _add_fleet(self) -> None:
        network = self._network
        for k, kind in enumerate(network.kinds):
            starts, ends = (
                sum(legs[k, i] for i in kind.places if (k, i) in legs)
                for legs in (self._starts, self._ends)
            )
            self._model.add(starts <= kind.fleet_size)
            self._model.add(starts == ends)
        self._model.add(sum(self._starts.values()) >= network.vehicles_needed(network.stops))

    def _add_limits(self) -> None:
        stops, legs = self._network.stops, self._network.legs
        self._add_total(
            lambda kind: kind.max_weight, lambda _, j: stops[j].weight if j in stops else 0
        )
        self._add_total(lambda kind: kind.area, lambda _, j: stops[j].area if j in stops else 0)
        self._add_total(lambda kind: kind.max_distance, lambda i, j: legs[i, j].distance)

    def _add_total(
        self, limit_of: Callable[[VehicleType], Number | None], gain: Callable[[int, int], Number]
    ) -> None:
        """A total that grows with each leg stays within the limit of the route's type."""
        model, kinds = self._model, self._network.kinds
        limits = [limit_of(kind) for kind in kinds]
        if not (known := [limit for limit in limits if limit is not None]):
            return
        # A route without a limit gains at most one scale's top at each stop.
        top = 2 * RESOLUTION * len(self._served) if None in limits else int(max(known))
        total = {i: model.new_int_var(0, top, "") for i in self._served}
        for i, j, arc in self._each_arc():
            model.add(total[j] >= total[i] + int(gain(i, j))).only_enforce_if(arc)
        for (k, i), start in self._starts.items():
            model.add(total[i] >= int(gain(kinds[k].depot, i))).only_enforce_if(start)
        for k, (kind, limit) in enumerate(zip(kinds, limits, strict=True)):
            for i in kind.places if limit is not None else ():
                room = int(limit or 0)
                model.add(total[i] <= room).only_enforce_if(self._served[i][k])
                if (k, i) in self._ends:
                    is_within = total[i] + int(gain(i, kind.depot)) <= room
                    model.add(is_within).only_enforce_if(self._ends[k, i])

    def _add_times(self) -> None:
        model, network = self._model, self._network
        stops, legs, kinds = network.stops, network.legs, network.kinds
        begin = {i: model.new_int_var(int(s.ready), int(s.due), "") for i, s in stops.items()}
        for i, j, arc in self._each_arc():
            gap = int(stops[i].service + legs[i, j].duration)
            model.add(begin[j] >= begin[i] + gap).only_enforce_if(arc)
        left = {i: model.new_int_var(0, int(stop.due), "") for i, stop in stops.items()}
        if any(kind.max_duration is not None for kind in kinds):
            for i, j, arc in self._each_arc():
                model.add(left[j] <= left[i]).only_enforce_if(arc)
        for (k, i), start in self._starts.items():
            drive = int(legs[kinds[k].depot, i].duration)
            model.add(begin[i] >= int(kinds[k].open) + drive).only_enforce_if(start)
            model.add(left[i] <= begin[i] - drive).only_enforce_if(start)
        for (k, i), end in self._ends.items():
            back = begin[i] + int(stops[i].service + legs[i, kinds[k].depot].duration)
            model.add(back <= int(kinds[k].close)).only_enforce_if(end)
            if (limit := kinds[k].max_duration) is not None:
                model.add(back - left[i] <= int(limit)).only_enforce_if(end)

    def _add_order(self) -> dict[Arc, Variable]:
        """For customers with items, literals that hold when i is served before j on one route.

        A route is known by its first stop.
        """
        model, network, stops = self._model, self._network, self._network.stops
        route = {i: model.new_int_var(min(stops), max(stops), "") for i in stops}
        rank = {i: model.new_int_var(0, len(stops) - 1, "") for i in stops}
        for (_, i), start in self._starts.items():
            model.add(route[i] == i).only_enforce_if(start)
            model.add(rank[i] == 0).only_enforce_if(start)
        for i, j, arc in self._each_arc():
            model.add(route[j] == route[i]).only_enforce_if(arc)
            model.add(rank[j] == rank[i] + 1).only_enforce_if(arc)
        for (_, i), end in self._ends.items() if network.is_reversible else ():
            model.add(route[i] <= i).only_enforce_if(end)
        before = {}
        for i, j in network.pairs:
            check_time(self._deadline)
            if stops[i].pieces and stops[j].pieces:
                for a, b in ((i, j), (j, i)):
                    before[a, b] = model.new_bool_var("")
                    model.add(rank[a] < rank[b]).only_enforce_if(before[a, b])
                    model.add(route[a] == route[b]).only_enforce_if(before[a, b])
                    if (a, b) in self._arcs:
                        model.add_implication(self._arcs[a, b], before[a, b])
                model.add(route[i] != route[j]).only_enforce_if(~before[i, j], ~before[j, i])
        return before

    def _objective(self) -> tuple[float, cp_model.LinearExpr]:
        """Lengths are rounded down on the finest scale whose sum fits 64 bits."""
        kinds = self._network.kinds
        chosen = list(self._arcs.items())
        chosen += [((kinds[k].depot, i), start) for (k, i), start in self._starts.items()]
        chosen += [((i, kinds[k].depot), end) for (k, i), end in self._ends.items()]
        costs = [self._network.legs[arc].cost for arc, _ in chosen]
        scale = 2.0 ** min(_COST_BITS, _SUM_BITS - int(sum(costs)).bit_length())
        weights = [int(cost * scale) for cost in costs]
        return scale, cp_model.LinearExpr.weighted_sum([v for _, v in chosen], weights)

    def forbid(self, tours: Sequence[Tour]) -> None:
        """Rule out the solutions that hold all of these tours."""
        used = []
        for tour in tours:
            used += [self._arcs[arc] for arc in tour.arcs(self._network)[1:-1]]
            used += [
                self._starts[tour.kind, tour.places[0]],
                self._ends[tour.kind, tour.places[-1]],
            ]
        self._model.add_bool_or([~literal for literal in used])

    def solve(self, deadline: float, cutoff: float, workers: int, listener: Listener) -> Answer:
        """Search until the deadline for solutions no longer than `cutoff`."""
        if cutoff < inf:
            self._model.add(self._cost <= int(cutoff * self._scale))
        solver = new_solver(deadline, workers)
        watcher = _Watcher(lambda value: listener.on_solution(self._solution(value)))
        solver.best_bound_callback = lambda bound: listener.on_bound(bound / self._scale)
        status = run_stoppably(
            lambda: solver.solve(self._model, watcher), solver.stop_search, listener.tick
        )
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {self._model.validate()}")
        if status == cp_model.INFEASIBLE:
            return Answer(None, inf, True)
        solution = None if status == cp_model.UNKNOWN else self._solution(solver.value)
        return Answer(
            solution, solver.best_objective_bound / self._scale, status == cp_model.OPTIMAL
        )

    def _solution(self, value: Callable[[Variable], int]) -> Solution:
        successors: Mapping[int, int] = dict(arc for arc, used in self._arcs.items() if value(used))
        tours = (follow(k, i, successors) for (k, i), used in self._starts.items() if value(used))
        return Solution(tuple(tours), self._floors.spots(value))


class _Watcher(cp_model.CpSolverSolutionCallback):
    def __init__(self, read: Callable[[Callable[[Variable], int]], None]) -> None:
        super().__init__()
        self._read = read

    def on_solution_callback(self) -> None:
        self._read(self.value)
