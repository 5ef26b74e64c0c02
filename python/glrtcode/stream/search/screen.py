"""The first stage: a CUSUM for every code, alignment, polarity and error rate (Page, 1954).

It depends on the bits alone, and it only raises triggers; the arbiter decides. One vector holds an
alignment's eight sums, and one table read gives a byte's share of the syndromes at eight alignments.
"""

from typing import Any

from ..._inputs import Array
from ..._jit import helper, inlined
from ..._machine import (
    item,
    load64,
    popcount,
    vector_add,
    vector_exceeds,
    vector_load,
    vector_max,
    vector_store,
    vector_xor,
    vector_zero,
)
from .records import LEVELS, PIECE, RATES, SCALE, Screen, Tables

_DULL_WEIGHT = 12  # of 64 bits, from a constant or alternating run; fair bits do that once in a million
_DULL_CHANGES = 6
_ALTERNATING = 0x5555555555555555
_FIRST_STEP = 2  # nats that a lane must gain between its first two triggers


@inlined
def _mark_dull(packed: Array, clock: Any, pieces: int, runs: Array) -> None:
    """Count the dull pieces in a row. Idle is a codeword, and would trigger every lane all the time."""
    byte, run = (clock.position - clock.base) >> 3, clock.dull_run
    for piece in range(pieces):
        bits = load64(packed, byte + 4 * piece - 4)
        lean = max(abs(popcount(bits) - 32), abs(popcount(bits ^ _ALTERNATING) - 32))
        run = run + 1 if (lean >= 32 - _DULL_WEIGHT) | (popcount(bits ^ bits >> 1) <= _DULL_CHANGES) else 0
        runs[piece] = run
    clock.dull_run = run


@inlined
def _syndromes(tables: Tables, channel: Any, packed: Array, byte0: int, count: int, out: Array) -> None:
    """The syndromes of the words that end in each bit of ``count`` bytes, up to five tables a pass."""
    source, last = tables.syndromes, channel.table0 + channel.tables
    for table in range(channel.table0, last, 5):
        many, later = last - table, table > channel.table0
        at = table << 11
        back0 = byte0 - tables.backs[table]
        back1 = byte0 - tables.backs[min(table + 1, last - 1)]
        back2 = byte0 - tables.backs[min(table + 2, last - 1)]
        back3 = byte0 - tables.backs[min(table + 3, last - 1)]
        back4 = byte0 - tables.backs[min(table + 4, last - 1)]
        for i in range(count):
            total = vector_load(source, at + 8 * item(packed, back0 + i))
            if many > 1:
                total = vector_xor(total, vector_load(source, at + 2048 + 8 * item(packed, back1 + i)))
            if many > 2:
                total = vector_xor(total, vector_load(source, at + 4096 + 8 * item(packed, back2 + i)))
            if many > 3:
                total = vector_xor(total, vector_load(source, at + 6144 + 8 * item(packed, back3 + i)))
            if many > 4:
                total = vector_xor(total, vector_load(source, at + 8192 + 8 * item(packed, back4 + i)))
            if later:
                total = vector_xor(total, vector_load(out, 8 * i))
            vector_store(out, 8 * i, total)


@inlined
def _raise_trigger(screen: Screen, clock: Any, code: Any, index: int, lane: int, end: int) -> None:
    """File a trigger under its piece, and set the lane back by a step that grows while it keeps firing."""
    sums, level, record = screen.sums, screen.levels[8 * index], screen.lanes[lane]
    best, inverted = 0, 0
    for i in range(8):
        if sums[8 * lane + i] > best:
            best, inverted = sums[8 * lane + i], i // RATES
    if end - record.last > 1024 + 32 * code.period:
        record.streak = 0
    trigger = screen.triggers[clock.triggers]
    trigger.code, trigger.end, trigger.inverted = index, end, inverted
    trigger.lane, trigger.offset = lane, (end - code.span) % code.period
    trigger.since, trigger.streak = record.last, record.streak
    trigger.gain = (best - level + min(level, (_FIRST_STEP + record.streak - 1) * SCALE)) / SCALE
    piece = (end - 1 - clock.position) // PIECE
    trigger.next, screen.heads[piece] = screen.heads[piece], clock.triggers
    clock.triggers += 1
    cut = max(0, best - level + min(level, (_FIRST_STEP + record.streak) * SCALE))
    for i in range(8):
        sums[8 * lane + i] = max(0, sums[8 * lane + i] - cut)
    record.last = end
    record.streak += 1


@inlined
def _one_tap(tables: Tables, screen: Screen, clock: Any, index: int, start: int, count: int) -> None:
    """A frame of one word and one group: syndrome to class to scores to sums, in one pass."""
    code = tables.codes[index]
    channel = tables.channels[code.channel0]
    sums, syndromes = screen.sums, screen.syndromes
    classes, vectors = tables.classes[channel.class0 :], tables.vectors[channel.score0 // LEVELS << 11 :]
    level, zero = vector_load(screen.levels, 8 * index), vector_zero(sums)
    done, lane = 0, start % code.period
    while done < count:
        run, at = min(count - done, code.period - lane), 8 * (code.lane0 + lane)
        top = zero
        for i in range(run):
            score = vector_load(vectors, 8 * item(classes, item(syndromes, done + i)))
            total = vector_max(vector_add(vector_load(sums, at + 8 * i), score), zero)
            vector_store(sums, at + 8 * i, total)
            top = vector_max(top, total)
        if vector_exceeds(top, level):
            for i in range(run):
                if vector_exceeds(vector_load(sums, at + 8 * i), level):
                    _raise_trigger(screen, clock, code, index, code.lane0 + lane + i, start + done + i + 1)
        done, lane = done + run, 0


@inlined
def _many_taps(tables: Tables, screen: Screen, clock: Any, index: int, start: int, count: int) -> None:
    """Every tap of the frame that ends at each bit. ``screen.reads`` locates a tap's rows of scores."""
    code = tables.codes[index]
    sums, rows, reads, vectors = screen.sums, screen.rows, screen.reads, tables.vectors
    level, zero = vector_load(screen.levels, 8 * index), vector_zero(sums)
    taps, lane = code.slots * code.groups, start % code.period
    for i in range(count):
        at = 8 * (code.lane0 + lane)
        total, top = vector_load(sums, at), zero
        for tap in range(taps):
            total = vector_max(vector_add(total, vector_load(vectors, item(rows, item(reads, tap) + i))), zero)
            top = vector_max(top, total)
        if vector_exceeds(top, level):
            vector_store(sums, at, top)
            _raise_trigger(screen, clock, code, index, code.lane0 + lane, start + i + 1)
        else:
            vector_store(sums, at, total)
        lane = lane + 1 if lane + 1 < code.period else 0


@helper
def _screen_run(tables: Tables, screen: Screen, packed: Array, clock: Any, index: int, start: int, count: int) -> None:
    code = tables.codes[index]
    taps = code.slots * code.groups
    lead = (tables.taps[code.tap0].delay + 7) // 8 * 8  # the frame's first word ends this much earlier
    for number in range(code.channels):
        channel = tables.channels[code.channel0 + number]
        _syndromes(tables, channel, packed, (start - lead - clock.base) >> 3, (lead + count) >> 3, screen.syndromes)
        if taps > 1:
            classes, rows = tables.classes[channel.class0 :], screen.rows[number * (lead + count) :]
            row0, syndromes = channel.score0 // LEVELS << 11, screen.syndromes
            for i in range(lead + count):
                rows[i] = row0 + 8 * item(classes, item(syndromes, i))
    if taps == 1:
        _one_tap(tables, screen, clock, index, start, count)
        return
    for number in range(taps):
        tap = tables.taps[code.tap0 + number]
        screen.reads[number] = (tap.channel - code.channel0) * (lead + count) + lead - tap.delay
    _many_taps(tables, screen, clock, index, start, count)


@helper
def screen_block(tables: Tables, screen: Screen, packed: Array, clock: Any, pieces: int) -> None:
    """Screen ``pieces`` pieces from clock.position, except where a whole frame lies in dull bits."""
    runs = screen.dull_runs
    _mark_dull(packed, clock, pieces, runs)
    clock.triggers = 0
    for piece in range(pieces):
        screen.heads[piece] = -1
    for index in range(tables.codes.size):
        quiet, first = tables.codes[index].quiet, 0
        while first < pieces:
            stop = first
            while stop < pieces and runs[stop] < quiet:
                stop += 1
            if stop > first:
                start = clock.position + PIECE * first
                _screen_run(tables, screen, packed, clock, index, start, PIECE * (stop - first))
            first = stop + 1
