"""The phase of an interleaver, or of a scrambler that restarts: each is scored by the code's checks."""

import math

import numpy as np

from ..._support.inputs import Array, InputError
from ...algebra.nats import failure_nats, floored_sums
from ...layers.additive import AdditiveScrambler
from ...layers.interleaver import Permutation
from .checks import CodeChecks, sums_from_each_bit

MAX_CYCLE = 1 << 15  # bits after which the layer and the code start together again
_STEP_BITS = 4096  # rounded up to whole cycles
_MOST_CHECKS = 20  # of a word
_FAILURE_RATES, _NOISE_SHARE = (0.03, 0.2), 0.3  # of the checks, and of the words
_LEAD_NATS = 15  # over the phase in use, or over noise
_EDGE_SHARE = 0.3  # of a clean cycle's nats: what the end of a burst can give a wrong phase
_MARGIN_NATS = 12  # over the next best: one bit off, an interleaver spoils only a word or two of each block
PATIENCE = 12  # steps after which the best is taken with no margin


class PeriodicPhase:
    """Each phase keeps a running sum, never below zero, of its lead over the phase in use."""

    def __init__(self, layer: Permutation | AdditiveScrambler, code: CodeChecks) -> None:
        self._layer = layer
        self.unit = layer.restart if isinstance(layer, AdditiveScrambler) else layer.bits_in
        self._cycle = math.lcm(self.unit, code.period)
        if self._cycle > MAX_CYCLE:
            raise InputError(
                f"{layer.name} and its code start together only every {self._cycle} bits; with no sync word "
                f"the limit is {MAX_CYCLE}"
            )
        self.count = self.unit
        self.step = -(-_STEP_BITS // self._cycle) * self._cycle
        words = [
            [start + check for check in word[:_MOST_CHECKS]]
            for start in range(0, self._cycle, code.period)
            for word in code.words
        ]
        size = -(-(max(check[-1] for word in words for check in word) + 1) // self._cycle) * self._cycle
        sent = layer.write(np.resize(code.idle, size))
        places = layer.undo(np.arange(size)) if isinstance(layer, Permutation) else np.arange(size)
        self._words = [[(places[check], sent[places[check]].sum() % 2) for check in word] for word in words]
        self.span = 1 + max(int(check.max()) for word in self._words for check, _ in word)
        ratios = np.exp([failure_nats(len(words[0]), rate) for rate in _FAILURE_RATES]).mean(axis=0)
        self._nats = np.log(_NOISE_SHARE + (1 - _NOISE_SHARE) * ratios).astype(np.float32)
        self._edge_nats = _EDGE_SHARE * len(words) * float(self._nats[0])
        self._earlier: Array = np.zeros((2, self._cycle), np.float32)  # the last cycle's scores
        self._use(None)

    def _use(self, phase: int | None) -> None:
        self._phase, self._waited = phase, 0  # where a cycle begins, and the steps since a sign of another
        self._sums: Array = np.zeros((2, self._cycle))  # for each polarity
        self._since: Array = np.zeros((2, self._cycle))
        self._peaks: Array = np.zeros(self._cycle)

    def look(self, bits: Array, start: int, last: bool) -> bool:
        """Read the cycles that begin in one step from ``start``, and say whether the phase has changed."""
        count = len(bits) - self.span + 1
        scores = np.zeros((2, self.step), np.float32)
        for word in self._words if count > 0 else ():
            failed = np.zeros((2, count), np.uint8)
            for places, parity in word:
                sums = sums_from_each_bit(bits, places, count)
                failed[0] += sums ^ bool(parity)
                failed[1] += sums ^ bool(parity != len(places) % 2)
            scores[:, :count] += self._nats[failed]
        # Cycles are centred on the phase in use, so that its neighbours are judged on the same bits.
        back = 0 if self._phase is None else (start - self._phase + self._cycle // 2) % self._cycle
        centred = np.hstack([self._earlier, scores])[:, self._cycle - back :][:, : self.step]
        self._earlier = scores[:, -self._cycle :]
        gains = np.roll(centred.reshape(2, -1, self._cycle), start - back, axis=2)
        if self._phase is not None:
            gains -= gains[:, :, self._phase].max(axis=0).clip(0)[:, None]
        sums = floored_sums(self._sums, gains)
        self._sums, self._peaks = sums[:, -1], np.maximum(self._peaks, sums.max(axis=(0, 1)))
        if self._waited:
            self._since = self._since + gains.sum(axis=1)
        if self._peaks.max() < _LEAD_NATS + (self._phase is not None) * self._edge_nats:
            return False
        self._waited += 1
        best = self._choice(is_over=last or self._sums.max() < self._peaks.max() - _LEAD_NATS)
        if best is None:
            return False
        changed = self._phase is None or (best - self._phase) % self.unit != 0
        self._use(best)
        return changed

    def _choice(self, is_over: bool) -> int | None:
        """The edge of a burst can favour a phase nearby, so the steps after the first sign decide."""
        if is_over:
            return int(np.argmax(self._peaks))
        since = self._since.max(axis=0)
        best = int(np.argmax(since))
        rival = since[np.arange(self._cycle) % self.unit != best % self.unit].max(initial=0)
        return best if since[best] - rival >= _MARGIN_NATS or self._waited >= PATIENCE else None

    def is_unsure(self) -> bool:
        return self._waited > 0 or self._sums.max() > _LEAD_NATS

    def first_from(self, position: int) -> int:
        return position + ((self._phase or 0) - position) % self.unit

    def undo(self, ratios: Array, start: int) -> Array:
        return self._layer.undo(ratios)
