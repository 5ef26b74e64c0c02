"""Windows that slide along a stream of bits, one bit at a time."""

import numpy as np

from .._support.inputs import Array


def sliding_values(bits: Array, width: int) -> Array:
    """The ``width`` bits (at most 63) from each position as a number, the first on top."""
    values: Array = bits.astype(np.uint8 if width <= 8 else np.int64)
    have = 1
    while have < width:
        more = min(have, width - have)
        values, have = values[:-more] << more | values[more:] & (1 << more) - 1, have + more
    return values


def sliding_sums(bits: Array, check: int) -> Array:
    """From each position, the sum of the bits that ``check`` selects. Its top bit selects the first."""
    width = check.bit_length()
    sums = np.zeros(max(0, len(bits) - width + 1), np.uint8)
    for place in range(width):
        if check >> width - 1 - place & 1:
            sums ^= bits[place : place + len(sums)]
    return sums


def autocorrelation(values: Array, lags: int) -> Array:
    """Along the last axis, entry d sums the products of the items that lie d apart, for d below ``lags``."""
    size = 1 << (values.shape[-1] + lags).bit_length()
    sums: Array = np.fft.irfft(abs(np.fft.rfft(values, size)) ** 2)[..., :lags]
    return sums
