"""Measure a test's error rates by running it on random bits and on noisy codewords."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._support.inputs import Array
from .decisions import Test

CONFIDENCE = 0.95
_BATCH_BITS = 1 << 20


class Rate(NamedTuple):
    """How often a test decided H1, with the Clopper-Pearson interval."""

    value: float
    low: float
    high: float
    mean_words: float


def rate_of(hits: int, trials: int, words: float) -> Rate:
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = float(betaincinv(hits, trials - hits + 1, tail)) if hits else 0.0
    high = float(betaincinv(hits + 1, trials - hits, 1 - tail)) if hits < trials else 1.0
    return Rate(hits / trials, low, high, words / trials)


def measure(test: Test, p: float | None, trials: int, seed: int, progress: Callable[[int], object]) -> Rate:
    """Run ``test`` to ``trials`` decisions, on codewords with error rate ``p``, or on fair bits."""
    code, rng = test.statistic.code, np.random.default_rng([seed, p is None])
    hits = words = done = batch = 0
    while done < trials:
        batch = min(2 * batch + 64, _BATCH_BITS // code.n)
        if p is None:
            received: Array = rng.integers(0, 2, (batch, code.n), np.uint8)
        else:
            sent = code.encode(rng.integers(0, 2, (batch, code.k), np.uint8))
            received = sent ^ (rng.random(sent.shape) < p)
        made = test.feed(test.statistic.measure(received), np.zeros(0, np.float32))[: trials - done]
        hits += int(made["hypothesis"].sum())
        words += int(made["words"].sum())
        done += len(made)
        progress(len(made))
    return rate_of(hits, trials, words)
