"""A cyclic redundancy check at the end of a frame, or of a part of one."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError, to_list
from ..algebra import gf2
from ..algebra.bits import bits_of, low_bit_first
from ..algebra.nats import LN2
from . import keys
from .layer import Layer
from .reading import Reading
from .soft import harden

MAX_WIDTH = 64
_VALUE = keys.number(0, (1 << MAX_WIDTH + 1) - 1)


@dataclass(frozen=True)
class Crc(Layer):
    """The parameters are those of Williams's model. Unreflected, it takes any number of bits.

    >>> digits = np.unpackbits(np.frombuffer(b"123456789", np.uint8))
    >>> np.packbits(Crc(16, 0x1021, init=0xFFFF).write(digits))[-2:].tobytes().hex()
    '29b1'
    """

    KIND = "crc"
    CHECKS = True
    KEYS: ClassVar = {
        "width": keys.number(1, MAX_WIDTH),
        "polynomial": _VALUE,
        "init": _VALUE,
        "reflect_in": keys.FLAG,
        "reflect_out": keys.FLAG,
        "xor_out": _VALUE,
        "byte_order": keys.one_of("big", "little"),
    }
    FRAMED = True
    NEEDS_END = True

    width: int
    polynomial: int
    init: int = 0
    reflect_in: bool = False
    reflect_out: bool = False
    xor_out: int = 0
    byte_order: str = "big"

    def __post_init__(self) -> None:
        if not self.polynomial & 1 or (self.polynomial >> 1 | self.init | self.xor_out) >> self.width:
            raise InputError(
                f"polynomial must be odd, and it, init and xor_out must fit in {self.width} bits"
            )
        if self.byte_order == "little" and self.width % 8:
            raise InputError("byte_order: little needs a width in whole bytes")

    @property
    def name(self) -> str:
        return f"crc-{self.width}"

    def write(self, bits: Array) -> Array:
        return np.concatenate([bits, self._check(bits)])

    def read(self, frame: Reading) -> Reading | None:
        bits, size = harden(frame.ratios), len(frame.ratios) - self.width
        if size < 1 or (self.reflect_in and size % 8) or (self._check(bits[:size]) != bits[size:]).any():
            return None
        return frame._replace(ratios=frame.ratios[:size], checks=frame.checks + self.width * LN2)

    def sent_length(self, bits: int) -> int:
        if self.reflect_in and bits % 8:
            raise InputError(f"a reflected CRC takes whole bytes, not {bits} bits")
        return bits + self.width

    def room(self, sent: int | None) -> int | None:
        if sent is not None and sent <= self.width:
            raise InputError(f"{sent} bits leave no room beside a CRC of {self.width}")
        return None if sent is None else sent - self.width

    def _check(self, bits: Array) -> Array:
        register, top, divisor = self.init, self.width - 1, self.polynomial | 1 << self.width
        for bit in to_list(low_bit_first(bits) if self.reflect_in else bits):
            register ^= bit << top
            register = register << 1 ^ divisor if register >> top else register << 1
        value = (gf2.reverse(register, self.width) if self.reflect_out else register) ^ self.xor_out
        check = bits_of(f"{value:0{self.width}b}")
        return check.reshape(-1, 8)[::-1].ravel() if self.byte_order == "little" else check
