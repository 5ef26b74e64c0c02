"""What a CRC and an LFSR digest have in common: a register that holds a remainder."""

from dataclasses import dataclass

from ...algebra import gf2
from .check import Rule
from .masks import reflect_bytes


@dataclass(frozen=True)
class Register(Rule):
    width: int
    poly: int  # without its top term
    refin: bool  # the bits of each byte are reversed first
    refout: bool  # the register's value is reversed

    @property
    def _modulus(self) -> int:
        return 1 << self.width | self.poly

    def _in(self, message: str) -> int:
        return reflect_bytes(message) if self.refin else int(message, 2)

    def _in_python(self) -> list[str]:
        return ['bits = "".join(bits[i : i + 8][::-1] for i in range(0, len(bits), 8))'] * self.refin

    def _out(self, value: int) -> int:
        return gf2.reverse(value, self.width) if self.refout else value
