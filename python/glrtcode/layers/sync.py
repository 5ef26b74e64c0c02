"""Frames that are marked by a sync word."""

import functools
import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError, to_list
from ..algebra.bits import bits_of, number_of
from . import keys
from .framing import Framing
from .layer import Trace
from .reading import Reading, check_evidence
from .soft import harden, soften

MIN_BITS, MAX_BITS = 8, 256  # in a word
_LONGEST = 1 << 17  # bits


@dataclass(frozen=True)
class Sync(Framing):
    """One of ``word`` opens the frame, or lies at ``positions`` in it. The other bits go to the next layer.

    ``length`` counts those other bits, unless a later layer finds the end. ``errors`` is how many wrong bits
    of the word still make a frame worth decoding; by default it follows from the word's length.
    """

    KIND = "sync"
    KEYS: ClassVar = {
        "word": keys.list_of(keys.BITS, 16),
        "positions": keys.POSITIONS,
        "length": keys.number(1, _LONGEST),
        "errors": keys.number(0, MAX_BITS // 4),
        "preamble": keys.BITS,
    }
    SHORT = "word"

    word: tuple[str, ...]
    positions: tuple[int, ...] = ()
    length: int | None = None
    errors: int | None = None
    preamble: str = ""

    def __post_init__(self) -> None:
        size = len(self.word[0])
        if not MIN_BITS <= size <= MAX_BITS or any(len(word) != size for word in self.word):
            raise InputError(f"words must all have the same length, from {MIN_BITS} to {MAX_BITS} bits")
        if self.errors is not None and self.errors > size // 4:
            raise InputError(f"errors: noise would match a word of {size} bits; allow {size // 4} at most")
        if self.positions and (len(self.positions) != size or self.length is None):
            raise InputError(f"positions needs {size} entries, one for each bit of the word, and a length")
        if self.positions and max(self.positions) >= size + (self.length or 0):
            raise InputError(f"positions must lie within the frame's {size + (self.length or 0)} bits")

    @functools.cached_property
    def words(self) -> Array:
        return np.array([bits_of(word) for word in self.word])

    @functools.cached_property
    def places(self) -> Array:
        return np.array(self.positions or range(len(self.word[0])))

    def lead_in(self) -> Array:
        return bits_of(self.preamble)

    def starts(self, bits: Array) -> list[int]:
        count, signs = len(bits) - int(self.places.max()), soften(bits)
        allowed = len(self.places) // 8 if self.errors is None else self.errors
        found = np.zeros(max(count, 0), bool)
        for word in soften(self.words) if count > 0 else ():
            agreement = sum(sign * signs[at : at + count] for sign, at in zip(word, self.places, strict=True))
            found |= agreement >= len(word) - 2 * allowed
        return to_list(np.flatnonzero(found))

    def write(self, bits: Array) -> Array:
        frame = np.zeros(self.sent_length(len(bits)), np.uint8)
        frame[self.places] = self.words[0]
        frame[np.delete(np.arange(len(frame)), self.places)[: len(bits)]] = bits
        return frame

    def read(self, frame: Reading) -> Reading | None:
        size = len(self.places)
        if len(frame.ratios) < size + (self.length or 0):
            return None
        seen = number_of(harden(frame.ratios[self.places]))
        wrong = min((seen ^ int(word, 2) for word in self.word), key=int.bit_count)
        signs, errors = _signs(self, frame.symbol_bits), wrong.bit_count()
        evidence = check_evidence(signs.bit_count(), signs.bit_count(), (wrong & signs).bit_count())
        evidence -= math.log(len(self.word))
        rest = self._others(frame.ratios)
        return frame.counting(errors, size)._replace(ratios=rest, closed=bool(self.length), framing=evidence)

    def trace(self, places: Array) -> Trace:
        return Trace(self._others(places))

    def sent_length(self, bits: int) -> int:
        """Zeros fill what the layers inside leave of a fixed length."""
        if self.length and bits > self.length:
            raise InputError(f"{bits} bits do not fit in a frame of length {self.length}")
        return len(self.places) + (self.length or bits)

    def room(self, sent: int | None) -> int | None:
        return self.length

    def _others(self, items: Array) -> Array:
        whole = items[: self.sent_length(0)] if self.length else items
        return np.delete(whole, self.places) if self.positions else whole[len(self.places) :]


@functools.lru_cache(maxsize=256)
def _signs(sync: Sync, symbol_bits: int) -> int:
    """The bits of the word that count. A 4FSK word's others are all alike, as in any two-level signal."""
    return number_of(sync.places % symbol_bits == 0)
