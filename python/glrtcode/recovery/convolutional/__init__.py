"""Proposes convolutional codes: find a sliding check, solve for the encoder, and score its whole trellis."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from ..proposal import Step, ruled_out
from ..sample import Sample
from ..stretches import pieces
from .finding import MOST_BITS, described, tried
from .fit import PROMISING_NATS, fitting_error_rate
from .likelihood import cost_of_nats
from .peaks import DIRECT_BITS, cost_of_peaks, find_peaks, pair_peaks
from .solving import LONGEST, MOST_OUTPUTS, guesses, independent

_FEWEST_BITS = 512
_AMPLE_BITS = 40_000  # on which benchmarks/recover_layers.py measures the reach
_FIT_SECONDS = 3e-7  # nominal, for each bit
_SOLVE_SECONDS = 2e-4  # nominal, for each way to puncture


class Pass(NamedTuple):
    piece: int  # bits looked at together; bursts have phases of their own
    most_pieces: int
    windows: tuple[tuple[int, int], ...]  # (period, width); a check spans period * K bits, from any phase
    least_score: float  # of a peak; below zero, chance peaks are tried too, and the trellis tells them apart


_PASSES = (
    Pass(1 << 16, 1, ((2, 20), (3, 20), (4, 20), (3, 23), (4, 31)), 5),
    Pass(1 << 11, 128, ((2, 15),), 8),
    Pass(1 << 16, 4, ((2, 20), (3, 20), (3, 29), (4, 39), (5, 39), (6, 47), (7, 55), (8, 63)), -4),
    Pass(1 << 13, 32, ((2, 19), (3, 18), (4, 18), (3, 23), (4, 31)), 8),
    Pass(1 << 11, 1024, ((2, 15), (3, 15)), 8),
)


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    bits = sample.bits
    if len(bits) < _FEWEST_BITS:
        return
    for each in _PASSES:
        for start, stop in itertools.islice(pieces(len(bits), each.piece), each.most_pieces):
            for period, width in each.windows:
                yield from _search(sample, start, stop, period, width, each.least_score)
    yield ruled_out(
        f"convolutional codes of rate 1/2 to 1/{MOST_OUTPUTS} with K up to {LONGEST - 1}, at error rates up "
        "to about 0.08; punctured to 2/3 or 3/4, up to about 0.03",
        sample,
        _AMPLE_BITS,
    )


def _search(
    sample: Sample, start: int, stop: int, period: int, width: int, least_score: float
) -> Iterator[Step]:
    """Propose the guess that earns most on a piece, among those that fit."""
    piece = sample.bits[start:stop]
    peaks = [peak for peak in find_peaks(piece, period, width) if peak.score > least_score]
    cost = cost_of_peaks(len(piece), period, width) + bool(peaks) * _SOLVE_SECONDS * (1 << period)
    strong = independent([peak for peak in peaks if peak.score > PROMISING_NATS], period)
    if period <= MOST_OUTPUTS and 0 < len(strong) < period - 1:
        peaks += [peak for peak in pair_peaks(piece, period) if peak.score > least_score]
        peaks.sort(key=lambda peak: -peak.score)
        cost += math.comb(period, 2) * cost_of_peaks(len(piece), 2, DIRECT_BITS)
    different = {(guess.code, guess.phase): guess for guess in reversed(list(guesses(peaks, period)))}
    trials = [tried(guess, piece, start) for guess in different.values()]
    yield cost + sum(cost_of_nats(trial.guess.code, len(piece)) for trial in trials)
    for trial in sorted(trials, key=lambda trial: trial.guess.price - trial.nats):
        guess, stretch = trial.guess, sample.bits[trial.start : trial.stop]
        if trial.nats < guess.price + PROMISING_NATS:
            return
        if (rate := fitting_error_rate(guess, stretch)) is not None:
            yield described(trial, rate, sample)
            yield (2 * period + 1) * cost_of_nats(guess.code, min(len(sample.bits), MOST_BITS))
            return
        yield _FIT_SECONDS * len(stretch) + 2 * cost_of_nats(guess.code, len(stretch))
