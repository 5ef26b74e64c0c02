"""Soft decoding of block codes by ordered statistics (Fossorier and Lin, 1995).

The least reliable bits that the checks can fix are worked out from the others, of which up to three are
tried the other way. For words of up to 32 bits that is all but maximum likelihood.
"""

import numpy as np

from .._support.inputs import Array
from .._support.jit import compiled, inlined
from .._support.machine import lowest_bit
from ..algebra import gf2
from .code import Code

MAX_CHECKS = 63  # a column of the checks is one integer
_PAIRED = 48  # the least reliable free bits, among which two or three are flipped together


@inlined
def _eliminate(columns: Array, sizes: Array, pivots: Array, pivot_sizes: Array, free: Array) -> int:
    """Make unit columns of the earliest independent ones. The last column is the syndrome.

    Return the number of the others, which are listed in ``free``.
    """
    used = count = 0
    for bit in range(len(sizes)):
        fresh = columns[bit] & ~used
        if not fresh:
            free[count], count = bit, count + 1
            continue
        row = lowest_bit(fresh)
        used, pivots[row], pivot_sizes[row] = used | 1 << row, bit, sizes[bit]
        rest = columns[bit] ^ 1 << row
        for other in range(bit, len(columns)):
            columns[other] ^= rest * (columns[other] >> row & 1)
    return count


@inlined
def _cost(syndrome: int, pivot_sizes: Array, cost: float, best: float) -> float:
    """With the pivots that clear this syndrome, unless that passes ``best`` first."""
    while syndrome and cost < best:
        cost += pivot_sizes[lowest_bit(syndrome)]
        syndrome &= syndrome - 1
    return cost


@compiled
def _find_errors(
    all_columns: Array, all_sizes: Array, pivots: Array, pivot_sizes: Array, free: Array, errors: Array
) -> None:
    """One word a row, with its bits from the least reliable up.

    Bit n stands for no flip: it has no size, and its column is cleared once the syndrome is read from it.
    """
    n = all_sizes.shape[1] - 1
    for word in range(len(errors)):
        columns, sizes = all_columns[word], all_sizes[word]
        count = _eliminate(columns, sizes[:n], pivots, pivot_sizes, free[1:])
        syndrome, columns[n], free[0] = columns[n], 0, n
        best, chosen = np.inf, (n, n, n)
        for i in range(count + 1):
            for j in range(max(1, i) if i <= _PAIRED else 1):
                for k in range(max(1, j)):
                    a, b, c = free[i], free[j], free[k]
                    flips = sizes[a] + sizes[b] + sizes[c]
                    if flips >= best:
                        break
                    cost = _cost(syndrome ^ columns[a] ^ columns[b] ^ columns[c], pivot_sizes, flips, best)
                    if cost < best:
                        best, chosen = cost, (a, b, c)
        for bit in chosen:
            errors[word, bit], syndrome = 1, syndrome ^ columns[bit]
        for row in range(len(pivots)):
            errors[word, pivots[row]] = syndrome >> row & 1


def _by_ordered_statistics(code: Code, words: Array, sizes: Array) -> Array:
    columns = np.array(gf2.columns(code.checks, code.n), np.int64)
    order, checks = np.argsort(sizes, axis=1, kind="stable"), code.n - code.k
    syndromes = np.bitwise_xor.reduce(columns * words, axis=1)
    found = np.zeros((len(words), code.n + 1), np.uint8)
    _find_errors(
        np.column_stack([columns[order], syndromes]),
        np.column_stack([np.take_along_axis(sizes, order, 1), np.zeros(len(words))]),
        np.zeros(checks, np.int64),
        np.zeros(checks),
        np.zeros(code.n + 1, np.int64),
        found,
    )
    errors = np.empty_like(words)
    np.put_along_axis(errors, order, found[:, :-1], 1)
    corrected: Array = words ^ errors
    return corrected


def can_correct(code: Code) -> bool:
    return code.has_ml or code.n - code.k <= MAX_CHECKS


def correct_soft(code: Code, words: Array, magnitudes: Array) -> Array:
    """The likeliest codewords found for ``words``, one a row, given how sure each of their bits is.

    None is less likely than the nearest codeword, where that is within reach. With more than MAX_CHECKS
    checks it is the only one tried.

    >>> from gnuradio.glrtcode import load_code
    >>> word, magnitudes = np.uint8([[1, 1, 0, 0, 0, 0, 0]]), np.array([[0.1, 0.2, 1, 1, 1, 1, 1]])
    >>> correct_soft(load_code("hamming-7-4"), word, magnitudes).tolist()
    [[0, 0, 0, 0, 0, 0, 0]]
    """
    words, sizes = np.ascontiguousarray(words, np.uint8), np.ascontiguousarray(np.abs(magnitudes), np.float64)
    if code.n - code.k > MAX_CHECKS:
        return code.decoder.correct(words)
    ordered = _by_ordered_statistics(code, words, sizes)
    if not code.has_ml:
        return ordered
    nearest = code.decoder.correct(words)
    better = ((ordered ^ words) * sizes).sum(axis=1) < ((nearest ^ words) * sizes).sum(axis=1)
    return np.where(better[:, None], ordered, nearest)
