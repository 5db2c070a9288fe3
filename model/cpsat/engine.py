"""The compact CP-SAT model, with its limits on totals, times and the order of stops."""

from collections.abc import Callable, Mapping, Sequence
from math import inf

from ortools.sat.python import cp_model

from ...runtime.stopping import run_stoppably
from ..compact.network import Arc, Network, VehicleType
from ..compact.relaxation import Answer, Listener, Solution, Tour, check_time, follow
from ..compact.rounding import Number
from ..cpsat_solver import new_solver
from .axle_rules import add_axles
from .choices import Choices, Variable
from .floor_rules import Floors
from .objective import cost_terms

RESOLUTION = 1 << 24
"""Fine enough that a cut is rarely needed, and coarse enough for sums to stay within 32 bits."""

_COST_BITS = 26
_SUM_BITS = 58


class CpSatModel:
    """A `Relaxation`. Vehicles of one type are not told apart, so they cause no symmetry."""

    def __init__(self, network: Network, deadline: float) -> None:
        self._network, self._deadline = network, deadline
        self._model = cp_model.CpModel()
        self._choices = Choices(self._model, network, deadline)
        self._add_limits()
        if network.is_timed:
            self._add_times()
        self._floors = Floors(self._model, network, self._choices, self._add_order(), deadline)
        add_axles(self._model, network, self._choices, self._floors)
        self._scale, self._cost = self._objective()
        self._model.minimize(self._cost)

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
        top = 2 * RESOLUTION * len(self._choices.served) if None in limits else int(max(known))
        total = {i: model.new_int_var(0, top, "") for i in self._choices.served}
        for i, j, arc in self._choices.each_arc():
            model.add(total[j] >= total[i] + int(gain(i, j))).only_enforce_if(arc)
        for (k, i), start in self._choices.starts.items():
            model.add(total[i] >= int(gain(kinds[k].depot, i))).only_enforce_if(start)
        for k, (kind, limit) in enumerate(zip(kinds, limits, strict=True)):
            for i in kind.places if limit is not None else ():
                room = int(limit or 0)
                model.add(total[i] <= room).only_enforce_if(self._choices.served[i][k])
                if kind.vehicle.returns and (k, i) in self._choices.ends:
                    is_within = total[i] + int(gain(i, kind.depot)) <= room
                    model.add(is_within).only_enforce_if(self._choices.ends[k, i])

    def _add_times(self) -> None:
        model, network = self._model, self._network
        stops, legs, kinds = network.stops, network.legs, network.kinds
        begin = {i: model.new_int_var(int(s.ready), int(s.due), "") for i, s in stops.items()}
        for i, j, arc in self._choices.each_arc():
            gap = int(stops[i].service + legs[i, j].duration)
            model.add(begin[j] >= begin[i] + gap).only_enforce_if(arc)
        left = {i: model.new_int_var(0, int(stop.due), "") for i, stop in stops.items()}
        if any(kind.max_duration is not None for kind in kinds):
            for i, j, arc in self._choices.each_arc():
                model.add(left[j] <= left[i]).only_enforce_if(arc)
        for (k, i), start in self._choices.starts.items():
            drive = int(legs[kinds[k].depot, i].duration)
            model.add(begin[i] >= int(kinds[k].open) + drive).only_enforce_if(start)
            model.add(left[i] <= begin[i] - drive).only_enforce_if(start)
        for (k, i), end in self._choices.ends.items():
            home = network.leg(kinds[k], (i, kinds[k].depot))
            back = begin[i] + int(stops[i].service + home.duration)
            model.add(back <= int(kinds[k].close)).only_enforce_if(end)
            if (limit := kinds[k].max_duration) is not None:
                model.add(back - left[i] <= int(limit)).only_enforce_if(end)

    def _add_order(self) -> dict[Arc, Variable]:
        """For customers with items, literals that hold when i is served before j on one route.

        A route is known by its first stop. A customer that is left out shares none.
        """
        model, network, stops = self._model, self._network, self._network.stops
        route = {i: model.new_int_var(min(stops), max(stops), "") for i in stops}
        rank = {i: model.new_int_var(0, len(stops) - 1, "") for i in stops}
        for (_, i), start in self._choices.starts.items():
            model.add(route[i] == i).only_enforce_if(start)
            model.add(rank[i] == 0).only_enforce_if(start)
        for i, j, arc in self._choices.each_arc():
            model.add(route[j] == route[i]).only_enforce_if(arc)
            model.add(rank[j] == rank[i] + 1).only_enforce_if(arc)
        for i, skipped in self._choices.skipped.items():
            model.add(route[i] == i).only_enforce_if(skipped)
        for (k, i), end in self._choices.ends.items():
            if network.is_reversible(network.kinds[k]):
                model.add(route[i] <= i).only_enforce_if(end)
            if (fewest := network.problem.rules.min_stops) > 1:
                model.add(rank[i] >= fewest - 1).only_enforce_if(end)
        before = {}
        for i, j in network.pairs:
            check_time(self._deadline)
            if stops[i].pieces and stops[j].pieces:
                for a, b in ((i, j), (j, i)):
                    before[a, b] = model.new_bool_var("")
                    model.add(rank[a] < rank[b]).only_enforce_if(before[a, b])
                    model.add(route[a] == route[b]).only_enforce_if(before[a, b])
                    if (a, b) in self._choices.arcs:
                        model.add_implication(self._choices.arcs[a, b], before[a, b])
                model.add(route[i] != route[j]).only_enforce_if(~before[i, j], ~before[j, i])
        return before

    def _objective(self) -> tuple[float, cp_model.LinearExpr]:
        """Costs are rounded down on the finest scale whose sum fits 64 bits."""
        terms = cost_terms(self._model, self._network, self._choices)
        scale = 2.0 ** min(_COST_BITS, _SUM_BITS - int(sum(c for c, _ in terms)).bit_length())
        weights = [int(cost * scale) for cost, _ in terms]
        return scale, cp_model.LinearExpr.weighted_sum([v for _, v in terms], weights)

    def forbid(self, tours: Sequence[Tour], left_out: Sequence[int] = ()) -> None:
        """Rule out the solutions that hold all of these tours and leave out these customers."""
        used = [self._choices.skipped[place] for place in left_out]
        for tour in tours:
            used += [self._choices.arcs[arc] for arc in tour.arcs(self._network)[1:-1]]
            used += [
                self._choices.starts[tour.kind, tour.places[0]],
                self._choices.ends[tour.kind, tour.places[-1]],
            ]
        self._model.add_bool_or([~literal for literal in used])

    def solve(self, deadline: float, cutoff: float, workers: int, listener: Listener) -> Answer:
        """Search until the deadline for solutions no dearer than `cutoff`."""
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
        arcs, starts = self._choices.arcs, self._choices.starts
        successors: Mapping[int, int] = dict(arc for arc, used in arcs.items() if value(used))
        tours = (follow(k, i, successors) for (k, i), used in starts.items() if value(used))
        return Solution(tuple(tours), self._floors.spots(value))


class _Watcher(cp_model.CpSolverSolutionCallback):
    def __init__(self, read: Callable[[Callable[[Variable], int]], None]) -> None:
        super().__init__()
        self._read = read

    def on_solution_callback(self) -> None:
        self._read(self.value)
