"""The finder of stacks that send frames."""

import copy
import functools
import itertools
import math
from collections import deque
from collections.abc import Iterable

import numpy as np

from ..._support.inputs import Array
from ...codes.code import Code
from ...definitions import catalogue
from ...layers.soft import soften
from ...layers.stack import Stack
from ...layers.variant import Variant
from ..detection import Detection
from ..finder import Decoded, Event
from .frames import Frame, Place, is_plausible, read_frame, repair_frame, upright
from .scans import Candidate, Scans
from .tally import Tally
from .targets import targets_of
from .vetoes import is_a_loop, is_read_early

_SLICE = 1 << 20  # bits taken in at a time, which bounds the memory
# A stack may fail so many times in a row, and then once in so many bits, or more often if noise does.
# Streams that are full of its sync word, but are something else, then cost about 1 us a bit at worst.
_MOST_FAILURES, _BITS_A_FAILURE = 64, 16384


@functools.lru_cache(maxsize=16)
def _unused_scans(stacks: tuple[Stack, ...]) -> Scans:
    return Scans([target for stack in stacks for target in targets_of(stack)])


def _price(stack: Stack) -> int:
    """The bits that pay for one failure."""
    return math.ceil(1 / max(4 * sum(target.chance for target in targets_of(stack)), 1 / _BITS_A_FAILURE))


def framed_stacks(codes: Iterable[Code | Stack]) -> list[Stack]:
    """The stacks that send frames, and the frames of those block codes that have a listed sync word."""
    stacks = (catalogue.sync_of(code) if isinstance(code, Code) else code for code in codes)
    return [stack for stack in stacks if stack and stack.is_framed]


class PacketSearch:
    """Candidates are decided strictly in the order seen, each once all the bits that it may need are there.

    So nothing depends on how the stream is cut, and a frame is reported at most ``lag`` bits after its start.
    """

    def __init__(self, codes: Iterable[Code | Stack], false_alarm_rate: float) -> None:
        self.stacks = framed_stacks(codes)
        self._scans, self._tally = _unused_scans(tuple(self.stacks)).twin(), Tally(self.stacks)
        self._targets = self._scans.targets
        longest = max((target.reach(target.variants[-1]) for target in self._targets), default=0)
        self.lag = longest + self._scans.history
        self._kept = self.lag + max((target.lead for target in self._targets), default=0)
        self._bits: Array = np.zeros(self._kept, np.uint8)
        self._ratios: Array | None = None
        self._position = 0  # of the bit after those held
        self._clock = 0  # the bits that the decisions so far have needed
        self._waiting: deque[Candidate] = deque()
        self._tried = 0  # rounds that the first of them has been through
        self._prices = {stack: _price(stack) for stack in self.stacks}
        self._debts = dict.fromkeys(self.stacks, 0)  # the position by which each has paid for its failures
        self.set_false_alarm_rate(false_alarm_rate)

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        self._tally.set_false_alarm_rate(false_alarm_rate)

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Event | Decoded]:
        events: list[Event | Decoded] = []
        for at in range(0, len(bits) if self.stacks else 0, _SLICE):
            new = bits[at : at + _SLICE]
            self._bits = np.concatenate([self._bits[-self._kept :], new.astype(np.uint8, copy=False)])
            if ratios is not None:
                held = (
                    np.zeros(self._kept, np.float32) if self._ratios is None else self._ratios[-self._kept :]
                )
                self._ratios = np.concatenate([held, ratios[at : at + _SLICE]])
            self._position += len(new)
            self._waiting += self._scans.candidates(self._bits, self._position, len(new), ratios is not None)
            events += self._decide(False)
        return events

    def finish(self) -> list[Event | Decoded]:
        return self._decide(True) + self._tally.close(self._position)

    def current(self) -> Detection | None:
        return self._tally.current()

    def twin(self) -> "PacketSearch":
        twin = copy.copy(self)
        twin._scans, twin._tally = self._scans.twin(), self._tally.twin()
        twin._waiting, twin._debts = deque(self._waiting), dict(self._debts)
        return twin

    def _decide(self, is_final: bool) -> list[Event | Decoded]:
        events: list[Event | Decoded] = []
        while self._waiting:
            candidate = self._waiting[0]
            target = self._targets[candidate.target]
            stack = target.stack
            if candidate.errors > target.cold_errors and not self._tally.recent(stack, candidate.start):
                self._waiting.popleft()
                continue
            events += self._expire(candidate.seen - 1)
            rounds, frame = self._rounds(candidate), None
            while not frame and self._tried < len(rounds):
                stop, variants = rounds[self._tried]
                if stop > self._position and not is_final:
                    return events
                self._clock = max(self._clock, min(stop, self._position))
                frame, self._tried = self._read(candidate, stop, variants), self._tried + 1
            if frame and not self._is_vetoed(candidate, frame):
                self._debts[stack] = 0
                events += self._tally.add(stack, frame, self._clock)
            elif rounds:
                self._debts[stack] = max(self._debts[stack], candidate.seen) + self._prices[stack]
            self._waiting.popleft()
            self._tried = 0
        return events + self._expire(self._position)

    def _is_vetoed(self, candidate: Candidate, frame: Frame) -> bool:
        target = self._targets[candidate.target]
        later = itertools.takewhile(lambda c: c.seen <= frame.stop, itertools.islice(self._waiting, 1, None))
        errors = [other.errors for other in later if other.target == candidate.target]
        return is_read_early(target, candidate.errors, errors) or is_a_loop(target, frame, errors)

    def _expire(self, position: int) -> list[Event | Decoded]:
        """Close the detection if its time is up, now that no frame was seen up to ``position``."""
        if self._tally.due() > position:
            return []
        self._clock = max(self._clock, int(self._tally.due()))
        return self._tally.close(self._clock)

    def _rounds(self, candidate: Candidate) -> list[tuple[int, list[Variant]]]:
        """The variants to try, and the position that they need: the last frame's, short ones, the rest."""
        target = self._targets[candidate.target]
        framing, stack = target.variants[0].framing, target.stack
        assert framing
        recent = self._tally.recent(stack, candidate.start)
        if candidate.start < self._tally.floor(stack) - framing.shared:
            return []
        is_sure = not target.pattern and not candidate.errors
        if not is_sure and self._debts[stack] - candidate.seen > _MOST_FAILURES * self._prices[stack]:
            return []
        if not target.pattern:
            return [(candidate.seen, list(target.variants))]
        known = [recent.variant] if recent and recent.variant in target.variants else []
        others = (
            [v for v in target.variants if v not in known] if candidate.errors <= target.cold_errors else []
        )
        short = [variant for variant in others if variant.longest == others[0].longest]
        groups = filter(None, (known, short, others[len(short) :]))
        return [(max(candidate.seen, candidate.start + target.reach(group[-1])), group) for group in groups]

    def _read(self, candidate: Candidate, stop: int, variants: list[Variant]) -> Frame | None:
        target, base = self._targets[candidate.target], self._position - len(self._bits)
        span = slice(candidate.start - target.lead - base, stop - base)
        ratios = soften(self._bits[span], None if self._ratios is None else self._ratios[span])
        recent, floor = self._tally.recent(target.stack, candidate.start), self._tally.floor(target.stack)
        ratios = upright(target, ratios, candidate.inverted)
        if not recent and not is_plausible(target, ratios):
            return None
        read = repair_frame if candidate.errors and not target.pattern else read_frame
        place = Place(candidate.start, candidate.inverted, floor)
        return read(target, ratios, place, variants, recent.found_bytes if recent else 0)
