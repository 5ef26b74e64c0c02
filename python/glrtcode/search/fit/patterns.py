"""Are the errors spread over the positions and the checks?

Where only some of a code's checks hold, some error pattern that the others would catch is as common as no
error at all. A channel makes even its worst bit wrong far less than half of the time.
"""

import numpy as np

from ..._support.inputs import Array
from .sample import Sample, Words

_CHANNELS = (0, 0.15)  # how often a channel may add one pattern, beyond its even errors
_RELATIVES = (0.5, 1)  # and how often a free bit or a fixed mask does
_COMMONEST = 12  # syndromes that are tried, beside those of single bits
_MOST_SINGLES = 128
_MOST_NATS = 30  # of one word, which keeps its odds within single precision
_MARGIN = 3.0  # nats
_ABSENT = 2.5  # nats against a pattern, which four words without it give


def _weights(sample: Sample, words: Words) -> Array:
    """A word with errors counts no more often than codewords do: it may be a sync or fill word."""
    copies, clean = words.copies(), sample.scorer.distances(words.syndromes, words.slots) == 0
    usual = 1 / np.mean(1 / copies[clean]) if clean.any() else 1  # copies of each different codeword
    allowed = max(2 * usual - 1, 1 + 2 * len(copies) / 2.0 ** min(sample.code.k, 60))
    return np.where(clean, 1, np.minimum(1, allowed / copies))


def _leads(sample: Sample, words: Words) -> Array:
    """By how many nats each likely pattern, constant or at even odds, beats a channel.

    The first row is for the detection's own words, and the second for all of ``words``.
    """
    scorer, weights = sample.scorer, _weights(sample, words)
    keys = np.rec.fromarrays([words.syndromes, words.slots]) if len(scorer.masks) > 1 else words.syndromes
    _, where, kinds = np.unique(keys, return_index=True, return_inverse=True)
    syndromes, slots = words.syndromes[where], words.slots[where]
    own = np.isin(words.numbers, sample.words.numbers)
    counts = np.array([np.bincount(kinds, part) for part in (weights * own, weights)], np.float32)
    wrong = np.flatnonzero(scorer.distances(syndromes, slots))
    common = wrong[np.argsort(-counts[1, wrong], kind="stable")[:_COMMONEST]]
    singles = scorer.columns[np.argsort(~np.isin(scorer.columns, syndromes), kind="stable")[:_MOST_SINGLES]]
    patterns = np.unique(np.append(singles, syndromes[common] ^ scorer.masks[slots[common]]))
    plain = scorer.scores(syndromes, slots)
    gains = scorer.scores(syndromes ^ patterns[:, None], slots) - plain
    odds = np.exp(np.clip(gains, -_MOST_NATS, _MOST_NATS), dtype=np.float32)
    channel, relative = (
        np.max([counts @ plain + counts @ np.log(1 - share + share * odds) for share in shares], axis=(0, 3))
        for shares in (_CHANNELS, _RELATIVES)
    )
    leads: Array = (relative - channel).T
    return leads


def uneven_errors(sample: Sample) -> str | None:
    """Judged as far as the lane gains too, since the detection may be its luckiest part.

    But the words beyond a slip also gain, with an error at their edge that the detection's own do not have,
    and there another alignment gains more.
    """
    words = sample.reach()
    own, wider = _leads(sample, words)
    if (wider > _MARGIN).any():
        scores = sample.scorer.scores(words.syndromes, words.slots)[:, sample.rate]
        beyond = scores.sum() - sample.scores.sum()
        slipped = sum(sample.continuations(sample.sliding_scores)) * len(sample.code.layout.slots) > beyond
        own = np.where((own > -_ABSENT) | (not slipped), np.maximum(own, wider), own)
    return "only some of its checks hold" if (own > _MARGIN).any() else None
