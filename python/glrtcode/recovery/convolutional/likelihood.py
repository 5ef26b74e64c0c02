"""The likelihood ratio of a convolutional code against fair bits, summed over all its paths.

This is the forward half of the BCJR algorithm. Near the code's capacity it finds tens of times the evidence
of the lightest check, and still finds some where the best single path has none.
"""

import functools
import math

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled
from ...algebra.bits import as_signs, in_rows
from ...codes.convolutional import ConvolutionalCode
from ...codes.viterbi import depunctured
from ..stretches import in_cells

_ERROR_RATES = np.geomspace(0.004, 0.2, 18)
RATE_PRICE = math.log(len(_ERROR_RATES))


@functools.lru_cache(maxsize=64)
def _branch_labels(code: ConvolutionalCode) -> Array:
    """For each register, its outputs as one number, the first generator's at the bottom."""
    return np.packbits(code.outputs, axis=1, bitorder="little").ravel()


def period_nats(code: ConvolutionalCode, bits: Array, error_rate: float) -> Array:
    """For each period, given those before it, at the nearest of a few error rates."""
    p = _ERROR_RATES[np.argmin(abs(_ERROR_RATES - error_rate))]
    rows = depunctured(code, as_signs(in_rows(bits, code.n).ravel()) * (2 * p - 1))
    states = 1 << code.memory
    ratios, chances = np.empty(len(rows), np.float32), np.full((2, states), 1 / states, np.float32)
    _forward(rows, _branch_labels(code), chances, np.empty(1 << len(code.generators), np.float32), ratios)
    return in_cells(np.log(ratios), code.k)


def cost_of_nats(code: ConvolutionalCode, bits: int) -> float:
    """Nominal seconds."""
    return bits * code.k / code.n * (5e-8 + 1.5e-9 * (1 << code.memory))


@compiled
def _forward(rows: Array, labels: Array, chances: Array, gains: Array, ratios: Array) -> None:
    """``rows`` holds the mean of each sent bit as +1 or -1, given the bit received."""
    old, new, states, total = chances[0], chances[1], chances.shape[1], np.float32(1)
    for step in range(len(rows)):
        gains[0] = 0.5 / total
        for output in range(rows.shape[1]):
            for label in range(1 << output):
                gains[label + (1 << output)] = gains[label] * (1 + rows[step, output])
                gains[label] *= 1 - rows[step, output]
        total = np.float32(0)
        for low in range(states // 2):
            even, odd = old[np.uint64(2 * low)], old[np.uint64(2 * low + 1)]
            high = low + states // 2
            by_zero = even * gains[labels[np.uint64(2 * low)]] + odd * gains[labels[np.uint64(2 * low + 1)]]
            by_one = even * gains[labels[np.uint64(2 * high)]] + odd * gains[labels[np.uint64(2 * high + 1)]]
            new[np.uint64(low)], new[np.uint64(high)] = by_zero, by_one
            total += by_zero + by_one
        ratios[step] = total
        old, new = new, old
