"""The scan for sync words, and for the parity checks that back up short ones.

It counts a word's wrong bits at 512 positions at once: each bit of the count is a vector, and the word's
bits go in eight at a time through carry-save adders (Warren, Hacker's Delight, chapter 5).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, to_list
from ..._support.jit import compiled, helper, inlined
from ..._support.machine import (
    WIDE_BYTES,
    Vector,
    bits_at,
    item,
    load64,
    lowest_bit,
    skip,
    vector_and,
    vector_or,
    vector_store,
    vector_xor,
    wide_fill,
    wide_load,
)
from ..._support.typed import Record, Records, table_of
from ..adders import add_three, add_two, digit
from ..planes import SLACK, spread_planes

MAX_PATTERN = 63  # bits, whose count fits in six
# A probe is Wald's test of checks that hold 85% of the time. It gives up on a true frame about once in 150.
PASS_NATS, _FAIL_NATS, _GIVE_UP_NATS = math.log(0.85 / 0.5), math.log(0.15 / 0.5), -5.0
_GROUP = 8  # bits that are counted at a time
# The planes are the packed stream from each of 8 bits on, then the same inverted, then zeros.
_INVERTED, _ZEROS, _PLANES = 8, 16, 17
_STRETCH = 8192  # bits whose planes are held at once, so that they stay in the fastest cache


class _Row(Record):
    """A pattern. A field that ends in 0 is the index of its first entry in that table."""

    bit0: int
    bits: int  # with zeros to fill the last group
    size: int
    errors: int
    seen: int
    check0: int
    checks: int
    needed: float


class _Check(Record):
    place0: int
    places: int
    parity: int
    flips: bool  # in an inverted frame


class Pattern(NamedTuple):
    """Bits at places in a frame, in either polarity. ``checks`` must then earn ``needed`` nats."""

    places: Array
    bits: Array
    errors: int
    symbol_bits: int
    checks: tuple[Array, ...]  # as in layers.layer.Trace
    needed: float

    @property
    def seen(self) -> int:
        """The bits from the frame's start that the scan must have."""
        return int(np.abs(np.concatenate([self.places + 1, *self.checks])).max())


def in_whole_bytes(bits: int) -> int:
    return bits + -bits % 8


class SyncScan:
    """The patterns of one view. It keeps nothing between calls, and needs ``history`` earlier bits."""

    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self.history = in_whole_bytes(max(pattern.seen for pattern in patterns))
        self._pitch = pitch = ((self.history + _STRETCH) // 8 // WIDE_BYTES + 1) * WIDE_BYTES
        rows, checks, places, offsets = [], [], [], []  # type: ignore[var-annotated]
        for pattern in patterns:
            size, spare = len(pattern.bits), -len(pattern.bits) % _GROUP
            figures = pattern.errors, pattern.seen, len(checks), len(pattern.checks), pattern.needed
            rows.append((len(offsets), size + spare, size, *figures))
            at = self.history + 1 - pattern.seen + pattern.places
            offsets += [*(at % 8 + _INVERTED * pattern.bits) * pitch + at // 8, *[_ZEROS * pitch] * spare]
            for check in (to_list(check) for check in pattern.checks):
                own = [abs(place) - 1 for place in check]
                flips = sum(place % pattern.symbol_bits == 0 for place in own) % 2
                checks.append((len(places), len(own), sum(place < 0 for place in check) % 2, flips))
                places += own
        self._patterns = len(patterns)
        self._tables = (
            np.array(offsets, np.uint32),
            table_of(_Row, rows),
            table_of(_Check, checks),
            np.array(places, np.uint32),
        )

    def hits(self, view: Array, bits: Array, new: int) -> Array:
        """Rows of pattern, frame's start, errors and inversion, of those that the last ``new`` bits show.

        ``view`` is packed. Checks are read from ``bits``, as only the plain view's patterns have any.
        Starts count from the first new bit, which must begin a byte.
        """
        packed = np.zeros(new // 8 + self._pitch + SLACK, np.uint8)
        own = view[(len(bits) - new - self.history) // 8 : -(-len(bits) // 8)]
        packed[: len(own)] = own
        planes, near = np.zeros(_PLANES * self._pitch, np.uint8), np.empty(_STRETCH // 8, np.uint8)
        found, done = np.empty((2 * _STRETCH, 4), np.int32), 0
        parts = [found[:0]]
        while done // self._patterns * _STRETCH < new:
            count, done = _scan(bits[-new:], done, packed, planes, *self._tables, near, found)
            parts.append(found[:count].copy())
        return np.concatenate(parts)


@compiled
def _scan(
    new: Array,  # the history lies before it
    done: int,  # each pattern in each stretch counts as one
    packed: Array,
    planes: Array,
    offsets: Array,  # for each bit of each pattern, where the planes say whether it is wrong
    rows: Records[_Row],
    checks: Records[_Check],
    places: Array,
    near: Array,
    found: Array,
) -> tuple[int, int]:
    """Go on for as long as ``found`` has room for all. Returns its rows, and what is then done."""
    count, origin = 0, -1
    while done // rows.size * _STRETCH < len(new) and count + _STRETCH <= len(found):
        first, index, done = done // rows.size * _STRETCH, done % rows.size, done + 1
        if first != origin:
            origin = first
            _spread(skip(packed, origin >> 3), planes)
        row, size = rows[index], min(_STRETCH, len(new) - first)
        sources = skip(offsets, row.bit0)
        _mark_near(planes, sources, row, size, near)
        lane = _next_marked(near, 0, size)
        while lane < size:
            wrong = bit = 0
            while bit < row.size:
                wrong, bit = wrong + bits_at(planes, 8 * item(sources, bit) + lane, 1), bit + 1
            start, inverted = first + lane + 1 - row.seen, wrong > row.errors
            if _passes(skip(new, start), inverted, row, checks, places):
                found[count, 0], found[count, 1], found[count, 3] = index, start, inverted
                found[count, 2] = min(wrong, row.size - wrong)
                count += 1
            lane = _next_marked(near, lane + 1, size)
    return count, done


@inlined
def _next_marked(marks: Array, first: int, size: int) -> int:
    """The first bit from ``first`` on that is set; ``size`` or more if there is none before that."""
    at, later = first & -64, -1 << (first & 63)
    while at < size:
        word = load64(marks, at >> 3) & later
        if word:
            return int(at + lowest_bit(word))
        at, later = at + 64, -1
    return size


@inlined
def _spread(packed: Array, planes: Array) -> None:
    pitch = planes.size // _PLANES
    spread_planes(packed, pitch, planes, pitch)
    for at in range(0, _INVERTED * pitch, WIDE_BYTES):
        vector_store(planes, _INVERTED * pitch + at, vector_xor(wide_load(planes, at), wide_fill(-1)))


@inlined
def _add_four(planes: Array, offsets: Array, ones: Vector, twos: Vector) -> tuple[Vector, Vector, Vector]:
    """The new ones and twos, and the carry."""
    ones, early = add_three(ones, wide_load(planes, item(offsets, 0)), wide_load(planes, item(offsets, 1)))
    ones, late = add_three(ones, wide_load(planes, item(offsets, 2)), wide_load(planes, item(offsets, 3)))
    twos, carry = add_three(twos, early, late)
    return ones, twos, carry


@helper
def _mark_near(planes: Array, offsets: Array, row: _Row, size: int, near: Array) -> None:
    """Set the bits of ``near`` where the pattern's wrong bits are within the errors of none or of all.

    The count starts from a bias that centres it, so that its top digit tells the polarity. Its other digits
    are inverted where that is set, and one comparison then serves for both.
    """
    bias, at = (MAX_PATTERN + 1 - row.size) // 2, 0
    room, is_even = MAX_PATTERN // 2 - bias - row.errors, digit(~row.size, 0)
    while at < size + 7 >> 3:
        c0, c1, c2, c3, c4 = digit(bias, 0), digit(bias, 1), digit(bias, 2), digit(bias, 3), digit(bias, 4)
        top, bit, here = wide_fill(0), 0, skip(planes, at)
        while bit < row.bits:
            c0, c1, early = _add_four(here, skip(offsets, bit), c0, c1)
            c0, c1, late = _add_four(here, skip(offsets, bit + 4), c0, c1)
            c2, carry = add_three(c2, early, late)
            c3, carry = add_two(c3, carry)
            c4, carry = add_two(c4, carry)
            top, bit = vector_or(top, carry), bit + _GROUP
        # Adding the room overflows where too many are wrong. An even size is off centre by one.
        far, place = vector_and(top, is_even), 0
        for counted in (c0, c1, c2, c3, c4):
            far, place = add_three(vector_xor(counted, top), far, digit(room, place))[1], place + 1
        vector_store(near, at, vector_xor(far, wide_fill(-1)))
        at += WIDE_BYTES


@helper
def _passes(frame: Array, inverted: bool, row: _Row, checks: Records[_Check], places: Array) -> bool:
    score, index = 0.0, row.check0
    while index < row.check0 + row.checks and _GIVE_UP_NATS < score < row.needed:
        check, index = skip(checks, index)[0], index + 1
        parity, at = check.parity ^ (check.flips & inverted), check.place0
        while at < check.place0 + check.places:
            parity, at = parity ^ item(frame, item(places, at)), at + 1
        score += PASS_NATS + (_FAIL_NATS - PASS_NATS) * parity
    return score >= row.needed
