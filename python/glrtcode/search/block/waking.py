"""The exact sums of a lane that the gate has woken. It is awake until they have all fallen to zero.

The first four items of each vector here are one lane's; the others mean nothing.
"""

from ..._support.jit import helper, inlined
from ..._support.machine import (
    Vector,
    item,
    load64,
    store64,
    vector_above,
    vector_add,
    vector_fill,
    vector_keep_above,
    vector_load,
    vector_max,
    vector_store,
)
from .lanes import syndrome_at
from .records import FLOOR, RATES, SCALE, Clock, CodeRecord, Screen, Tables
from .triggers import trigger

_OWN = (1 << RATES) - 1
_ASLEEP = -0x7FFF7FFF7FFF8000  # FLOOR four times
_FAR_BACK = 4 * SCALE  # below their peaks, where reading back stops; a true burst dips so far once in 50


@inlined
def _word_scores(tables: Tables, screen: Screen, number: int, inverted: int, end: int) -> Vector:
    """Those of tap ``number``, in the frame that ends at ``end`` in the packed bits."""
    tap = tables.taps[number]
    channel = tables.channels[tap.channel]
    both = item(tables.classes, channel.class0 + syndrome_at(tables, channel, screen.packed, end - tap.delay))
    return vector_load(tables.steps, RATES * (channel.score0 + (both >> 4 * inverted & 15)))


@inlined
def _keep(screen: Screen, lane: int, sums: Vector) -> None:
    vector_store(screen.scores, 0, sums)
    store64(screen.sums, RATES * lane, load64(screen.scores, 0))


@helper
def _run_on(tables: Tables, screen: Screen, clock: Clock, index: int, lane: int, end: int, stop: int) -> None:
    """Add the frame that ends at ``end``, and later ones up to ``stop`` for as long as the lane is awake."""
    code, level = tables.codes[index], vector_load(screen.levels, 16 * index)
    inverted, last = int(lane - code.lane0 >= code.lanes), code.tap0 + code.slots * code.groups
    total, floor, first = vector_load(screen.sums, RATES * lane), vector_fill(screen.sums, FLOOR), end
    while True:
        top, number = total, code.tap0
        while number < last:
            total = vector_add(total, _word_scores(tables, screen, number, inverted, end - clock.base))
            top, number = vector_max(top, total), number + 1
        if vector_above(top, level) & _OWN:
            _keep(screen, lane, vector_keep_above(top, level, total))
            trigger(screen, clock, index, code.period, code.lane0 + inverted * code.lanes, lane, end)
            total = vector_load(screen.sums, RATES * lane)
        if end + code.period > stop or not vector_above(total, floor) & _OWN:
            break
        end += code.period
    _keep(screen, lane, total)
    screen.lanes[lane].scored = end
    screen.codes[index].work += end + code.period - first


@inlined
def _read_back(
    tables: Tables, screen: Screen, clock: Clock, code: CodeRecord, index: int, lane: int, end: int
) -> None:
    """Give a sleeping lane the sums that it would have had before the frame that ends at ``end``."""
    earliest = max(screen.lanes[lane].scored, max(screen.codes[index].since, end - clock.lookback))
    inverted, level = int(lane - code.lane0 >= code.lanes), vector_load(screen.levels, 16 * index)
    to_floor, slack = vector_fill(screen.sums, FLOOR), vector_fill(screen.sums, _FAR_BACK)
    total = peak = vector_fill(screen.sums, 0)
    at = end - code.period
    while at > earliest and vector_above(vector_add(total, slack), peak) & _OWN:
        number = code.tap0 + code.slots * code.groups
        while number > code.tap0:
            number -= 1
            total = vector_add(total, _word_scores(tables, screen, number, inverted, at - clock.base))
            peak = vector_max(peak, total)
        at -= code.period
        if vector_above(vector_add(peak, to_floor), level) & _OWN:
            break
    _keep(screen, lane, vector_add(peak, to_floor))
    screen.codes[index].work += end - at


@helper
def wake(tables: Tables, screen: Screen, clock: Clock, index: int, lane: int, end: int, stop: int) -> None:
    """Score a lane from the frame that ends at ``end``, unless it is awake there."""
    if screen.lanes[lane].scored < end:
        _read_back(tables, screen, clock, tables.codes[index], index, lane, end)
        _run_on(tables, screen, clock, index, lane, end, stop)


@inlined
def resume(
    tables: Tables, screen: Screen, clock: Clock, index: int, lane0: int, start: int, stop: int
) -> None:
    """Carry on with the lanes of one polarity that were left awake."""
    period = tables.codes[index].period
    phase = start % period
    for number in range(period):
        end = start + 1 + number - phase + period * (number < phase)
        if load64(screen.sums, RATES * (lane0 + number)) != _ASLEEP and end <= stop:
            _run_on(tables, screen, clock, index, lane0 + number, end, stop)
