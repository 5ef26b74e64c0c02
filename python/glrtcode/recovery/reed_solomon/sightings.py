"""Windows of symbols that vanish at several powers of alpha, as a clean Reed-Solomon word does.

With P(i) the sum of the first i symbols, each times a falling power of the root, the symbols from i to j
vanish at the root exactly when P(i) = P(j). So one comparison tests a start and a length at once.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled, helper
from ..._support.machine import lowest_bit, vector_above, vector_load, vector_xor
from ...codes.reed_solomon import ReedSolomon

FEWEST_ROOTS = 4  # next to each other in the list of exponents; an unusual step scatters them, and needs 8
_SCATTERED_DISCOUNT = 5  # chance gives 9 scattered roots about as often as 4 in a row
_BATCH = 64  # ends of windows compared together: two vectors
_MARGIN = 256  # zeros before the sums, so that every length can be compared at every end
_MOST_SIGHTINGS = 2048  # in one lane; periodic symbols would give no end of them
_LEAST_NATS = 20  # roughly, against chance, for a lattice to be looked at
_LOWEST = np.full(_BATCH // 2, 0x80, np.uint8)  # vectors compare with signs


class Lattice(NamedTuple):
    """Windows of one length, whose starts differ by multiples of it."""

    n: int
    starts: Array  # in bits


class Try(NamedTuple):
    """One way to read symbols, and what to look for in them."""

    form: ReedSolomon  # only its field, basis and bit order count
    exponents: Array  # of alpha
    depth: int = 1
    inverted: bool = False
    shortened: bool = True  # or only words of the full length, which is ten times quicker

    def cost(self, bits: int) -> float:
        """Nominal seconds."""
        lengths = self.form.arithmetic.order * self.shortened
        return 3e-4 + 1e-9 * bits / self.depth * len(self.exponents) * (2 + lengths / 20)


def find_lattices(attempt: Try, bits: Array) -> list[Lattice]:
    """The two likeliest. Of interleaved words, those in one turn are enough."""
    field, exponents, stride = attempt.form.arithmetic, attempt.exponents, attempt.form.m * attempt.depth
    elements = attempt.form.elements_at(bits ^ attempt.inverted)
    weights = field.alpha_to(-np.outer(exponents, np.arange(field.order)))
    sums = np.zeros((len(exponents), _MARGIN + len(elements) // stride + 2 * _BATCH), np.uint8)
    shortest = FEWEST_ROOTS + 1 if attempt.shortened else field.order
    scattered = field.order <= len(exponents) < field.order + FEWEST_ROOTS  # every root is listed, and once
    found, sightings = np.empty((_MOST_SIGHTINGS, 3), np.int64), []
    for phase in range(field.m):
        lane = np.ascontiguousarray(elements[phase::stride])
        count = _sight(field.times, weights, lane, shortest, scattered, sums, found)
        sightings.append(found[:count] * (stride, 1, 1) + (phase, 0, 0))
    starts, lengths, roots = np.concatenate(sightings).T
    keys, groups = np.unique(starts % (lengths * stride) * field.size + lengths, return_inverse=True)
    nats = np.bincount(groups, roots, len(keys)) * math.log(field.size)
    return [
        Lattice(int(keys[group] % field.size), starts[groups == group])
        for group in np.argsort(-nats, kind="stable")[: np.count_nonzero(nats >= _LEAST_NATS)][:2]
    ]


@compiled
def _sight(
    times: Array, weights: Array, symbols: Array, shortest: int, scattered: bool, sums: Array, found: Array
) -> int:
    """Fill rows of ``found`` with a window's start, length and roots, and return how many there are."""
    order, count = weights.shape[1], 0
    for root in range(len(weights)):
        total, turn = 0, 0
        for at in range(len(symbols)):
            total ^= times[weights[root, np.uint64(turn)], symbols[at]]
            sums[root, np.uint64(_MARGIN + at + 1)] = total
            turn = 0 if turn == order - 1 else turn + 1
    for first in range(0, len(symbols) + 1, _BATCH):
        for n in range(shortest, min(order + 1, first + _BATCH)):
            in_a_row, many = _compare(sums, _MARGIN + first, n)
            ends = in_a_row | many if scattered else in_a_row
            while ends and count < len(found):
                end = first + lowest_bit(ends)
                ends &= ends - 1
                # An idle word ends in a zero or a repeat, and few others do.
                if n <= end <= len(symbols) and 0 != symbols[end - 1] != symbols[end - 2]:
                    found[count, 0], found[count, 1] = end - n, n
                    found[count, 2] = _roots(sums, _MARGIN + end, n, scattered)
                    count += 1
    return count


@helper
def _compare(sums: Array, first: int, n: int) -> tuple[int, int]:
    """A bit for each end from ``first`` on: whether it has four roots in a row, and eight in all."""
    one = two = three = in_a_row = ones = twos = fours = many = 0
    lowest = vector_load(_LOWEST, 0)
    for root in range(len(sums)):
        row, unequal = sums[root], 0
        for half in range(0, _BATCH, _BATCH // 2):
            change = vector_xor(vector_load(row, first + half), vector_load(row, first + half - n))
            unequal |= vector_above(vector_xor(change, lowest), lowest) << half
        equal = ~unequal
        in_a_row, three, two, one = in_a_row | three & equal, two & equal, one & equal, equal
        many |= equal & ones & twos & fours
        fours, twos, ones = fours ^ equal & ones & twos, twos ^ equal & ones, ones ^ equal
    return in_a_row, many


@helper
def _roots(sums: Array, end: int, n: int, scattered: bool) -> int:
    """The longest run of roots, or the length of a run that is as unlikely as their number."""
    total = run = longest = 0
    for root in range(len(sums)):
        run = run + 1 if sums[root, end] == sums[root, end - n] else 0
        total, longest = total + (run > 0), max(longest, run)
    return max(longest, total - _SCATTERED_DISCOUNT) if scattered else longest
