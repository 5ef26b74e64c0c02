"""What a proposer hands in to be confirmed."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .._support.inputs import Array
from ..algebra import gf2
from .sample import Sample

_CHUNK_BITS = 1 << 22  # multiplied at a time, which bounds the memory


@dataclass(frozen=True)
class Tally:
    """How the checks fared in each frame. Frames are in the order of the stream."""

    starts: Array
    stops: Array
    failed: Array  # the number of the frame's checks that do not hold
    checks: int  # in each frame
    weights: tuple[int, ...]  # the bits in each check, or in a typical one; only the error rate rests on it


class Test(Protocol):
    def tally(self, sample: Sample) -> Tally:
        """Count only frames that lie inside the sample's spans.

        The false-alarm bound needs one thing: on fair bits, each check counted fails with probability 1/2,
        independently of the others and of the frames before.
        """


@dataclass(frozen=True)
class Checks:
    """Parity checks that hold from bit ``offset`` on, and again every ``period`` bits.

    Bit i of a row stands for the i-th bit of the window. A row may be longer than the period.
    """

    period: int
    offset: int
    rows: tuple[int, ...]
    parities: int = 0  # bit j is what row j sums to

    def independent(self) -> list[int]:
        """The numbers of the rows that are no sum of earlier rows, at any shifts by whole periods."""
        by_phase: dict[int, int] = {}  # reduced rows, by their last bit modulo the period
        kept = []
        for number, row in enumerate(self.rows):
            while row and (other := by_phase.get(phase := row.bit_length() % self.period)):
                if other.bit_length() > row.bit_length():
                    by_phase[phase], row, other = row, other, row
                row ^= other << row.bit_length() - other.bit_length()
            if row:
                by_phase[row.bit_length() % self.period] = row
                kept.append(number)
        return kept

    def tally(self, sample: Sample) -> Tally:
        kept = self.independent()
        rows = [self.rows[number] for number in kept]
        width = max((row.bit_length() for row in rows), default=1)
        parities = np.array([self.parities >> number & 1 for number in kept], np.uint8)
        starts = sample.starts(self.period, self.offset, width)
        failed = [
            (gf2.syndromes(rows, sample.rows(part, width)) ^ parities).sum(axis=1, dtype=np.int64)
            for part in np.array_split(starts, 1 + len(starts) * width // _CHUNK_BITS)
        ]
        weights = tuple(row.bit_count() for row in rows)
        return Tally(starts, starts + width, np.concatenate(failed), len(rows), weights)
