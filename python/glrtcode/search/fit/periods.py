"""Are the errors spread over the words, and is this the period?

A true period of 22 read as 23 fits one word in 22, and those next to it nearly. Fades come in runs, not on
a lattice.
"""

import math

import numpy as np

from ..._support.inputs import Array
from ...algebra.nats import mean_nats
from ...algebra.walsh import hadamard
from .sample import Sample

_MOST_FRAMES = 32  # in a lattice of good and bad words
_PHASES = 12  # of one period; a cyclic code fits a few bits either side too
_POOR = 0.5  # of the words' mean score
_FURTHEST = 40  # bits by which a tried period differs from the code's
_MARGIN = 8.0  # nats
_SHORT_PERIODS = range(3, 15)
_WINDOW = 10  # bits that a check of such a code is looked for in
_LIGHTEST_CHECK = 3  # bits; a lighter one is a fixed or copied message bit
_FAINT = 2  # the error rates from this one of the four
_SOME = 0.15  # of the words
_AS_GOOD = 0.6  # the part of the code's evidence that a rival period needs within the span


def lattice(sample: Sample) -> str | None:
    """A third of the words or more, at fixed places in a longer frame, earn far less than the others."""
    frames, scores = sample.words.numbers // len(sample.code.layout.slots), sample.scores
    for size in range(2, min(_MOST_FRAMES, len(frames) // 3) + 1):
        sums, counts = np.bincount(frames % size, scores, size), np.bincount(frames % size, None, size)
        poor = sums < _POOR * counts * scores.mean()
        if 3 * poor.sum() >= size > poor.sum() and counts[poor].sum():
            shortfall = counts[poor].sum() * scores.mean() - sums[poor].sum()
            variance = scores.var() * counts[poor].sum() * (1 - counts[poor].sum() / len(scores))
            if shortfall**2 > 2 * variance * (size * math.log(2) + _MARGIN) > 0:
                return f"its words fit only at some places in every {size}"
    return None


def _reach(scores: Array) -> float:
    """The most that a run gains by going on into these scores."""
    return float(np.cumsum(scores).max(initial=0))


def _better_period(sample: Sample, scores: Array, as_good: float) -> int:
    layout = sample.code.layout
    start = max(0, sample.start - layout.slots[0].first - layout.period // 4)
    stop = min(len(scores), sample.stop - layout.span + layout.period // 4 + 1)

    def evidence(period: int, first: int) -> float:
        """Of the lane through bit ``first``, as far either way as it gains."""
        lane, before = scores[first % period :: period], first // period
        after = before + len(range(first, stop, period))
        return float(lane[before:after].sum()) + _reach(lane[:before][::-1]) + _reach(lane[after:])

    first = start + (sample.offset - start) % layout.period
    inside = float(scores[first : stop : layout.period].sum())
    own = max(evidence(layout.period, first), inside + sum(sample.continuations(scores)))
    padded = np.pad(scores[start:stop], (0, layout.period + _FURTHEST))
    best, chosen, gaining = own + _MARGIN, 0, np.flatnonzero(scores > 0)
    gains = scores[gaining]
    for period in range(max(1, layout.period - _FURTHEST), layout.period + _FURTHEST + 1):
        share = min(1, period / layout.period)  # words that overlap share their evidence
        if period == layout.period or share * np.bincount(gaining % period, gains, 1).max() <= best:
            continue  # no lane could win, even without its losses
        rows = -(-(stop - start) // period)
        sums = share * padded[: rows * period].reshape(rows, period).sum(axis=0)
        for phase in np.flatnonzero(sums >= as_good * inside)[:_PHASES]:
            if (total := share * evidence(period, start + int(phase))) > best:
                best, chosen = total, period
    return chosen


def other_period(sample: Sample) -> str | None:
    """The code's words at another spacing explain the span about as well, and far more in all.

    A shortened word is a whole one only when the bits before it happen to suit. So for a weak detection,
    a spacing at which only some words fit is tried too.
    """
    if len(sample.code.layout.slots) > 1:
        return None
    scores = sample.sliding_scores
    period = _better_period(sample, scores, _AS_GOOD)
    if not period and sample.is_weak:
        period = _better_period(sample, np.logaddexp(scores + math.log(_SOME), math.log1p(-_SOME)), _SOME)
    return f"a period of {period} bits fits better than {sample.code.layout.period}" if period else None


def short_words(sample: Sample) -> str | None:
    """One check of a short code with another period explains more than a faint detection does.

    The words of such a code meet a listed code's checks now and then, which passes for a bad channel.
    """
    if not sample.is_weak or sample.rate < _FAINT:
        return None
    bits, half = sample.bits[sample.start : sample.stop], hadamard(_WINDOW // 2)
    windows = np.convolve(bits, 1 << np.arange(_WINDOW), "valid")
    weights = np.array([check.bit_count() for check in range(1 << _WINDOW)])
    for period in (period for period in _SHORT_PERIODS if period % sample.code.layout.period):
        phases, count = np.arange(len(windows)) % period, len(windows) // period
        counts = np.bincount(phases << _WINDOW | windows, minlength=period << _WINDOW).astype(np.float32)
        sums = (half @ counts.reshape(period, len(half), -1) @ half).reshape(period, -1)
        bias = float(abs(sums[:, weights >= _LIGHTEST_CHECK]).max()) / (count + 2)
        gain = count * mean_nats((1 - bias) / 2)
        if gain - math.log(period << _WINDOW) - _MARGIN > sample.scores.sum():
            return f"a code with a period of {period} bits fits better"
    return None
