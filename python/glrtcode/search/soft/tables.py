"""Build the soft state for a list of codes, and choose the levels at which the screen hands lanes to it."""

import math
from collections.abc import Sequence

import numpy as np

from ..._support.inputs import Array
from ..._support.typed import Records, records
from ...algebra import gf2
from ...codes.code import Code
from ..block.records import RATES, CodeRecord
from .records import MOST_SAVED, STEPS, Budget, Soft, SoftCode, Watch

_MOST_LOOKUPS = 300_000  # for one word: enough for the (32,16) codes
_COSTLY = 50_000  # lookups, from which a code is scored softly only where the signal is weak
_LONGEST_WORD = 512  # bits; a longer product could overflow
_SOFT_REACH = 2.0  # times the highest error rate at which a code is searched for by its signs
_HOPELESS_RATE = 0.2  # no code is found at this error rate
_WATCHES = 32
# Lookups a bit: they bound the rate of the screen's triggers on fair bits, times their price. Among several
# codes a detection waits for twice its threshold, so a later hand-over costs little.
_LOOKUPS_ALONE, _LOOKUPS_AMONG_SEVERAL = 100, 25
_USUAL_RATE = 5e-10  # of false alarms: the block codes' share of the default, or a little less
_LOWEST_LEVEL = 4.0  # nats; the soft sum is seldom near a threshold before the hard one has got this far


def _all_sums(basis: Sequence[int], n: int) -> Array:
    """Every word that the basis spans, packed, one a row."""
    packed = np.packbits(gf2.to_matrix(basis, n), axis=1, bitorder="little")
    words = gf2.all_sums(packed)
    return words


def _fill(record: SoftCode, code: Code, rates: Array, term0: int) -> Array:
    """Describe a code, and return its terms."""
    dimension, width = min(code.k, code.n - code.k), (code.n + 7) // 8
    lookups = width * ((1 << dimension) + 256)
    if lookups > _MOST_LOOKUPS or code.n > _LONGEST_WORD:
        return np.zeros(0, np.uint8)
    record.terms, record.width, record.term0, record.lookups = 1 << dimension, width, term0, lookups
    record.dual, record.sure_rate = dimension < code.k, int(lookups > _COSTLY)
    record.sure_errors = code.n * rates[record.sure_rate]
    record.lost_errors = code.n * min(_SOFT_REACH * rates[-1], _HOPELESS_RATE)
    return _all_sums(code.checks if record.dual else code.generator, code.n).ravel()


def soft_state(codes: Sequence[Code], searched: Records[CodeRecord], bits: int) -> Soft:
    """``bits`` is the number whose magnitudes are held. With no codes and no bits, the stream is hard."""
    described = records(SoftCode, len(codes))
    terms: list[Array] = [np.zeros(0, np.uint8)]
    for index, code in enumerate(codes):
        terms.append(_fill(described[index], code, searched["rates"][index], sum(map(len, terms))))
    masks = [gf2.to_matrix(slot.masks, code.n).ravel() for code in codes for slot in code.layout.slots]
    budget = records(Budget)
    budget[0].lookups = MOST_SAVED
    return Soft(
        magnitudes=np.zeros(bits, np.uint8),
        certainties=np.tanh(np.arange(256) / STEPS / 2),
        codes=described,
        terms=np.concatenate(terms),
        mask_bounds=np.cumsum([0, *map(len, masks)]),
        masks=np.concatenate([terms[0], *masks]),
        budget=budget,
        watches=records(Watch, _WATCHES),
        leanings=np.zeros(_LONGEST_WORD),
        products=np.zeros(_LONGEST_WORD // 8 * 256),
    )


def in_steps(ratios: Array) -> Array:
    steps: Array = np.minimum(np.abs(ratios) * STEPS + 0.5, 255).astype(np.uint8)
    return steps


def soft_thresholds(soft: Soft, thresholds: Array) -> Array:
    """The soft score is one more trial beside the hard rates."""
    raised: Array = thresholds + math.log(1 + 1 / RATES) * (soft.codes["terms"] > 0)
    return raised


def screen_levels(soft: Soft, searched: Records[CodeRecord], thresholds: Array) -> Array:
    """A sum reaches level x once in exp(x) trials at most, so a dearer word or a longer list needs more.

    A threshold above the usual takes more words to reach, and the level rises in proportion.
    """
    trials = searched.size * RATES * searched["slots"] * searched["polarities"]
    allowed = _LOOKUPS_ALONE if searched.size == 1 else _LOOKUPS_AMONG_SEVERAL
    levels = np.log(np.maximum(trials * soft.codes["lookups"] / allowed, math.exp(_LOWEST_LEVEL)))
    levels *= np.maximum(1, thresholds / np.log(trials / _USUAL_RATE))
    return np.where(soft.codes["terms"] > 0, np.minimum(levels, thresholds), thresholds)
