"""Finds one Reed-Solomon code whose blocks are sent end to end, at any alignment and polarity.

Every alignment keeps a running sum of its blocks' evidence that never falls below zero. On fair bits, a sum
from one start reaches h with chance at most exp(-h), and each bit offers one start for each polarity.
"""

import copy
import dataclasses
import math

import numpy as np

from .._support.inputs import Array
from ..algebra.nats import best_stretch, floored_sums
from ..codes.reed_solomon import ReedSolomon
from .detection import Detection
from .finder import Decoded, Event
from .reed_solomon_scores import read_blocks, sliding_nats

_STEP_BITS = 4096  # taken at a time, rounded up to whole blocks
_BLOCKS_BEHIND = 32  # at least, and a step's worth: how far back a detection may begin
_BLOCKS_AHEAD = 3  # read after the first sign, to tell the alignment from those a few symbols away
_LOST_NATS = 15  # below the peak: about nine words in a row that cannot be corrected
_MOST_WAITING = 256  # blocks since the peak, which bounds the memory


@dataclasses.dataclass
class _Lock:
    start: int
    stop: int  # where the evidence peaked; the messages up to here have been handed on
    inverted: bool
    evidence: float = 0.0
    errors: int = 0  # bits, taking t + 1 for a word that is past correcting


class ReedSolomonFinder:
    """A ``Finder``. It works in steps of a fixed size, so the cutting of the stream changes nothing."""

    def __init__(self, code: ReedSolomon, false_alarm_rate: float) -> None:
        self.code, self._period = code, code.bits_out
        self._step = -(-_STEP_BITS // self._period) * self._period
        self._behind = max(self._step, _BLOCKS_BEHIND * self._period)
        self._reach = (code.t + 1) * code.depth * code.m  # bits; words read further off do not decode
        self._holds_all_ones = not code.decode(np.ones(self._period, np.uint8)).errors.any()
        self._sums: Array = np.zeros((1 if self._holds_all_ones else 2, self._period))
        self._bits: Array = np.zeros(0, np.uint8)
        self._origin = 0  # the position of the first bit kept
        self._floor = 0  # no detection begins before it
        self._at = 0  # the first start of a block that has not been looked at
        self._read = 0  # the bits that the decisions so far rest on
        self._lock: _Lock | None = None
        self.set_false_alarm_rate(false_alarm_rate)

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        self._threshold = math.log(len(self._sums) / false_alarm_rate)

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Event | Decoded]:
        self._bits = np.concatenate([self._bits, bits])
        found: list[Event | Decoded] = []
        while (needed := self._at + self._step + (0 if self._lock else self._ahead)) <= self._end:
            found += self._advance(needed, last=False)
        spent = (self._lock.stop if self._lock else self._at) - self._behind - self._origin
        if spent > 0:
            self._bits, self._origin = self._bits[spent:], self._origin + spent
        return found

    def finish(self) -> list[Event | Decoded]:
        found: list[Event | Decoded] = []
        while self._lock or self._at + self._period <= self._end:
            found += self._advance(self._end, last=True)
        self._search_from(self._end)
        return found

    def current(self) -> Detection | None:
        return self._detection(self._lock) if self._lock else None

    def twin(self) -> "ReedSolomonFinder":
        twin = copy.copy(self)
        twin._sums, twin._lock = self._sums.copy(), copy.copy(self._lock)
        return twin

    @property
    def _end(self) -> int:
        return self._origin + len(self._bits)

    @property
    def _ahead(self) -> int:
        return (_BLOCKS_AHEAD + 1) * self._period + self._reach

    def _cut(self, start: int, stop: int, inverted: bool) -> Array:
        return self._bits[start - self._origin : stop - self._origin] ^ np.uint8(inverted)

    def _advance(self, now: int, last: bool) -> list[Event | Decoded]:
        self._read = max(self._read, now)
        return self._follow(self._lock, now, last) if self._lock else self._search(now)

    def _search_from(self, position: int) -> None:
        self._lock, self._at, self._floor = None, position, position
        self._sums[:] = 0

    def _search(self, now: int) -> list[Event | Decoded]:
        first, stop = self._at, min(now, self._at + self._step + self._period - 1)
        nats = np.full((len(self._sums), self._step), -self._threshold)
        for inverted, row in enumerate(nats):
            scores = sliding_nats(self.code, self._cut(first, stop, bool(inverted)))
            row[: len(scores)] = scores
        sums = floored_sums(self._sums, nats.reshape(len(nats), -1, self._period))
        self._sums, self._at = sums[:, -1].copy(), first + self._step
        by_start = sums.reshape(nats.shape).T
        if by_start.max() < self._threshold:
            return []
        # The earliest sign may be a dull one that hides the best.
        for sign in dict.fromkeys([np.argmax(by_start >= self._threshold), np.argmax(by_start)]):
            start, inverted = divmod(int(sign), len(nats))
            if lock := self._confirmed(first + start, bool(inverted), now):
                self._lock = _Lock(lock.start, lock.start, lock.inverted)
                piece = self._hand_on(self._lock, lock.stop)
                self._lock.evidence, self._at = lock.evidence, lock.stop
                return [Event("acquired", self._read, self._detection(self._lock), self._period), piece]
        self._sums[:] = 0
        return []

    def _confirmed(self, sign: int, inverted: bool, now: int) -> _Lock | None:
        """The best stretch of blocks about the one at ``sign``, or about one a few symbols off."""
        if self._stretch(sign, inverted, now).evidence <= 0:
            return None
        shifts = sorted(range(-self._reach, self._reach + 1, self.code.m), key=abs)
        best = max((self._stretch(sign + shift, inverted, now) for shift in shifts), key=lambda s: s.evidence)
        return best if best.evidence >= self._threshold else None

    def _stretch(self, sign: int, inverted: bool, now: int) -> _Lock:
        behind = min(self._behind - self._period, sign - self._floor) // self._period
        ahead = min(_BLOCKS_AHEAD + 1, (now - sign) // self._period)
        start = sign - behind * self._period
        bits = self._cut(start, start + max(0, behind + ahead) * self._period, inverted)
        evidence, first, stop = best_stretch(read_blocks(self.code, bits, novel=True).nats)
        return _Lock(start + first * self._period, start + stop * self._period, inverted, evidence)

    def _follow(self, lock: _Lock, now: int, last: bool) -> list[Event | Decoded]:
        self._at = now - (now - lock.stop) % self._period
        sums = read_blocks(self.code, self._cut(lock.stop, self._at, lock.inverted)).nats.cumsum()
        sums = np.concatenate([[0], sums if last else sums[:-1]])  # a block is judged beside the next
        fallen = np.flatnonzero(np.maximum.accumulate(sums) - sums > _LOST_NATS)
        peak = int(np.argmax(sums[: fallen[0]] if len(fallen) else sums))
        lock.evidence += sums[peak]
        found: list[Event | Decoded] = [self._hand_on(lock, lock.stop + peak * self._period)] if peak else []
        if last or len(fallen) or len(sums) - peak > _MOST_WAITING:
            found.append(Event("lost", self._read, self._detection(lock), self._period))
            self._search_from(lock.stop)
        return found

    def _hand_on(self, lock: _Lock, stop: int) -> Decoded:
        blocks = read_blocks(self.code, self._cut(lock.stop, stop, lock.inverted))
        corrected, start = int(blocks.corrected.sum()), lock.stop
        lock.stop, lock.errors = stop, lock.errors + corrected + int(blocks.failed.sum()) * (self.code.t + 1)
        return Decoded(self.code.name, start, stop, blocks.messages.ravel(), corrected, False, self._read)

    def _detection(self, lock: _Lock) -> Detection:
        return Detection(
            code=self.code.name,
            start=lock.start,
            stop=lock.stop,
            offset=lock.start % self._period,
            inverted=None if self._holds_all_ones else lock.inverted,
            ber=lock.errors / (lock.stop - lock.start),
            evidence=float(lock.evidence),
        )
