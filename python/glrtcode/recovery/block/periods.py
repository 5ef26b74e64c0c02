"""What can be learnt of the period without knowing the code."""

from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2
from ...algebra.sliding import autocorrelation, sliding_sums
from ..sample import Sample

_ECHO_BITS = 1 << 20  # from which the autocorrelation is taken
_ECHO_DEVIATIONS = 6  # which none of some thousand periods reaches by chance
_BIAS_ROWS = 2000
_BETTER_DEVIATIONS = 3  # by which a check must gain at another period
_FIXED_BIAS = 0.7  # a bit that keeps its value, or its likeness to another, in 85% of the frames
_REPEAT_LAGS, _REPEAT_PERIODS = 4, 16
_SLOT_SHARE, _WEAKEST_SLOT = 0.7, 0.35  # of a check's bias, which its copies must have: on average, and each


def divisors(number: int) -> list[int]:
    return [divisor for divisor in range(1, number + 1) if number % divisor == 0]


def _multiples(longest: int, lags: int) -> tuple[Array, Array]:
    """Each period from 2 on, beside each of its multiples up to ``lags``."""
    periods = np.arange(2, min(longest, lags) + 1)
    counts = lags // periods
    times = 1 + np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(periods, counts), np.repeat(periods, counts) * times


def echo_period(sample: Sample, longest: int, check: int = 1, bits: int = _ECHO_BITS) -> int | None:
    """The period at which the check keeps its value at some places, as the bits of a sync word do."""
    taken = [run[:bits] for run in sample.runs()[:: sample.size // bits + 1] if len(run) > check.bit_length()]
    runs = [sliding_sums(run, gf2.reverse(check, check.bit_length())) for run in taken]
    lags = min(4 * longest, max(map(len, runs), default=0) // 2)
    echo, pairs = np.zeros(lags + 1), np.zeros(lags + 1)
    for run in runs:
        echo += autocorrelation(2 * (run - run.mean()), lags + 1)
        pairs += np.maximum(0, len(run) - np.arange(lags + 1))
    periods, multiples = _multiples(longest, lags)
    if not len(periods):
        return None
    scores = np.bincount(periods, echo[multiples]) / np.sqrt(np.bincount(periods, pairs[multiples]) + 1)
    return int(scores.argmax()) if scores.max() > _ECHO_DEVIATIONS else None


@dataclass(frozen=True)
class Plain:
    """Fixed and repeated bits, by their positions in the stream modulo ``period``."""

    period: int
    fixed: dict[int, int]  # with its value
    repeats: dict[int, int]  # with how many bits before it the original is


def _biases(sample: Sample, check: int, period: int) -> Array:
    """Entry i is the mean of +1 for even and -1 for odd, where the check starts at i modulo the period."""
    ones, rows, width = np.zeros(period), 0, check.bit_length()
    for start, stop in sample.spans:
        count = min((stop - start - width + 1) // period, _BIAS_ROWS // len(sample.spans) + 1)
        if count > 0:
            run = sample.bits[start : start + count * period + width - 1]
            sums = sliding_sums(run, gf2.reverse(check, width))
            ones, rows = ones + np.roll(sums.reshape(count, period).sum(axis=0), start), rows + count
    return (rows - 2 * ones) / (rows + 8)  # a few rows prove nothing


def plain_structure(sample: Sample, period: int | None) -> Plain | None:
    """The fixed bits at ``period``, or else the repeated ones at the shortest period that shows any."""
    for trial in [*range(1, _REPEAT_PERIODS + 1)] if period is None else [period]:
        single = _biases(sample, 1, trial)
        fixed = {int(at): int(single[at] < 0) for at in np.flatnonzero(abs(single) > _FIXED_BIAS)}
        repeats = {}
        for lag in range(_REPEAT_LAGS if period else 1, 0, -1):
            for at in to_list(np.flatnonzero(abs(_biases(sample, 1 | 1 << lag, trial)) > _FIXED_BIAS)):
                if at not in fixed and (at + lag) % trial not in fixed:
                    repeats[(at + lag) % trial] = lag
        if fixed or repeats:
            return Plain(trial, fixed, repeats)
    return plain_structure(sample, None) if period else None


def least_period(sample: Sample, check: int, period: int, offset: int) -> int:
    """The least divisor of ``period`` at whose every multiple the check, from ``offset``, holds alike."""
    biases = np.roll(_biases(sample, check, period), -offset)
    shares = biases / (biases[0] or 1)
    for step in divisors(period)[:-1]:
        if shares[step::step].mean() > _SLOT_SHARE and shares[::step].min() > _WEAKEST_SLOT:
            return step
    return period


def better_place(sample: Sample, check: int, period: int, offset: int, longest: int) -> tuple[int, int]:
    """The period and offset given, unless the check holds better at others.

    The check of an interleaved code holds at many offsets, and so for a while at a period that is wrong.
    """
    echo = echo_period(sample, longest, check, _ECHO_BITS // 8)
    others = (period, period - 1, period + 1, period - 2, period + 2, echo or 0)
    best, place = abs(_biases(sample, check, period)[offset]), (period, offset)
    for other in (other for other in others if 1 < other <= longest):
        there = abs(_biases(sample, check, other))
        margin = _BETTER_DEVIATIONS / np.sqrt(1 + min(_BIAS_ROWS, sample.size // other))
        # Repetitive messages make a check hold a little better in some words of a longer frame.
        share = _SLOT_SHARE if other > period and other % period == 0 else 1
        if share * there.max() > best + margin * (1 - best**2):
            best, place = there.max(), (other, int(there.argmax()))
    return place
