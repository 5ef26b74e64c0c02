"""The Walsh-Hadamard transform, by matrix products, so that it needs no compiling."""

import functools

import numpy as np

from .._support.inputs import Array

_STAGE_BITS = 5  # the quickest for 2^20 items


@functools.cache
def hadamard(bits: int) -> Array:
    """Entry [s, u] is -1 where s and u share an odd number of bits."""
    matrix: Array = np.ones((1, 1), np.float32)
    for _ in range(bits):
        matrix = np.block([[matrix, matrix], [matrix, -matrix]])
    return matrix


def parity_sums(rows: Array, bits: int, signs: Array | None = None) -> Array:
    """Entry h counts the rows on which h has even parity, less the others. It is exact up to 2^24 rows."""
    values = np.bincount(rows, signs, 1 << bits).astype(np.float32)
    for done in range(0, bits, _STAGE_BITS):
        stage = min(_STAGE_BITS, bits - done)
        values = values.reshape(1 << stage, -1).T @ hadamard(stage)  # the top bits move to the bottom
    return values.ravel()


def parity_signs(rows: Array, mask: Array | int) -> Array:
    """1 where a row has even parity on the mask, and otherwise -1."""
    folded = rows & mask
    for shift in (32, 16, 8, 4, 2, 1):
        folded ^= folded >> shift
    signs: Array = 1 - 2 * (folded & 1)
    return signs
