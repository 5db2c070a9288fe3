"""The load estimate: which routes are worth the packer's time, learnt while the search runs.

A route's estimate is the logarithm of its probability to load in the next try, per work that the
try takes. Before any try the probability follows from the route's bulk: the sum of an area learnt
for each customer, larger than the true one for awkward goods. After a failure it also follows from
how far the packer got. Both are logistic regressions, updated after every try.
"""

import math

import numpy as np

from ...runtime.jit import inlined
from ...runtime.records import Array, Record, record
from .efforts import MAX_EFFORT

RETRY = record(bias="f8", prior="f8", unplaced="f8", exhausted="f8", information="f8")

STEEPNESS = 30.0  # log-odds per whole floor of bulk
_RETRY_WORK = 0.5, 0.7  # a retry's charge: this much, plus this times the work of the last try
# Starting values only, which learning soon replaces.
_EVEN_FILL_LIFO, _EVEN_FILL_FREE = 0.8, 0.9
_FIRST_RETRY_MODEL = -0.5, 0.4, -0.6, -2.0, 1.0
# Learning rates. They are small because every try on every route moves these shared weights.
_BIAS_RATE, _RETRY_RATE = 0.02, 0.01
_INTERCEPT_GAIN, _PRIOR_GAIN = 2, 0.3  # the intercepts learn faster than the prior's weight
_UNPLACED_SCALE = 10  # brings the unplaced share of a floor to the size of the other features
_MOST_BULK_CHANGE = 0.1  # of a customer's bulk in one step, so that no single try spoils it
_KNEE = -5.0
_PRIOR_RANGE = -6.0, 2.0  # beyond these log-odds the prior says nothing more about a retry

LOWEST_ESTIMATE = -14.0
"""Routes below this estimate, about one success in a million first tries, are never tried."""


def new_biases(floors: Array) -> Array:
    """For each floor, the share of it at which a first try starts out as an even bet."""
    return np.where(floors["is_lifo"], _EVEN_FILL_LIFO, _EVEN_FILL_FREE)


def new_retries() -> Array:
    """The starting model for each effort."""
    return np.array([_FIRST_RETRY_MODEL] * (MAX_EFFORT + 2), RETRY)


@inlined
def prior_odds(bias: float, bulk: float, area: float) -> float:
    """The log-odds that a route of this bulk loads at the first try."""
    return STEEPNESS * (bias - bulk / area)


@inlined
def first_estimate(odds: float) -> float:
    """The estimate for a first try. Very full floors load less often than the regression says."""
    return odds + min(0.0, odds - _KNEE)


@inlined
def least_odds(estimate: float) -> float:
    """The inverse of `first_estimate`."""
    return estimate - min(0.0, estimate - _KNEE) / 2


@inlined
def learn_first_try(
    biases: Array, bulks: Array, entry: Record, stops: Array, area: float, fits: bool, rate: float
) -> None:
    """Shift the bulk of the route's customers, and the floor's bias, towards the outcome."""
    step = (fits - _probability(entry.prior)) / STEEPNESS
    biases[entry.floor] += _BIAS_RATE * step
    total = 1e-9
    for stop in stops:
        total += bulks[stop]
    for stop in stops:
        bulks[stop] *= 1 - max(
            -_MOST_BULK_CHANGE, min(_MOST_BULK_CHANGE, rate * step * area / total)
        )


@inlined
def learn_retry(model: Record, entry: Record, fits: bool) -> None:
    """Shift the model of this effort towards the outcome."""
    chance = _probability(_retry_odds(model, entry))
    step = _RETRY_RATE * (fits - chance)
    # Newton's step, so that a short run does not waste hundreds of costly tries to learn.
    model.information += chance * (1 - chance)
    model.bias += (fits - chance) / min(model.information, 1 / (_INTERCEPT_GAIN * _RETRY_RATE))
    model.prior += _PRIOR_GAIN * step * _bounded(entry.prior)
    model.unplaced += step * _UNPLACED_SCALE * entry.unplaced
    model.exhausted += _INTERCEPT_GAIN * step * entry.is_exhausted


@inlined
def estimate_after_failure(model: Record, entry: Record, work: int, usual: float) -> float:
    """The estimate for the next try, after one that took `work` where a first one takes `usual`."""
    if entry.effort > MAX_EFFORT:
        return -math.inf
    charge = _RETRY_WORK[0] + _RETRY_WORK[1] * work / usual
    return min(_retry_odds(model, entry), 0.0) - math.log(charge)


@inlined
def _retry_odds(model: Record, entry: Record) -> float:
    odds = (
        model.bias
        + model.prior * _bounded(entry.prior)
        + model.unplaced * _UNPLACED_SCALE * entry.unplaced
    )
    return float(odds + model.exhausted * entry.is_exhausted)


@inlined
def _bounded(odds: float) -> float:
    return max(_PRIOR_RANGE[0], min(_PRIOR_RANGE[1], odds))


@inlined
def _probability(odds: float) -> float:
    return 1 / (1 + math.exp(-max(odds, -30.0)))
