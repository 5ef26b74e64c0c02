"""A product code: a table whose rows are words of one code, and whose columns are words of another."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import in_rows
from ..codes.code import Code
from . import keys
from .layer import Layer
from .reading import Reading, check_evidence
from .soft import harden, soften

_ROUNDS = 4  # of correcting rows and then columns; more repair almost nothing further


@dataclass(frozen=True)
class Product(Layer):
    """Sent row by row. A frame fails unless every word is mended, with at most ``errors`` in a table."""

    KIND = "product"
    CHECKS = True
    KEYS: ClassVar = {"rows": keys.BLOCK_CODE, "columns": keys.BLOCK_CODE, "errors": keys.number(0, 1 << 14)}
    NEEDS_END = True

    rows: Code
    columns: Code
    errors: int | None = None

    def __post_init__(self) -> None:
        if not all(code.layout.is_plain and code.has_ml for code in (self.rows, self.columns)):
            raise InputError("rows and columns must be codes with no frame, and small enough to decode")

    @property
    def name(self) -> str:
        return f"product-{self.bits_out}-{self.bits_in}"

    @property
    def bits_in(self) -> int:
        return self.rows.k * self.columns.k

    @property
    def bits_out(self) -> int:
        return self.rows.n * self.columns.n

    def write(self, bits: Array) -> Array:
        tables = self.rows.encode(bits.reshape(-1, self.columns.k, self.rows.k))
        return self.columns.encode(tables.transpose(0, 2, 1)).transpose(0, 2, 1).ravel()

    def undo(self, ratios: Array) -> Array:
        return self._messages(self._mended(self._tables(ratios))[0])

    def read(self, frame: Reading) -> Reading | None:
        received = self._tables(frame.ratios)
        tables, settled = self._mended(received)
        wrong = (tables != received).sum(axis=(1, 2))
        if not len(tables) or not settled or (self.errors is not None and wrong.max() > self.errors):
            return None
        errors = int(wrong.sum())
        evidence = check_evidence(len(tables) * (self.bits_out - self.bits_in), tables.size, errors)
        return frame.corrected(self._messages(tables), evidence, errors, tables)

    def _tables(self, ratios: Array) -> Array:
        return harden(in_rows(ratios, self.bits_out)).reshape(-1, self.columns.n, self.rows.n)

    def _mended(self, tables: Array) -> tuple[Array, bool]:
        """The tables, and whether they are now codewords."""
        for _ in range(_ROUNDS):
            by_rows = self.rows.correct(tables)
            tables = self.columns.correct(by_rows.transpose(0, 2, 1)).transpose(0, 2, 1)
            if np.array_equal(tables, by_rows):
                return tables, True
        return tables, False

    def _messages(self, tables: Array) -> Array:
        columns = self.columns.messages_of(tables.transpose(0, 2, 1).reshape(-1, self.columns.n))
        rows = columns.reshape(-1, self.rows.n, self.columns.k).transpose(0, 2, 1)
        return soften(self.rows.messages_of(rows.reshape(-1, self.rows.n)).ravel())
