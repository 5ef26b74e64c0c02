"""Simulated bursts of a code, on which its gates are tried. They are seeded, so all machines agree."""

import functools
import math
import random

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2
from ...codes.code import Code
from .records import LEVELS
from .scores import Scoring

_WORDS = 4096  # different ones
_FEWEST_BURSTS, _MOST_BURSTS, _BURST_WORDS = 16, 256, 1 << 14  # and the words in all, where those allow
_DELAYS_A_BURST = 4  # its length, in mean delays
_LEAST_WORDS = 3  # that the guard asks for


@functools.lru_cache(maxsize=32)
def _uniform(seed: int, *shape: int) -> Array:
    """From Python's generator, as NumPy's may change between releases."""
    draws = random.Random(seed).randbytes(2 * math.prod(shape))
    return np.frombuffer(draws, "<u2").reshape(shape) / np.float32(1 << 16)


def peaks(steps: Array) -> Array:
    """For each column, the highest that a sum floored at zero has been after each step."""
    totals = np.cumsum(steps, axis=0, dtype=np.float32)
    highest: Array = np.maximum.accumulate(totals - np.minimum(np.minimum.accumulate(totals), 0))
    return highest


def steps_to_pass(highest: Array, level: float) -> Array:
    """For each column of ``peaks``; all its steps, if it never passes."""
    steps: Array = np.count_nonzero(highest[:-1] <= level, axis=0) + 1
    return steps


class Bursts:
    """At one of the code's error rates, and long enough to reach the threshold ``highest``."""

    def __init__(self, code: Code, scoring: Scoring, rate: int, highest: float) -> None:
        self.error_rate, self._slots = float(scoring.rates[rate]), len(code.layout.slots)
        self._errors = np.packbits(_uniform(0, code.n, _WORDS) < self.error_rate, axis=0, bitorder="little")
        worth = np.zeros(_WORDS)
        for group, scores in zip(scoring.groups, scoring.scores, strict=True):
            worth += scores[group.weights[self.syndromes(group.columns)].clip(0, LEVELS - 1), rate]
        length = min(_WORDS, 16 + int(_DELAYS_A_BURST * highest / max(worth.mean(), highest / _WORDS)))
        count = min(_MOST_BURSTS, max(_FEWEST_BURSTS, _BURST_WORDS // length))
        picks = _uniform(1, _FEWEST_BURSTS * _WORDS)[: length * count].reshape(length, count)
        self.words = (_WORDS * picks).astype(np.intp)  # [time, burst]
        self._evidence = peaks(worth[self.words])

    def syndromes(self, columns: Array) -> Array:
        """Of each different word."""
        return gf2.apply_tables(gf2.byte_tables(columns), self._errors)

    def delays(self, threshold: float) -> Array:
        """Of each burst when every word is scored: in words, up to the end of a frame."""
        words = np.maximum(steps_to_pass(self._evidence, threshold), _LEAST_WORDS)
        rounded: Array = -(-words // self._slots) * self._slots
        return rounded
