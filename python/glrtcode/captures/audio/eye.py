"""Whether symbols are data at their true rate. Noise, tones and wrong rates each fail one rule here."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._support.inputs import Array
from .filters import TINY, average
from .levels import Fit, nearest, variety

FEWEST_SYMBOLS = 48
_SPAN = 96  # symbols over which the eye is judged
_SHARPEST = 0.01  # squared error over variance, below which an eye is no better
_OPEN = {2: 0.24, 4: 0.062}  # squared error over variance; Gaussian noise gives 0.36 and 0.12
_MIDDLE_ADVANTAGE = 0.6  # the most that the error at symbols' middles may be, of that at their edges
_LEAST_VARIETY = 0.08
_INNER_SHARE = (0.2, 0.8)  # of four-level symbols are on the inner levels; a half in random data
_MEMORY = 10  # symbols that the next is predicted from
_LEAST_SURPRISE = 0.25  # share of the variance that cannot be predicted: 0 for tones, 1 for random data
_FEWEST_SINGLES = 0.14  # share of runs one symbol long: a half for random data, none at twice the true rate


def _around(values: Array) -> Array:
    return average(values.astype(float), _SPAN) / average(np.ones(len(values)), _SPAN)


def _error(levels: Array, count: int) -> Array:
    return _around((levels - nearest(levels, count)) ** 2)


def _timed(fit: Fit, count: int) -> Array:
    """A clipped or square wave sits on two levels at any rate, but then between the symbols too."""
    return _error(fit.levels, count) < _MIDDLE_ADVANTAGE * _error(fit.edges, count)


def _varied(levels: Array) -> Array:
    """A preamble or a bare carrier shows no more than a clock."""
    return variety(levels, _SPAN // 2) > _LEAST_VARIETY


def _all_levels_used(levels: Array, count: int) -> Array:
    """Two levels would pass for any two of four."""
    inner = _around(np.abs(levels) < 2)
    return (count == 2) | ((inner > _INNER_SHARE[0]) & (inner < _INNER_SHARE[1]))


def _surprise(levels: Array, chosen: Array) -> float:
    rows = sliding_window_view(np.pad(levels, (_MEMORY, 0)), _MEMORY + 1)[chosen]
    covariance = np.cov(rows.T) + 1e-6 * np.eye(_MEMORY + 1)
    return float(1 / (np.linalg.inv(covariance)[-1, -1] * covariance[-1, -1]))


def _singles(levels: Array, chosen: Array) -> float:
    changes = np.diff(levels > 0) & chosen[1:]
    return float((changes[1:] & changes[:-1]).sum() / max(1, changes.sum()))


def evidence(fit: Fit, count: int) -> Array:
    """For each symbol, roughly the nats by which ``count`` levels explain it better than noise does, or 0."""
    levels = fit.levels
    variance = np.abs(_around(levels**2) - _around(levels) ** 2)
    closure = np.abs(_error(levels, count) + TINY) / (variance + TINY)
    nats = 0.5 * np.log(_OPEN[count] / (closure + _SHARPEST))
    chosen = (nats > 0) & _timed(fit, count) & _varied(levels) & _all_levels_used(levels, count)
    if chosen.sum() < FEWEST_SYMBOLS or _singles(levels, chosen) < _FEWEST_SINGLES:
        return np.zeros(len(levels))
    surprise = _surprise(levels, chosen)
    return nats * chosen * (surprise if surprise > _LEAST_SURPRISE else 0)
