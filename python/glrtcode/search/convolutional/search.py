"""The finder of convolutional codes: screen, prove, lock, and screen again from where the signal ended."""

import copy
from collections.abc import Sequence

from ..._support.inputs import Array
from ...codes.convolutional import ConvolutionalCode
from ..detection import Detection
from ..finder import Decoded, Event
from .evidence import threshold
from .history import History
from .listing import Listed, listed
from .lock import STRIDE, Lock
from .proof import LOOKBACK, Proof, merit, prove, signal_start
from .screen import Screen, Trigger

_SLICE = 1 << 18  # bits taken in at a time, which bounds the memory
_LEAD_IN = 512  # bits before a trigger's onset at which the trellis starts
_REACH = 2 * LOOKBACK  # bits before the screen's position that may be read again
# A lane whose triggers keep being refused, as on a repeated pattern, gets the trellis for one bit in _RATION
# once it has used up its allowance. It then rests, but never for longer than a lock looks back.
_RATION = 16
_ALLOWANCE = 1 << 16  # bits
_REST = LOOKBACK


class ConvolutionalSearch:
    """A ``Finder`` of one or more codes; ``listing.default_codes()`` has the usual ones.

    A detection's ``Decoded`` pieces follow its "acquired", and tile it exactly. Each holds whole periods of
    the code, so k message bits stand for n bits of the input.
    """

    def __init__(self, codes: Sequence[ConvolutionalCode], false_alarm_rate: float) -> None:
        self._entries = [listed(code) for code in dict.fromkeys(codes)]
        self._history, self._screen = History(), Screen(self._entries)
        self._lock: Lock | None = None
        self._floor = 0  # where the last detection stopped
        self._read = 0  # the furthest bit that any decision has needed
        self._paid_at: dict[tuple[Listed, int], int] = {}  # by lane, where its ration covers its refusals
        self._false_alarm_rate = false_alarm_rate

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        self._false_alarm_rate = false_alarm_rate

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Event | Decoded]:
        found = []
        for at in range(0, len(bits), _SLICE):
            self._history.append(bits[at : at + _SLICE], None if ratios is None else ratios[at : at + _SLICE])
            found += self._run(is_last=False)
            self._history.forget_before((self._lock.stop if self._lock else self._screen.position) - _REACH)
        return found

    def finish(self) -> list[Event | Decoded]:
        self._history.close()
        return self._run(is_last=True)

    def current(self) -> Detection | None:
        return self._lock.detection if self._lock else None

    def twin(self) -> "ConvolutionalSearch":
        twin = copy.copy(self)
        twin._history, twin._screen = copy.copy(self._history), self._screen.twin()
        twin._lock, twin._paid_at = copy.deepcopy(self._lock), dict(self._paid_at)
        return twin

    def _run(self, is_last: bool) -> list[Event | Decoded]:
        found: list[Event | Decoded] = []
        while True:
            if self._lock and (is_last or self._lock.position + STRIDE <= self._history.measured):
                found += self._follow(self._lock, self._lock.position + STRIDE, is_last)
            elif not self._lock and self._screen.position < self._history.measured:
                found += self._look(is_last)
            else:
                return found

    def _look(self, is_last: bool) -> list[Event | Decoded]:
        """Screen up to the next triggers, and lock on the best that is proven."""
        history = self._history
        triggers = self._screen.advance(history)
        now = min(self._screen.position, history.end)
        proofs = [proof for trigger in triggers if (proof := self._try(trigger, now))]
        if not proofs:
            return []
        proof = max(proofs, key=merit)
        self._lock = lock = Lock(proof, signal_start(proof, history, self._floor))
        pieces = lock.advance(history, now, is_last and now == history.end)
        self._read = max(self._read, now)
        return [
            Event("acquired", self._read, lock.detection, lock.period),
            *self._timed(pieces),
            *self._release(lock),
        ]

    def _try(self, trigger: Trigger, now: int) -> Proof | None:
        lane = trigger.entry, trigger.offset
        paid_at = max(now, self._paid_at.get(lane, 0))
        allowed = _ALLOWANCE - (paid_at - now) // _RATION
        start = max(self._floor, trigger.onset - _LEAD_IN, now - min(LOOKBACK, allowed))
        needed = threshold(trigger.entry, len(self._entries), self._false_alarm_rate)
        proof = prove(trigger, self._history, start, now, needed)
        if not proof:
            self._paid_at[lane] = paid_at + _RATION * (now - start)
            if now - start >= allowed:
                self._screen.rest(trigger, _REST)
        return proof

    def _follow(self, lock: Lock, stop: int, is_last: bool) -> list[Event | Decoded]:
        end = self._history.end
        pieces = lock.advance(self._history, min(stop, end), is_last and stop >= end)
        self._read = max(self._read, lock.position)
        return [*self._timed(pieces), *self._release(lock)]

    def _timed(self, pieces: list[Decoded]) -> list[Decoded]:
        return [piece._replace(position=self._read) for piece in pieces]

    def _release(self, lock: Lock) -> list[Event]:
        if not lock.has_ended:
            return []
        self._lock, self._floor = None, lock.stop
        self._screen.restart(lock.stop)
        return [Event("lost", self._read, lock.detection, lock.period)]
