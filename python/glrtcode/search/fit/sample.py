"""The words that a detection is judged on, and the bits around them."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import in_rows
from ...codes.code import Code
from ...codes.framing import words_before
from .scorer import Scorer

WEAK = 8  # thresholds: a lucky run of a near relative's words can earn this much
_IDLE_BITS = 24  # the fewest on which idle can be told from chance
_NEAR_IDLE = 5  # one bit in this many may differ from idle, beyond the first eight


@dataclass(frozen=True)
class Words:
    """Consecutive words of one lane, in code order, less the idle ones."""

    numbers: Array
    bits: Array
    slots: Array
    syndromes: Array

    def _kinds(self) -> tuple[Array, Array]:
        packed = np.packbits(self.bits, axis=1)
        keys = np.ascontiguousarray(packed).view(f"V{packed.shape[1]}").ravel()
        return np.unique(keys, return_inverse=True, return_counts=True)[1:]

    def copies(self) -> Array:
        """How often each word occurs."""
        kinds, counts = self._kinds()
        copies: Array = counts[kinds]
        return copies

    def earlier_copies(self) -> Array:
        kinds, counts = self._kinds()
        earlier = np.empty(len(kinds), np.int64)
        firsts = np.repeat(counts.cumsum() - counts, counts)
        earlier[np.argsort(kinds, kind="stable")] = np.arange(len(kinds)) - firsts
        return earlier


@dataclass(frozen=True)
class Sample:
    """Positions count from the first of ``bits``, which are upright."""

    scorer: Scorer
    bits: Array
    offset: int
    start: int
    stop: int
    threshold: float  # nats
    is_whole: bool  # whether it holds all of the detection

    @property
    def code(self) -> Code:
        return self.scorer.code

    @functools.cached_property
    def idle(self) -> Array:
        """For each bit, whether the word's length of bits from there is near constant or alternating."""
        slot = self.code.layout.slots[0]
        size = max(_IDLE_BITS, slot.end - slot.first)
        padded = np.append(self.bits, self.bits[-np.arange(2, size + 1) % len(self.bits)])
        near = np.zeros(len(self.bits), bool)
        for pattern in (padded, padded ^ np.arange(len(padded)).astype(np.uint8) & 1):
            sums = np.append(0, np.cumsum(pattern, dtype=np.int32))
            near |= abs(2 * (sums[size:] - sums[:-size]) - size) >= size - 2 * ((size - 8) // _NEAR_IDLE)
        return near

    def words_within(self, start: int, stop: int) -> Words:
        layout = self.code.layout
        positions = np.array([slot.positions for slot in layout.slots])
        numbers = np.arange(*(words_before(layout, self.offset, at) for at in (start, stop)))
        frames, slots = np.divmod(numbers, len(layout.slots))
        origins = self.offset + frames * layout.period
        firsts = origins + positions.min(axis=1)[slots]
        kept = (firsts >= start) & ~self.idle[np.maximum(firsts, 0)]
        bits = self.bits[origins[kept, None] + positions[slots[kept]]]
        return Words(numbers[kept], bits, slots[kept], self.scorer.syndromes(bits))

    @functools.cached_property
    def words(self) -> Words:
        """The detection's own."""
        return self.words_within(self.start, self.stop)

    def places(self) -> Array:
        """Where each bit of each of those words is."""
        layout, words = self.code.layout, self.words
        origins = self.offset + words.numbers // len(layout.slots) * layout.period
        places: Array = origins[:, None] + np.array([slot.positions for slot in layout.slots])[words.slots]
        return places

    def reach(self) -> Words:
        """Those, and the words on either side as far as they add evidence."""
        words = self.words_within(0, len(self.bits))
        scores = self.scorer.scores(words.syndromes, words.slots)[:, self.rate]
        sums = np.append(0, np.cumsum(scores))
        first, last = np.searchsorted(words.numbers, self.words.numbers[[0, -1]])
        kept = slice(sums[: first + 1].argmin(), last + 1 + sums[last + 1 :].argmax())
        return Words(words.numbers[kept], words.bits[kept], words.slots[kept], words.syndromes[kept])

    @functools.cached_property
    def scores(self) -> Array:
        """Of those words, at the error rate that suits them best."""
        return self._scores[:, self.rate]

    @functools.cached_property
    def rate(self) -> int:
        return int(self._scores.sum(axis=0).argmax())

    @functools.cached_property
    def sliding_scores(self) -> Array:
        """Of the first word of a frame that starts at each bit. Idle bits earn nothing."""
        scores = self.scorer.scores(self.scorer.sliding(self.bits))[:, self.rate]
        return np.where(self.idle[: len(scores)], np.minimum(scores, 0), scores)

    def continuations(self, sliding: Array) -> list[float]:
        """What the code earns before the detection and after it, at any alignment, as after a slip."""
        period, gains = self.code.layout.period, []
        for side in (
            sliding[: max(0, self.start - period // 2)][::-1],
            sliding[max(0, self.stop - period // 2) :],
        ):
            frames = in_rows(side, period)
            gains.append(max(0.0, float(np.cumsum(frames, axis=0).max(initial=0)) - math.log(period)))
        return gains

    @property
    def is_weak(self) -> bool:
        return self.is_whole and bool(self.scores.sum() <= WEAK * self.threshold)

    @functools.cached_property
    def _scores(self) -> Array:
        return self.scorer.scores(self.words.syndromes, self.words.slots)
