"""Evidence against fair bits, in nats: what checks earn, what choices cost, and how it all adds up."""

import math

import numpy as np

from .._support.inputs import Array

LN2 = math.log(2)
_RAREST = 1e-9  # stands in for a rate of zero, whose logarithm is infinite


def log_choose(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)


def count_cost(count: int) -> float:
    """The nats that name a count from 0 up, under the prior 1 / ((count + 1)(count + 2))."""
    return math.log((count + 1) * (count + 2))


def failure_nats(checks: int, rate: float) -> Array:
    """Entry f is the log-likelihood ratio of f failures among independent checks that fail at this rate."""
    failed = np.arange(checks + 1)
    nats: Array = failed * math.log(2 * rate) + (checks - failed) * math.log(2 - 2 * rate)
    return nats


def mean_nats(rate: Array | float) -> Array:
    """What one check earns on average if it fails at this rate: ln 2, less the rate's entropy."""
    rate = np.clip(rate, _RAREST, 1 - _RAREST)
    nats: Array = rate * np.log(2 * rate) + (1 - rate) * np.log(2 - 2 * rate)
    return nats


def best_stretch(nats: Array) -> tuple[float, int, int]:
    """The largest sum of consecutive items, with its start and stop."""
    sums = np.concatenate([[0], np.cumsum(nats)])
    stop = int(np.argmax(sums - np.minimum.accumulate(sums)))
    start = int(np.argmin(sums[: stop + 1]))
    return float(sums[stop] - sums[start]), start, stop


def floored_sums(before: Array, nats: Array) -> Array:
    """Running sums along axis 1 that go on from ``before``, and never fall below zero (Page's CUSUM)."""
    totals = before[:, None] + nats.cumsum(axis=1)
    sums: Array = totals - np.minimum.accumulate(totals, axis=1).clip(max=0)
    return sums
