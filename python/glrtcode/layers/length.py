"""A header that says how long its frame is."""

import functools
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import bits_of, number_of
from ..algebra.nats import LN2
from . import keys
from .layer import Layer, Trace, period, read_all, sent_length, trace_all, write_all
from .reading import Reading
from .soft import harden


@functools.lru_cache(maxsize=1)
def _header(layers: tuple[Layer, ...], ratios: bytes) -> Reading | None:
    """A stack's variants, which differ in their flags, read the same header in turn."""
    return read_all(layers, Reading(np.frombuffer(ratios, np.float32), closed=True))


@dataclass(frozen=True)
class Length(Layer):
    """The header's low ``bits`` hold the number of bytes after it, ``plus`` a constant.

    The ``flags`` are the bits just above those, and must be as given. ``layers`` protect the header; any
    further bits that they hold are sent as zeros and ignored.
    """

    KIND = "length"
    KEYS: ClassVar = {
        "bits": keys.number(1, 16),
        "plus": keys.number(-255, 255),
        "max_bytes": keys.number(1, 8192),
        "flags": keys.list_of(keys.FLAG, 16),
        "layers": keys.LAYERS,
    }
    SHORT = "bits"
    FRAMED = True

    bits: int
    plus: int = 0
    max_bytes: int = 2048
    flags: tuple[bool, ...] = ()
    layers: tuple[Layer, ...] = ()

    def __post_init__(self) -> None:
        if self._most < self._least:
            raise InputError(f"{self.bits} bits cannot count a byte and {self.plus} more")

    @property
    def children(self) -> tuple[Layer, ...]:
        return self.layers

    def write(self, bits: Array) -> Array:
        bits = np.pad(bits, (0, -len(bits) % 8))
        digits = "".join("01"[flag] for flag in self.flags) + f"{len(bits) // 8 + self.plus:0{self.bits}b}"
        return np.concatenate([write_all(self.layers, bits_of(digits.zfill(self._width))), bits])

    def read(self, frame: Reading) -> Reading | None:
        if len(frame.ratios) < self._sent:
            return None
        if not (header := _header(self.layers, frame.ratios[: self._sent].astype(np.float32).tobytes())):
            return None
        fields = harden(header.ratios)
        size = number_of(fields[-self.bits :]) - self.plus
        rest = frame.ratios[self._sent : self._sent + 8 * size]
        if not self._least <= size <= self._most or len(rest) < 8 * size:
            return None
        if self.flags and tuple(fields[-self.bits - len(self.flags) : -self.bits]) != self.flags:
            return None
        framing = frame.framing + len(self.flags) * LN2
        return frame.joined(header)._replace(ratios=rest, closed=True, framing=framing)

    def trace(self, places: Array) -> Trace:
        return Trace(None, trace_all(self.layers, places[: self._sent]))

    def sent_length(self, bits: int) -> int:
        """Zeros fill the last byte."""
        size = -(-bits // 8)
        if not self._least <= size <= self._most:
            raise InputError(f"the length field counts {self._least} to {self._most} bytes, not {size}")
        return self._sent + 8 * size

    def room(self, sent: int | None) -> int | None:
        return 8 * (self._most if sent is None else min(self._most, (sent - self._sent) // 8))

    @property
    def _least(self) -> int:
        return max(1, -self.plus)

    @property
    def _most(self) -> int:
        return min(self.max_bytes, (1 << self.bits) - 1 - self.plus)

    @functools.cached_property
    def _width(self) -> int:
        unit = period(self.layers)[0]
        return -(-(self.bits + len(self.flags)) // unit) * unit

    @functools.cached_property
    def _sent(self) -> int:
        return sent_length(self.layers, self._width)
