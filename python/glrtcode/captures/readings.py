"""Ways to read a capture's bits, between which only the codes that are found can decide."""

import bisect
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from .._support.inputs import Array
from ..algebra.bits import low_bit_first
from .capture import Chunk, Reading

_MAX_LENGTHS = 4  # that get a stream each
_MEMORY = 1 << 23  # bits behind the newest for which rows are remembered; no detection is decided so late


class LowestBitFirst(Reading):
    def take(self, chunk: Chunk) -> Chunk:
        return Chunk(low_bit_first(chunk.bits))


class RowsOfLengths(Reading):
    """The rows whose length is among ``lengths``, or with ``others`` is not, end to end."""

    def __init__(self, words: str, way: int, lengths: Collection[int], others: bool) -> None:
        super().__init__(words, way)
        self._lengths, self._others = list(lengths), others
        self._taken = self._seen = 0  # bits
        self._starts: list[tuple[Array, Array]] = []  # of each chunk's rows, here and in the capture

    def take(self, chunk: Chunk) -> Chunk:
        assert chunk.rows is not None
        mine = np.isin(chunk.rows, self._lengths, invert=self._others)
        sizes = chunk.rows[mine]
        if len(sizes):
            there = self._seen + np.cumsum(chunk.rows) - chunk.rows
            self._starts.append((self._taken + np.cumsum(sizes) - sizes, there[mine]))
        self._taken, self._seen = self._taken + int(sizes.sum()), self._seen + len(chunk.bits)
        return Chunk(chunk.bits[np.repeat(mine, chunk.rows)])

    def _chunk_of(self, position: int) -> int:
        return max(0, bisect.bisect_right(self._starts, position, key=lambda starts: starts[0][0]) - 1)

    def _row_of(self, position: int) -> tuple[int, int]:
        here, there = self._starts[self._chunk_of(position)]
        row = max(0, int(np.searchsorted(here, position, "right")) - 1)
        return int(here[row]), int(there[row])

    def locate(self, position: int) -> int:
        here, there = self._row_of(position)
        return there + position - here

    def row_start(self, position: int) -> int:
        return self._row_of(position)[0]

    def forget(self, but: int | None) -> None:
        old, kept = self._chunk_of(self._taken - _MEMORY), None if but is None else self._chunk_of(but)
        self._starts[:old] = [starts for at, starts in enumerate(self._starts[:old]) if at == kept]


def bit_orders() -> list[Reading]:
    return [Reading("top bit first"), LowestBitFirst("lowest bit first", 1)]


def row_readings(lengths: Sequence[int]) -> list[Reading]:
    """Rows of several lengths may be one stream cut anywhere, or packets of several kinds.

    Packets of one length keep their alignment when joined, so each usual length gets a stream.
    """
    counts = Counter(lengths)
    usual = [length for length, count in counts.most_common(_MAX_LENGTHS) if count > 1]
    joined: list[Reading] = [RowsOfLengths("", 0, (), True)]
    if len(counts) == 1 or 2 * sum(length * counts[length] for length in usual) < sum(lengths):
        return joined
    apart = [RowsOfLengths(f"the rows of {length} bits", 1, [length], False) for length in usual]
    return [*joined, *apart, RowsOfLengths("the rows of rarer lengths", 1, usual, True)]
