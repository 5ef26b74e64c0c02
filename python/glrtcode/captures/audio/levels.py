"""From samples at the symbols' times to levels of -1 and 1, or -3, -1, 1 and 3.

Offset, gain, droop, an equaliser and the timing are fitted in turn to the decisions. Each symbol counts for
more the cleaner its neighbours are, so the noise beside a packet does not disturb the packet's ends.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from ..._support.inputs import Array
from .filters import TINY, average, smooth

# Spans are in symbols.
_NEIGHBOURS = 16  # that tell how clean a symbol is
_OFFSET_SPAN = 36
_FIRST_SPAN = 48  # for offset and gain, before there are decisions
_GAIN_SPAN = 96
_TIMING_SPAN = 48
_TEACHING_SPAN = 48  # that tell whether the equaliser should learn from a symbol
_DRIFT_SPAN = 512  # slower changes than this are not droop
_REACH = 4  # each way, of the equaliser
_CLEANEST = 0.02  # a mean squared error below which symbols count alike
_CLEAN = 0.12  # a mean squared error that noise does not reach
_FAINT = 0.5  # of the gain of the clean symbols nearby: what is left is the noise on one level
_CLEARLY_BETTER = 0.6  # of another squared error
_LEAST_DROOP = 0.01  # of a level, lost in one symbol; the offset follows less than this
_VARIED = 0.4  # the variety from which symbols teach the equaliser in full
_GOOD_TEACHER = 0.05  # a mean squared error below which symbols teach it alike
_STIFFNESS = 8.0  # symbols' worth of belief that no equaliser is needed
_ROUNDS = 3
_DROOP_ROUNDS = 6  # wrong decisions in the runs make each estimate too small


class Fit(NamedTuple):
    levels: Array
    edges: Array  # half a symbol later, on the same scale


class _Scale(NamedTuple):
    """For each symbol."""

    offset: Array
    gain: Array

    def levels(self, values: Array) -> Array:
        return (values - self.offset) / self.gain


class _Decisions(NamedTuple):
    levels: Array
    errors: Array
    weights: Array


def nearest(values: Array, count: int) -> Array:
    """The nearest of ``count`` levels."""
    return np.minimum(np.maximum(2 * np.floor(values / 2) + 1, 1 - count), count - 1)


def variety(levels: Array, span: int) -> Array:
    """The share of symbols unlike the one two before: 0 in a preamble or a run, a half in random data."""
    return average(np.append([0.0, 0.0], (levels[2:] > 0) != (levels[:-2] > 0)), span)


def _decide(levels: Array, count: int) -> _Decisions:
    decided = nearest(levels, count)
    errors = levels - decided
    return _Decisions(decided, errors, 1 / (np.abs(average(errors**2, _NEIGHBOURS)) + _CLEANEST) ** 2)


def _mean(values: Array, weights: Array, span: int) -> Array:
    return smooth(values * weights, span) / (np.abs(smooth(weights, span)) + TINY)


def _first_scale(values: Array, count: int) -> _Scale:
    """From the steps between symbols, which runs of one level do not bias."""
    before = np.append(values[0], values[:-1])
    steps = (values - before) ** 2
    usual = average(steps, 2 * _NEIGHBOURS) + 0.1 * average(steps, 32 * _NEIGHBOURS)
    weights = steps / (np.abs(usual) + TINY)
    offset = _mean((values + before) / 2, weights, _FIRST_SPAN)
    # Weighted so, random symbols have a mean magnitude of 1 with two levels, and 2.4 with four.
    gain = _mean(np.abs(values - offset), weights, _FIRST_SPAN) / (1.0 if count == 2 else 2.4)
    scale = _rescale(values, _bridged(values, _Scale(offset, np.abs(gain) + TINY), count), count)
    return scale if count == 2 else _better(values, scale, _extremes(values, count), count)


def _extremes(values: Array, count: int) -> _Scale:
    """From the highest and lowest symbols nearby, for data that favours some of four levels."""
    top, bottom = (
        ndimage.uniform_filter1d(pick(values, _GAIN_SPAN), _GAIN_SPAN)
        for pick in (ndimage.maximum_filter1d, ndimage.minimum_filter1d)
    )
    return _rescale(values, _Scale((top + bottom) / 2, np.abs(top - bottom) / (2 * count - 2) + TINY), count)


def _better(values: Array, one: _Scale, other: _Scale, count: int) -> _Scale:
    """At each symbol ``one``, unless ``other`` fits clearly better."""
    first, second = (
        average(_decide(scale.levels(values), count).errors ** 2, _GAIN_SPAN) for scale in (one, other)
    )
    return _Scale(*np.where(second < _CLEARLY_BETTER * first, other, one))


def _bridged(values: Array, scale: _Scale, count: int) -> _Scale:
    """A long run of one level has no scale of its own, so it gets that of the data on each side."""
    decided, errors, _ = _decide(scale.levels(values), count)
    balanced = np.abs(average(np.sign(decided), _NEIGHBOURS)) < 0.5
    clean = balanced & (average(errors**2, 2 * _NEIGHBOURS) < _CLEAN)
    if not clean.any():
        return scale
    offset, gain = (np.interp(np.arange(len(values)), np.flatnonzero(clean), part[clean]) for part in scale)
    run = average(np.diff(values, prepend=values[0]) ** 2, 2 * _NEIGHBOURS) < (_FAINT * gain) ** 2
    return _Scale(np.where(run, offset, scale.offset), np.where(run, gain, scale.gain))


def _rescale(values: Array, scale: _Scale, count: int) -> _Scale:
    decided, _, weights = _decide(scale.levels(values), count)
    near = np.abs(smooth(weights, _OFFSET_SPAN)) + TINY
    varying, moved = (part - smooth(part * weights, _OFFSET_SPAN) / near for part in (decided, values))
    prior = 0.01 * near  # holds the gain through a run of one level
    gain = smooth(weights * moved * varying, _GAIN_SPAN) + prior * scale.gain
    gain = np.abs(gain / (smooth(weights * varying**2, _GAIN_SPAN) + prior)) + TINY
    return _Scale(smooth((values - gain * decided) * weights, _OFFSET_SPAN) / near, gain)


def _droop(values: Array, integral: Array, scale: _Scale, count: int) -> float:
    """How much of ``integral`` best restores the levels."""
    decided, errors, weights = _decide(scale.levels(values), count)
    lost = (integral - _mean(integral, weights, _OFFSET_SPAN)) / scale.gain
    # The neighbours take up the smear of the filters, which is no droop.
    terms = np.array([lost, decided, np.roll(decided, 1), np.roll(decided, -1)])
    weighted = terms * weights
    return -float(np.linalg.lstsq(weighted @ terms.T, weighted @ errors, rcond=None)[0][0])


def _restored(pairs: Array, count: int) -> tuple[Array, _Scale]:
    """Undo a coupling capacitor, which lets each run of one level sag: add back the signal's integral."""
    flat: Array = pairs.ravel()
    flat = flat - _mean(flat, np.ones(len(flat)), 2 * _DRIFT_SPAN)
    integral = (np.cumsum(flat) - flat / 2).reshape(pairs.shape) / 2
    scale = _first_scale(pairs[:, 0], count)
    for _ in range(_DROOP_ROUNDS):
        droop = _droop(pairs[:, 0], integral[:, 0], scale, count)
        if droop < _LEAST_DROOP:
            break
        pairs = pairs + droop * integral
        scale = _first_scale(pairs[:, 0], count)
    return pairs, scale


def _equalised(pairs: Array, scale: _Scale, decisions: _Decisions) -> Fit:
    """``pairs`` through the filter that brings the clean symbols closest to their decisions."""
    # A preamble or a run looks clean through any filter, and would hold this one as it is. So would noise.
    errors = average(decisions.errors**2, _TEACHING_SPAN) + _GOOD_TEACHER
    weights = (np.minimum(variety(decisions.levels, _NEIGHBOURS), _VARIED) / errors) ** 4 + TINY
    weights /= weights.max()
    rows = sliding_window_view(np.pad(pairs.ravel(), 2 * _REACH, "edge"), 4 * _REACH + 2)[::2]
    scaled = scale.levels(np.ascontiguousarray(rows.T))
    middles, edges = scaled[:-1], scaled[1:]
    weighted = middles * weights
    plain = np.eye(len(middles))[2 * _REACH]
    stiffness = _STIFFNESS * np.average(decisions.errors**2 + _CLEANEST, weights=weights)
    taps = np.linalg.solve(
        weighted @ middles.T + stiffness * np.eye(len(plain)), weighted @ decisions.levels + stiffness * plain
    )
    return Fit(taps @ middles, taps @ edges)


def _retimed(fit: Fit, count: int) -> Array:
    """The levels, moved along their slopes by whatever error the clock has left."""
    _, errors, weights = _decide(fit.levels, count)
    slopes = np.diff(fit.edges, prepend=fit.edges[0])
    steepness = smooth(weights * (slopes**2 + 0.1), _TIMING_SPAN)
    late = smooth(weights * errors * slopes, _TIMING_SPAN) / (steepness + TINY)
    return fit.levels - late * slopes


def fit_levels(pairs: Array, count: int) -> Fit:
    """``pairs`` has a row for each symbol: the sample at its middle, and the one half a symbol later."""
    pairs, scale = _restored(pairs, count)
    middles, edges = pairs.T
    for _ in range(_ROUNDS):
        fit = _equalised(pairs, scale, _decide(scale.levels(middles), count))
        levels = _retimed(fit, count) if count > 2 else fit.levels
        middles, edges = scale.offset + scale.gain * np.array([levels, fit.edges])
        scale = _rescale(middles, scale, count)
    return Fit(*(np.clip(scale.levels(side), -2 * count, 2 * count) for side in (middles, edges)))
