"""Does something simpler than a code explain the same bits?"""

import math

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import as_signs
from ...algebra.nats import mean_nats
from ...algebra.products import product
from .sample import Sample

_LAGS = 40  # bits; the longest shift register that is tried
_FITTED_BITS = 1024
_AGREEMENT = 0.6  # that of three bits, each wrong 8% of the time
_SHORT_LAGS = range(3, 17)
_PERIODIC_BITS = 20  # that repeat with one miss at most; fair bits do so once in 3500
_CROWD = 1.5  # times as many codewords in another reading
_MARGIN = 4.0  # nats
_MOSTLY = 0.6  # of the neighbouring words; a wrong offset spoils one pair in each frame
_OWN_REGISTER = 4  # message bits, up to which a code's words may be such sequences themselves


def _agreements(bits: Array, ends: Array) -> Array:
    """Entry [a, b] is the correlation of these bits with the sum of those a + 1 and b + 1 before them."""
    rows = as_signs(bits[ends[ends >= _LAGS, None] - np.arange(_LAGS + 1)])
    agreements: Array = abs(np.triu(product((rows[:, 1:] * rows[:, :1]).T, rows[:, 1:]), 1)) / (len(rows) + 1)
    return agreements


def shift_register(sample: Sample) -> str | None:
    """Each bit is the sum of two earlier ones. Where such a sequence runs thin, it is near a cyclic code.

    Test messages are often such a sequence too, so the check bits must follow the same taps.
    """
    if sample.code.k <= _OWN_REGISTER:
        return None
    code, places = sample.code, sample.places()[: 1 + _FITTED_BITS // sample.code.n]
    parts = (
        _agreements(sample.bits, places[:, part].ravel())
        for part in (code.message_bits, list(code.check_bits))
    )
    agreement = float(np.minimum(*parts).max())
    gain = places.size * mean_nats((1 - agreement) / 2)
    if agreement > _AGREEMENT and gain - 2 * math.log(_LAGS) > sample.scores[: len(places)].sum():
        return "a shift register's sequence fits better"
    return None


def stretched_bits(sample: Sample) -> str | None:
    """An interleaved frame of equal words is one word, each of whose bits is sent several times."""
    layout, n = sample.code.layout, sample.code.n
    if len(layout.slots) == 1 or layout.slots[1].first > layout.slots[0].end - 1:
        return None
    words = sample.words
    ones, errors = words.bits.sum(axis=1), sample.scorer.distances(words.syndromes, words.slots)
    pairs = np.flatnonzero((words.slots > 0) & (ones > errors) & (ones < n - errors))
    apart = (words.bits[pairs] != words.bits[pairs - 1]).sum(axis=1)
    if (apart <= errors[pairs] + errors[pairs - 1]).sum() > _MOSTLY * len(pairs):
        return "its interleaved words are all alike, as when each bit is repeated"
    return None


def other_line_code(sample: Sample) -> str | None:
    """The differences of a cyclic code's words, and their running sums, are nearly words again."""
    scorer, places = sample.scorer, sample.places() + np.arange(-1, 2)[:, None, None]  # and a bit either way
    polarities = scorer.syndromes(np.repeat(np.arange(2, dtype=np.uint8)[:, None], sample.code.n, 1))

    def evidence(bits: Array) -> float:
        words = bits.take(places, mode="clip").reshape(-1, sample.code.n)
        syndromes = scorer.syndromes(words).reshape(len(places), -1) ^ np.unique(polarities)[:, None, None]
        return float(scorer.scores(syndromes, sample.words.slots).sum(axis=2).max())

    rare = sample.is_weak and len(sample.bits) < 2 ** (sample.code.n - sample.code.k)  # chance makes none

    def codewords(bits: Array) -> int:
        """At any alignment, in the bits around too, which tell more than a weak detection's own."""
        exact = scorer.distances(scorer.sliding(bits)) == 0 if rare else np.zeros(0, bool)
        return np.count_nonzero(exact & ~sample.idle[: len(exact)])

    own, sums = evidence(sample.bits) + _MARGIN, np.bitwise_xor.accumulate(sample.bits)
    if evidence(sample.bits ^ np.roll(sample.bits, 1)) > own:
        return "it fits better after differential decoding"
    crowd = _CROWD * (codewords(sample.bits) + 1)
    if evidence(sums) > own or max(codewords(sums), codewords(sums ^ np.uint8(1))) > crowd:
        return "it fits better without differential decoding"
    return None


def short_period(sample: Sample) -> str | None:
    """The shifts of a square wave, or of another short pattern, may all be codewords."""
    if not sample.is_weak:
        return None
    size, ends = max(_PERIODIC_BITS, 2 * sample.code.n), sample.places().max(axis=1)
    lags = np.array([lag for lag in _SHORT_LAGS if lag % sample.code.layout.period])
    recent = ends[:, None] - np.arange(size)
    earlier = sample.bits.take(recent - lags[:, None, None], mode="wrap")
    misses = (earlier != sample.bits.take(recent, mode="wrap")).sum(axis=2)
    periodic = misses.min(axis=0) <= size // _PERIODIC_BITS
    if sample.scores[periodic].sum() > max(sample.threshold, sample.scores.sum()) / 2:
        return "most of its words lie in a short pattern that repeats"
    return None
