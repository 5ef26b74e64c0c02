"""A few packets as arrays, for the finders to search."""

import functools
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra.bits import bits_of

_STEADY = 0.1  # the share of packets that may differ in a column that counts as fixed: they may be corrupt
_PADDING = 64  # zero columns after the longest packet, so that any field can be read at any bit


def as_matrix(packets: Sequence[str], columns: int) -> Array:
    """One packet a row, cut or filled with zeros to ``columns``."""
    text = "".join(packet[:columns].ljust(columns, "0") for packet in packets)
    return bits_of(text).reshape(len(packets), columns)


def byte_windows(matrix: Array) -> Array:
    """Entry [i, j] is the byte that starts at bit j of row i."""
    windows = np.zeros_like(matrix)
    for bit in range(min(8, matrix.shape[1])):
        windows[:, : matrix.shape[1] - bit] |= matrix[:, bit:] << 7 - bit
    return windows


class Table:
    """A position counts from a packet's start if it is positive, and from its end if it is negative."""

    def __init__(self, packets: Sequence[str]) -> None:
        self.packets = list(packets)
        self.lengths = np.array([len(packet) for packet in packets])
        self.longest = int(self.lengths.max())
        self.usual = Counter(to_list(self.lengths)).most_common(1)[0][0]
        self.common = int(np.sort(self.lengths)[len(packets) // 4])  # a length that most packets reach
        self.mixed = bool(np.ptp(self.lengths))
        self.bits = as_matrix(packets, self.longest + _PADDING)
        reaching = (self.lengths[:, None] > np.arange(self.longest)).sum(axis=0)
        backward = as_matrix([packet[::-1] for packet in packets], self.longest).sum(axis=0) / reaching
        forward = self.bits[:, : self.longest].sum(axis=0) / reaching
        self._ones = np.concatenate([backward[::-1], forward])  # by position + longest
        changing = np.flatnonzero(np.minimum(forward, 1 - forward)[: self.common] > _STEADY)
        self.head = int(changing[0]) if len(changing) else 0  # fixed bits at the start
        self.last_change = int(changing[-1]) + 1 if len(changing) else self.common
        self.tail = int(np.argmax(np.minimum(backward, 1 - backward) > _STEADY))  # fixed bits at the end

    @functools.cached_property
    def windows(self) -> Array:
        return byte_windows(self.bits)

    def _count(self, marked: Array, starts: Array, sizes: Array | int) -> Array:
        sums = np.concatenate([[0], np.cumsum(marked)])
        first = starts + self.longest
        counts: Array = sums.take(first + sizes, mode="clip") - sums.take(first, mode="clip")
        return counts

    def changing(self, starts: Array, sizes: Array | int) -> Array:
        """How many columns of each stretch differ between packets."""
        return self._count((self._ones > 0) & (self._ones < 1), starts, sizes)

    def is_changing(self, position: int) -> bool:
        return bool(0 < self._ones[position + self.longest] < 1)

    def liveliness(self, starts: Array, sizes: Array | int) -> Array:
        """About how many bits each stretch holds, from 0 for a fixed column to 1 for a balanced one."""
        return self._count(np.minimum(1, 5 * self._ones * (1 - self._ones)), starts, sizes)

    def mostly_zero(self, starts: Array, sizes: Array) -> Array:
        is_zero: Array = self._count(self._ones > 2 * _STEADY, starts, sizes) == 0
        return is_zero

    def distinct(self, starts: Array, stops: Array) -> Array:
        """How many different contents each stretch has, judged by a hash."""
        weights = np.random.default_rng(0).integers(1 << 40, size=self.bits.shape[1])
        before = np.cumsum(self.bits * weights, axis=1) - self.bits * weights
        rows = np.arange(len(before)) * before.shape[1]
        ended = before.take(rows + self.resolve(stops, is_stop=True), mode="clip")
        hashes = np.sort(ended - before.take(rows + self.resolve(starts), mode="clip"), axis=1)
        counts: Array = 1 + np.count_nonzero(np.diff(hashes, axis=1), axis=1)
        return counts

    def resolve(self, positions: Array, is_stop: bool = False) -> Array:
        """Entry [i, j] is position i in packet j, from the start. A stop of 0 is the end."""
        resolved: Array = positions[:, None] + self.lengths * (positions < is_stop)[:, None]
        return resolved
