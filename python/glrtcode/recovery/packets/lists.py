"""``recover_packets``: the packets as users hold them in, and their checks out."""

import dataclasses
import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ..._support.inputs import Array, InputError, as_bits, brief, probability
from ...algebra.bits import bit_string, bits_of_bytes, bits_of_hex
from . import syncs
from .finders import Scope
from .result import PacketCheck, describe
from .solver import solve

FALSE_ALARM_RATE = 1e-3
MAX_PACKETS = 100_000
MAX_PACKET_BITS = 1 << 16
MAX_BITS = 1 << 25  # in all the different packets together
_LINED_UP_ON = 40  # rows
_LINING_UP_PRICE = math.log2(20)
Packet = bytes | bytearray | memoryview | str | Sequence[int] | Array
_HEX = re.compile(r"(?:\{(\d{1,6})\})?([0-9a-f]+)")


def _from_hex(text: str) -> str:
    match = _HEX.fullmatch(text)
    if not match or int(match[1] or 0) > 4 * len(match[2]):
        raise InputError(f"{brief(text)} is neither hex nor bits")
    return bit_string(bits_of_hex(match[2]))[: int(match[1]) if match[1] else None]


def _normal(packet: object) -> bytes | str | Array:
    if isinstance(packet, bytes | bytearray | memoryview):
        return bytes(packet)
    if isinstance(packet, str):
        text = re.sub(r"\b0x([0-9a-f])\b", r"0x0\1", packet.lower())
        return re.sub(r"\b0x|[\s,:_-]", "", text)
    try:
        array = np.asarray(packet)
    except ValueError:
        array = np.asarray(None)
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise InputError(f"{brief(packet)} is not bytes, text, or a row of bits or byte values")
    if array.dtype.kind == "f":
        return as_bits(array)
    if array.size and not 0 <= array.min() <= array.max() <= 255:
        raise InputError("a value is outside 0 to 255")
    return array.astype(np.uint8)


def as_bit_strings(packets: Iterable[Packet]) -> list[str]:
    """Text and rows of numbers are bits if all of them hold only 0 and 1, and otherwise hex and bytes."""
    if isinstance(packets, str | bytes | bytearray) or not isinstance(packets, Iterable):
        raise InputError(f"packets must be a list with one item for each packet, not {brief(packets)}")
    items: list[bytes | str | Array] = []
    strings: list[str] = []
    try:
        for number, packet in enumerate(packets, 1):
            if number > MAX_PACKETS:
                raise InputError(f"the limit is {MAX_PACKETS} packets")
            items.append(_normal(packet))
        is_hex = any(item.strip("01") for item in items if isinstance(item, str))
        is_packed = any(item.max(initial=0) > 1 for item in items if isinstance(item, np.ndarray))
        for number, item in enumerate(items, 1):  # noqa: B007  the handler names it
            if isinstance(item, str):
                strings.append(_from_hex(item) if is_hex and item else item)
            elif isinstance(item, bytes) or is_packed:
                strings.append(bit_string(bits_of_bytes(bytes(item))))
            else:
                strings.append(bit_string(item))
    except InputError as error:
        raise InputError(f"packet {number}: {error}") from None
    return strings


def checks_of(rows: Iterable[tuple[int, str]], false_alarm_rate: float) -> list[PacketCheck]:
    """``rows`` are line numbers and packets. Empty packets are passed over."""
    threshold = -math.log2(probability("false_alarm_rate", false_alarm_rate))
    lines: dict[str, list[int]] = {}
    for line, packet in rows:
        if len(packet) > MAX_PACKET_BITS:
            raise InputError(f"packet {line} has {len(packet)} bits, and the limit is {MAX_PACKET_BITS}")
        if packet:
            lines.setdefault(packet, []).append(line)
    if not lines:
        raise InputError("there are no packets")
    if len(lines) > MAX_PACKETS or sum(map(len, lines)) > MAX_BITS:
        raise InputError(f"the limit is {MAX_PACKETS} different packets, and {MAX_BITS} bits in all")
    checks = [describe(fit, lines, threshold) for fit in solve(list(lines), threshold, Scope())]
    if not any(check.confirmed for check in checks) and (word := syncs.in_rows(list(lines)[:_LINED_UP_ON])):
        lined_up = _after_word(word, lines, threshold)
        if lined_up and (not checks or lined_up[0].evidence > checks[0].evidence):
            return lined_up
    return checks


def _after_word(word: str, lines: dict[str, list[int]], threshold: float) -> list[PacketCheck]:
    """The checks of rows whose preambles differ in length, counted from where each has ``word``."""
    rows: dict[str, list[int]] = {}
    for packet, numbers in lines.items():
        rows.setdefault(packet[max(0, packet.find(word)) :], []).extend(numbers)
    threshold += _LINING_UP_PRICE
    checks = [describe(fit, rows, threshold, word) for fit in solve(list(rows), threshold, Scope())]
    return [
        dataclasses.replace(check, evidence=check.evidence - _LINING_UP_PRICE * math.log(2))
        for check in checks
    ]


def recover_packets(
    packets: Iterable[Packet], false_alarm_rate: float = FALSE_ALARM_RATE
) -> list[PacketCheck]:
    """Find the CRCs and checksums that the packets carry. Answers come first, and then candidates.

    A packet is bytes, a string of hex or of bits, or a row of bits or of byte values. ``false_alarm_rate``
    bounds the probability that a list of random packets gets any confirmed answer.
    """
    return checks_of(enumerate(as_bit_strings(packets), 1), false_alarm_rate)
