"""Does a short detection stand out from the bits around it?

Where a few of the code's checks hold all along the stream, a run of words meets the others by luck far
more often than fair bits would. So the evidence must also reach the threshold against those checks.
"""

import math

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2
from ...algebra.products import product
from ...algebra.walsh import hadamard, parity_signs
from .sample import Sample, Words

_SIGNIFICANT = 4.0  # nats by which a check's bias must beat the number of checks tried
_LEAST_WORDS = 8  # on a side, for it to be heard
_CONTINUES = 12.0  # nats that the code must earn beside the span, for that to be the same signal
_MOST_CHECKS = 64


def _saving(sides: list[Array], own: Array, size: int) -> float:
    """What the checks of one group that lean on every side predict of the detection's own syndromes."""
    around, low = np.concatenate(sides), size // 2
    sums = product(hadamard(size - low)[around >> low].T, hadamard(low)[around & (1 << low) - 1]).ravel()
    sums[0] = 0
    leaning = np.flatnonzero(sums**2 > 2 * len(around) * (size * math.log(2) + _SIGNIFICANT))
    leaning = leaning[np.argsort(-abs(sums[leaning]), kind="stable")[:_MOST_CHECKS]]
    checks = np.array(gf2.independent(to_list(leaning)), np.int64)
    biases = np.array([parity_signs(side[:, None], checks).sum(axis=0) / (len(side) + 2) for side in sides])
    least = np.maximum(0, biases.min(axis=0)) + np.minimum(0, biases.max(axis=0))
    return float(np.log1p(least * parity_signs(own[:, None], checks)).sum())


def _different(sample: Sample, words: Words) -> Array:
    """Their syndromes, without the copies of a word that chance would not have repeated."""
    syndromes: Array = words.syndromes ^ sample.scorer.masks[words.slots]
    return syndromes[words.earlier_copies() <= len(syndromes) / 2.0 ** min(sample.code.k - 2, 60)]


def lucky_run(sample: Sample) -> str | None:
    if not sample.is_weak:
        return None
    around = (sample.words_within(0, sample.start), sample.words_within(sample.stop, len(sample.bits)))
    sides = [syndromes for words in around if len(syndromes := _different(sample, words)) >= _LEAST_WORDS]
    if not sides:
        return None
    scorer = sample.scorer
    unmasked = sample.words.syndromes ^ scorer.masks[sample.words.slots]
    groups = zip(*map(scorer.by_group, [unmasked, *sides]), strict=True)
    saving = sum(
        _saving(others, own, size) for (own, *others), size in zip(groups, scorer.sizes, strict=True)
    )
    explained = saving > 0 and sample.scores.sum() - saving < sample.threshold
    if explained and max(sample.continuations(sample.sliding_scores)) < _CONTINUES:
        return "some of its checks also hold in the bits around"
    return None
