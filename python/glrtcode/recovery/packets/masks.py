"""What may have been XORed onto a packet after its check was computed."""

import functools
import math
from dataclasses import dataclass

from ...algebra import gf2


def as_digits(value: int, count: int) -> str:
    return f"{value:0{count}b}" if count else ""


_REFLECTED = bytes(gf2.reverse(byte, 8) for byte in range(256))


def reflect_bytes(bits: str) -> int:
    """The value of the bits with each group of eight reversed. A short last group is reversed by itself."""
    whole, rest = divmod(len(bits), 8)
    data = (int(bits, 2) >> rest).to_bytes(whole, "big").translate(_REFLECTED)
    return int.from_bytes(data, "big") << rest | int("0" + bits[8 * whole :][::-1], 2)


@dataclass(frozen=True)
class Mask:
    """The sequence s[n] = XOR of s[n - tap], begun with ones, from bit ``start`` of the packet on."""

    taps: tuple[int, ...]
    low_bit_first: bool = False  # it fills each byte from the low bit up
    start: int = 0

    @property
    def price(self) -> float:
        """Inversion gets 1/8 of the probability, and the whiteners 1/8 between them and their starts."""
        return 3 if self == INVERTED else 4 + math.log2(len(WHITENERS)) + math.log2(self.start + 1) * 2

    def apply(self, packet: str) -> str:
        count = max(0, len(packet) - self.start)
        return as_digits(int(packet, 2) ^ _sequence(self.taps, self.low_bit_first, count), len(packet))

    def words(self) -> str:
        if self == INVERTED:
            return "every bit is inverted"
        opening = _sequence(self.taps, self.low_bit_first, 32).to_bytes(4, "big").hex(" ")
        return f"the bits from {self.start} on are whitened with the sequence {opening} ..."

    def python(self) -> list[str]:
        if self == INVERTED:
            return ['bits = bits.translate(str.maketrans("01", "10"))']
        feedback = " ^ ".join(f"mask[-{tap}]" for tap in self.taps)
        return [
            f"mask = [1] * {max(self.taps)}",
            "while len(mask) < len(bits) + 8:",
            f"    mask.append({feedback})",
            f'bits = bits[:{self.start}] + "".join(str(int(bit) ^ mask[i{" ^ 7" * self.low_bit_first}])'
            f" for i, bit in enumerate(bits[{self.start}:]))",
        ]


@functools.cache
def _cycle(taps: tuple[int, ...], low_bit_first: bool) -> str:
    """Eight periods, after which it repeats in either bit order."""
    bits, count = [1] * max(taps), 8 * (2 ** max(taps) - 1)
    while len(bits) < count:
        bits.append(sum(bits[-tap] for tap in taps) & 1)
    return "".join(str(bits[index ^ 7 * low_bit_first]) for index in range(count))


def _sequence(taps: tuple[int, ...], low_bit_first: bool, count: int) -> int:
    cycle = _cycle(taps, low_bit_first)
    return int("0" + (cycle * (1 + count // len(cycle)))[:count], 2)


INVERTED = Mask((1,))
# x^9 + x^5 + 1 in the two bit orders of sub-GHz radio chips, and x^8 + x^7 + x^5 + x^3 + 1 of space links.
WHITENERS = (Mask((4, 9), low_bit_first=True), Mask((4, 9)), Mask((1, 3, 5, 8)))
NO_MASK_PRICE = -math.log2(0.7)  # which leaves 1/20 of the prior for rows that have to be lined up
