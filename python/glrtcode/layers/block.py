"""A binary block code as a layer."""

import functools
import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array
from ..algebra import gf2
from ..algebra.bits import in_rows
from ..codes.code import Code
from ..codes.framing import Encoder, Framer
from ..codes.limits import MAX_LENGTH
from . import keys
from .layer import Layer, Step, Trace
from .reading import Reading, check_evidence
from .soft import harden, soften

_LISTED_DIMENSION = 12  # up to this k, soft bits are compared with every codeword
_SCORES_AT_ONCE = 1 << 20
_FEW_WORDS = 16  # are not worth waking BLAS's threads for, which then spin on every core


@dataclass(frozen=True)
class Block(Layer):
    """Words end to end, or in the code's own layout. A frame fails if a word needs more than ``errors``."""

    KIND = "block"
    CHECKS = True
    KEYS: ClassVar = {"code": keys.BLOCK_CODE, "errors": keys.number(0, MAX_LENGTH)}
    SHORT = "code"
    NEEDS_END = True

    code: Code
    errors: int | None = None

    @property
    def name(self) -> str:
        return self.code.name

    @functools.cached_property
    def bits_in(self) -> int:
        layout = self.code.layout
        return self.code.k if layout.is_plain else Encoder(self.code).bits_in

    @property
    def bits_out(self) -> int:
        return self.code.layout.period

    def sender(self) -> Step:
        return Encoder(self.code).feed

    def undo(self, ratios: Array) -> Array:
        return soften(self._messages(self._decode(ratios)[1]))

    def read(self, frame: Reading) -> Reading | None:
        words, codewords = self._decode(in_rows(frame.ratios, self.bits_out).ravel())
        distances = (words != codewords).sum(axis=1)
        if not len(words) or (self.errors is not None and distances.max() > self.errors):
            return None
        if not self.code.has_ml and gf2.syndromes(self.code.checks, words).any():
            return None
        errors, slots = int(distances.sum()), self.code.layout.slots
        evidence = check_evidence(len(words) * (self.code.n - self.code.k), words.size, errors)
        evidence -= sum(math.log(len(slot.masks)) for slot in slots) * len(words) / len(slots)
        return frame.corrected(soften(self._messages(codewords)), evidence, errors, codewords)

    def trace(self, places: Array) -> Trace:
        """One check of every word comes before the next, so that a wrong bit fails no two in a row."""
        rows = self._checks.astype(bool) if self.code.layout.is_plain else ()
        return Trace(None, [word[row] for row in rows for word in in_rows(places, self.code.n)])

    def _decode(self, ratios: Array) -> tuple[Array, Array]:
        """The words as they came, and corrected if that is within reach."""
        code = self.code
        if not code.layout.is_plain:
            words = Framer(code, 0).feed(harden(ratios))
        else:
            rows = in_rows(ratios, code.n)
            words = harden(rows)
            if code.k <= _LISTED_DIMENSION and code.n << code.k <= _SCORES_AT_ONCE:
                return words, self._likeliest(rows)
        return words, code.decoder.correct(words) if code.has_ml and len(words) else words

    def _likeliest(self, rows: Array) -> Array:
        if len(rows) <= _FEW_WORDS:
            best = np.einsum("wb,bc->wc", rows, self._codewords).argmax(axis=1)
        else:
            pieces = np.array_split(rows, 1 + (len(rows) << self.code.k) // _SCORES_AT_ONCE)
            best = np.concatenate([(piece @ self._codewords).argmax(axis=1) for piece in pieces])
        return harden(self._codewords.T[best])

    def _messages(self, codewords: Array) -> Array:
        """Where words overlap, the bits that one shares with the one before are not given again."""
        messages = self.code.messages_of(codewords).ravel()
        return messages if self.code.layout.is_plain else messages[np.resize(self._own, len(messages))]

    @functools.cached_property
    def _checks(self) -> Array:
        return gf2.to_matrix(self.code.checks, self.code.n)

    @functools.cached_property
    def _own(self) -> Array:
        layout = self.code.layout
        shared = [np.isin(self.code.message_bits, layout.inherited(i)) for i in range(len(layout.slots))]
        return ~np.concatenate(shared)

    @functools.cached_property
    def _codewords(self) -> Array:
        """One a column."""
        k = self.code.k
        return np.ascontiguousarray(
            soften(self.code.encode(np.arange(1 << k)[:, None] >> np.arange(k) & 1)).T
        )
