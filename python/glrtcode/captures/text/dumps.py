"""Dumps: an address, groups of digits, and perhaps the same bytes as characters in a margin.

The addresses tell a dump from other rows, say how the groups are written, and start each packet anew.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._support.inputs import InputError
from ...algebra.bits import bits_of_bytes
from ..byte_stream import CHUNK
from .row import Row

_LINE = re.compile(r"[\s>|]*(?:0x)?([0-9a-f]{2,16})h?(?:( ?[:|]| -)(?=\s|$)|(?=\s|$))(.*)")
_TOKEN = re.compile(r"(?:(?<=\w)-|\s*)(\w+)(?=\s|-\w|$)")
_SAMPLE = 64  # lines that the notation is chosen from
_MAX_REPEAT = 1 << 32  # bytes that one "*" may stand for
_PRINTED = bytes(value if 32 <= value < 127 else ord(".") for value in range(256))


class _Notation(NamedTuple):
    name: str
    group: re.Pattern[str]
    radix: int
    size: int  # bytes in a group


_NOTATIONS = [
    _Notation(name, re.compile(group), radix, size)
    for name, group, radix, size in (
        ("hex", "(?:0x)?[0-9a-f]{2}", 16, 1),
        ("binary", "[01]{8}", 2, 1),
        ("hex", "(?:[0-9a-f]{2}){1,2}", 16, 2),
        ("hex", "(?:[0-9a-f]{2}){1,4}", 16, 4),
        ("hex", "(?:[0-9a-f]{2}){1,8}", 16, 8),
        ("octal", "[0-3][0-7]{2}", 8, 1),
        ("octal", "[01][0-7]{5}", 8, 2),
        ("decimal", r"25[0-5]|2[0-4]\d|1?\d?\d", 10, 1),
    )
]


class _Line(NamedTuple):
    address: int
    data: bytes
    has_colon: bool
    swapped: bool | None  # whether the margin shows each group's low byte first; None if it shows nothing


def _joined(groups: list[bytes], swapped: bool) -> bytes:
    return b"".join(group[::-1] for group in groups) if swapped else b"".join(groups)


def _margin_order(groups: list[bytes], rest: str) -> list[bool]:
    """The byte orders in which the rest of the line is these bytes as characters."""
    rest = rest.replace(" ", "")
    shown = {
        swapped: _joined(groups, swapped).translate(_PRINTED).decode().lower().replace(" ", "")
        for swapped in (False, True)
    }
    return [swapped for swapped, text in shown.items() if text in (rest, rest[1:-1])]


class Dump:
    is_bare = False

    def __init__(self, notation: _Notation, address_radix: int, swapped: bool = False) -> None:
        self._notation, self._radix, self._swapped = notation, address_radix, swapped
        order = ", low byte first" if swapped else ""
        self.words = f"a dump in {notation.name}{order}, without its addresses and margin"
        self._packet, self._first = bytearray(), 0  # and the number of its first line
        self._last: _Line | None = None
        self._repeats = False

    def parse(self, line: str) -> _Line | None:
        match = _LINE.fullmatch(line.lower())
        if not match or int(max(match[1]), 16) >= self._radix:
            return None
        notation, text, at = self._notation, match[3], 0
        groups: list[bytes] = []
        orders: list[bool] = []
        while (token := _TOKEN.match(text, at)) and notation.group.fullmatch(token[1]) and not orders:
            size = len(token[1].removeprefix("0x")) // 2 if notation.radix == 16 else notation.size
            groups.append(int(token[1], notation.radix).to_bytes(size, "big"))
            at = token.end()
            orders = _margin_order(groups, text[at:]) if text.startswith("  ", at) else []
        if not groups and text.strip():
            return None
        swapped = orders[0] if len(orders) == 1 else None
        return _Line(int(match[1], self._radix), _joined(groups, self._swapped), bool(match[2]), swapped)

    def read(self, number: int, line: str) -> Iterator[Row]:
        if line.strip() == "*" and self._last:
            self._repeats = True
            return
        parsed, last = self.parse(line), self._last
        if last and parsed and parsed.address > last.address:
            yield from self._extend(number, last.data, parsed.address - last.address)
        elif last:
            self._packet += last.data
            yield from self._hand_over(number)
        if not (last or self._packet):
            self._first = number
        self._last, self._repeats = parsed, False

    def _extend(self, number: int, data: bytes, size: int) -> Iterator[Row]:
        """Add the line before, which the addresses say stands for ``size`` bytes."""
        if size > len(data) and not (self._repeats and data and size <= _MAX_REPEAT):
            raise InputError(
                f"line {number}: the dump's address moves on by {size} bytes, after a line of {len(data)}"
            )
        while size:
            part = (data * (min(size, CHUNK) // len(data) + 1))[:size]
            self._packet += part
            size -= len(part)
            if len(self._packet) >= CHUNK:
                yield from self._hand_over(number)

    def _hand_over(self, number: int) -> Iterator[Row]:
        packet, first = self._packet, self._first
        self._packet, self._first = bytearray(), number
        if packet:
            yield Row(first, bits_of_bytes(packet))


def _agreement(parsed: list[_Line | None]) -> int:
    """The lines whose address follows from the line before, or is a plain start: zero and a colon."""
    count = 0
    for last, line in itertools.pairwise([None, *parsed]):
        if line and last and len(last.data) > 1 and line.address > last.address:
            step = line.address - last.address
            count += step == len(last.data) or (step < len(last.data) and not line.data)
        elif line and line.data:
            count += line.address == 0 and line.has_colon
    return count


def dump_shape(lines: Sequence[str]) -> Dump | None:
    addressed = [line for line in lines if _LINE.fullmatch(line.lower())][:_SAMPLE]
    tried = [
        (notation, radix, list(map(Dump(notation, radix).parse, addressed)))
        for notation in _NOTATIONS
        for radix in (16, 8, 10)
    ]
    notation, radix, parsed = max(tried, key=lambda entry: _agreement(entry[2]))
    found = [line for line in parsed if line]
    gaps = sum(line.strip() == "*" for line in lines)
    agreed = _agreement(parsed)
    if not agreed or 2 * (agreed + gaps) < len(addressed):
        if len(addressed) > 1 and re.match(r"0{7} .*\n0{5}[12]0 ", "\n".join(addressed[:2])):
            raise InputError("is a dump of characters or numbers, not of bytes: scan the file that it shows")
        return None
    shown = [line.swapped for line in found if line.swapped is not None]
    # Without a margin to tell: programs that print memory as words put no colon after the address.
    swapped = notation.size > 1 and (shown[0] if shown else not found[0].has_colon)
    return Dump(notation, radix, swapped)
