"""Correcting the Reed-Solomon words of a frame, with further tries where soft bits say which are faint."""

import math

import numpy as np

from .._support.inputs import Array, to_list
from ..algebra.nats import count_cost
from ..codes.reed_solomon import ReedSolomon
from .soft import faintest_flips, harden

_ERASED_EIGHTHS = (1, 2, 3)  # of a word's checks, spent in turn on its faintest symbols: this suits a fade
_FLIPPED_BITS = 7  # every combination of the faintest is tried (Chase's second algorithm): this suits noise
_MOST_CHANCE = math.log(1e-7)  # that noise fares as well as a word that a further try accepts
_METHODS = 3


def mend(code: ReedSolomon, words: Array, ratios: Array, hard_only: bool) -> float | None:
    """Correct the words of rows of ``ratios`` in place, and give their evidence, or None if one fails."""
    evidence = 0.0
    for index, errors in enumerate(to_list(code.correct_words(words))):
        chance = code.log_chance(errors) + count_cost(errors) if errors >= 0 else None
        if chance is None and not hard_only:
            soft = ratios[index // code.depth].reshape(code.n, code.depth, code.m)[:, index % code.depth]
            chance = _try_further(code, words[index], soft)
        if chance is None:
            return None
        evidence -= chance + math.log(_METHODS)
    return evidence


def _try_further(code: ReedSolomon, word: Array, ratios: Array) -> float | None:
    """ln of the chance that noise is mended as well. ``ratios`` has a row for each symbol."""
    sizes = np.abs(ratios).min(axis=1)
    if sizes.min() == sizes.max():
        return None
    flipped = harden(ratios.ravel()) ^ faintest_flips(ratios.ravel(), _FLIPPED_BITS)
    guesses = code.elements_of(flipped).reshape(-1, code.n)
    counts = (code.n - code.k) * np.array(_ERASED_EIGHTHS) // 8
    ranks = sizes.argsort(kind="stable").argsort()
    for tries, erased in ((guesses, np.zeros(len(guesses), int)), (np.tile(word, (len(counts), 1)), counts)):
        found = code.correct_words(tries, (ranks < erased[:, None]).view(np.uint8))
        best = int(np.where(found < 0, code.n, 2 * found + erased).argmin())
        errors = int(found[best])
        chance = code.log_chance(errors, int(erased[best])) + math.log(len(tries)) if errors >= 0 else 0
        if chance <= _MOST_CHANCE:
            word[:] = tries[best]
            return chance + count_cost(errors)
    return None
