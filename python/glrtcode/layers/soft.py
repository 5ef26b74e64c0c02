"""Soft bits, as layers pass them on: float32, positive for a 1, larger when surer, and never zero."""

import numpy as np

from .._support.inputs import Array

_FAINTEST = np.float32(1e-6)  # keeps a sign where the ratio is zero
TIE = 1 / 1024  # of the size of the bit that settles a tied vote: enough to keep its sign
_SUREST = np.float32(1e6)  # keeps sums finite where the ratio is infinite


def soften(bits: Array, ratios: Array | None = None) -> Array:
    """The signs come from ``bits`` and the sizes from ``ratios``, or are all 1."""
    signs = bits.astype(np.float32) * 2 - 1
    if ratios is None:
        return signs
    return signs * np.fmin(np.fmax(np.abs(ratios), _FAINTEST), _SUREST).astype(np.float32)


def harden(ratios: Array) -> Array:
    return (ratios > 0).view(np.uint8)


def flipped(ratios: Array, flips: Array) -> Array:
    """XOR with known bits."""
    return np.where(flips, -ratios, ratios)


def faintest_flips(ratios: Array, count: int) -> Array:
    """A row of flags for each way to flip some of the ``count`` faintest bits, the likeliest first."""
    faintest = np.abs(ratios).argsort(kind="stable")[:count]
    ways = np.arange(1, 1 << len(faintest))[:, None] >> np.arange(len(faintest)) & 1
    flips = np.zeros((len(ways), len(ratios)), np.uint8)
    flips[:, faintest] = ways[(ways @ np.abs(ratios[faintest])).argsort(kind="stable")]
    return flips
