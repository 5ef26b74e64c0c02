"""The search for checks of any weight: information-set decoding of the code that the columns span.

The columns are reduced on randomly chosen pivot rows. A check that fails on at most two of those rows is then
one column or the sum of two (Lee and Brickell), and the other rows tell it from the rest. Pivots are
exchanged a few at a time (Canteaut and Chabaud). A column of ones lets a check have either parity.
"""

import math

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled, helper
from ..._support.machine import popcount
from .columns import Finds, below, next_random, surprise

_SIEVE_LIMBS = 4  # a sum is counted in full only if it is light on these
_LANES = 16  # loops over columns are padded to a multiple of this, so that they run wholly in vectors
JUDGING_ROWS = 512  # that a search is given, beyond those that elimination uses up
FEWEST_SPARE_ROWS = 8  # that are no pivot, to judge a check by


@helper
def _eliminate(work: Array, row: int, column: int, mask: Array) -> None:
    """Add the column to every other one that has a 1 in this row."""
    count, line, shift = work.shape[1], work[row >> 6], row & 63
    for j in range(count):
        mask[j] = -(line[j] >> shift & 1)
    mask[column] = 0
    for limb in range(len(work)):
        line = work[limb]
        value = line[column]
        if value:
            for j in range(count):
                line[j] ^= mask[j] & value


@helper
def _weigh(work: Array, spare: Array, i: int, j: int) -> int:
    failed = 0
    for limb in range(len(spare)):
        failed += popcount((work[limb, i] ^ work[limb, j]) & spare[limb])
    return failed


@helper
def _keep(work: Array, i: int, j: int, nats: float, lightest: int, finds: Finds) -> None:
    tag, limbs = work[-1, i] ^ work[-1, j], finds.checks.shape[1]
    slot, first, weight = tag & len(finds.nats) - 1, len(work) - 1 - limbs, 0
    for limb in range(first, first + limbs):
        weight += popcount(work[limb, i] ^ work[limb, j])
    if weight >= lightest and nats > finds.nats[slot]:
        finds.nats[slot] = nats
        for limb in range(limbs):
            finds.checks[slot, limb] = work[first + limb, i] ^ work[first + limb, j]


@helper
def _try_sums(
    work: Array, count: int, spare: Array, sieve: Array, needed: float, lightest: int, finds: Finds
) -> None:
    rows, sieved, exact = 0, 0, 0
    for limb in range(len(spare)):
        rows += popcount(spare[limb])
        if limb < _SIEVE_LIMBS:
            sieved = rows
            for j in range(count):
                sieve[limb, j] = work[limb, j] & spare[limb]
    if rows < FEWEST_SPARE_ROWS:
        return
    for j in range(1, count):
        exact += not sieve[0, j] | sieve[1, j] | sieve[2, j] | sieve[3, j]
    most = max(0, int(sieved / 2 - min(2.2, 1.6 + count / 512) * math.sqrt(sieved)))
    a, b, c, d, tags = sieve[0], sieve[1], sieve[2], sieve[3], work[-1]
    for i in range(1, count):
        w, x, y, z, light = a[i], b[i], c[i], d[i], 0
        for j in range(i + _LANES - 1 & -_LANES):
            ones = popcount(a[j] ^ w) + popcount(b[j] ^ x) + popcount(c[j] ^ y) + popcount(d[j] ^ z)
            light |= ones - most - 1 & j - i  # negative if both are
        for j in range(i if light < 0 else 0):
            ones = popcount(a[j] ^ w) + popcount(b[j] ^ x) + popcount(c[j] ^ y) + popcount(d[j] ^ z)
            if ones <= most and tags[i] != tags[j]:
                failed = _weigh(work, spare, i, j)
                if (rows - 2 * failed) ** 2 >= needed * rows or not failed:  # which saves most logarithms
                    # With few rows, no one check is a surprise, but many that never fail are.
                    nats = surprise(failed, rows) * (1 if failed else max(1, exact))
                    if nats >= needed:
                        _keep(work, i, j, nats, lightest, finds)


@compiled
def _walk(
    matrix: Array, rows: int, pool: int, tags: Array, rounds: int, state: int, needed: float, lightest: int,
    work: Array, spare: Array, scratch: Array, finds: Finds,
) -> None:  # fmt: skip
    """Below a column's rows, ``work`` holds which of the given columns it sums, and the sum of their tags."""
    limbs, count = len(matrix), matrix.shape[1] + 2
    mask, pivots, sieve = scratch[0], scratch[1], scratch[2:]
    # Column 0 is zero, so that one column alone is a sum of two as well. Column 1 is all ones.
    for limb in range(limbs):
        spare[limb] = work[limb, 1] = -1 if rows >= 64 * limb + 64 else (1 << (rows & 63)) - 1
        for j in range(count - 2):
            work[limb, j + 2] = matrix[limb, j]
    for j in range(count - 2):
        work[limbs + (j >> 6), j + 2] = 1 << (j & 63)
        work[-1, j + 2] = tags[j]
    for j in range(count):
        pivots[j] = -1
    placed, row = 0, pool
    while placed < count - 1 and row > 0:
        row -= 1
        for column in range(1, count):
            if pivots[column] < 0 and work[row >> 6, column] >> (row & 63) & 1:
                _eliminate(work, row, column, mask)
                pivots[column] = row
                spare[row >> 6] ^= 1 << (row & 63)
                placed += 1
                break
    for turn in range(rounds):
        for _ in range(2 + count // 8 if turn else 0):
            state = next_random(state)
            row = below(state, pool)
            for _ in range(8 * (spare[row >> 6] >> (row & 63) & 1)):
                state = next_random(state)
                column = below(state, count)
                if work[row >> 6, column] >> (row & 63) & 1:
                    _eliminate(work, row, column, mask)
                    spare[pivots[column] >> 6] ^= 1 << (pivots[column] & 63)
                    spare[row >> 6] ^= 1 << (row & 63)
                    pivots[column] = row
                    break
        _try_sums(work, count, spare, sieve, needed, lightest, finds)


def cost(width: int, rows: int, rounds: int) -> float:
    """Nominal seconds for ``search``, fitted on one core with AVX2."""
    limbs = (rows + width) / 64 + 1
    exchanges = width + rounds * (2 + width / 8)
    return exchanges * limbs * (width + 24) * 3e-10 + rounds * width * (width + 48) * 8e-10


def search(
    matrix: Array, rows: int, pool: int, tags: Array, rounds: int, seed: int, needed: float, lightest: int,
    finds: Finds,
) -> None:  # fmt: skip
    """Add the checks worth ``needed`` nats, of at least ``lightest`` bits, whose ``tags`` do not sum to zero.

    Pivots come from the first ``pool`` rows.
    """
    limbs, width = matrix.shape
    padded = width + 2 + _LANES - 1 & -_LANES
    work = np.zeros((limbs + finds.checks.shape[1] + 1, padded), np.int64)
    spare, scratch = np.empty(limbs, np.int64), np.zeros((2 + _SIEVE_LIMBS, padded), np.int64)
    _walk(matrix, rows, pool, tags, rounds, seed, needed, lightest, work, spare, scratch, finds)
