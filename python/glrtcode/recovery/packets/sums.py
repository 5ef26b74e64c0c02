"""Checksums that add or XOR the words of a message, once or, as Fletcher's and Adler's do, twice."""

import dataclasses
import functools
import itertools
import math
import operator
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ...algebra import gf2
from .check import SUM_SHARE, Rule, swap_bytes

XOR = 0  # in place of a modulus
_REFLECTED = 0.15  # the share of the prior for words that are sent low bit first


@dataclass(frozen=True)
class Words:
    """How a message is cut up. A short last word is filled with zeros."""

    size: int
    order: Literal["big", "little", "reflected"] = "big"

    def of(self, message: str) -> list[int]:
        words = [
            message[at : at + self.size].ljust(self.size, "0") for at in range(0, len(message), self.size)
        ]
        values = [int(word[::-1] if self.order == "reflected" else word, 2) for word in words]
        return [swap_bytes(value, self.size) for value in values] if self.order == "little" else values

    def turn(self, value: int, width: int) -> int:
        """A result is sent in the bit order of the words."""
        return gf2.reverse(value, width) if self.order == "reflected" else value

    def share(self) -> float:
        return _REFLECTED if self.order == "reflected" else (1 - _REFLECTED) / (1 + (self.size > 8))

    def words(self) -> str:
        name = {4: "nibbles", 8: "bytes"}.get(self.size, f"{self.size}-bit words")
        usual = " (high byte first)" * (self.size > 8)
        return (
            name + {"big": usual, "little": " (low byte first)", "reflected": " (low bit first)"}[self.order]
        )

    def python(self, body: list[str], result: str, width: int) -> list[str]:
        word = f'bits[i : i + {self.size}].ljust({self.size}, "0")'
        value = f"int({word}{'[::-1]' * (self.order == 'reflected')}, 2)"
        swapping = (
            f'words = [int.from_bytes(word.to_bytes({self.size // 8}, "big"), "little") for word in words]'
        )
        result = f'int(f"{{{result}:0{width}b}}"[::-1], 2)' if self.order == "reflected" else result
        cutting = f"words = [{value} for i in range(0, len(bits), {self.size})]"
        return [cutting, *[swapping] * (self.order == "little"), *body, f"return {result}"]


def _commonest(values: Iterable[int]) -> int:
    return Counter(values).most_common(1)[0][0]


def _constant_price(constant: int, plain: Collection[int], width: int) -> float:
    """Half of the prior goes to the plain constants."""
    return -math.log2(0.5 * (constant in plain) / len(plain) + 0.5 / 2**width)


def _fixed_bits_doubt(has_constant: bool) -> list[str]:
    if not has_constant:
        return []
    return [
        "The constant may be the sum of fixed bits that the check also covers. Packets in which those "
        "differ, as from another sender, would tell."
    ]


@dataclass(frozen=True)
class Sum(Rule):
    share: float  # of the prior for checksums, before the order of the words and the constant
    unit: Words
    width: int
    modulus: int  # 2^width, one less for a sum with end-around carry, or XOR
    finish: Literal["add", "subtract", "xor"] = "add"  # what is done to the constant with the total
    constant: int = 0
    lowest: int = 0  # 1 where a sum with end-around carry writes zero as all ones

    @property
    def is_linear(self) -> bool:
        return self.modulus == XOR

    def _total(self, message: str) -> int:
        words = self.unit.of(message)
        return sum(words) % self.modulus if self.modulus else functools.reduce(operator.xor, words)

    def compute(self, message: str) -> int:
        total = self._total(message)
        if self.finish == "xor":
            return self.unit.turn(total ^ self.constant, self.width)
        value = self.constant + (total if self.finish == "add" else -total)
        return self.unit.turn((value - self.lowest) % self.modulus + self.lowest, self.width)

    def price(self) -> float:
        ones = (1 << self.width) - 1
        constant = _constant_price(self.constant, (0, ones), self.width) + (self.modulus == ones)
        return constant - math.log2(SUM_SHARE * self.share * self.unit.share())

    def refit(self, messages: Sequence[str], values: Sequence[int]) -> "Sum":
        values = [self.unit.turn(value, self.width) for value in values]
        pairs = zip(values, map(self._total, messages), strict=True)
        if self.finish == "xor":
            return dataclasses.replace(self, constant=_commonest(value ^ total for value, total in pairs))
        sign = 1 if self.finish == "add" else -1
        constant = _commonest((value - sign * total) % self.modulus for value, total in pairs)
        wraps = self.modulus % 2 and 0 not in values and (sign > 0 or self.modulus in values)
        return dataclasses.replace(self, constant=constant, lowest=int(wraps))

    def family(self) -> Hashable:
        """An XOR of words is the CRC with the polynomial x^width + 1."""
        return (self.unit.size, self.modulus) if self.modulus else 1 << self.width | 1

    def words(self) -> str:
        text = f"the {'sum' if self.modulus else 'XOR'} of the {self.unit.words()}"
        if self.modulus % 2:
            text += f" in {self.width} bits with end-around carry"
        elif self.modulus:
            text += f" modulo {self.modulus}"
        if self.finish == "subtract":
            return f"{self.constant:#x} minus {text}" if self.constant else f"{text}, negated"
        operation = "plus" if self.finish == "add" else "XOR"
        return f"{text}, {operation} {self.constant:#x}" if self.constant else text

    def python(self) -> list[str]:
        if self.modulus == XOR:
            body = [f"total = {self.constant:#x}", "for word in words:", "    total ^= word"]
        elif self.finish == "xor":
            body = [f"total = sum(words) % {self.modulus} ^ {self.constant:#x}"]
        else:
            total = f"{self.constant:#x} {'+' if self.finish == 'add' else '-'} sum(words)"
            body = [f"total = ({total}) % {self.modulus}" + f" or {self.modulus}" * self.lowest]
        return self.unit.python(body, "total", self.width)

    def doubts(self, lengths: Collection[int]) -> list[str]:
        doubts = _fixed_bits_doubt(self.constant not in (0, (1 << self.width) - 1))
        is_symmetric = self.unit.size == self.width and (self.finish == "subtract" or not self.modulus)
        if len(lengths) == 1 and is_symmetric:
            doubts.append(
                "Any one of the covered words could as well be the field: the rule treats all alike."
            )
        return doubts


@dataclass(frozen=True)
class Fletcher(Rule):
    """The sum of the words, and the sum of its running values, each in half of the field."""

    share: float
    unit: Words
    width: int
    modulus: int
    sum_first: bool  # the plain sum is the high half
    starts: tuple[int, int] = (0, 0)

    @property
    def is_linear(self) -> bool:
        return False

    def compute(self, message: str) -> int:
        running = list(itertools.accumulate(self.unit.of(message), initial=self.starts[0]))[1:]
        halves = running[-1] % self.modulus, (self.starts[1] + sum(running)) % self.modulus
        high, low = halves if self.sum_first else halves[::-1]
        return self.unit.turn(high << self.width // 2 | low, self.width)

    def price(self) -> float:
        constants = sum(_constant_price(start, (0, 1), self.width // 2) for start in self.starts)
        return constants - math.log2(SUM_SHARE * self.share * self.unit.share())

    def _halves(self, value: int) -> tuple[int, ...]:
        halves = divmod(self.unit.turn(value, self.width), 1 << self.width // 2)
        return halves if self.sum_first else halves[::-1]

    def refit(self, messages: Sequence[str], values: Sequence[int]) -> "Fletcher":
        rule = dataclasses.replace(self, starts=(0, 0))
        for half in (0, 1):
            start = _commonest(
                (self._halves(value)[half] - self._halves(rule.compute(message))[half]) % self.modulus
                for message, value in zip(messages, values, strict=True)
            )
            rule = dataclasses.replace(rule, starts=(rule.starts[0], start) if half else (start, 0))
        return rule

    def family(self) -> Hashable:
        return self.unit.size, self.modulus, self.width

    def words(self) -> str:
        is_adler = self.modulus < (1 << self.width // 2) - 1
        return (
            f"{'Adler' if is_adler else 'Fletcher'}-{self.width}: running sums of the {self.unit.words()} "
            f"modulo {self.modulus}, from {self.starts[0]} and {self.starts[1]}, with the "
            f"{'first' if self.sum_first else 'second'} in the high half"
        )

    def python(self) -> list[str]:
        high, low = ("first", "second") if self.sum_first else ("second", "first")
        body = [
            f"first, second = {self.starts[0]}, {self.starts[1]}",
            "for word in words:",
            f"    first = (first + word) % {self.modulus}",
            f"    second = (second + first) % {self.modulus}",
        ]
        return self.unit.python(body, f"{high} << {self.width // 2} | {low}", self.width)

    def doubts(self, lengths: Collection[int]) -> list[str]:
        return _fixed_bits_doubt(max(self.starts) > 1)
