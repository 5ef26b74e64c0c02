"""The phase of an additive scrambler that never restarts.

The code's checks on a window are linear in the register's state. Some sums of them do not depend on it, and
show where a window is clean; others give the state there.
"""

import itertools

import numpy as np

from ..._support.inputs import Array, InputError, to_list
from ...algebra import gf2
from ...algebra.bits import low_bit_first
from ...layers.additive import AdditiveScrambler
from ...layers.feedback import divide, multiply
from ...layers.soft import flipped
from .checks import CodeChecks, sums_from_each_bit

_SPARE_CHECKS = 32  # that a window must meet beyond those that give the state
_SCREENING_CHECKS = 8  # of them, which are summed at every bit
_MOST_WINDOWS = 256  # of those that pass, in a step
_MOST_STATES = 4  # compared with the phase in use


def sequence_about(taps: tuple[int, ...], state: Array, before: int, after: int) -> Array:
    """A register's bits from ``before`` ahead of the first of ``state`` to ``after`` past it."""
    backwards = tuple(taps[-1] - tap for tap in (0, *taps[:-1]))
    earlier = divide(np.zeros(before, np.uint8), backwards, state[::-1])[::-1]
    return np.concatenate([earlier, state, divide(np.zeros(after, np.uint8), taps, state)])[: before + after]


class FreeRunningPhase:
    unit, step = 1, 4096

    def __init__(self, layer: AdditiveScrambler, code: CodeChecks) -> None:
        self._layer = layer
        # Bytes sent from the other end still obey the recurrence from one byte to the next.
        spread = 8 if layer.bit_order == "lsb-first" else 1
        self._taps = tuple(spread * tap for tap in layer.taps)
        self.count = spread << layer.taps[-1]
        degree = self._taps[-1]
        every = (start + check for start in itertools.count(0, code.period) for check in code.words[0])
        checks = list(itertools.islice(every, degree + 2 + _SPARE_CHECKS))
        self.span = max(int(check[-1]) for check in checks) + 1
        matrix = np.array([np.bincount(check, minlength=self.span) for check in checks], np.uint8)
        # The unknowns are the state's bits, then the polarity and the code's own inversions.
        unknowns = [
            sequence_about(self._taps, state, 0, self.span) for state in np.eye(degree, dtype=np.uint8)
        ]
        unknowns += [np.ones(self.span, np.uint8), np.resize(code.idle, self.span)]
        effects = gf2.multiply(matrix, np.array(unknowns).T)
        solved = gf2.echelon(gf2.to_rows(np.hstack([matrix, effects])))
        if any(self.span + bit not in solved for bit in range(degree)):
            raise InputError(
                f"the sequence of {layer.name} is a codeword of the code inside it, so only a sync word "
                "can tell its phase"
            )
        spare = [row for pivot, row in solved.items() if pivot < self.span]
        giving = [solved[self.span + bit] & (1 << self.span) - 1 for bit in range(degree)]
        self._spare, self._giving = gf2.to_matrix(spare, self.span), gf2.to_matrix(giving, self.span)
        self._at = 0
        self._state: Array = np.zeros(degree, np.uint8)

    def look(self, bits: Array, start: int, last: bool) -> bool:
        """Read the windows that begin in one step from ``start``, and say whether the phase has changed."""
        if (count := len(bits) - self.span + 1) <= 0:
            return False
        screen = [
            sums_from_each_bit(bits, np.flatnonzero(row), count) for row in self._spare[:_SCREENING_CHECKS]
        ]
        places = np.flatnonzero(~np.any(screen, axis=0))
        places = places[:: 1 + len(places) // _MOST_WINDOWS]
        windows = np.lib.stride_tricks.sliding_window_view(bits, self.span)[places]
        clean = ~gf2.multiply(windows, self._spare.T).any(axis=1)
        states = zip(to_list(places[clean]), gf2.multiply(windows[clean], self._giving.T), strict=True)
        seen = list(itertools.islice((each for each in states if self._can_be(each[1])), _MOST_STATES))
        expected = self._sequence(start, count + len(self._state))
        if not seen or any((expected[at : at + len(state)] == state).all() for at, state in seen):
            return False
        self._at, self._state = start + seen[0][0], seen[0][1]
        return True

    def _can_be(self, state: Array) -> bool:
        if self._taps == self._layer.taps:
            return bool(state.any())
        taps, sent = self._layer.taps, sequence_about(self._taps, state, 0, len(state) + 16)
        made = (low_bit_first(sent[skip:][: len(state) + 8]) for skip in range(8))
        return bool(state.any()) and any(not multiply(each, taps)[taps[-1] :].any() for each in made)

    def _sequence(self, start: int, size: int) -> Array:
        """The state moves to ``start``, so that the work stays bounded."""
        ahead, degree = start - self._at, len(self._state)
        bits = sequence_about(self._taps, self._state, max(0, -ahead), max(0, ahead + size + degree))
        bits = bits[max(0, ahead) :]
        self._at, self._state = start, bits[:degree]
        return bits[:size]

    def is_unsure(self) -> bool:
        return False

    def first_from(self, position: int) -> int:
        return position

    def undo(self, ratios: Array, start: int) -> Array:
        return flipped(ratios, self._sequence(start, len(ratios)) ^ np.uint8(self._layer.inverted))
