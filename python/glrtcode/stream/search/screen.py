"""The first stage: a CUSUM for every code, alignment, polarity and error rate (Page, 1954).

It depends on the bits alone, and it only raises triggers; the arbiter decides. One table read gives a
byte's share of the syndromes at eight alignments. A word's scores at the four rates travel as one
64-bit integer, and one vector holds the sums of four alignments.
"""

from typing import Any

from ..._inputs import Array
from ..._jit import helper, inlined
from ..._machine import (
    item,
    load64,
    store64,
    vector_above,
    vector_add,
    vector_and,
    vector_exceeds,
    vector_load,
    vector_max,
    vector_store,
    vector_xor,
    vector_zero,
)
from .dullness import mark_dull
from .records import PIECE, RATES, SCALE, STRIDE, Screen, Tables

_FIRST_STEP = 2  # nats that a lane must gain between its first two triggers


@inlined
def _syndromes(tables: Tables, channel: Any, packed: Array, byte0: int, count: int, out: Array) -> None:
    """The syndromes of the words that end in each bit of ``count`` bytes, up to five tables a pass."""
    source, backs, last = tables.syndromes, tables.backs, channel.table0 + channel.tables
    for table in range(channel.table0, last, 5):
        many, later, at = last - table, table > channel.table0, table << 11
        back0, back1 = byte0 - backs[table], byte0 - backs[min(table + 1, last - 1)]
        back2, back3 = byte0 - backs[min(table + 2, last - 1)], byte0 - backs[min(table + 3, last - 1)]
        back4 = byte0 - backs[min(table + 4, last - 1)]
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
def _look_up(tables: Tables, channel: Any, inverted: int, syndromes: Array, count: int, out: Array) -> None:
    """Syndromes to scores: directly where there are few syndromes, and otherwise by way of the class."""
    scores = tables.rounded[RATES * (channel.rounded0 + inverted * channel.rounded) :]
    classes = tables.classes[channel.class0 :]
    if channel.direct:
        for i in range(count):
            store64(out, RATES * i, load64(scores, RATES * item(syndromes, i)))
    else:
        for i in range(count):
            store64(out, RATES * i, load64(scores, RATES * item(classes, item(syndromes, i))))


@inlined
def _add_words(sums: Array, at: int, scores: Array, read: int, keep: Any) -> Any:
    """Four lanes take one word each. ``keep`` masks out the lanes past the end of a run."""
    total = vector_add(vector_load(sums, at), vector_and(vector_load(scores, read), keep))
    total = vector_max(total, vector_zero(sums))
    vector_store(sums, at, total)
    return total


@inlined
def _add_frames(sums: Array, at: int, scores: Array, read: int, keep: Any, taps: Array, level: Any) -> Any:
    """Four lanes take one frame each, tap by tap. A sum that passed the level on the way keeps its peak."""
    total, top = vector_load(sums, at), vector_zero(sums)
    for tap in range(taps.size):
        score = vector_and(vector_load(scores, read + item(taps, tap)), keep)
        total = vector_max(vector_add(total, score), vector_zero(sums))
        top = vector_max(top, total)
    total = vector_max(total, vector_above(top, level))
    vector_store(sums, at, total)
    return total


@inlined
def _check_lane(screen: Screen, clock: Any, index: int, period: int, lane: int, end: int) -> None:
    """File a trigger under its piece, and set the lane back by a step that grows while it keeps firing."""
    sums, level = screen.sums[RATES * lane :], screen.levels[16 * index]
    best = max(max(sums[0], sums[1]), max(sums[2], sums[3]))
    if best <= level:
        return
    record, trigger = screen.lanes[lane], screen.triggers[clock.triggers]
    streak = record.streak if end - record.last <= 1024 + 32 * period else 0
    trigger.code, trigger.lane, trigger.end, trigger.streaking = index, lane, end, streak > 0
    trigger.gain = (best - level + min(level, (_FIRST_STEP + streak - 1) * SCALE)) / SCALE
    piece = (end - 1 - clock.position) // PIECE
    trigger.next, screen.heads[piece] = screen.heads[piece], clock.triggers
    clock.triggers += 1
    cut = best - level + min(level, (_FIRST_STEP + streak) * SCALE)
    for rate in range(RATES):
        sums[rate] = max(0, sums[rate] - cut)
    record.last, record.streak = end, streak + 1


@inlined
def _accumulate(
    screen: Screen, clock: Any, code: Any, index: int, inverted: int, start: int, count: int
) -> None:
    """Add the scores of the frames that end in ``count`` bits, one turn of the lanes at a time."""
    sums, scores, masks, taps = (
        screen.sums,
        screen.scores,
        screen.masks,
        screen.taps[: code.slots * code.groups],
    )
    level, every, period = vector_load(screen.levels, 16 * index), vector_load(masks, 0), code.period
    done, lane0 = 0, code.lane0 + inverted * code.lanes
    lane = lane0 + start % period
    while done < count:
        run, at = min(count - done, lane0 + period - lane), RATES * lane
        whole, top = (run - 1) >> 2 << 2, vector_zero(sums)
        last = vector_load(masks, 16 - RATES * (run - whole))
        if taps.size == 1:
            read = RATES * done + item(taps, 0)
            for i in range(whole >> 2):
                top = vector_max(top, _add_words(sums, at + 16 * i, scores, read + 16 * i, every))
            top = vector_max(top, _add_words(sums, at + RATES * whole, scores, read + RATES * whole, last))
        else:
            for i in range(0, run, 4):
                keep = every if i < whole else last
                top = vector_max(
                    top, _add_frames(sums, at + RATES * i, scores, RATES * (done + i), keep, taps, level)
                )
        if vector_exceeds(top, level):
            for quad in range(0, run, 4):
                if vector_exceeds(vector_load(sums, at + RATES * quad), level):
                    for i in range(quad, min(quad + 4, run)):
                        _check_lane(screen, clock, index, period, lane + i, start + done + i + 1)
        done, lane = done + run, lane0


@helper
def _screen_run(
    tables: Tables, screen: Screen, packed: Array, clock: Any, index: int, start: int, count: int
) -> None:
    code = tables.codes[index]
    lead = (tables.taps[code.tap0].delay + 7) // 8 * 8  # the frame's first word ends this much earlier
    size, polarities = lead + count, code.polarities
    for number in range(code.channels):
        channel = tables.channels[code.channel0 + number]
        _syndromes(tables, channel, packed, (start - lead - clock.base) >> 3, size >> 3, screen.syndromes)
        for inverted in range(polarities):
            out = screen.scores[RATES * size * (number * polarities + inverted) :]
            _look_up(tables, channel, inverted, screen.syndromes, size, out)
    for inverted in range(polarities):
        for number in range(code.slots * code.groups):
            tap = tables.taps[code.tap0 + number]
            row = (tap.channel - code.channel0) * polarities + inverted
            screen.taps[number] = RATES * (size * row + lead - tap.delay)
        _accumulate(screen, clock, code, index, inverted, start, count)


@helper
def screen_block(tables: Tables, screen: Screen, packed: Array, clock: Any, pieces: int) -> None:
    """Screen ``pieces`` pieces from clock.position, except where a whole frame lies in dull bits."""
    runs, heads = screen.dull_runs, screen.heads
    longest = mark_dull(packed, clock, pieces, runs)
    clock.triggers = 0
    for piece in range(pieces):
        heads[piece] = -1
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
