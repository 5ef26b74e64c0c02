"""The recent stream, and how much simple structure each cell of it holds."""

import math

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled, inlined
from ..._support.machine import load64, popcount
from ..planes import SLACK, spread_planes

CELL = 256  # bits that are screened at a time: one machine vector
CELL_WORDS = CELL // 64
LONGEST_REPEAT = 1 << 11  # bits; a longer pattern is as unlikely to fit a code as fair bits are
MARGIN = LONGEST_REPEAT  # bits before the first cell that ``packed`` includes
_LAGS = 64  # covers bytes, words and oversampling
# On fair bits the lags' scores add up to 32 nats a cell, with a deviation of 5.7. This is 2.5 of them more.
_CHANCE_STRUCTURE = 46.0
_MOST_STRUCTURE = CELL * math.log(2)
_TRIAL_LAGS = 16  # in a cell
_NEAR_COPY = 10  # of 64 bits differ; fair bits come so near once in 100 million
# Stands in for the bits before and after the stream, which must not look like structure.
_FILLER = np.random.default_rng(0).integers(0, 2, MARGIN, np.uint8)


@inlined
def byte_of(packed: Array, position: int) -> int:
    """The byte of ``History.packed`` that starts with this bit."""
    return (position & 7) * packed.shape[1] + (position >> 3)


@inlined
def is_repeat(packed: Array, at: int, cell: int, lag: Array) -> bool:
    """Whether a cell opens with a copy of earlier bits: at the last lag that fitted, or a few new ones."""
    word = load64(packed, byte_of(packed, at))
    for trial in range(_TRIAL_LAGS + 1):
        tried = 1 + (cell * _TRIAL_LAGS + trial) % LONGEST_REPEAT if trial else lag[0]
        if popcount(word ^ load64(packed, byte_of(packed, at - tried))) <= _NEAR_COPY:
            lag[0] = tried
            return True
    return False


@compiled
def _spread(plain: Array, rows: Array) -> None:
    spread_planes(plain, len(plain) - SLACK, rows, rows.shape[1])


@compiled
def _measure_structure(packed: Array, nats: Array) -> None:
    """Add up what each lagged copy predicts of a cell: the portmanteau statistic of Box and Pierce."""
    for cell in range(len(nats)):
        start, squares = MARGIN + cell * CELL, 0
        for lag in range(1, _LAGS + 1):
            lean, now, before = CELL, byte_of(packed, start), byte_of(packed, start - lag)
            for word in range(CELL_WORDS):
                lean -= 2 * popcount(load64(packed, now + 8 * word) ^ load64(packed, before + 8 * word))
            squares += lean * lean
        nats[cell] = min(max(squares / (2 * CELL) - _CHANCE_STRUCTURE, 0.0), _MOST_STRUCTURE)


class History:
    """Its arrays are replaced and never changed, so a shallow copy is independent."""

    def __init__(self) -> None:
        self.end = 0  # the bits fed
        self.measured = 0  # the end of the last whole cell
        self._first = -MARGIN  # the position of the oldest bit held: the start of a cell
        self._bits: Array = _FILLER
        self._ratios: Array | None = None
        self._packed = self._pack(0, 0)
        self._structure: Array = np.zeros(MARGIN // CELL)

    def append(self, bits: Array, ratios: Array | None) -> None:
        if ratios is not None:
            held = np.zeros(len(self._bits), np.float32) if self._ratios is None else self._ratios
            self._ratios = np.concatenate([held, ratios], dtype=np.float32)
        self.end += len(bits)
        self._extend(bits)

    @property
    def is_soft(self) -> bool:
        return self._ratios is not None

    def close(self) -> None:
        """Complete the last cell."""
        self._extend(_FILLER[: -self.end % CELL])

    def _extend(self, bits: Array) -> None:
        self._bits = np.concatenate([self._bits, bits])
        if cells := (self._first + len(self._bits) - self.measured) // CELL:
            nats = np.empty(cells)
            self._packed = self._pack(self.measured, self.measured + cells * CELL)
            _measure_structure(self._packed, nats)
            self._structure = np.concatenate([self._structure, nats])
            self.measured += cells * CELL

    def forget_before(self, position: int) -> None:
        if (cells := (position - MARGIN - self._first) // CELL) > 0:
            self._first += cells * CELL
            self._bits, self._structure = self._bits[cells * CELL :], self._structure[cells:]
            self._ratios = None if self._ratios is None else self._ratios[cells * CELL :]

    def bits(self, start: int, stop: int) -> Array:
        return self._bits[start - self._first : stop - self._first]

    def magnitudes(self, start: int, stop: int) -> Array | None:
        """Of the log-likelihood ratios, if the stream has them."""
        return (
            None if self._ratios is None else np.abs(self._ratios[start - self._first : stop - self._first])
        )

    def packed(self, start: int) -> tuple[Array, int]:
        """The whole cells from ``start`` on, for ``byte_of``, and the place of that bit among them."""
        if self.measured - start + MARGIN > 8 * (self._packed.shape[1] - SLACK):
            self._packed = self._pack(start, self.measured)
        return self._packed, 8 * (self._packed.shape[1] - SLACK) - (self.measured - start)

    def _pack(self, start: int, stop: int) -> Array:
        """Row s has the bits from ``start - MARGIN + s`` on, eight to a byte."""
        plain = np.packbits(self.bits(start - MARGIN, stop), bitorder="little")
        rows = np.empty((8, len(plain) + SLACK), np.uint8)
        _spread(np.concatenate([plain, np.zeros(SLACK, np.uint8)]), rows)
        return rows

    def cells_from(self, start: int) -> Array:
        """The nats that simple structure explains in each whole cell, from the one that starts there."""
        return self._structure[(start - self._first) // CELL :]

    def structure(self, positions: Array) -> Array:
        """The nats a bit that simple structure explains, in the cells that hold these positions."""
        nats: Array = self._structure[(positions - self._first) // CELL]
        return nats / CELL
