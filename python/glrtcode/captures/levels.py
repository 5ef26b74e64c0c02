"""Where to slice soft symbols: between their two levels, wherever those are and however they drift.

Zero is kept while it fits, so symbols that are already centred are sliced by their signs alone.
"""

import math
from typing import NamedTuple

import numpy as np

from .._support.inputs import Array
from ..algebra.bits import in_rows

BLOCK = 128  # symbols with one threshold; their midpoint is then known to a tenth of the noise
# Distance between the levels over the spread about them. One Gaussian hump gives 2.7, and flat noise 3.5.
_TWO_LEVELS = 4.0
_TRIM = 4  # values at each end of a block that may be impulses
_LOPSIDED = 1.5  # ratio of the mean sizes on the two sides of zero, three deviations from even in noise
_OUTSIDE = 0.15  # a hump with less than this share on one side of zero is not centred on it
_BALANCED = 0.44  # with this share, zero is as good as its median
_EVEN = 0.35  # with this share, the smaller cluster is a level and not a few impulses
_STEADY = 1.3  # mean square over squared mean size: 1 for two clean levels, and 1.57 for Gaussian noise
_NEAR = 0.25  # of half the distance between the levels: a threshold this close is the same one
_GAIN = 0.5  # of each block's correction
_PATIENCE = 4  # blocks of one hump at an unknown level, before it is taken for a signal in noise


class Block(NamedTuple):
    """The two clusters that fit some values best."""

    low: float
    high: float
    separation: float  # as in _TWO_LEVELS; 0 where one cluster is nearly empty
    mean: float
    deviation: float
    rarer_level: float  # the smaller cluster's share
    rarer_sign: float  # the share of the values on the emptier side of zero

    @property
    def has_two_levels(self) -> bool:
        return self.separation > _TWO_LEVELS

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def half(self) -> float:
        return (self.high - self.low) / 2


def _clusters(rows: Array) -> list[Block]:
    size = rows.shape[1]
    trim = _TRIM * size // BLOCK
    ordered = np.sort(rows, axis=1).astype(np.float64)
    ordered = ordered.clip(ordered[:, trim, None], ordered[:, -1 - trim, None])
    mean, variance, below = ordered.mean(axis=1), ordered.var(axis=1), np.arange(1, size)
    sums = np.cumsum(ordered - mean[:, None], axis=1)[:, :-1]
    explained = sums**2 / (below * (size - below))  # the variance between the clusters, for each cut
    cut = explained.argmax(axis=1)
    each, count = np.arange(len(rows)), cut + 1
    low, high = mean + sums[each, cut] / count, mean - sums[each, cut] / (size - count)
    spread = np.sqrt(np.maximum(variance - explained[each, cut], 1e-12 * variance) + 1e-300)
    smaller = np.minimum(count, size - count)
    separation = (high - low) / spread * (smaller > trim)
    rarer = np.minimum((rows > 0).mean(axis=1), (rows < 0).mean(axis=1))
    fields = np.array([low, high, separation, mean, np.sqrt(variance), smaller / size, rarer])
    return list(map(Block._make, fields.T.tolist()))


class _Centred(NamedTuple):
    """A block whose values have about the same mean size on both sides of zero."""

    size: float
    is_signal: bool  # and not noise, whose sizes vary more


@np.errstate(all="ignore")  # a block may have no value on one side
def _described(rows: Array) -> list[Block | _Centred]:
    """Centred blocks, which are the usual ones, are spared the sorting."""
    positive, negative = (rows > 0).sum(axis=1), (rows < 0).sum(axis=1)
    total, sizes = rows.sum(axis=1), abs(rows).sum(axis=1)
    above, below = (sizes + total) / (2 * positive), (sizes - total) / (2 * negative)
    is_even = (above < _LOPSIDED * below) & (below < _LOPSIDED * above)
    is_centred = is_even & (np.minimum(positive, negative) > _TRIM)
    is_signal = np.einsum("ij,ij->i", rows, rows) * rows.shape[1] < _STEADY * sizes**2
    others = iter(_clusters(rows[~is_centred]))
    described = zip(is_centred.tolist(), ((above + below) / 2).tolist(), is_signal.tolist(), strict=True)
    return [_Centred(size, signal) if centred else next(others) for centred, size, signal in described]


def _in_blocks(values: Array) -> Array:
    return in_rows(values, min(BLOCK, len(values)))


def two_level_share(values: Array) -> float:
    """The share of the blocks that show two levels."""
    return float(np.mean([block.has_two_levels for block in _clusters(_in_blocks(values))]))


class Levels:
    """Follows the threshold from block to block. ``sample``, the first values, says where to start."""

    def __init__(self, sample: Array) -> None:
        self.threshold, self.half, self._strange = 0.0, 0.0, _PATIENCE
        self._is_hump = False  # so that the levels are only a guess
        rows = _in_blocks(sample)
        blocks = _described(rows)
        # The capture may open idle, at one of the levels that a later block shows.
        plain = [
            b for b in blocks if isinstance(b, _Centred) or (b.has_two_levels and b.rarer_level > _OUTSIDE)
        ]
        if telling := plain or [b for b in blocks if isinstance(b, Block) and b.has_two_levels]:
            self._follow(telling[0])
        if not telling or not self._is_idle(_clusters(rows[:1])[0]):
            self.threshold, self.half, self._strange = 0.0, 0.0, _PATIENCE
            self._follow(blocks[0])

    def thresholds(self, values: Array) -> Array:
        """One for each of the next whole blocks of values."""
        return np.array([self._follow(block) for block in _described(values.reshape(-1, BLOCK))])

    def _is_idle(self, block: Block) -> bool:
        """Whether it lies at a known level, and any two clusters in it are noise, clipping or impulses."""
        is_signal = block.half > self.half / 2 or block.separation > 1.5 * _TWO_LEVELS
        if self._is_hump or (block.has_two_levels and block.rarer_level > _OUTSIDE and is_signal):
            return False
        return abs(abs(block.mean - self.threshold) - self.half) < self.half / 2

    def _follow(self, block: Block | _Centred) -> float:
        strange, self._strange = self._strange, 0
        if isinstance(block, _Centred):
            is_level_at_zero = block.size < self.half / 2 < abs(self.threshold) < 1.5 * self.half
            if block.is_signal or self._is_hump or not is_level_at_zero:
                self.threshold, self.half, self._is_hump = 0.0, block.size, False
        elif self._is_idle(block):
            if self.threshold and block.deviation < self.half / 2 and not block.has_two_levels:
                # The level may drift meanwhile.
                level = self.threshold + math.copysign(self.half, block.mean - self.threshold)
                self.threshold += _GAIN * (block.mean - level)
        elif block.has_two_levels:
            # Impulses, and centred symbols of very uneven sizes, can look like this once, but not for long.
            is_sure = block.rarer_level > _OUTSIDE and (self.threshold or block.rarer_sign < _OUTSIDE)
            is_likely = block.rarer_level > (_OUTSIDE if block.separation > 2 * _TWO_LEVELS else _EVEN)
            self._strange = strange + 1
            if is_sure or (strange >= _PATIENCE / 2 and (is_likely or block.rarer_sign < _OUTSIDE)):
                self._move(block)
        elif block.rarer_sign > _BALANCED:
            self.threshold = 0.0
        elif block.deviation and (self.threshold or block.rarer_sign < _OUTSIDE):
            # One hump: a signal too weak to show its levels has them on either side of its mean.
            self._strange = strange + 1
            if strange >= _PATIENCE or abs(block.mean - self.threshold) < block.deviation:
                self._move(block)
        return self.threshold

    def _move(self, block: Block) -> None:
        self._is_hump = not block.has_two_levels
        middle, half = block.mean if self._is_hump else block.middle, block.half
        step = middle - self.threshold
        self.threshold += _GAIN * step if abs(step) < _NEAR * half else step
        self.half = half
        if abs(middle) < _NEAR * half:
            self.threshold = 0.0
