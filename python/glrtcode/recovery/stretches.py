"""Where in a stream a hypothesis holds, and what else a stream could be."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._support.inputs import Array
from ..algebra import gf2
from ..algebra.sliding import autocorrelation

FAR_TAIL = 5.0  # standard deviations that the largest of some thousand estimates does not reach by chance
_SWITCH_NATS = 10.0  # to open or close a stretch


class Stretch(NamedTuple):
    lane: int
    start: int
    stop: int
    nats: float


def label(nats: Array) -> list[Stretch]:
    """The likeliest way to give each cell to one lane or to none. ``nats`` has a row for each lane."""
    cells = np.vstack([nats, np.zeros(nats.shape[1])]).T
    none = len(nats)
    sums, leaders, switched = np.zeros(none + 1), [], np.empty(cells.shape, bool)
    for cell, gains in enumerate(cells):
        leaders.append(leader := sums.argmax())
        entering = sums[leader] - _SWITCH_NATS
        switched[cell] = sums < entering
        sums = np.maximum(sums, entering) + gains
    lane, stop, found = int(sums.argmax()), len(cells), []
    while stop:
        switches = np.flatnonzero(switched[:stop, lane])
        start = int(switches[-1]) if len(switches) else 0
        if lane != none and (total := float(cells[start:stop, lane].sum())) > 2 * _SWITCH_NATS:
            found.append(Stretch(lane, start, stop, total))
        lane, stop = int(leaders[start]), start
    return found[::-1]


def in_cells(values: Array, size: int) -> Array:
    """Sums of ``size`` items each; the last may hold fewer."""
    sums: Array = np.add.reduceat(values, np.arange(0, len(values), size), dtype=np.float64)
    return sums


def pieces(length: int, size: int) -> Iterator[tuple[int, int]]:
    """Equal pieces of about ``size`` that cover the stream, in an order that soon visits every part."""
    count = max(1, round(length / size))
    digits = (count - 1).bit_length()
    for turn in range(1 << digits):
        if (index := gf2.reverse(turn, digits)) < count:
            yield length * index // count, length * (index + 1) // count


def strongest_echo(values: Array, first_lag: int) -> float:
    """The largest mean product of items at one lag, less what chance explains, up to half the length."""
    lags = np.arange(first_lag, len(values) // 2)
    products = autocorrelation(values, len(values) // 2)[lags] / (len(values) - lags)
    by_chance = FAR_TAIL * np.mean(values**2) / np.sqrt(len(values) - lags)
    return float(np.max(abs(products) - by_chance, initial=0))


def self_likeness(signs: Array) -> float:
    """Their bias or their strongest echo, whichever is more, less what chance explains."""
    return max(abs(float(signs.mean())) - FAR_TAIL / math.sqrt(len(signs)), strongest_echo(signs, 1))
