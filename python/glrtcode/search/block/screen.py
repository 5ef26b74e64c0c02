"""The screen for a short list or a soft stream: a CUSUM for every lane and error rate (Page, 1954).

It only raises triggers; the arbiter decides. One vector holds the sums of four alignments. They count up
from FLOOR, so that a saturating add keeps them from going below zero.
"""

from typing import Any

from ..._support.inputs import Array
from ..._support.jit import helper, inlined
from ..._support.machine import (
    item,
    lowest_bit,
    skip,
    vector_above,
    vector_add,
    vector_and,
    vector_keep_above,
    vector_load,
    vector_max,
    vector_store,
    vector_zero,
)
from .records import BLOCK, PIECE, RATES, STRIDE, Clock, CodeRecord, Screen, Tables
from .runs import run_length
from .syndromes import find_syndromes, look_up, spread_nibbles
from .triggers import trigger


@inlined
def _within(masks: Array, first: int, count: int) -> Any:
    """A mask of those of four lanes, from bit ``first`` on, that lie in bits 0 to ``count``."""
    begun = vector_load(masks, RATES * (4 + min(0, max(-4, first))))
    return vector_and(begun, vector_load(masks, RATES * (8 - min(4, max(0, count - first)))))


@inlined
def _add_frame(scores: Array, taps: Array, first: int, keep: Any, total: Any, top: Any) -> tuple[Any, Any]:
    """Four lanes take the frames that end at bit ``first`` and the next three. ``top`` is their peak."""
    tap = 0
    while tap < taps.size:
        total = vector_add(total, vector_and(vector_load(scores, RATES * first + item(taps, tap)), keep))
        top, tap = vector_max(top, total), tap + 1
    return total, top


@inlined
def _add_quietly(screen: Screen, taps: Array, lane: int, first: int, period: int, count: int) -> Any:
    """Eight lanes' new sums and their peaks, supposing that none of them triggers."""
    scores, masks = screen.scores, screen.masks
    low = low_top = vector_load(screen.sums, RATES * lane)
    high = high_top = vector_load(screen.sums, RATES * lane + 16)
    while first < count:
        if first < 0 or first + 8 > count:
            low, low_top = _add_frame(scores, taps, first, _within(masks, first, count), low, low_top)
            keep = _within(masks, first + 4, count)
            high, high_top = _add_frame(scores, taps, first + 4, keep, high, high_top)
            first += period
        elif taps.size == 1:
            row = skip(scores, item(taps, 0))
            while first + 8 <= count:
                low = vector_add(low, vector_load(row, RATES * first))
                high = vector_add(high, vector_load(row, RATES * first + 16))
                low_top, high_top = vector_max(low_top, low), vector_max(high_top, high)
                first += period
        else:
            row, tap = skip(scores, RATES * first), 0
            while tap < taps.size:
                low = vector_add(low, vector_load(row, item(taps, tap)))
                high = vector_add(high, vector_load(row, item(taps, tap) + 16))
                low_top, high_top = vector_max(low_top, low), vector_max(high_top, high)
                tap += 1
            first += period
    return low, low_top, high, high_top


@helper
def _add_watchfully(
    screen: Screen,
    clock: Clock,
    code: CodeRecord,
    index: int,
    lane0: int,
    lane: int,
    start: int,
    first: int,
    count: int,
) -> None:
    """Four lanes, a frame at a time, with their triggers. A sum that passes the level keeps its peak."""
    sums, scores, masks, period = screen.sums, screen.scores, screen.masks, code.period
    taps, level = screen.taps[: code.slots * code.groups], vector_load(screen.limits, RATES * lane)
    total, every = vector_load(sums, RATES * lane), _within(masks, 0, lane0 + period - lane)  # less padding
    while first < count:
        keep = every if 0 <= first <= count - 4 else vector_and(every, _within(masks, first, count))
        if taps.size == 1:
            total = top = vector_add(
                total, vector_and(vector_load(scores, RATES * first + item(taps, 0)), keep)
            )
        else:
            total, top = _add_frame(scores, taps, first, keep, total, total)
        if vector_above(top, level):
            vector_store(sums, RATES * lane, vector_keep_above(top, level, total))
            flags = vector_above(top, level) & vector_above(vector_zero(sums), keep)
            while flags:
                i = lowest_bit(flags) >> 2  # the first lane with a flag
                trigger(screen, clock, index, period, lane0, lane + i, start + first + i + 1)
                flags &= -16 << RATES * i
            total, level = vector_load(sums, RATES * lane), vector_load(screen.limits, RATES * lane)
        first += period
    vector_store(sums, RATES * lane, total)


@inlined
def _accumulate(
    screen: Screen, clock: Clock, code: CodeRecord, index: int, inverted: int, start: int, count: int
) -> None:
    """Add the scores of the frames that end in ``count`` bits, for eight lanes at a time."""
    taps = screen.taps[: code.slots * code.groups]
    period, lane0, done = code.period, code.lane0 + inverted * code.lanes, 0
    phase = start % period
    while done < period:
        first = done - phase if done - phase > -8 else done - phase + period
        low, low_top, high, high_top = _add_quietly(screen, taps, lane0 + done, first, period, count)
        for part, total, top in ((0, low, low_top), (4, high, high_top)):
            lane = lane0 + done + part
            if vector_above(top, vector_load(screen.limits, RATES * lane)):
                _add_watchfully(screen, clock, code, index, lane0, lane, start, first + part, count)
            else:
                vector_store(screen.sums, RATES * lane, total)
        done += 8


@helper
def _screen_run(tables: Tables, screen: Screen, clock: Clock, index: int, start: int, count: int) -> None:
    code = tables.codes[index]
    lead = (tables.taps[code.tap0].delay + 7) // 8 * 8  # the frame's first word ends this much earlier
    size, polarities = lead + count, code.polarities
    byte0 = _history(screen) + (start - lead - clock.position >> 3)
    for number in range(code.channels):
        channel = tables.channels[code.channel0 + number]
        find_syndromes(tables, channel, screen.rows, 2 * byte0, size, screen.syndromes)
        for inverted in range(polarities):
            out = skip(screen.scores, RATES * (8 + size * (number * polarities + inverted)))
            look_up(tables, channel, inverted, screen.syndromes, size, out)
    for inverted in range(polarities):
        for number in range(code.slots * code.groups):
            tap = tables.taps[code.tap0 + number]
            row = (tap.channel - code.channel0) * polarities + inverted
            screen.taps[number] = RATES * (8 + size * row + lead - tap.delay)
        _accumulate(screen, clock, code, index, inverted, start, count)


@inlined
def _history(screen: Screen) -> int:
    """The bytes before the block that screen.rows holds. Sixteen spare ones follow it."""
    return int(screen.rows.size // 2 - BLOCK // 8 - 16)


@inlined
def _lower_limits(screen: Screen, code: CodeRecord, index: int) -> None:
    """End the respite that triggers.py gives to lanes beside a lock."""
    lane, level = code.lane0, vector_load(screen.levels, 16 * index)
    while lane < code.lane0 + code.polarities * code.lanes:
        vector_store(screen.limits, RATES * lane, level)
        lane += 4


@helper
def screen_block(tables: Tables, screen: Screen, clock: Clock, pieces: int) -> None:
    """Screen ``pieces`` pieces from clock.position for the codes that the gate has not, but for dull bits."""
    history = _history(screen)
    spread_nibbles(
        screen.packed,
        (clock.position - clock.base >> 3) - history,
        history + PIECE // 8 * pieces,
        screen.rows,
    )
    for index in range(tables.codes.size):
        code, first = tables.codes[index], pieces if screen.codes[index].is_gated else 0
        while first < pieces:
            start = clock.position + PIECE * first
            if start % STRIDE == 0:
                _lower_limits(screen, code, index)
            limit = min(pieces, first + (STRIDE - start % STRIDE) // PIECE)
            count = run_length(screen, clock, code, 0, first, limit)
            if count:
                _screen_run(tables, screen, clock, index, start, count)
            first += max(1, count // PIECE)
