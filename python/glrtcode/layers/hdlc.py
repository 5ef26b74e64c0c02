"""HDLC framing (ISO/IEC 13239): flags, bit stuffing, bytes from their low end, and a CRC."""

import functools
import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import bits_of
from ..algebra.nats import LN2, count_cost
from . import keys
from .crc import Crc
from .framing import Framing
from .interleaver import LsbFirst
from .reading import Reading
from .soft import harden, soften

FLAG = bits_of("01111110")
MAX_PREAMBLE = 32  # bytes that are counted as evidence
_PREAMBLES = (0x7E, 0x00, 0x55, 0xAA)  # what senders repeat before a frame
_LENGTH_BAND = 32  # bytes; the prior over lengths is flat within each such band
_ONES, _STUFFED = bytes([1] * 5), bytes([1] * 5 + [0])
_POLYNOMIALS = {"16": 0x1021, "32": 0x04C11DB7}
# A payload bit lengthens the run of ones, 0 to 4, or ends it. The fifth 1 also calls for a 0, which fair bits
# give half the time.
_RUNS = np.array([[2, 2, 0, 0, 0], [2, 0, 2, 0, 0], [2, 0, 0, 2, 0], [2, 0, 0, 0, 2], [3, 0, 0, 0, 0]]) / 4


@functools.lru_cache(maxsize=1024)
def stuffing_evidence(bits: int) -> float:
    """-ln of the chance that fair bits yield so many payload bits with no run of six ones."""
    return -math.log(np.linalg.matrix_power(_RUNS, bits)[0].sum())


@dataclass(frozen=True)
class Hdlc(Framing):
    """``min_bytes`` to ``max_bytes``, and a CRC of ``check`` bits. The encoder sends ``flags`` first."""

    KIND = "hdlc"
    CHECKS = True
    KEYS: ClassVar = {
        "check": keys.one_of(*_POLYNOMIALS),
        "min_bytes": keys.number(1, 4096),
        "max_bytes": keys.number(1, 4096),
        "flags": keys.number(1, 1024),
    }

    check: str = "16"
    min_bytes: int = 8
    max_bytes: int = 2048
    flags: int = 8

    def __post_init__(self) -> None:
        if self.min_bytes > self.max_bytes:
            raise InputError("min_bytes is more than max_bytes")

    @functools.cached_property
    def crc(self) -> Crc:
        width = int(self.check)
        return Crc(width, _POLYNOMIALS[self.check], (1 << width) - 1, True, True, (1 << width) - 1, "little")

    @property
    def names(self) -> list[str]:
        return [self.name, self.crc.name]

    @property
    def shared(self) -> int:
        return len(FLAG)

    def lead_in(self) -> Array:
        return np.tile(FLAG, self.flags - 1)

    def starts(self, bits: Array) -> list[int]:
        text, flag, found = bits.tobytes(), FLAG.tobytes(), [-1]
        while (at := text.find(flag, found[-1] + 1)) >= 0:
            found.append(at)
        return found[1:]

    def write(self, bits: Array) -> Array:
        body = LsbFirst().write(self.crc.write(bits)).tobytes().replace(_ONES, _STUFFED)
        return np.concatenate([FLAG, np.frombuffer(body, np.uint8), FLAG])

    def read(self, frame: Reading) -> Reading | None:
        text, flag = harden(frame.ratios).tobytes(), FLAG.tobytes()
        end = text.find(bytes([1] * 6), len(flag)) - 1
        if not text.startswith(flag) or end < len(flag) or not text.startswith(flag, end):
            return None
        body = np.frombuffer(text[len(flag) : end].replace(_STUFFED, _ONES), np.uint8)
        size, spare = divmod(len(body) - self.crc.width, 8)
        if spare or not self.min_bytes <= size <= self.max_bytes:
            return None
        if not (checked := self.crc.read(frame.holding(soften(LsbFirst().undo(body))))):
            return None
        repeats = _preamble_bytes(frame.before)
        evidence = 2 * len(flag) * LN2 + stuffing_evidence(len(body))
        evidence -= count_cost(size // _LENGTH_BAND) + math.log(_LENGTH_BAND)
        evidence += 8 * repeats * LN2 - count_cost(repeats) - math.log(len(_PREAMBLES)) * (repeats > 0)
        extent = end + len(flag)
        return checked.counting(0, extent)._replace(
            closed=True, framing=evidence, extent=extent, lead=8 * repeats
        )

    def sent_length(self, bits: int) -> int:
        """At most, since it depends on the stuffing."""
        if bits % 8 or not self.min_bytes <= bits // 8 <= self.max_bytes:
            raise InputError(
                f"a frame holds {self.min_bytes} to {self.max_bytes} whole bytes, not {bits} bits"
            )
        return (bits + self.crc.width) * 6 // 5 + 2 * len(FLAG)

    def room(self, sent: int | None) -> int | None:
        return 8 * self.max_bytes


def _preamble_bytes(before: Array) -> int:
    """How often one of the usual bytes is repeated right before the opening flag."""
    text = np.packbits(before[len(before) % 8 :]).tobytes()[-MAX_PREAMBLE:]
    return max(len(text) - len(text.rstrip(bytes([byte]))) for byte in _PREAMBLES)
