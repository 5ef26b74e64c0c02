"""The first stage: a CUSUM for every code, alignment, polarity and error rate (Page, 1954).

It depends on the bits alone, and it only raises triggers; the arbiter decides. One vector holds an
alignment's eight sums, and one table read gives a byte's share of the syndromes at eight alignments.
"""

from typing import Any

from ..._inputs import Array
from ..._jit import helper, inlined
from ..._machine import (
    item,
    vector_above,
    vector_add,
    vector_exceeds,
    vector_load,
    vector_max,
    vector_store,
    vector_sub,
    vector_xor,
    vector_zero,
)
from .dullness import mark_dull
from .records import LEVELS, PIECE, RATES, SCALE, STRIDE, Screen, Tables

_FIRST_STEP = 2  # nats that a lane must gain between its first two triggers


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
    trigger.lane = lane
    trigger.since, trigger.streaking = record.last, min(record.streak, 1)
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
def _accumulate(sums: Array, at: int, score: Any) -> Any:
    total = vector_max(vector_add(vector_load(sums, at), score), vector_zero(sums))
    vector_store(sums, at, total)
    return total


@inlined
def _single(
    sums: Array, at: int, vectors: Array, classes: Array, syndromes: Array, first: int, run: int
) -> Any:
    """A frame of one word and one group: syndrome to class to scores to sums, in one pass."""
    top = vector_zero(sums)
    for i in range(run):
        score = vector_load(vectors, 8 * item(classes, item(syndromes, first + i)))
        top = vector_max(top, _accumulate(sums, at + 8 * i, score))
    return top


@inlined
def _sliding(sums: Array, at: int, vectors: Array, rows: Array, depth: int, first: int, run: int) -> Any:
    """An interleaver: the frame that ends one bit later gains one word and loses one."""
    top = frame = vector_zero(sums)
    for i in range(depth - 1):
        frame = vector_add(frame, vector_load(vectors, item(rows, first + i)))
    for i in range(run):
        frame = vector_add(frame, vector_load(vectors, item(rows, first + i + depth - 1)))
        top = vector_max(top, _accumulate(sums, at + 8 * i, frame))
        frame = vector_sub(frame, vector_load(vectors, item(rows, first + i)))
    return top


@inlined
def _tapped(
    sums: Array, at: int, vectors: Array, rows: Array, reads: Array, level: Any, first: int, run: int
) -> Any:
    """Any frame, tap by tap. A sum that passes the level is not allowed to fall again within the frame."""
    top = zero = vector_zero(sums)
    for tap in range(0, reads.size, 2):
        one, other = first + item(reads, tap), first + item(reads, min(tap + 1, reads.size - 1))
        for i in range(run):
            before = vector_load(sums, at + 8 * i)
            total = vector_max(vector_add(before, vector_load(vectors, item(rows, one + i))), zero)
            best = vector_max(before, total)
            if tap + 1 < reads.size:
                total = vector_max(vector_add(total, vector_load(vectors, item(rows, other + i))), zero)
            total = vector_max(total, vector_above(best, level))
            vector_store(sums, at + 8 * i, total)
            top = vector_max(top, total)
    return top


@helper
def _screen_run(
    tables: Tables, screen: Screen, packed: Array, clock: Any, index: int, start: int, count: int
) -> None:
    code = tables.codes[index]
    sums, syndromes, taps = screen.sums, screen.syndromes, code.slots * code.groups
    lead = (tables.taps[code.tap0].delay + 7) // 8 * 8  # the frame's first word ends this much earlier
    for number in range(code.channels):
        channel = tables.channels[code.channel0 + number]
        _syndromes(tables, channel, packed, (start - lead - clock.base) >> 3, (lead + count) >> 3, syndromes)
        classes, rows = tables.classes[channel.class0 :], screen.rows[number * (lead + count) :]
        row0 = channel.score0 // LEVELS << 11
        for i in range(lead + count if taps > 1 else 0):
            rows[i] = row0 + 8 * item(classes, item(syndromes, i))
    reads = screen.reads[:taps]  # where each tap's rows of scores begin
    for number in range(taps):
        tap = tables.taps[code.tap0 + number]
        reads[number] = (tap.channel - code.channel0) * (lead + count) + lead - tap.delay
    level, period, lane0, sliding = (
        vector_load(screen.levels, 8 * index),
        code.period,
        code.lane0,
        code.sliding,
    )
    done, lane, vectors = 0, start % period, tables.vectors[row0:]
    while done < count:  # one turn of the lanes at a time
        run, at = min(count - done, period - lane), 8 * (lane0 + lane)
        if taps == 1:
            top = _single(sums, at, vectors, classes, syndromes, done, run)
        elif sliding:
            top = _sliding(sums, at, tables.vectors, screen.rows, taps, done + item(reads, 0), run)
        else:
            top = _tapped(sums, at, tables.vectors, screen.rows, reads, level, done, run)
        if vector_exceeds(top, level):
            for i in range(run):
                if vector_exceeds(vector_load(sums, at + 8 * i), level):
                    _raise_trigger(screen, clock, code, index, lane0 + lane + i, start + done + i + 1)
        done, lane = done + run, 0


@helper
def screen_block(tables: Tables, screen: Screen, packed: Array, clock: Any, pieces: int) -> None:
    """Screen ``pieces`` pieces from clock.position, except where a whole frame lies in dull bits."""
    runs = screen.dull_runs
    longest = mark_dull(packed, clock, pieces, runs)
    clock.triggers = 0
    for piece in range(pieces):
        screen.heads[piece] = -1
    for index in range(tables.codes.size):
        quiet, first = tables.codes[index].quiet, 0
        while first < pieces:
            limit = min(pieces, first + STRIDE // PIECE)
            stop = limit if longest < quiet else first
            while stop < limit and runs[stop] < quiet:
                stop += 1
            if stop > first:
                start = clock.position + PIECE * first
                _screen_run(tables, screen, packed, clock, index, start, PIECE * (stop - first))
            first = max(stop, first + 1)
