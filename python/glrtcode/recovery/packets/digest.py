"""An LFSR digest, or Toeplitz hash: each 1 bit XORs in a key, which a Galois LFSR steps at every bit.

With U the message as a polynomial whose first bit taken is the constant term, it is key U modulo G.
"""

import dataclasses
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...algebra import gf2
from .check import DIGEST_SHARE
from .register import Register
from .residues import remainder, slope, times

WIDTHS = {8: 0.6, 16: 0.3, 4: 0.05, 32: 0.05}  # and their shares of the prior
_ORDERS = 8  # of the bytes, of their bits, and of the shift


def shape_price(width: int) -> float:
    return -math.log2(DIGEST_SHARE * WIDTHS[width] / _ORDERS)


@dataclass(frozen=True)
class Digest(Register):
    """With ``refout`` the register shifts right. A byte is taken low bit first if ``refin == from_start``."""

    from_start: bool  # the first byte is taken first, and otherwise the last
    key: int = 0  # as a polynomial
    xorout: int = 0

    def _residue(self, message: str) -> int:
        value = self._in(message)
        return remainder(gf2.reverse(value, len(message)) if self.from_start else value, self._modulus)

    def compute(self, message: str) -> int:
        return self._out(times(self._residue(message), self.key, self._modulus)) ^ self.xorout

    def price(self) -> float:
        """The polynomial, which is odd; the key; whether there is a final XOR; and that."""
        return shape_price(self.width) + (self.width - 1) + self.width + 1 + self.width * bool(self.xorout)

    def refit(self, messages: Sequence[str], values: Sequence[int]) -> "Digest":
        points = [
            (self._residue(message), self._out(value))
            for message, value in zip(messages, values, strict=True)
        ]
        key = slope(points, self._modulus)
        xorout = points[0][1] ^ times(points[0][0], key, self._modulus)
        return dataclasses.replace(self, key=key, xorout=self._out(xorout))

    def family(self) -> int:
        """That of the CRC with the same relations between the bits."""
        return gf2.reverse(self._modulus, self.width + 1) if self.from_start else self._modulus

    def words(self) -> str:
        ending = f", then XOR {self.xorout:#x}" if self.xorout else ""
        return (
            f"an LFSR digest of {self.width} bits with generator {self._out(self.poly):#x} and key "
            f"{self._out(self.key):#x}, shifted {'right' if self.refout else 'left'}, from the "
            f"{'first' if self.from_start else 'last'} byte on, "
            f"{'low' if self.refin == self.from_start else 'top'} bit first{ending}"
        )

    def python(self) -> list[str]:
        step = (
            f"key >> 1 ^ {self._out(self.poly):#x} * (key & 1)"
            if self.refout
            else f"key << 1 ^ {self._modulus:#x} * (key >> {self.width - 1})"
        )
        return [
            *self._in_python(),
            f"digest, key = {self.xorout:#x}, {self._out(self.key):#x}",
            f"for bit in {'bits' if self.from_start else 'reversed(bits)'}:",
            "    digest ^= key * int(bit)",
            f"    key = {step}",
            "return digest",
        ]

    def doubts(self, lengths: Collection[int]) -> list[str]:
        if len(lengths) > 1:
            return []
        return [
            "On packets of one length this equals a digest run from the other end with another key, and "
            "fixed bits at the start change the key. A packet of another length would settle both."
        ]
