"""A CRC in the parameters of Williams's model, which RevEng uses.

With G the polynomial, a message M of L bits leaves M x^width + init x^L in the register, modulo G.
"""

import dataclasses
import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...algebra import gf2
from ...algebra.polynomials import gcd
from ...definitions.presets import NO_CRC_NAMES, NamedCrc
from ...layers.crc import MAX_WIDTH
from ..block.bch_generators import field_degree_of
from . import names
from .check import CRC_SHARE
from .masks import as_digits
from .register import Register
from .residues import degree, remainder, slope

MIN_WIDTH = 3
# The prior. As with places, each set sums to at most 1.
_WIDTHS = {8: 0.3, 16: 0.3, 32: 0.1, 24: 0.03, 4: 0.03, 3: 0.02, 5: 0.02}
_WIDTHS |= dict.fromkeys((6, 7, 12, 64), 0.01)
_OTHER_WIDTH = (1 - sum(_WIDTHS.values())) / (MAX_WIDTH - MIN_WIDTH + 1 - len(_WIDTHS))
REFLECTIONS = {(False, False): 0.5, (True, True): 0.4, (False, True): 0.05, (True, False): 0.05}
_LISTED_POLYNOMIAL = 0.5
_NAMED, _UNNAMED, _BY_LENGTH = 0.45, 0.5, 0.05  # the kinds of constants
_PLAIN = 0.3  # that a constant is all zeros, and that it is all ones


def shape_price(width: int, refin: bool, refout: bool) -> float:
    return -math.log2(CRC_SHARE * _WIDTHS.get(width, _OTHER_WIDTH) * REFLECTIONS[refin, refout])


@dataclass(frozen=True)
class Crc(Register):
    kind = "crc"
    init: int = 0
    xorout: int = 0
    by_length: tuple[tuple[int, int], ...] = ()  # a further XOR for each length of message

    def compute(self, message: str) -> int:
        register = remainder(self._in(message) << self.width ^ self.init << len(message), self._modulus)
        return self._out(register) ^ self.xorout ^ dict(self.by_length).get(len(message), 0)

    def _twins(self) -> list[NamedCrc]:
        """The catalogue's entries that differ at most in the order of the bits."""
        return [
            named
            for named in names.with_polynomial(self.width, self.poly)
            if (named.init, _in_register(named)) == (self.init, self._out(self.xorout)) and not self.by_length
        ]

    def named(self) -> NamedCrc | None:
        return next(
            (twin for twin in self._twins() if (twin.refin, twin.refout) == (self.refin, self.refout)), None
        )

    def price(self) -> float:
        listed, ones = names.polynomials(self.width), (1 << self.width) - 1
        poly = (1 - _LISTED_POLYNOMIAL) / 2 ** (self.width - 1)
        poly += _LISTED_POLYNOMIAL / len(listed) if self.poly in listed else 0
        shape = shape_price(self.width, self.refin, self.refout) - math.log2(poly)
        if self.by_length:
            return shape - math.log2(_BY_LENGTH) + self.width * len(self.by_length)
        constants = _UNNAMED * math.prod(
            _PLAIN * (value in (0, ones)) + (1 - 2 * _PLAIN) / 2**self.width
            for value in (self.init, self.xorout)
        )
        if self.named():
            constants += _NAMED / len(names.with_polynomial(self.width, self.poly))
        return shape - math.log2(constants)

    def refit(self, messages: Sequence[str], values: Sequence[int]) -> "Crc":
        bare, ones = Crc(self.width, self.poly, self.refin, self.refout), (1 << self.width) - 1
        # What is left of each value, in the register, is init x^L + xorout.
        left = [
            (len(message), self._out(value ^ bare.compute(message)))
            for message, value in zip(messages, values, strict=True)
        ]
        counts, modulus = Counter(left), self._modulus
        points = [(remainder(1 << length, modulus), rest) for length, rest in counts]
        inits = [
            *(named.init for named in names.with_polynomial(self.width, self.poly)),
            *(slope([(0, xorout), points[0]], modulus) for xorout in (0, ones)),
            *(0, ones, slope(points, modulus)),
        ]
        options = []
        for init in dict.fromkeys(inits):
            xorouts = [rest ^ remainder(init << length, modulus) for length, rest in left]
            rule = dataclasses.replace(bare, init=init, xorout=self._out(xorouts[0]))
            options.append((xorouts.count(xorouts[0]), rule))
        commonest = {length: rest for (length, rest), _ in reversed(counts.most_common())}
        by_length = tuple((length, self._out(rest)) for length, rest in sorted(commonest.items()))
        options.append(
            (sum(counts[pair] for pair in commonest.items()), dataclasses.replace(bare, by_length=by_length))
        )
        return max(options, key=lambda option: round(option[0] * self.width - option[1].price(), 6))[1]

    def family(self) -> int:
        return self._modulus

    def _hex(self, value: int) -> str:
        return f"0x{value:0{(self.width + 3) // 4}x}"

    def notation(self) -> str:
        """As RevEng prints a model."""
        check = self.compute(as_digits(int.from_bytes(b"123456789", "big"), 72))
        residue = self._out(remainder(self._out(self.xorout) << self.width, self._modulus))
        named = self.named()
        return (
            f"width={self.width} poly={self._hex(self.poly)} init={self._hex(self.init)} "
            f"refin={str(self.refin).lower()} refout={str(self.refout).lower()} "
            f"xorout={self._hex(self.xorout)} check={self._hex(check)} residue={self._hex(residue)} "
            + (f'name="{named.names[0]}"' if named else "name=(none)")
        )

    def words(self) -> str:
        if named := self.named():
            return named.names[0]
        text = f"a CRC of {self.width} bits with the polynomial {self._hex(self.poly)}"
        return text + ", and a final XOR that depends on the length" * bool(self.by_length)

    def aliases(self) -> list[str]:
        named, notes = self.named(), []
        if named and named.names[1:]:
            notes.append(f"Also called {', '.join(named.names[1:])}.")
        if not named and (m := field_degree_of(self._modulus)):
            n, errors = (1 << m) - 1, self.width // m
            notes.append(
                f"The polynomial generates a BCH({n},{n - self.width}) code, so these are probably its "
                f"words, shortened, in which {errors} wrong bits can be corrected."
            )
        for twin in self._twins():
            if twin.refin != self.refin and twin.refout != self.refout:
                notes.append(f"With the bits of every byte reversed, it would be {twin.names[0]}.")
        return notes if names.catalogue() else [f"{NO_CRC_NAMES}."]

    def python(self) -> list[str]:
        result = f'int(f"{{crc:0{self.width}b}}"[::-1], 2)' if self.refout else "crc"
        table = ", ".join(f"{length}: {self._hex(value)}" for length, value in self.by_length)
        return [
            *self._in_python(),
            f"crc = {self._hex(self.init)}",
            "for bit in bits:",
            f"    crc = crc << 1 ^ int(bit) << {self.width}",
            f"    if crc >> {self.width}:",
            f"        crc ^= {self._modulus:#x}",
            f"return {result} ^ " + (f"{{{table}}}[len(bits)]" if table else self._hex(self.xorout)),
        ]

    def doubts(self, lengths: Collection[int]) -> list[str]:
        if self.by_length:
            return [
                "No initial value suits every length, as when packets are whitened with an unknown sequence. "
                "Each further length needs one packet, to give its final XOR."
            ]
        if len(lengths) == 1:
            return [
                "Packets of one length do not separate init from xorout, nor either from fixed bits or "
                "whitening. A packet of another length would."
            ]
        step = math.gcd(*(length - min(lengths) for length in lengths))
        free = degree(gcd(self._modulus, 1 << step | 1))
        if not free or self.named():
            return []
        cure = "No packet of whole bytes tells them apart." if step == 8 else "Other lengths may settle it."
        cure = "No packet tells them apart." if step == 1 else cure
        return [f"{2**free} pairs of init and xorout give the same values at these lengths. {cure}"]


def _in_register(named: NamedCrc) -> int:
    return gf2.reverse(named.xorout, named.width) if named.refout else named.xorout
