"""What it costs to leave out a customer who must be served: how tight fleets get a plan."""

import math

from ..problem_data import ProblemData
from .state import Search

# The price is a multiple of a customer's share of a round trip. Its logarithm rises at this rate,
# per whole run, while anybody is left out, and falls otherwise.
_LOWEST_PRICE, _OPENING_PRICE, _RATE = 0.6, 2.0, 20.0
# A high price in a hot run would tear the routes apart. So its cap starts low, and its logarithm
# grows by so much with that power of the progress; sooner while no plan is known.
_FIRST_CAP, _CAP_GROWTH, _CAP_POWER, _HURRY = 2.8, 4.5, 2.5, 1.25
_SETTLED_FROM = 0.7  # of a run; from then on nobody should drop out
_MOST_PRICE = 1e6  # far above any detour, and far below a prohibitive price
_MOST_COUNTING_PRICE = 10.0  # in a run that values all customers alike
_MEMORY = 0.7  # the power of its last price with which a run without a plan starts
_WORTH_STEP = 1.002  # of the worth of whoever is absent, at each adjustment


class AbsencePrice:
    """Sets the price in one search."""

    def __init__(self, data: ProblemData, search: Search) -> None:
        self._search, self._is_partial = search, bool(data.traits["is_partial"][0])
        rate, leg = data.traits[["rate", "typical_leg"]][0].item()
        trips = rate * data.places["remoteness"] + data.vehicles["fixed_cost"].mean()
        self._worths, self._flat_worth = (
            trips * data.places["size"] + 2 * leg,
            trips.max() + 2 * leg,
        )
        self._price, self._cap, self._most = _OPENING_PRICE, _FIRST_CAP, _MOST_PRICE
        search.customers["worth"], search.control["absence_step"] = self._worths, _WORTH_STEP

    def start_run(self, number: int, has_plan: bool) -> None:
        """A fleet that stayed too small in the last run starts this one at a higher price."""
        self._price = _OPENING_PRICE if has_plan else max(_OPENING_PRICE, self._price**_MEMORY)
        self._cap = _FIRST_CAP * self._price / _OPENING_PRICE
        # Where a plan may be partial and none is whole, every other run values all customers alike.
        is_counting = self._is_partial and not has_plan and number > 2 and number % 2
        self._most = _MOST_COUNTING_PRICE if is_counting else _MOST_PRICE
        self._search.customers["worth"] = self._flat_worth if is_counting else self._worths
        self._search.control["absence_step"] = 1.0 if is_counting else _WORTH_STEP

    def advance(self, progress: float, step: float, has_plan: bool) -> None:
        """Move on by `step` of a run, to `progress`."""
        sign = 1 if self._search.tours.tally["num_absent"][0] else -1
        cap = self._cap * math.exp(
            _CAP_GROWTH * (progress * (1 if has_plan else _HURRY)) ** _CAP_POWER
        )
        price = min(cap, self._most, self._price * math.exp(sign * _RATE * step))
        lowest = _LOWEST_PRICE if progress < _SETTLED_FROM else _OPENING_PRICE
        self._search.control["absence_price"] = self._price = max(lowest, price)
