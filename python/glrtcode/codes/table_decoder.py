"""Maximum-likelihood decoding by syndrome table (Lin and Costello, Error Control Coding, 3.5)."""

import numpy as np

from .._support.inputs import Array
from .._support.jit import compiled, helper, inlined
from .._support.machine import bits_at, item, store64, vector_above, vector_load, vector_zero
from ..algebra.gf2 import byte_tables
from .cosets import Cosets

_ONE_REGISTER = 56  # the longest word that one unaligned load holds
_TABULATED_CHECKS = 18  # the most for which every syndrome's repair is listed: 2 MB
_JOINED_BITS, _JOINED_CHECKS = 32, 12  # of short words decoded as one: four tables, and 32 kB of repairs
_PADDING = 16  # items that may be written past the last message
_SPREAD = np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little").view(np.int64)  # bits to bytes


@compiled
def _pack(bits: Array, out: Array) -> None:
    whole = bits.size >> 6 << 6
    for at in range(0, whole, 64):
        low, high, zero = vector_load(bits, at), vector_load(bits, at + 32), vector_zero(bits)
        store64(out, at >> 3, vector_above(low, zero) | vector_above(high, zero) << 32)
    rest = 0
    for at in range(whole, bits.size):
        rest |= item(bits, at) << at - whole
    store64(out, whole >> 3, rest)
    store64(out, (whole >> 3) + 8, 0)


def pack(bits: Array) -> Array:
    """Pack bits, several times faster than NumPy does, with the padding that eight-byte loads need."""
    flat, out = bits.ravel(), np.empty(bits.size // 64 * 8 + 16, np.uint8)
    flat.flags.writeable = False  # so that one compiled version takes every array
    _pack(flat, out)
    return out


@inlined
def _apply(tables: Array, packed: Array, at: int) -> int:
    """The tabulated map of the word that starts at bit ``at``. Columns past its end are zero."""
    value = 0
    for i in range(tables.shape[0]):
        value ^= tables[i, bits_at(packed, at + 8 * i, 8)]
    return value


@inlined
def _apply_short(tables: Array, packed: Array, at: int, count: int) -> int:
    """The same from one load. Where ``count``, the number of tables, is a constant, no loop is left."""
    word, value, i = bits_at(packed, at, _ONE_REGISTER), 0, 0
    while i < count:
        value ^= item(tables, 256 * i + (word >> 8 * i & 255))
        i += 1
    return value


@inlined
def _short_distances(packed: Array, n: int, tables: Array, count: int, weights: Array, out: Array) -> None:
    i = 0
    while i < out.size:  # Numba's range would leave work in the loop
        out[i] = item(weights, _apply_short(tables, packed, i * n, count))
        i += 1


@compiled
def _distances(packed: Array, n: int, tables: Array, weights: Array, out: Array) -> None:
    if n <= 8:
        _short_distances(packed, n, tables, 1, weights, out)
    elif n <= 16:
        _short_distances(packed, n, tables, 2, weights, out)
    elif n <= 24:
        _short_distances(packed, n, tables, 3, weights, out)
    elif n <= 32:
        _short_distances(packed, n, tables, 4, weights, out)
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


@inlined
def _short_messages(
    packed: Array, n: int, k: int, tables: Array, count: int, repairs: Array, stores: int, out: Array
) -> None:
    read = written = 0
    while written < out.size - _PADDING:
        value = _apply_short(tables, packed, read, count)
        message, byte = (value >> n - k) ^ item(repairs, value & (1 << n - k) - 1), 0
        while byte < stores:
            store64(out, written + 8 * byte, _SPREAD[message >> 8 * byte & 255])
            byte += 1
        read, written = read + n, written + k


@compiled
def _decode_short(packed: Array, n: int, k: int, tables: Array, repairs: Array, out: Array) -> None:
    """Each table entry holds a syndrome in its low n-k bits and a message above. ``out`` is padded."""
    if len(tables) == 3 and k <= 16:
        _short_messages(packed, n, k, tables, 3, repairs, 2, out)
    elif len(tables) == 4 and k <= 16:
        _short_messages(packed, n, k, tables, 4, repairs, 2, out)
    elif len(tables) == 4:
        _short_messages(packed, n, k, tables, 4, repairs, 4, out)
    else:
        _short_messages(packed, n, k, tables, len(tables), repairs, k + 7 >> 3, out)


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
    """Words to messages in one pass. ``effects[j]`` is what bit j of a codeword adds to its message.

    Several very short words are decoded as one word of their direct sum.
    """

    def __init__(self, cosets: Cosets, effects: Array) -> None:
        n, r, k = cosets.n, cosets.r, cosets.n - cosets.r
        self._n, self._k, self._together = n, k, max(1, min(_JOINED_BITS // n, _JOINED_CHECKS // r))
        repairs = np.zeros(1 << r, np.int64)
        _tabulate_repairs(cosets.columns, cosets.weights, effects, repairs)
        self._repairs, columns = np.zeros(1, np.int64), []
        for word in range(self._together):
            columns.append(cosets.columns << r * word | effects << r * self._together + k * word)
            self._repairs = (repairs[:, None] << k * word | self._repairs).ravel()
        self._tables = byte_tables(np.concatenate(columns))

    @staticmethod
    def fits(n: int, k: int) -> bool:
        return n <= _ONE_REGISTER and n - k <= _TABULATED_CHECKS

    def decode(self, words: Array) -> Array:
        n, k = self._together * self._n, self._together * self._k
        out = np.empty(-(-len(words) // self._together) * k + _PADDING, np.uint8)
        _decode_short(pack(words), n, k, self._tables, self._repairs, out)
        return out[: len(words) * self._k].reshape(len(words), self._k)
