"""The scan for HDLC frames whose CRC holds, or may after a repair."""

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled, helper, inlined
from ..._support.machine import bits_at, lowest_bit, popcount
from ...algebra import gf2
from ...layers.hdlc import FLAG, Hdlc

_FLAG_BITS = len(FLAG)
_RUN = 5  # ones, after which a zero is stuffed
_STEP = 48  # positions tested in one word, which also holds a flag's bits after the last of them
# A frame whose CRC fails is worth repairing after three flags, and in a recent sender's stream after two.
DAMAGED, DOUBTFUL = 1, 2
NO_FLAG = -(1 << 40)


class FlagScan:
    def __init__(self, framing: Hdlc) -> None:
        crc = framing.crc
        self._sizes = 8 * framing.min_bytes + crc.width, 8 * framing.max_bytes + crc.width
        self._divisor, self._ones = gf2.reverse(crc.polynomial, crc.width), crc.init
        self._residue = crc.init  # what the register holds after any good frame, such as an empty one
        for _ in range(crc.width):
            self._residue = self._residue >> 1 ^ self._divisor * (self._residue & 1)
        self.history = framing.sent_length(8 * framing.max_bytes) + 2 * _FLAG_BITS

    def hits(self, view: Array, first: int, stop: int, opening: int) -> tuple[Array, int]:
        """Rows of start, stop and damage, for the frames of a packed view that end from bit ``first`` on.

        ``opening`` is where the last flag began, unless seven ones came since. The new one is returned.
        """
        origin = first - _FLAG_BITS + 1
        found = np.empty(((stop - origin) // _FLAG_BITS + 2, 3), np.int64)
        figures = *self._sizes, self._divisor, self._ones, self._residue
        count, opening = _scan(view, origin, stop, opening, *figures, found)
        return found[:count], opening


@compiled
def _scan(
    view: Array,
    origin: int,
    stop: int,
    opening: int,
    least: int,
    most: int,
    divisor: int,
    ones: int,
    residue: int,
    found: Array,
) -> tuple[int, int]:
    count, places = 0, stop - origin - _FLAG_BITS + 1
    for step in range(0, places, _STEP):
        word = bits_at(view, origin + step, _STEP + _FLAG_BITS)
        pairs = word & word >> 1
        runs = ~word & pairs >> 1 & pairs >> 3 & pairs >> 5 & (1 << min(_STEP, places - step)) - 1
        while runs:  # of six ones after a zero
            offset = lowest_bit(runs)
            runs &= runs - 1
            at, is_flag = origin + step + offset, not word >> offset + _FLAG_BITS - 1 & 1
            begin = opening + _FLAG_BITS
            if is_flag and least <= at - begin <= most * 6 // 5:
                size = at - begin - _stuffing(view, begin, at)
                is_whole = size % 8 == 0 and least <= size <= most
                is_good = is_whole and _register(view, begin, at, divisor, ones) == residue
                if is_good or _is_flag(view, opening - _FLAG_BITS):
                    damage = DAMAGED if _is_flag(view, opening - 2 * _FLAG_BITS) else DOUBTFUL
                    found[count, 0], found[count, 1] = opening, at + _FLAG_BITS
                    found[count, 2] = 0 if is_good else damage
                    count += 1
            opening = at if is_flag else NO_FLAG
    return count, opening


@inlined
def _is_flag(view: Array, start: int) -> bool:
    return bool(bits_at(view, start, _FLAG_BITS) == 0x7E)


@inlined
def _stuffing(view: Array, begin: int, end: int) -> int:
    """The bits that follow five ones, between two flags."""
    count, at = 0, begin
    while at < end - _RUN:
        word = bits_at(view, at, _STEP + _RUN)
        pairs = word & word >> 1
        count += popcount(word & pairs >> 1 & pairs >> 3 & (1 << min(_STEP, end - _RUN - at)) - 1)
        at += _STEP
    return count


@helper
def _register(view: Array, begin: int, end: int, divisor: int, register: int) -> int:
    """The CRC's, after the bits that are not stuffing."""
    run = 0
    for at in range(begin, end):
        bit = bits_at(view, at, 1)
        if run < _RUN:
            register = register >> 1 ^ divisor & -((register ^ bit) & 1)
        run = (run + 1) * bit
    return register
