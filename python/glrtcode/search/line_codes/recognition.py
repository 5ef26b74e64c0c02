"""Which line code each window of a stream shows, and in which phase.

Under each of them, one place in every few is free and the others are not: only there can repeated or
Manchester bits change freely, and padded bits differ from the padding.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled_once, helper, inlined
from ..._support.machine import item, load64, popcount, skip
from ..._support.typed import Record, Records, table_of
from ...layers.manchester import Manchester
from ...layers.stretch import Pad, Repeat

LineCode = Manchester | Repeat
WINDOW = 256  # bits
POOLED = 4  # windows that are judged together
_WORDS = WINDOW // 64
_LEANING = 30  # ones or changes in a window, from half: fair bits get there once in 2500 windows
_IDLE = 2  # a window with no more changes than this, or with as few equal neighbours, shows nothing
_MOST_FAULTS = 0.27  # of the fixed places: the changes that an error rate of 0.16 makes
_LEAST_FREE = 0.15  # of the free places must be used,
_CONTRAST = 2.0  # and this many times more than the worst of the fixed ones,
_WORST = 0.22  # which counts as no worse than this
_MOST_FREE = 0.85  # free places that are used more carry no data, as in a row of spaces
_WIDE = 16  # bits: the longest period over which faults are compared, which shows bytes and samples
_UNEVEN, _UNEVEN_SLACK = 3, 10  # a chi-square so many times its mean, and so much more, is not noise
_CHANGES, _ONES, _PLACES = range(3)  # what is counted for each period and phase


class Guess(NamedTuple):
    layer: LineCode
    phase: int  # the first bit of each group, modulo its size


class _Layer(Record):
    size: int
    column0: int  # of its period's counts
    wide: int  # a multiple of its size
    wide0: int
    mark: int  # which count is of its faults,
    is_inverse: bool  # or else of the places without one


class Shown(Record):
    """What the last few windows say of one layer."""

    evidence: float  # nats, against faults that fall anywhere alike; zero where the layer is ruled out
    phase: int
    faults: float  # the part of the fixed places that have one
    is_uneven: bool  # as in characters and counters: faults keep to some places, or the free one is fixed
    is_brief: bool  # not all of the windows lean


class Judged(NamedTuple):
    """Windows that may show a layer, each judged together with the few before it."""

    windows: Array
    shown: Array  # of Shown: [window, layer]


@inlined
def _tally(words: Array, window: int, sizes: Array, masks: Array, counts: Array) -> None:
    """Count by period and phase. ``words`` has the window's changes and then its bits."""
    column0 = 0
    for size in sizes:
        phase = window * WINDOW % size
        for column in range(column0, column0 + size):
            changes = ones = places = 0
            for word in range(_WORDS):
                mask = load64(masks, _WORDS * column + word)
                changes += popcount(load64(words, word) & mask)
                ones += popcount(load64(words, _WORDS + word) & mask)
                places += popcount(mask)
            own = skip(counts, 3 * (column0 + phase))
            own[_CHANGES], own[_ONES], own[_PLACES] = changes, ones, places
            phase = phase + 1 if phase + 1 < size else 0
        column0 += size


@inlined
def _marks(pooled: Array, layer: _Layer, column: int) -> tuple[int, int]:
    """The places in a column that have the layer's mark, and all its places."""
    hits, places = item(pooled, 3 * column + layer.mark), item(pooled, 3 * column + _PLACES)
    return places - hits if layer.is_inverse else hits, places


@helper
def _entropy(hits: int, places: int) -> float:
    """In nats, of so many hits among so many places."""
    misses = places - hits
    return places * math.log(places) - hits * math.log(hits + 1e-9) - misses * math.log(misses + 1e-9)


@inlined
def _is_uneven(pooled: Array, layer: _Layer, free: int) -> bool:
    """The places beside a repeated bit's edges are left out, as an unsteady clock puts faults there."""
    margin = int(layer.mark == _CHANGES and layer.size > 2)
    squares, all_hits, every, kinds, after = 0.0, 0, 0, 0, -free % layer.size
    for column in range(layer.wide0, layer.wide0 + layer.wide):
        if margin < after < layer.size - margin:
            hits, places = _marks(pooled, layer, column)
            squares, all_hits, every, kinds = (
                squares + hits * hits / places,
                all_hits + hits,
                every + places,
                kinds + 1,
            )
        after = after + 1 if after + 1 < layer.size else 0
    rate = all_hits / max(every, 1)
    return bool(squares - rate * all_hits > rate * (1 - rate) * (_UNEVEN * kinds + _UNEVEN_SLACK))


@helper
def _weigh(pooled: Array, layer: _Layer, shown: Shown) -> bool:
    """Return whether the layer is possible."""
    best, worst, free, all_hits, every = -1.0, 0.0, 0, 0, 0
    for phase in range(layer.size):
        hits, places = _marks(pooled, layer, layer.column0 + phase)
        rate, all_hits, every = hits / places, all_hits + hits, every + places
        free, worst, best = phase if rate >= best else free, max(worst, min(rate, best)), max(rate, best)
    hits, places = _marks(pooled, layer, layer.column0 + free)
    shown.evidence, shown.phase, shown.faults = 0.0, free, (all_hits - hits) / (every - places)
    if shown.faults > _MOST_FAULTS or best < max(_LEAST_FREE, _CONTRAST * min(worst, _WORST)):
        return False
    shown.evidence = (
        _entropy(all_hits, every) - _entropy(hits, places) - _entropy(all_hits - hits, every - places)
    )
    shown.is_uneven = best > _MOST_FREE or _is_uneven(pooled, layer, free)
    return True


@compiled_once
def _judge(
    packed: Array,
    first: int,
    fresh: int,
    layers: Records[_Layer],
    sizes: Array,
    masks: Array,
    words: Array,
    counts: Array,
    windows: Array,
    shown: Array,
) -> int:
    """``counts`` has a row for each of the last few windows, and then their sum. Returns the rows filled."""
    rows, last, pooled, used = 0, packed[0] & 1, counts[POOLED], 0
    for window in range(first, first + packed.size // _WORDS):
        changes = ones = 0
        for word in range(_WORDS):
            bits = load64(packed, (window - first) * _WORDS + word)
            words[word], words[_WORDS + word], last = bits ^ (bits << 1 | last), bits, bits >> 63 & 1
            changes, ones = changes + popcount(words[word]), ones + popcount(bits)
        leans = max(abs(changes - WINDOW // 2), abs(ones - WINDOW // 2)) >= _LEANING
        used = (used << 1 | (leans and _IDLE < changes < WINDOW - _IDLE)) & (1 << POOLED) - 1
        if used & 1:
            _tally(words, window, sizes, masks, counts[window % POOLED])
        if used & 1 and window >= fresh:
            for age in range(POOLED):
                row, weight = counts[(window - age) % POOLED], used >> age & 1
                for column in range(pooled.size):
                    pooled[column] = (pooled[column] if age else 0) + weight * row[column]
            is_possible = False
            for index in range(layers.size):
                is_possible |= _weigh(pooled, layers[index], shown[rows, index])
                shown[rows, index].is_brief = used != (1 << POOLED) - 1
            windows[rows] = window
            rows += is_possible
    return rows


@functools.lru_cache(maxsize=16)
def _tables(kinds: tuple[tuple[int, int, bool], ...]) -> tuple[Records[_Layer], Array, Array]:
    """For each layer's size, mark and sense: its record; then the periods, and a mask for each phase."""
    wides = {size: size * max(1, _WIDE // size) for size, _, _ in kinds}
    sizes = sorted({*wides, *wides.values()})
    firsts = dict(zip(sizes, np.cumsum([0, *sizes]), strict=False))
    layers = table_of(
        _Layer, [(size, firsts[size], wides[size], firsts[wides[size]], *rest) for size, *rest in kinds]
    )
    places = [np.arange(WINDOW) % size == phase for size in sizes for phase in range(size)]
    return layers, np.array(sizes, np.int64), np.packbits(places, bitorder="little").view(np.int64)


def _kind(layer: LineCode) -> tuple[int, int, bool]:
    if isinstance(layer, Pad):
        return layer.bits_out, _ONES, bool(layer.value)
    return layer.bits_out, _CHANGES, isinstance(layer, Manchester)


class Recogniser:
    def __init__(self, layers: Sequence[LineCode]) -> None:
        self.layers = layers
        self._tables = _tables(tuple(map(_kind, layers)))
        self.judge(np.zeros(WINDOW, np.uint8), 0, 0)  # compile now, and not in the middle of a stream

    def judge(self, bits: Array, first: int, fresh: int) -> Judged:
        """``bits`` are whole windows, from number ``first``. Those from ``fresh`` on are judged."""
        packed, count = np.packbits(bits, bitorder="little").view(np.int64), len(bits) // WINDOW
        words, counts = (
            np.empty(2 * _WORDS, np.int64),
            np.zeros((POOLED + 1, 3 * self._tables[1].sum()), np.uint16),
        )
        windows, shown = np.empty(count, np.int64), np.empty((count, len(self.layers)), Shown.dtype)
        rows = _judge(packed, first, fresh, *self._tables, words, counts, windows, shown)
        return Judged(windows[:rows], shown[:rows])
