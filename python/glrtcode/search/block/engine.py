"""The search's memory, and the one call that feeds it."""

import copy
import math
from collections.abc import Sequence

import numpy as np

from ..._support.inputs import Array
from ..._support.typed import records
from ...codes.code import Code
from ..planes import SLACK
from ..soft.tables import in_steps, screen_levels, soft_state, soft_thresholds
from .advancing import advance
from .guard.coding import log_gammas
from .guard.frame_predictors import COLUMN_LAGS
from .lanes import LIMB
from .misses import FAILURE_BYTES
from .rationing import ALLOWANCE
from .records import (
    BLOCK,
    FLOOR,
    MAX_WINDOW,
    PIECE,
    PITCH,
    PLANES,
    RATES,
    SCALE,
    STEPS_PITCH,
    STRIDE,
    TALLY_FLOOR,
    Bench,
    Clock,
    CodeHistory,
    EventRecord,
    Fact,
    LaneHistory,
    Lock,
    Path,
    Screen,
    State,
    Texture,
    Trigger,
    aligned,
)
from .tables import Prepared
from .texture import TESTED_WORDS

SLICE = 1 << 20  # the most bits that one call takes


def _rows(count: int, pitch: int, kind: type) -> Array:
    """End to end, after a spare one: they are read from before their start."""
    return aligned(np.zeros((count + 1) * pitch, kind))[pitch:]


class Engine:
    """Keeps the last two lookbacks of the stream, packed, whatever its length.

    For a soft stream, ``soft_codes`` are the prepared codes, and every ``feed`` has the bits' ratios.
    """

    def __init__(self, prepared: Prepared, soft_codes: Sequence[Code] = ()) -> None:
        self.tables, codes = prepared.tables, prepared.tables.codes
        span, lanes = int(codes["span"].max()), int(codes["lanes"] @ codes["polarities"])
        self._kept = (2 * prepared.lookback + (LIMB + 4) * span + 2048) // 64 * 64
        self._padding = span + 128
        ring = 1 << math.ceil(math.log2((codes["slots"] * (prepared.lookback // codes["period"] + 8)).max()))
        size = (2 * self._kept + SLICE + self._padding) // 8 + SLACK + 16
        channels = int(codes["channels"].max())
        self.screen = Screen(
            packed=np.zeros(size, np.uint8),
            codes=records(CodeHistory, codes.size),
            tallies=np.full(lanes, TALLY_FLOOR, np.int8),
            planes=_rows(PLANES, PITCH, np.uint8),
            failures=aligned(np.zeros(FAILURE_BYTES, np.uint8)),
            texture=records(Texture),
            tested=np.zeros(8 * TESTED_WORDS + 8, np.uint8),
            misses=np.zeros(2 * channels * PITCH, np.uint8),
            steps=_rows(channels, STEPS_PITCH, np.int8),
            sums=aligned(np.full(RATES * (lanes + 4), FLOOR, np.int16)),
            lanes=records(LaneHistory, lanes),
            levels=np.zeros(16 * codes.size, np.int16),
            limits=aligned(np.zeros(RATES * lanes, np.int16)),
            dull_runs=np.zeros((2, BLOCK // PIECE), np.int64),
            rows=np.zeros(2 * ((BLOCK + 2 * span) // 8 + 24), np.uint8),
            syndromes=aligned(np.zeros((2, (STRIDE + span) // 128 * 128 + 256), np.uint16)),
            scores=aligned(np.zeros(2 * RATES * channels * (STRIDE + span + 24), np.int16)),
            masks=np.repeat(np.array([0, -1, 0], np.int16), 16),
            taps=np.zeros(int((codes["slots"] * codes["groups"]).max()), np.uint32),
            triggers=records(Trigger, BLOCK * int(codes["polarities"].sum()) + 1),  # the last for the watches
            heads=np.zeros(BLOCK // PIECE, np.int64),
        )
        self.state = State(
            packed=self.screen.packed,
            clock=records(Clock),
            thresholds=np.zeros(codes.size),
            lock=records(Lock),
            paths=records(Path, 2),
            peaks=np.zeros(ring),
            distances=np.zeros(ring, np.int64),
            events=records(EventRecord, 4 * BLOCK),  # a block can add three for each bit
            texture=records(Texture),
            word=np.zeros(RATES),
            soft=soft_state(soft_codes, codes, 8 * size if soft_codes else 0),
        )
        self._bench = Bench(
            limbs=np.zeros(max(MAX_WINDOW, 2 * prepared.lookback // LIMB, span), np.int64),
            scores=np.zeros((MAX_WINDOW, RATES)),
            facts=records(Fact, MAX_WINDOW),
            discounts=np.zeros(MAX_WINDOW),
            counts=np.zeros(256, np.int64),
            savings=np.zeros(256),
            columns=np.zeros(COLUMN_LAGS + span, np.int64),
            log_gammas=log_gammas(),
        )
        self.position, self.is_soft = 0, bool(soft_codes)
        self._base = -self._kept
        clock, lock = self.state.clock[0], self.state.lock[0]
        clock.base, clock.lookback, clock.allowance, clock.lag = self._base, prepared.lookback, ALLOWANCE, 1
        lock.code = lock.recent = -1

    def set_thresholds(self, thresholds: Sequence[float]) -> None:
        levels, soft = np.array(thresholds), self.state.soft
        self.state.thresholds[:] = levels
        if self.is_soft:
            self.state.thresholds[:] = soft_thresholds(soft, levels)
            levels = screen_levels(soft, self.tables.codes, levels)
        self.screen.levels[:] = np.repeat(np.ceil(levels * SCALE) - 1 + FLOOR, 16)
        codes, clock = self.tables.codes, self.state.clock[0]
        self.screen.limits[:] = np.repeat(
            self.screen.levels[::16], RATES * codes["lanes"] * codes["polarities"]
        )
        prompt = self.tables.gates["threshold"] <= np.repeat(levels, codes["gates"])
        usable = np.bincount(np.repeat(np.arange(codes.size), codes["gates"]), prompt, codes.size)
        self.screen.codes["is_gated"][:] = usable > 0
        self.screen.codes["gate"][:] = codes["gate0"] + usable - 1
        clock.is_gated = bool(self.screen.codes["is_gated"].any())
        clock.resting &= clock.is_gated
        self._advance(int(clock.position), False)  # compile now, and not in the middle of a stream

    def feed(self, bits: Array, ratios: Array | None = None) -> list[EventRecord]:
        """Take up to SLICE bits and return the events."""
        packed, magnitudes = self.state.packed, self.state.soft.magnitudes
        if self.position - self._base > 2 * self._kept:
            drop = (self.position - self._base - self._kept) // 64 * 8
            packed[: self._kept // 8 + 16] = packed[drop : drop + self._kept // 8 + 16]
            magnitudes[: self._kept + 128] = magnitudes[8 * drop :][: self._kept + 128]
            self._base += 8 * drop
            self.state.clock[0].base = self._base
        if ratios is not None and self.is_soft:
            magnitudes[self.position - self._base :][: len(bits)] = in_steps(ratios)
        byte, spare = divmod(self.position - self._base, 8)
        self.position += len(bits)
        if spare:
            head, bits = bits[: 8 - spare], bits[8 - spare :]
            packed[byte] |= sum(int(bit) << spare + i for i, bit in enumerate(head))
            byte += 1
        fresh = np.packbits(bits, bitorder="little")
        packed[byte : byte + len(fresh)] = fresh
        return self._advance(self.position, False)

    def finish(self) -> list[EventRecord]:
        """End the stream. Zeros complete the last frames for the screen; no word may use them."""
        self.state.packed[(self.position - self._base + 7) // 8 :] = 0
        return self._advance(self.position + self._padding - 64, True)

    def twin(self) -> "Engine":
        """A copy that can run on by itself. Scratch arrays are shared, so the two must take turns."""
        twin = copy.copy(self)
        twin.state = State._make(part if part is self.state.events else part.copy() for part in self.state)
        lasting = {
            name: getattr(self.screen, name).copy()
            for name in ("codes", "tallies", "limits", "sums", "lanes", "texture")
        }
        twin.screen = self.screen._replace(packed=twin.state.packed, **lasting)
        return twin

    @property
    def oldest(self) -> int:
        """The first bit that ``bits`` can still give."""
        return self._base

    def bits(self, start: int, stop: int) -> Array:
        byte, spare = divmod(start - self._base, 8)
        chunk = self.state.packed[byte : byte + (spare + stop - start + 7) // 8]
        return np.unpackbits(chunk, bitorder="little")[spare : spare + stop - start]

    def magnitudes(self, start: int, stop: int) -> Array:
        """Of a soft stream's ratios, in a unit of their own."""
        return self.state.soft.magnitudes[start - self._base : stop - self._base].copy()

    def current(self) -> EventRecord | None:
        """The lock as an event record, if it has been announced."""
        lock = self.state.lock[0]
        if lock.code < 0 or not lock.announced:
            return None
        event = records(EventRecord)[0]
        for name in ("code", "offset", "inverted", "first", "last", "distance"):
            setattr(event, name, getattr(lock, name))
        event.evidence = self.state.paths[0].peak
        return event

    def _advance(self, stop: int, final: bool) -> list[EventRecord]:
        clock, found = self.state.clock, list[EventRecord]()
        position, events = clock["position"], clock["events"]  # a record's attributes are slow to read
        clock["end"][0] = self.position
        while True:
            events[0] = 0
            advance(self.tables, self.screen, self.state, self._bench, stop, final)
            if events[0]:
                found.extend(self.state.events[: events[0]].copy())
            if position[0] + PIECE > stop:
                return found
