"""The bits that a step of the recovery may look at."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .._support.inputs import Array

# The stream is cut into rounds, each a stretch to learn on and then one to confirm on, so a burst feeds both.
_LEARNING_SHARE = 2 / 3
_ROUND_BITS = 8192  # at least, where there are enough: each cut costs a word
_FEWEST_ROUNDS, _MOST_ROUNDS = 4, 24


@dataclass(frozen=True, eq=False)
class Sample:
    """Some stretches of a stream, in their places. Everything outside ``spans`` is zero."""

    bits: Array
    spans: tuple[tuple[int, int], ...]  # (start, stop), ascending
    reliability: Array | None = None  # the magnitude of each bit's soft symbol, on any scale

    @staticmethod
    def whole(bits: Array, reliability: Array | None = None) -> "Sample":
        return Sample(bits, ((0, len(bits)),), reliability)

    @property
    def size(self) -> int:
        return sum(stop - start for start, stop in self.spans)

    def runs(self) -> list[Array]:
        return [self.bits[start:stop] for start, stop in self.spans]

    def starts(self, period: int, offset: int = 0, width: int | None = None) -> Array:
        """Each position equal to ``offset`` modulo ``period`` from which ``width`` bits can be seen."""
        width = width or period
        runs = [np.arange(at + (offset - at) % period, stop - width + 1, period) for at, stop in self.spans]
        return np.concatenate([np.zeros(0, np.int64), *runs])

    def rows(self, starts: Array, width: int) -> Array:
        """The ``width`` bits from each of ``starts``, one row each."""
        return windows(self.bits, starts, width)

    def only(self, spans: list[tuple[int, int]]) -> "Sample":
        def kept(values: Array) -> Array:
            out = np.zeros_like(values)
            for start, stop in spans:
                out[start:stop] = values[start:stop]
            return out

        return Sample(
            kept(self.bits), tuple(spans), None if self.reliability is None else kept(self.reliability)
        )

    def split(self) -> "tuple[Sample, Sample]":
        """A whole stream's part to learn on, and its part to confirm on. Only its length sets the cuts."""
        rounds = min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, len(self.bits) // _ROUND_BITS))
        edges = [len(self.bits) * index // rounds for index in range(rounds + 1)]
        cuts = [
            (start, start + int((stop - start) * _LEARNING_SHARE), stop) for start, stop in pairwise(edges)
        ]
        return self.only([cut[:2] for cut in cuts]), self.only([cut[1:] for cut in cuts])


def windows(values: Array, starts: Array, width: int) -> Array:
    if not len(starts):
        return np.zeros((0, width), values.dtype)
    rows: Array = np.lib.stride_tricks.sliding_window_view(values, width)[starts]
    return rows
