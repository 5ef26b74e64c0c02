"""Rows that state their length in bits, as ``{25}fb2dd58`` does. What follows that many bits is padding."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..._support.inputs import InputError
from ...algebra.bits import bits_of, bits_of_hex
from .row import Row, is_binary

_DIGITS = r"(?:0x)?((?:[0-9a-f]+\b ?)*)"
_NOT_AN_OPTION = r"(?<!preamble=)(?<!match=)"  # of the command line that is often pasted with its output
_SPELLINGS = {
    "the hex after each {count of bits}": re.compile(_NOT_AN_OPTION + r"\{ *(\d{1,8})\} *" + _DIGITS),
    "the hex of each 'data', cut to its 'len' in bits": re.compile(
        r'\blen"? *: *(\d{1,8}),? +"?data"? *: *"?' + _DIGITS
    ),
}
_MAX_PADDING = 3  # digits, in a row that shows the count to be one of bits


@dataclass(frozen=True)
class Counted:
    words: str
    pattern: re.Pattern[str]
    is_bare = False

    def read(self, number: int, line: str) -> Iterator[Row]:
        if line.lstrip().startswith("#"):
            return
        for count, digits in _found(self.pattern, line):
            if _is_in_bits(count, digits):
                yield Row(number, bits_of(digits))
            elif 4 * len(digits) < count:
                raise InputError(f"line {number}: a row of {count} bits has only {len(digits)} hex digits")
            elif count:
                yield Row(number, bits_of_hex(digits)[:count])


def _found(pattern: re.Pattern[str], line: str) -> list[tuple[int, str]]:
    return [(int(count), digits.replace(" ", "")) for count, digits in pattern.findall(line.lower())]


def _is_in_bits(count: int, digits: str) -> bool:
    return len(digits) == count > 2 and is_binary(digits)


def counted_shape(lines: Sequence[str]) -> Counted | None:
    for words, pattern in _SPELLINGS.items():
        rows = [row for line in lines for row in _found(pattern, line) if row[0]]
        fitting = sum(
            _is_in_bits(count, digits) or 0 <= 4 * len(digits) - count <= max(4 * _MAX_PADDING, count)
            for count, digits in rows
        )
        if 2 * fitting > len(rows):
            return Counted(words, pattern)
    return None
