"""A Reed-Solomon code as a layer."""

import dataclasses
import functools
import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import in_rows
from ..codes.reed_solomon import MAX_DEPTH, ReedSolomon
from . import keys
from .layer import Layer
from .mending import mend
from .reading import Reading
from .soft import harden, soften

_SURE_SYNC_NATS = 14.0  # 32 bits with one error; after less, further tries would mostly be spent on noise


@dataclass(frozen=True)
class ReedSolomonLayer(Layer):
    """The keys are those of ``ReedSolomon``. With ``shortened``, a frame is one block of any length up to n.

    Where nothing else says how long it is, the length is the one at which the words decode.
    """

    KIND = "reed_solomon"
    CHECKS = True
    KEYS: ClassVar = {
        "n": keys.number(2, 255),
        "k": keys.number(1, 254),
        "field": keys.number(8, 511),
        "first_root": keys.number(0, 254),
        "step": keys.number(1, 254),
        "depth": keys.number(1, MAX_DEPTH),
        "basis": keys.list_of(keys.number(1, 255), 8),
        "bit_order": keys.BIT_ORDER,
        "shortened": keys.FLAG,
    }

    n: int
    k: int
    field: int = 0
    first_root: int = 0
    step: int = 1
    depth: int = 1
    basis: tuple[int, ...] = ()
    bit_order: str = "msb-first"
    shortened: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "field", self.codec.field)

    @classmethod
    def of(cls, code: ReedSolomon) -> "ReedSolomonLayer":
        return cls(**dataclasses.asdict(code))

    @functools.cached_property
    def codec(self) -> ReedSolomon:
        return ReedSolomon(**{key.name: getattr(self, key.name) for key in dataclasses.fields(ReedSolomon)})

    @property
    def name(self) -> str:
        return self.codec.name

    @property
    def bits_in(self) -> int:
        return self.codec.bits_in

    @property
    def bits_out(self) -> int:
        return self.codec.bits_out

    @property
    def needs_frame(self) -> bool:
        return self.shortened

    def write(self, bits: Array) -> Array:
        return self._sized(len(bits) // self._turn + self.n - self.k).encode(bits)

    def undo(self, ratios: Array) -> Array:
        return soften(self.codec.decode(harden(in_rows(ratios, self.bits_out))).messages.ravel())

    def read(self, frame: Reading) -> Reading | None:
        searching = self.shortened and not frame.closed
        n = self._length(frame) if searching else min(len(frame.ratios) // self._turn, self.n)
        if n <= self.n - self.k or (n < self.n and not self.shortened):
            return None
        code = self._sized(n)
        rows = in_rows(frame.ratios, code.bits_out)[: None if frame.closed and not self.shortened else 1]
        words = code.words_of(harden(rows), n)
        if (evidence := mend(code, words, rows, frame.framing < _SURE_SYNC_NATS)) is None:
            return None
        if searching and not words.any() and code.bits_in != 8 * frame.usual_bytes:
            return None  # any run of zeros in a damaged frame is such a word
        blocks = code.bits_of(words)
        errors, message = int((blocks != harden(rows)).sum()), soften(blocks[:, : code.bits_in].ravel())
        frame = frame.corrected(message, evidence - math.log(self.k) * searching, errors, blocks)
        return frame._replace(found_bytes=len(message) // 8) if searching else frame

    def sent_length(self, bits: int) -> int:
        if not self.shortened:
            return super().sent_length(bits)
        if bits % self._turn or not 0 < bits <= self.bits_in:
            raise InputError(
                f"{self.name} takes up to {self.bits_in} bits in multiples of {self._turn}, not {bits}"
            )
        return bits + self.bits_out - self.bits_in

    def room(self, sent: int | None) -> int | None:
        if sent is None or not self.shortened:
            return self.bits_in * (1 if sent is None else sent // self.bits_out)
        return (min(sent // self._turn, self.n) - self.n + self.k) * self._turn

    @property
    def _turn(self) -> int:
        """The bits that hold one symbol of each word."""
        return self.codec.m * self.depth

    def _sized(self, n: int) -> ReedSolomon:
        return _shortened(self.codec, n) if self.shortened else self.codec

    def _length(self, frame: Reading) -> int:
        """The n with the fewest errors, or else the last frame's.

        A word with a zero after it, or at its end, decodes as well at two lengths.
        """
        code, ratios = self.codec, frame.ratios[: self.bits_out]
        lanes = code.words_of(harden(in_rows(ratios, self._turn)).ravel(), max(1, len(ratios) // self._turn))
        usual = 8 * frame.usual_bytes // self._turn + self.n - self.k
        total = np.zeros(lanes.shape[1])
        for lane in lanes:
            errors = code.sliding_errors(lane)
            total += np.where(errors < 0, np.inf, errors)
            if np.isinf(total).all():
                return usual if usual <= len(total) else 0
        best = np.flatnonzero(total == total.min()) + 1
        return next(n for n in (usual, self.n, int(best[0])) if n in best)


@functools.lru_cache(maxsize=1024)
def _shortened(code: ReedSolomon, n: int) -> ReedSolomon:
    return dataclasses.replace(code, n=n, k=n - code.n + code.k)
