"""Proposes self-synchronising scramblers: the sparse polynomial that turns white bits into biased ones.

The bias may be faint and everywhere, or strong in preambles alone, so the stream is scored in cells.
"""

import functools
import itertools
import math
from collections.abc import Iterator

import numpy as np

from .._support.inputs import Array
from .._support.jit import compiled
from .._support.machine import popcount
from ..layers.feedback import MAX_TAP, multiply
from ..layers.scrambler import Scrambler
from .names import as_document, in_words, register_result
from .proposal import Finding, Priced, Step, ruled_out
from .sample import Sample
from .scrambler_fit import error_rate_of, fits
from .stretches import FAR_TAIL, label, pieces

_CELL_WORDS = 4
_CELL = 64 * _CELL_WORDS  # bits
_PIECE = 1 << 17  # bits
_MOST_PIECES = 8
_AMPLE_BITS = 40_000  # on which benchmarks/recover_layers.py measures the reach
_LISTS = ((2, 2, MAX_TAP), (4, 4, 23), (4, 24, 32))  # (taps, lowest degree, highest), likeliest first
_BIASES = np.array([0.12, 0.2, 0.35, 0.55, 0.75, 0.9, 0.99])
_BIASED_SHARE = 0.1  # of the cells, where the bias is not everywhere
_MOST_TRIED = 3  # of each list, on each piece
_PROMISING_NATS = 35
_LONG_STRETCH = 16 * _CELL  # bits; a shorter one is a preamble, and the scrambler runs on after it


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    bits = sample.bits
    if len(bits) < _CELL + MAX_TAP:
        return
    for start, stop in itertools.islice(pieces(len(bits), _PIECE), _MOST_PIECES):
        delayed = _white_cells(_delayed(bits[start:stop]))
        for listing in _LISTS:
            taps = _listed(*listing)
            scores = np.empty(len(taps))
            _score(delayed, taps, _cell_nats()[-1], scores)
            yield 0.002 + 1e-9 * delayed.shape[1] * len(taps)
            for best in np.argsort(-scores)[:_MOST_TRIED]:
                if scores[best] > _PROMISING_NATS:
                    around = max(0, start - _PIECE), min(len(bits), stop + _PIECE)
                    yield from _described(tuple(taps[best][taps[best] <= MAX_TAP].tolist()), bits, *around)
                    yield 0.002 + 2e-7 * (around[1] - around[0])
    yield ruled_out(
        f"self-synchronising scramblers of 3 terms up to degree {MAX_TAP}, or 5 up to {_LISTS[-1][2]}, "
        "if the data or its preambles are biased",
        sample,
        _AMPLE_BITS,
    )


@functools.cache
def _listed(count: int, lowest: int, highest: int) -> Array:
    """Four taps a row. MAX_TAP + 1 stands for none."""
    rows = [taps for taps in itertools.combinations(range(1, highest + 1), count) if taps[-1] >= lowest]
    return np.pad(np.array(rows), ((0, 0), (0, 4 - count)), constant_values=MAX_TAP + 1)


def _delayed(bits: Array) -> Array:
    """Row d is whole cells of the stream, d bits late and packed. The last row is zeros."""
    size = (len(bits) - MAX_TAP) // _CELL * _CELL
    rows = [np.packbits(bits[MAX_TAP - delay :][:size]) for delay in range(MAX_TAP + 1)]
    return np.array([*rows, np.zeros_like(rows[0])])


def _white_cells(delayed: Array) -> Array:
    """As 64-bit words. A scrambler's own output has no bias, and no likeness to itself at a short lag."""
    cells = delayed.reshape(len(delayed), -1, _CELL // 8)
    ones = np.unpackbits(cells[1:] ^ cells[0], axis=2).sum(axis=2, dtype=np.int16)
    white = (abs(2 * ones - _CELL) < FAR_TAIL * math.sqrt(_CELL)).all(axis=0)
    return np.ascontiguousarray(cells[:, white].reshape(len(delayed), -1)).view(np.int64)


@functools.cache
def _cell_nats() -> Array:
    """By model and by the ones in a cell. Each model is one bias of either sign; the last mixes them all."""
    ones, biases = np.arange(_CELL + 1), np.concatenate([_BIASES, -_BIASES])[:, None]
    nats = ones * np.log1p(-biases) + (_CELL - ones) * np.log1p(biases)
    return np.vstack([nats, np.log(1 - _BIASED_SHARE + _BIASED_SHARE * np.exp(nats).mean(axis=0))])


@compiled
def _score(delayed: Array, taps: Array, nats: Array, scores: Array) -> None:
    """About the nats of each row of taps, as a bias in some cells or as one in all."""
    now, size = delayed[0], 64 * delayed.shape[1]
    for row in range(len(taps)):
        a, b = delayed[taps[row, 0]], delayed[taps[row, 1]]
        c, d = delayed[taps[row, 2]], delayed[taps[row, 3]]
        in_some, total = 0.0, 0
        for cell in range(len(now) // _CELL_WORDS):
            ones = 0
            for word in range(_CELL_WORDS):
                at = np.uint64(cell * _CELL_WORDS + word)
                ones += popcount(now[at] ^ a[at] ^ b[at] ^ c[at] ^ d[at])
            in_some += nats[ones]
            total += ones
        scores[row] = max(in_some, (2 * total - size) ** 2 / (2 * size + 1))


def _described(taps: tuple[int, ...], bits: Array, low: int, high: int) -> Iterator[Priced]:
    """Judge the taps on the bits from ``low`` to ``high``."""
    first = low + max(taps)
    cells = (high - first) // _CELL
    ones = multiply(bits[low:high], taps)[max(taps) :][: cells * _CELL].reshape(cells, _CELL).sum(axis=1)
    nats = _cell_nats()[:, ones]
    shown = label(nats[:-1])
    spans = [(low + _CELL * each.start, first + _CELL * each.stop) for each in shown]
    stretches = [bits[slice(*spans[index])] for index in np.argsort([-each.nats for each in shown])]
    if not stretches or not fits(taps, stretches):
        return
    best = stretches[0]
    start, stop = spans[0][0], spans[-1][1]
    if stop == first + cells * _CELL or stop - spans[-1][0] < _LONG_STRETCH:
        stop = len(bits)
    zeros = 1 - multiply(best, taps)[max(taps) :].mean()
    notes = (
        f"self-synchronising: y[i] = x[i] + {in_words(taps)}",
        f"where it shows best, x is {max(zeros, 1 - zeros):.0%} {'zeros' if zeros > 0.5 else 'ones'}",
    )
    result = register_result("scrambler", Scrambler(taps), start, stop, error_rate_of(taps, best), notes)
    price = math.log(len(nats) * sum(len(_listed(*listing)) for listing in _LISTS))
    finding = Finding(result, (as_document(Scrambler(taps)),), Sample.whole(multiply(bits[start:stop], taps)))
    yield Priced(finding, float(max(nats.sum(axis=1).max(), *(each.nats for each in shown))), price)
