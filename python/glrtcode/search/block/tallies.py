"""Each lane tallies in a byte the words that hit its code's probes, and is woken when the tally is high."""

from ..._support.inputs import Array
from ..._support.jit import inlined
from ..._support.machine import (
    Vector,
    item,
    load64,
    lowest_bit,
    skip,
    vector_above,
    vector_add,
    vector_choose,
    vector_fill,
    vector_load,
    vector_max,
    vector_store,
)
from .records import (
    GATE_LANES,
    PITCH,
    STEPS_PITCH,
    TALLY_FLOOR,
    TALLY_SPAN,
    Clock,
    CodeRecord,
    Screen,
    Tables,
)
from .waking import wake

_UNROLLED = 8  # vectors to a turn of a loop
_NEVER = 127  # a level that no tally passes


@inlined
def _spell_out(misses: Array, count: int, reward: int, steps: Array) -> None:
    """For each of ``count`` words, a byte of what it adds to a tally."""
    hit, miss, at = vector_fill(steps, reward), vector_fill(steps, -1), 0
    while at < count:
        for part in range(_UNROLLED):
            flags = load64(misses, (at >> 3) + GATE_LANES // 8 * part)
            vector_store(steps, at + GATE_LANES * part, vector_choose(flags, miss, hit))
        at += GATE_LANES * _UNROLLED


@inlined
def _add_quietly(
    screen: Screen, code: CodeRecord, total: Vector, level: Vector, first: int, count: int
) -> tuple[Vector, int]:
    """Add whole frames until a tally is about to pass its level. Return the tallies and the next frame."""
    steps, taps, period, slots = screen.steps, screen.taps, code.period, code.slots
    while slots > 1 and 0 <= first <= count - GATE_LANES:
        after, top, slot = total, total, 0
        while slot < slots:
            after = vector_add(after, vector_load(skip(steps, first), item(taps, slot)))
            top, slot = vector_max(top, after), slot + 1
        if vector_above(top, level):
            break
        total, first = after, first + period
    row = skip(steps, item(taps, 0))
    while slots == 1 and 0 <= first <= count - GATE_LANES - (_UNROLLED - 1) * period:
        after = top = total
        for frame in range(_UNROLLED):
            after = vector_add(after, vector_load(skip(row, first), frame * period))
            top = vector_max(top, after)
        if vector_above(top, level):
            break
        total, first = after, first + _UNROLLED * period
    return total, first


@inlined
def _add_frame(
    screen: Screen, slots: int, total: Vector, level: Vector, first: int, lanes: int
) -> tuple[Vector, int]:
    """For the ``lanes`` that have a bit set. Return the tallies, and the lanes that passed the level."""
    rising = slot = 0
    while slot < slots:
        after = vector_add(total, vector_load(screen.steps, first + item(screen.taps, slot)))
        total, slot = vector_choose(lanes, after, total), slot + 1
        flags = vector_above(total, level) & lanes
        if flags:
            total, rising = vector_choose(flags, level, total), rising | flags
    return total, rising


@inlined
def _tally_lanes(
    tables: Tables, screen: Screen, clock: Clock, index: int, lane0: int, done: int, start: int, stop: int
) -> None:
    """The frames that end in one span from ``start``, for the 32 lanes from number ``done`` of a polarity."""
    code, tallies, count = tables.codes[index], screen.tallies, min(TALLY_SPAN, stop - start)
    period, first = code.period, done - start % code.period
    first += period * (first <= -GATE_LANES)
    lanes, total = (1 << min(GATE_LANES, period - done)) - 1, vector_load(tallies, lane0 + done)
    level = vector_fill(tallies, TALLY_FLOOR + tables.gates[screen.codes[index].gate].wake_level)
    level, opening = vector_choose(lanes, level, vector_fill(tallies, _NEVER)), first
    while first < count:
        inside = lanes & -1 << max(0, -first) & (1 << min(GATE_LANES, count - first)) - 1
        total, rising = _add_frame(screen, code.slots, total, level, first, inside)
        may_hurry = first == opening or rising != 0  # otherwise the cause of the last stop is still ahead
        while rising:
            i = lowest_bit(rising)
            wake(tables, screen, clock, index, lane0 + done + i, start + first + i + 1, stop)
            rising &= rising - 1
        first += period
        if may_hurry:
            total, first = _add_quietly(screen, code, total, level, first, count)
    vector_store(tallies, lane0 + done, total)


@inlined
def tally(
    tables: Tables, screen: Screen, clock: Clock, index: int, inverted: int, lead: int, start: int, stop: int
) -> None:
    """One polarity's frames that end from ``start`` to ``stop``. The misses begin ``lead`` bits before."""
    code, reward, at = tables.codes[index], tables.gates[screen.codes[index].gate].reward, start
    for slot in range(code.slots):
        tap = tables.taps[code.tap0 + slot * code.groups]
        screen.taps[slot] = STEPS_PITCH * (tap.channel - code.channel0) + lead - tap.delay
    while at < stop:
        size, channel, done = lead + min(TALLY_SPAN, stop - at), 0, 0
        while channel < code.channels:  # a slot's first group has the probes of all
            misses = skip(screen.misses, PITCH * (channel * code.polarities + inverted) + (at - start) // 8)
            _spell_out(misses, size, reward, skip(screen.steps, STEPS_PITCH * channel))
            channel += code.groups
        while done < code.period:
            _tally_lanes(tables, screen, clock, index, code.lane0 + inverted * code.lanes, done, at, stop)
            done += GATE_LANES
        at += TALLY_SPAN
