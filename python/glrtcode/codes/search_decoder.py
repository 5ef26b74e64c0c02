"""Maximum-likelihood decoding of a code with few codewords, however many checks it has.

The search runs over disjoint information sets, as in the Brouwer-Zimmermann algorithm. Once every
pattern of fewer than w errors has been tried on each of S sets, any codeword not yet seen is at least
S*w away, so the search stops as soon as the best distance is no more than that.
"""

import math
import random
from collections.abc import Sequence

import numpy as np

from .._support.inputs import Array
from .._support.jit import compiled, helper
from .._support.machine import popcount
from ..algebra import gf2

_MOST_SETS = 64
_DEALS = 8  # of the positions in a random order, of which the one that fills most sets is kept


@helper
def _try_patterns(rows: Array, flips: int, sums: Array, picks: Array, best: Array, distance: int) -> int:
    """Add every choice of ``flips`` rows to the error pattern sums[0], and keep the lightest in ``best``."""
    k, limbs = rows.shape
    depth = 0
    picks[0] = 0
    while depth >= 0:
        if depth == flips - 1:
            for row in range(picks[depth], k):
                weight = 0
                for i in range(limbs):
                    weight += popcount(sums[depth, i] ^ rows[row, i])
                if weight < distance:
                    distance = weight
                    for i in range(limbs):
                        best[i] = sums[depth, i] ^ rows[row, i]
            depth -= 1
        elif picks[depth] > k - flips + depth:
            depth -= 1
        else:
            for i in range(limbs):
                sums[depth + 1, i] = sums[depth, i] ^ rows[picks[depth], i]
            picks[depth] += 1
            picks[depth + 1] = picks[depth]
            depth += 1
    return distance


@compiled
def _nearest(words: Array, bases: Array, pivots: Array, costs: Array, scratch: Array, picks: Array) -> None:
    """Replace each word by its error pattern. costs[w] counts the patterns of at most w flips."""
    sets, k, limbs = bases.shape
    starts, sums = scratch[:sets], scratch[sets:]
    for word in words:
        distance = 1 << 30
        for s in range(sets):
            for i in range(limbs):
                starts[s, i] = word[i]
            for row in range(k):
                if word[pivots[s, row] >> 6] >> (pivots[s, row] & 63) & 1:
                    for i in range(limbs):
                        starts[s, i] ^= bases[s, row, i]
        for s in range(sets):
            weight = 0
            for i in range(limbs):
                weight += popcount(starts[s, i])
            if weight < distance:
                distance = weight
                for i in range(limbs):
                    word[i] = starts[s, i]
        used = sets
        for flips in range(1, k + 1):
            if used * costs[min(k, distance // used)] > costs[k] and flips > 2:
                used = 1  # listing every codeword once is the shorter way
            for s in range(used):
                if distance <= used * flips + s:
                    break
                for i in range(limbs):
                    sums[0, i] = starts[s, i]
                distance = _try_patterns(bases[s], flips, sums, picks, word, distance)


def _disjoint_sets(columns: Sequence[int], k: int, order: Sequence[int]) -> list[list[int]]:
    """Deal the positions out, each to the first set in which it is independent."""
    sets: list[tuple[gf2.Span, list[int]]] = [
        (gf2.Span(), []) for _ in range(min(_MOST_SETS, len(columns) // k))
    ]
    for position in order:
        for span, positions in sets:
            if len(positions) < k and span.add(columns[position]):
                positions.append(position)
                break
    return [sorted(positions) for _, positions in sets if len(positions) == k]


def _systematic(generator: Sequence[int], n: int, positions: Sequence[int]) -> list[int]:
    """The generator with an identity on ``positions``: a copy of them on top draws the pivots there."""
    mask = sum(1 << position for position in positions)
    return [row & (1 << n) - 1 for row in gf2.echelon((row & mask) << n | row for row in generator).values()]


class SearchDecoder:
    """Takes words as an (m, n) array of bits."""

    def __init__(self, generator: Sequence[int], n: int) -> None:
        self._n, k = n, len(generator)
        columns, rng = gf2.columns(generator, n), random.Random(0)
        orders = (sorted(range(n), key=lambda _: rng.random()) for _ in range(_DEALS))
        sets = max((_disjoint_sets(columns, k, order) for order in orders), key=len)
        self._pivots = np.array(sets, np.int64)
        self._bases = np.array([gf2.to_limbs(_systematic(generator, n, positions), n) for positions in sets])
        self._costs = np.cumsum([math.comb(k, flips) for flips in range(k + 1)])

    def _errors(self, words: Array) -> Array:
        sets, k, limbs = self._bases.shape
        padded = np.zeros((len(words), 64 * limbs), np.uint8)
        padded[:, : self._n] = words
        packed = np.packbits(padded, axis=1, bitorder="little").view(np.int64)
        scratch, picks = np.zeros((sets + k + 1, limbs), np.int64), np.zeros(k + 1, np.int64)
        _nearest(packed, self._bases, self._pivots, self._costs, scratch, picks)
        return np.unpackbits(packed.view(np.uint8), axis=1, count=self._n, bitorder="little")

    def distances(self, words: Array) -> Array:
        total: Array = self._errors(words).sum(axis=1, dtype=np.int32)
        return total

    def correct(self, words: Array) -> Array:
        corrected: Array = words ^ self._errors(words)
        return corrected
