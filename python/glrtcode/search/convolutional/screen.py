"""The screen: slide one parity check of each code along the bits, a cell at a time.

A lane is a code at one phase. Each lane keeps running sums, floored at zero, of the log-likelihood ratio that
its check has a given bias. The screen only chooses where the trellis looks, so it cannot cause a false alarm.
"""

import copy
import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._support import machine
from ..._support.inputs import Array
from ..._support.jit import compiled_once, inlined
from ..._support.machine import item, load64, popcount, skip, store64, vector_add, vector_load, vector_store
from .history import CELL, CELL_WORDS, History, byte_of, is_repeat
from .listing import Listed

# Nats. A sum that drifts down fast starts afresh more often, and so needs more to trigger as seldom. Fair
# bits then call on the trellis about seven times in a million bits.
_LEVEL, _SLOW_LEVEL = 12.0, 7.5
_SLOW_DRIFT = 1.5  # nats a cell
_SOFT_RELIEF = 2.0  # nats off every level: soft symbols can prove a signal whose signs show less
_STRONG_BIAS = 0.6  # of a check: finds short, clean bursts
_LEAST_BIAS = 0.06  # a weaker check needs more bits than the search looks back
_WEAK_SHARE = 0.85  # of the code's highest error rate: finds long, noisy signals
_SUMS = 4  # in a lane: weak and strong, with either sign
_UNITS = 128  # in a nat; sums are 16-bit integers
_VECTOR = 16  # such integers in a machine vector


class Trigger(NamedTuple):
    entry: Listed
    offset: int  # where a period starts, modulo its length
    onset: int  # where the check began to hold


class _Checks(NamedTuple):
    """Code c has taps[tap_bounds[c] : tap_bounds[c + 1]], and its lanes likewise."""

    taps: Array  # how far each bit of a check lies before its last
    tap_bounds: Array
    lane_bounds: Array
    masks: Array  # for a code's lane r, the packed bits of a cell whose place is r modulo the period
    clean: Array  # for each such mask, the row of the gains where every check holds
    gains: Array  # [code, CELL + the checks that hold less those that fail, sum]
    levels: Array  # at which each sum triggers


class _Sums(NamedTuple):
    values: Array
    onsets: Array  # in cells from now, so never positive
    wakes: Array  # for each lane, the position before which it is not scored
    lag: Array  # one item: at which the bits last repeated
    gains: Array  # scratch, as are the next
    failed: Array
    sources: Array  # where each tap of the first cell lies


@inlined
def _score(cell: Array, position: int, checks: _Checks, code: int, sums: _Sums) -> None:
    """Work out what a code's sums gain from a cell of ``History.packed``."""
    failed, tap = machine.vector_zero(cell), item(checks.tap_bounds, code)
    while tap < item(checks.tap_bounds, code + 1):
        failed, tap = machine.vector_xor(failed, vector_load(cell, load64(sums.sources, tap))), tap + 1
    vector_store(sums.failed, 0, failed)
    first, stop = item(checks.lane_bounds, code), item(checks.lane_bounds, code + 1)
    lane, row = first + position % (stop - first), first
    while row < stop:
        column, mask = item(checks.clean, row), skip(checks.masks, row * (CELL // 8))
        for word in range(CELL_WORDS):
            column -= 2 * popcount(load64(sums.failed, 8 * word) & load64(mask, 8 * word))
        awake = position >= load64(sums.wakes, lane)
        store64(sums.gains, lane * _SUMS, load64(checks.gains, column * _SUMS) if awake else 0)
        lane, row = lane + 1 if lane + 1 < stop else first, row + 1


@compiled_once
def _screen(packed: Array, first: int, start: int, discounts: Array, checks: _Checks, sums: _Sums) -> int:
    """Return the number of cells read: all, or up to the first in which a sum passes its level."""
    zero = machine.vector_zero(sums.values)
    minus_one, lowest = machine.vector_fill(sums.values, -1), machine.vector_fill(sums.values, -(2**15))
    for tap in range(len(checks.taps)):
        sums.sources[tap] = byte_of(packed, first - item(checks.taps, tap))
    for cell in range(len(discounts)):
        for code in range(len(checks.gains)):
            _score(skip(packed, cell * (CELL // 8)), start + cell * CELL, checks, code, sums)
        discount, passed = machine.vector_fill(sums.values, -round(_UNITS * discounts[cell])), 0
        if is_repeat(packed, first + cell * CELL, start // CELL + cell, sums.lag):
            discount = lowest
        for at in range(0, len(sums.values), _VECTOR):
            value = vector_add(
                vector_load(sums.values, at), vector_add(vector_load(sums.gains, at), discount)
            )
            onset = vector_add(vector_load(sums.onsets, at), minus_one)
            now_if_spent = machine.vector_keep_above(zero, value, lowest)
            vector_store(sums.onsets, at, machine.vector_max(onset, now_if_spent))
            vector_store(sums.values, at, machine.vector_max(value, zero))
            passed |= machine.vector_above(value, vector_load(checks.levels, at))
        if passed:
            return cell + 1
    return len(discounts)


def _in_units(nats: Array) -> Array:
    units: Array = np.rint(_UNITS * nats).clip(-(2**15), 2**15 - 1).astype(np.int16)
    return units


def _gains(entry: Listed) -> Array:
    weak = max(_LEAST_BIAS, (1 - 2 * _WEAK_SHARE * entry.highest_rate) ** len(entry.checks[0]))
    biases = np.array([weak, -weak, _STRONG_BIAS, -_STRONG_BIAS])
    drifts = CELL / entry.code.n * np.log1p(-(biases**2)) / 2
    gains: Array = np.arange(-CELL, CELL + 1)[:, None] * np.arctanh(biases) + drifts
    return gains


@functools.lru_cache(maxsize=16)
def _checks_of(entries: tuple[Listed, ...]) -> _Checks:
    taps = [entry.checks[0][-1] - entry.checks[0] for entry in entries]
    periods = [entry.code.n for entry in entries]
    gains = np.array([_gains(entry) for entry in entries])
    levels = np.where(gains[:, CELL] > -_SLOW_DRIFT, _SLOW_LEVEL, _LEVEL).repeat(periods, axis=0).ravel()
    masks = np.array([np.arange(CELL) % n == phase for n in periods for phase in range(n)])
    middles = CELL + gains.shape[1] * np.arange(len(entries))
    return _Checks(
        np.concatenate(taps).astype(np.uint32),
        np.cumsum([0, *map(len, taps)]).astype(np.uint32),
        np.cumsum([0, *periods]).astype(np.uint32),
        np.packbits(masks, bitorder="little"),
        (middles.repeat(periods) + masks.sum(axis=1)).astype(np.uint32),
        _in_units(gains),
        _in_units(np.pad(levels, (0, -len(levels) % _VECTOR))),
    )


class Screen:
    def __init__(self, entries: Sequence[Listed]) -> None:
        self._lanes = [(entry, phase) for entry in entries for phase in range(entry.code.n)]
        self._checks = _checks_of(tuple(entries))
        lower = (self._checks.levels - _in_units(np.array(_SOFT_RELIEF))).clip(0)
        self._soft_checks = self._checks._replace(levels=lower)
        self.restart(0)

    def restart(self, position: int) -> None:
        """Forget what was seen, and go on from the first whole cell at or after ``position``."""
        self.position = CELL * math.ceil(position / CELL)
        values, onsets, gains = np.zeros((3, len(self._checks.levels)), np.int16)
        self._sums = _Sums(
            values,
            onsets,
            np.zeros(len(self._lanes), np.int64),
            np.ones(1, np.int64),
            gains,
            np.zeros(CELL // 8, np.uint8),
            np.zeros(len(self._checks.taps), np.int64),
        )

    def twin(self) -> "Screen":
        twin = copy.copy(self)
        twin._sums = copy.deepcopy(self._sums)
        return twin

    def rest(self, trigger: Trigger, bits: int) -> None:
        """Keep a lane from triggering for so many bits."""
        lane = self._lanes.index(
            (trigger.entry, (trigger.offset + trigger.entry.checks[0][-1]) % trigger.entry.code.n)
        )
        self._sums.wakes[lane] = self.position + bits

    def advance(self, history: History) -> list[Trigger]:
        """Read on to the next cell with triggers, or else to the last whole cell."""
        checks = self._soft_checks if history.is_soft else self._checks
        start, sums, levels = self.position, self._sums, checks.levels
        discounts = history.cells_from(start)
        self.position += CELL * _screen(*history.packed(start), start, discounts, checks, sums)
        passed = sums.values > levels
        sums.values[passed] = levels[passed] // 2
        onsets = np.where(passed, sums.onsets, 0).reshape(-1, _SUMS).min(axis=1)
        triggers = []
        for lane in np.flatnonzero(onsets):
            entry, phase = self._lanes[lane]
            offset = (phase - int(entry.checks[0][-1])) % entry.code.n
            triggers.append(Trigger(entry, offset, self.position + CELL * int(onsets[lane])))
        return triggers
