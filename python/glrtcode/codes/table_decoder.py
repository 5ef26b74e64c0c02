"""Maximum-likelihood decoding by syndrome table (Lin and Costello, Error Control Coding, 3.5)."""

import numpy as np

from .._inputs import Array
from .._jit import compiled, helper, inlined
from .._machine import bits_at, item, store64
from .cosets import Cosets

_ONE_REGISTER = 56  # the longest word that one unaligned load holds
_TABULATED_CHECKS = 18
_SPREAD = np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little").view(np.int64)  # bits to bytes


def pack(bits: Array) -> Array:
    """Pack bits for the compiled loops, with the padding that their eight-byte loads need."""
    return np.concatenate([np.packbits(bits.ravel(), bitorder="little"), np.zeros(16, np.uint8)])


def byte_tables(columns: Array) -> Array:
    """Tabulate a linear map: entry [i, v] is the XOR of the columns that byte i of a word selects as v."""
    padded = np.zeros((len(columns) + 7) // 8 * 8, columns.dtype)
    padded[: len(columns)] = columns
    tables = np.zeros((len(padded) // 8, 256), columns.dtype)
    for bit in range(8):
        tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] ^ padded[bit::8, None]
    return tables


@inlined
def _apply(tables: Array, packed: Array, at: int) -> int:
    """The tabulated map of the word that starts at bit ``at``. Columns past its end are zero."""
    value = 0
    for i in range(tables.shape[0]):
        value ^= tables[i, bits_at(packed, at + 8 * i, 8)]
    return value


@inlined
def _apply_short(tables: Array, packed: Array, at: int) -> int:
    word = bits_at(packed, at, _ONE_REGISTER)
    value = tables[0, word & 255]
    if tables.shape[0] > 1:
        value ^= tables[1, word >> 8 & 255]
    if tables.shape[0] > 2:
        value ^= tables[2, word >> 16 & 255]
    for i in range(3, tables.shape[0]):
        value ^= tables[i, word >> 8 * i & 255]
    return int(value)


@compiled
def _distances(packed: Array, n: int, tables: Array, weights: Array, out: Array) -> None:
    if n <= _ONE_REGISTER:
        for i in range(out.size):
            out[i] = item(weights, _apply_short(tables, packed, i * n))
    else:
        for i in range(out.size):
            out[i] = item(weights, _apply(tables, packed, i * n))


@helper
def _step_down(syndrome: int, columns: Array, weights: Array) -> int:
    """The first bit whose flip brings the word closer to the code."""
    bit = 0
    while weights[syndrome ^ columns[bit]] >= weights[syndrome]:
        bit += 1
    return bit


@compiled
def _correct(packed: Array, tables: Array, columns: Array, weights: Array, words: Array) -> None:
    for i in range(words.shape[0]):
        syndrome = _apply(tables, packed, i * columns.size)
        while syndrome:
            bit = _step_down(syndrome, columns, weights)
            words[i, bit] ^= 1
            syndrome ^= columns[bit]


@compiled
def _tabulate_repairs(columns: Array, weights: Array, effects: Array, repairs: Array) -> None:
    for start in range(repairs.size):
        syndrome = start
        while syndrome:
            bit = _step_down(syndrome, columns, weights)
            repairs[start] ^= effects[bit]
            syndrome ^= columns[bit]


@compiled
def _decode_short(packed: Array, n: int, k: int, tables: Array, repairs: Array, out: Array) -> None:
    """Each table entry holds a syndrome in its low n-k bits and a message above. ``out`` is padded."""
    for i in range((out.size - 8) // k):
        value = _apply_short(tables, packed, i * n)
        message = (value >> n - k) ^ repairs[np.uint64(value & (1 << n - k) - 1)]
        for bit in range(0, k, 8):
            store64(out, i * k + bit, _SPREAD[message >> bit & 255])


class TableDecoder:
    """Takes words as an (m, n) array of bits. Of equally near codewords it always picks the same."""

    def __init__(self, cosets: Cosets) -> None:
        self.cosets = cosets
        self.tables = byte_tables(cosets.columns)

    def distances(self, words: Array) -> Array:
        out = np.empty(len(words), np.int32)
        _distances(pack(words), self.cosets.n, self.tables, self.cosets.weights, out)
        return out

    def correct(self, words: Array) -> Array:
        out = words.copy()
        _correct(pack(words), self.tables, self.cosets.columns, self.cosets.weights, out)
        return out


class ShortDecoder:
    """Words to messages in one pass. ``effects[j]`` is what bit j of a codeword adds to its message."""

    def __init__(self, cosets: Cosets, effects: Array) -> None:
        self._n, self._k = cosets.n, cosets.n - cosets.r
        self._tables = byte_tables(cosets.columns | effects << cosets.r)
        self._repairs = np.zeros(1 << cosets.r, np.int64)
        _tabulate_repairs(cosets.columns, cosets.weights, effects, self._repairs)

    @staticmethod
    def fits(n: int, k: int) -> bool:
        return n <= _ONE_REGISTER and n - k <= _TABULATED_CHECKS

    def decode(self, words: Array) -> Array:
        out = np.empty(len(words) * self._k + 8, np.uint8)
        _decode_short(pack(words), self._n, self._k, self._tables, self._repairs, out)
        return out[:-8].reshape(len(words), self._k)
