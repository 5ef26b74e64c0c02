"""Linear algebra over GF(2). A row is an int whose bit i is the i-th bit sent."""

from collections.abc import Iterable, Sequence

import numpy as np

from .._support.inputs import Array
from .products import product


def to_rows(matrix: Array) -> list[int]:
    return from_limbs(np.packbits(matrix, axis=1, bitorder="little"))


def to_limbs(rows: Sequence[int], n: int) -> Array:
    """The rows as 64-bit words, for compiled loops."""
    size = (n + 63) // 64
    data = bytearray().join(row.to_bytes(8 * size, "little") for row in rows)
    return np.frombuffer(data, np.int64).reshape(len(rows), size)


def xor_tables(columns: Array) -> Array:
    """Entry [i, v] is the XOR of those ``columns[i, bit]`` that v's bits select. Further axes are kept."""
    tables = np.zeros((len(columns), 1 << columns.shape[1], *columns.shape[2:]), columns.dtype)
    for bit in range(columns.shape[1]):
        tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] ^ columns[:, bit, None]
    return tables


def all_sums(rows: Array) -> Array:
    """Entry v is the XOR of the rows that v's bits select."""
    sums: Array = xor_tables(rows[None])[0]
    return sums


def byte_tables(columns: Array) -> Array:
    """Tabulate a linear map: entry [i, v] is the XOR of the columns that byte i of a word selects as v."""
    return xor_tables(np.pad(columns, (0, -len(columns) % 8)).reshape(-1, 8))


def apply_tables(tables: Array, octets: Array) -> Array:
    """The map that ``byte_tables`` has tabulated, of words that are given as [byte of the word, word]."""
    mapped: Array = np.bitwise_xor.reduce([table[row] for table, row in zip(tables, octets, strict=True)])
    return mapped


def from_limbs(limbs: Array) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in limbs]


def to_matrix(rows: Sequence[int], n: int) -> Array:
    return np.unpackbits(to_limbs(rows, n).view(np.uint8), axis=1, count=n, bitorder="little")


def columns(rows: Sequence[int], n: int) -> list[int]:
    """The transpose: bit i of column j is bit j of row i."""
    return to_rows(to_matrix(rows, n).T)


def digits(row: int, n: int) -> str:
    """In the order sent."""
    return f"{row:0{n}b}"[::-1]


def reverse(row: int, n: int) -> int:
    return int(digits(row, n), 2)


def syndrome(checks: Iterable[int], word: int) -> int:
    return sum(((check & word).bit_count() & 1) << i for i, check in enumerate(checks))


def multiply(left: Array, right: Array) -> Array:
    """The product of two 0/1 matrices. BLAS does the sums, which are exact in float32."""
    sums: Array = product(left.astype(np.float32), right.astype(np.float32)).astype(np.uint16) & 1
    return sums.astype(np.uint8)


def syndromes(checks: Sequence[int], words: Array) -> Array:
    """Entry [i, j] is the sum of check j on word i."""
    return multiply(words, to_matrix(checks, words.shape[1]).T)


class Span:
    """A growing subspace, kept as rows with distinct last bits."""

    def __init__(self, rows: Iterable[int] = ()) -> None:
        self.rows: dict[int, int] = {}
        for row in rows:
            self.add(row)

    def reduced(self, row: int) -> int:
        """The row, less rows of the span for as long as one has its last bit."""
        while other := self.rows.get(row.bit_length() - 1):
            row ^= other
        return row

    def __contains__(self, row: int) -> bool:
        return not self.reduced(row)

    def add(self, row: int) -> bool:
        """Add a row, and say whether it was independent of the others."""
        if row := self.reduced(row):
            self.rows[row.bit_length() - 1] = row
        return bool(row)


def rank(rows: Iterable[int]) -> int:
    return len(Span(rows).rows)


def independent(rows: Iterable[int]) -> list[int]:
    """The rows that are no sum of earlier ones."""
    return list(filter(Span().add, rows))


def echelon(rows: Iterable[int]) -> dict[int, int]:
    """The reduced echelon form as {pivot: row}, pivots ascending and as late in the word as can be."""
    reduced: dict[int, int] = {}
    pivots = 0
    for pivot, row in sorted(Span(rows).rows.items()):
        while clash := row & pivots:
            row ^= reduced[clash.bit_length() - 1]
        reduced[pivot] = row
        pivots |= 1 << pivot
    return reduced


def null_space(rows: Iterable[int], n: int) -> list[int]:
    """A basis of the words orthogonal to ``rows``, with an identity on the positions that are no pivot."""
    reduced = echelon(rows)
    free = [j for j in range(n) if j not in reduced]
    basis = np.zeros((len(free), n), np.uint8)
    basis[np.arange(len(free)), free] = 1
    if reduced:
        basis[:, list(reduced)] = to_matrix(list(reduced.values()), n)[:, free].T
    return to_rows(basis)
