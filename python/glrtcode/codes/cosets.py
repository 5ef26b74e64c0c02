"""The cosets of a code with few checks: each leader's weight, and the exact law of that weight.

Everything comes from Walsh-Hadamard transforms over the 2^r syndromes, in integers, so the work does
not grow with n (MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 5).
"""

import decimal
import functools
import math
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from .._support.inputs import Array
from .._support.jit import compiled
from .._support.storage import cached
from ..algebra import gf2

_UNSEEN = 255  # in place of a leader's weight
_SPARE_DIGITS, _FLOAT_DECADES = 50, 330  # a float holds nothing below 1e-330
_CACHED_FROM = 17  # checks; smaller tables are built faster than they are read


@compiled
def _transform(values: Array) -> None:
    half = 1
    while half < values.size:
        for start in range(0, values.size, 2 * half):
            for i in range(start, start + half):
                low, high = np.uint64(i), np.uint64(i + half)
                values[low], values[high] = values[low] + values[high], values[low] - values[high]
        half *= 2


def _walsh(values: Array) -> Array:
    result = values.astype(np.int64)
    _transform(result)
    return result


class Cosets:
    """The syndrome table of independent ``checks`` on ``n`` bits."""

    def __init__(self, checks: Sequence[int], n: int) -> None:
        self.checks, self.n, self.r = tuple(checks), n, len(checks)
        self.columns = np.array(gf2.columns(checks, n), np.int64)
        key = repr((n, [hex(check) for check in checks]))
        tables = cached("cosets", key, self._build) if self.r >= _CACHED_FROM else self._build()
        self.weights: Array = tables["weights"]  # the leader's weight, by syndrome
        # spectrum[d, w] sums (-1)^(u.s) over syndromes s of leader weight d and dual words u of weight w.
        self._spectrum: Array = tables["spectrum"]
        chosen = int(tables["lightest"][0])
        self.lightest_check = functools.reduce(
            int.__xor__, (c for i, c in enumerate(checks) if chosen >> i & 1)
        )

    def _dual_weights(self) -> Array:
        balance = _walsh(np.bincount(self.columns, minlength=1 << self.r))
        return ((self.n - balance) // 2).astype(np.int16)

    def _build(self) -> dict[str, Array]:
        dual = self._dual_weights()
        weights = np.full(1 << self.r, _UNSEEN, np.uint8)
        weights[0] = 0
        spectrum: list[Array] = []
        while True:
            level = _walsh(weights == len(spectrum))
            spectrum.append(np.bincount(dual, level, self.n + 1).astype(np.int64))
            unseen = weights == _UNSEEN
            if not unseen.any():
                break
            level *= self.n - 2 * dual  # convolving with the columns reaches the next level
            _transform(level)
            weights[unseen & (level > 0)] = len(spectrum)
        return {
            "weights": weights,
            "spectrum": np.array(spectrum),
            "lightest": np.array([dual[1:].argmin() + 1]),
        }

    @property
    def leader_counts(self) -> Array:
        return self._spectrum[:, 0].copy()

    @property
    def q0(self) -> Array:
        """The law of the leader's weight on fair bits."""
        return self.leader_counts / 2.0**self.r

    def q1(self, p: float) -> tuple[Array, Array]:
        """The law on codewords with bit errors at rate ``p``, and its difference from ``q0``.

        q1(d) = 2^-r sum_w spectrum[d, w] (1-2p)^w. The terms cancel down to about p^d, so the sum is
        taken with that many spare digits. The difference stays exact where q1 rounds to q0.
        """
        q1, excess = np.zeros((2, len(self._spectrum)))
        with decimal.localcontext() as context:
            context.prec = _SPARE_DIGITS + min(_FLOAT_DECADES, int(-math.log10(p or 1) * len(q1)))
            bias, scale = 1 - 2 * Decimal(p), Decimal(1 << self.r)
            used = np.flatnonzero(self._spectrum.any(axis=0))[1:]
            powers = [bias ** int(weight) for weight in used]
            for d, row in enumerate(self._spectrum):
                total = sum(count * power for count, power in zip(row[used].tolist(), powers, strict=True))
                q1[d], excess[d] = max(0, (total + int(row[0])) / scale), total / scale
        return q1, excess

    def coset_weights(self, syndrome: int) -> list[int]:
        """How many words of each weight have this syndrome, by the MacWilliams identity."""
        impulse = np.zeros(1 << self.r, np.int8)
        impulse[syndrome] = 1
        signed = np.bincount(self._dual_weights(), _walsh(impulse), self.n + 1)
        totals = [0] * (self.n + 1)
        for w in map(int, np.flatnonzero(signed)):
            before, krawtchouk = 0, 1
            for i in range(self.n + 1):
                totals[i] += int(signed[w]) * krawtchouk
                following = ((self.n - 2 * w) * krawtchouk - (self.n - i + 1) * before) // (i + 1)
                before, krawtchouk = krawtchouk, following
        return [total >> self.r for total in totals]


@functools.lru_cache(maxsize=32)
def cosets_of(checks: tuple[int, ...], n: int) -> Cosets:
    return Cosets(checks, n)
