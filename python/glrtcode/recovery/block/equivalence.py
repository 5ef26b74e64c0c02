"""Properties of a code that do not depend on how its checks are written."""

import math

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2, polynomials
from ...codes.code import Code

_LISTED_DIMENSION = 18  # of a space whose words are all listed
_MATCHED_DIMENSION = 12
_LONGEST_MATCHED = 256  # bits; the search recurses once for each
_MATCHING_STEPS = 5000


def _weights(rows: list[int], n: int) -> list[int]:
    """Entry w is the number of sums of rows that have weight w."""
    weights = np.zeros(1 << len(rows), np.int64)
    for column in gf2.to_matrix(rows, n).T:
        weights += gf2.all_sums(column)
    return to_list(np.bincount(weights, minlength=n + 1))


def minimum_distance(code: Code) -> int | None:
    """None where neither the code nor its dual is small. The dual serves by MacWilliams' identity."""
    if min(code.k, code.n - code.k) > _LISTED_DIMENSION:
        return None
    if code.k <= code.n - code.k:
        return next(w for w, count in enumerate(_weights(list(code.generator), code.n)) if w and count)
    dual = [(w, count) for w, count in enumerate(_weights(list(code.checks), code.n)) if count]

    def words(weight: int) -> int:
        return sum(
            count * (-1) ** j * math.comb(w, j) * math.comb(code.n - w, weight - j)
            for w, count in dual
            for j in range(weight + 1)
        )

    return next(weight for weight in range(1, code.n + 1) if words(weight))


def is_permutation(one: Code, other: Code) -> bool:
    """Whether a short search finds an order of the bits that turns one code into the other."""
    if (one.n, one.k) != (other.n, other.k) or min(one.k, one.n - one.k) > _MATCHED_DIMENSION:
        return False
    left, right = (
        gf2.all_sums(gf2.to_matrix(c.generator if 2 * c.k <= c.n else c.checks, c.n)).astype(np.int64)
        for c in (one, other)
    )
    steps = iter(range(_MATCHING_STEPS))

    def extend(depth: int, used: list[int], left_keys: Array, right_keys: Array) -> bool:
        """The keys tell the words apart by their weight and by the bits placed so far."""
        if next(steps, None) is None or not np.array_equal(np.sort(left_keys), np.sort(right_keys)):
            return False
        names = np.unique(left_keys)
        lefts, rights = (2 * np.searchsorted(names, keys) for keys in (left_keys, right_keys))
        return depth == one.n or any(
            extend(depth + 1, [*used, at], lefts + left[:, depth], rights + right[:, at])
            for at in range(one.n)
            if at not in used
        )

    return one.n <= _LONGEST_MATCHED and extend(0, [], left.sum(axis=1), right.sum(axis=1))


def generator_polynomial(words: list[int], length: int) -> int | None:
    """The polynomial whose multiples are the span of ``words``, read with the highest power first."""
    reduced = gf2.echelon(gf2.reverse(word, length) for word in words)
    least = next(iter(reduced.values()))
    is_generator = least & 1 and 0 < least.bit_length() - 1 == length - len(reduced)
    divides_all = is_generator and not any(polynomials.remainder(row, least) for row in reduced.values())
    return least if divides_all else None


def is_decimation(generator: int, other: int, length: int) -> bool:
    """Whether taking every so many bits turns one cyclic code into the other, as between two BCH codes."""
    powers = polynomials.powers_of_x(generator, length)
    terms = [power for power in range(other.bit_length()) if other >> power & 1]
    for step in (step for step in range(1, length) if math.gcd(step, length) == 1):
        remainder = 0
        for power in terms:
            remainder ^= powers[power * step % length]
        if not remainder:
            return generator.bit_length() == other.bit_length()
    return False
