"""Where a check may sit: what each place costs in evidence, and which to search first.

A place is a block of the packet, with the field at one end, the covered bits at the other, and perhaps a gap.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._support.inputs import Array
from .table import Table

Span = tuple[int, int]  # bits from start up to stop. A negative number, or a stop of 0, counts from the end
Taken = Sequence[tuple[Span, Span]]  # the cover and the field of each check found

_Edge = TypeVar("_Edge", int, Array)

# The probabilities below are judgements of what protocols do. Each set sums to at most 1, which is all that
# the false-alarm bound needs of them.
_GAPS = {0: 0.85, 8: 0.06, 16: 0.03, 4: 0.03, 24: 0.01, 32: 0.01}  # bits between the cover and the field
_FIELD_FIRST = 0.15
_ONE_ANCHOR = 0.1  # that a block lies at a fixed distance from the start, or the end, whatever the length
_LONGEST_FIELD_IN_HEAD = 16  # bits by which a block may begin before the first bit that changes
_HEADER_BYTES = 4  # that change and are not covered, in a frame whose end is unknown
_EDGES = 160  # starts, and stops, that are paired with each other
_PLACES = 3000


def from_start(start: _Edge, stop: _Edge, length: int) -> tuple[_Edge, _Edge]:
    """A span, or many, counted from the start of a packet of this length."""
    return start + length * (start < 0), stop + length * (stop <= 0)


def _distance(bits: Array) -> Array:
    whole_bytes = np.abs(bits) // 8
    probability: Array = 1 / ((whole_bytes + 1) * (whole_bytes + 2))
    return probability


def _phase(main: Array, other: Array, main_share: float) -> Array:
    """Most edges lie a whole number of bytes, or else of nibbles, from one of two points."""
    on_byte = main_share * (main % 8 == 0) + (0.75 - main_share) * (other % 8 == 0)
    probability: Array = on_byte + 0.05 / 2 * (main % 4 == 0) + 0.05 / 2 * (other % 4 == 0) + 0.15 / 8
    return probability


def price(start: ArrayLike, stop: ArrayLike, first: ArrayLike, gap: ArrayLike, length: int) -> Array:
    """The bits that it takes to name a place, in packets that are mostly ``length`` long."""
    start, stop, gap = np.asarray(start), np.asarray(stop), np.asarray(gap)
    left, right = from_start(start, stop, length)
    probability = (
        np.where((start < 0) | (stop > 0), _ONE_ANCHOR, 1 - 2 * _ONE_ANCHOR)
        * (_distance(start) * _phase(right - left, left, 0.6))
        * (_distance(stop) * _phase(length - right, right, 0.4))
        * np.where(first, _FIELD_FIRST, 1 - _FIELD_FIRST)
        * sum(share * (gap == size) for size, share in _GAPS.items())
    )
    bits: Array = -np.log2(probability)
    return bits


@dataclass(frozen=True)
class Place:
    start: int  # from the packet's end if negative
    stop: int  # from its end unless positive
    first: bool = False  # the field comes before the bits that it covers
    gap: int = 0

    def price(self, length: int) -> float:
        return float(price(self.start, self.stop, self.first, self.gap, length))

    def covers(self, size: int) -> tuple[int, int]:
        taken = size + self.gap
        return (self.start + taken, self.stop) if self.first else (self.start, self.stop - taken)

    def field(self, size: int) -> tuple[int, int]:
        return (self.start, self.start + size) if self.first else (self.stop - size, self.stop)


@dataclass(frozen=True)
class Places:
    """Many places, the likeliest first."""

    start: Array
    stop: Array
    first: Array
    gap: Array
    room: Array  # the bits for the field and the cover, in a packet of the common length
    effort: Array  # like the price, but counted from the marks that the packets show
    price: Array
    variety: Array  # the share of the packets that is left when those with the same block count once

    def __getitem__(self, index: int) -> Place:
        return Place(
            int(self.start[index]), int(self.stop[index]), bool(self.first[index]), int(self.gap[index])
        )

    def spans(self, index: Array, size: Array | int) -> tuple[Array, Array, Array]:
        """The start and stop of the cover, and the start of the field, at each of the places ``index``."""
        start, stop, first = self.start[index], self.stop[index], self.first[index]
        taken = size + self.gap[index]
        return start + taken * first, stop - taken * ~first, np.where(first, start, stop - size)


def _edges(positions: Array, marks: Sequence[int], origin: int) -> tuple[Array, Array]:
    """The positions nearest to a mark, and the effort of each. Bytes begin at ``origin`` or at a mark."""
    away = positions[:, None] - np.array(marks)
    off_byte = np.where(away % 8 == 0, 0.0, np.where(away % 4 == 0, 3, 4))
    off_byte[(positions - origin) % 8 == 0] = 0
    effort = (np.log2(1 + np.abs(away) / 8) + off_byte).min(axis=1)
    order = np.argsort(effort, kind="stable")[:_EDGES]
    return positions[order], effort[order]


def _blocks(table: Table, taken: Taken) -> Array:
    """The rows are the start, the stop, the size and the effort of each block."""
    marks = [edge for _, field in taken for edge in field]
    length, inside = table.common, np.arange(table.common)
    ahead = [mark % length for mark in marks if mark > 0 or not table.mixed]
    behind = [mark for mark in marks if mark <= 0]
    # Fixed bits before the first change only add a constant, so all the starts among them are one.
    distinct = inside[(inside == 0) | (inside > table.head - _LONGEST_FIELD_IN_HEAD)]
    starts = _edges(distinct, [0, table.head, *ahead], 0)
    stops = _edges(-inside, [0, -table.tail, *behind], -table.usual)
    pairs = [(starts, stops, 0.0)]
    if table.mixed:
        pairs += [
            (starts, _edges(inside + 1, [0, length, table.last_change, *ahead], 0), 2.0),
            (_edges(-inside - 1, [0, -length, *behind], 0), stops, 4.0),
        ]
    blocks = []
    for (start, start_effort), (stop, stop_effort), extra in pairs:
        start = start[:, None]
        left, right = from_start(start, stop, length)
        span = right - left
        effort = start_effort[:, None] + stop_effort
        effort += extra + (effort > 0) * (1.0 * (span % 8 > 0) + (span % 4 > 0))
        blocks.append(np.stack(np.broadcast_arrays(start, stop, span, effort))[:, span > 0])
    return np.concatenate(blocks, axis=1)


def _open_blocks(table: Table) -> Array:
    """The same for frames whose end is unknown: any stop, and whole bytes from near the first change."""
    stop, header = np.arange(table.head + 8, table.common + 1)[:, None], np.arange(_HEADER_BYTES + 1)
    start = np.maximum(0, table.head - (table.head - stop) % 8 + 8 * header)
    effort = np.log2((stop - table.head) / 8) / 2 + 2 * np.log2(1 + header)
    return np.asarray(np.stack(np.broadcast_arrays(start, stop, stop - start, effort))[:, stop > start])


def likely_places(table: Table, taken: Taken, open_end: bool = False) -> Places:
    joined = _open_blocks(table) if open_end else _blocks(table, taken)
    joined = joined[:, np.argsort(joined[3], kind="stable")[:_PLACES]]
    sides = [(first, gap) for first in (False, True) for gap in _GAPS]
    extras = [2.5 * first - np.log2(_GAPS[gap] / _GAPS[0]) for first, gap in sides]
    efforts = (joined[3][:, None] + extras).ravel()
    order = np.argsort(efforts, kind="stable")[: 2 * _PLACES if open_end else _PLACES]
    start, stop, span = joined[:3, order // len(sides)].astype(np.int64)
    first, gap = np.array(sides)[order % len(sides)].T
    first = first.astype(bool)
    prices = price(start, stop, first, gap, table.usual)
    variety = table.distinct(start, stop) / len(table.packets)
    return Places(start, stop, first, gap, span - gap, efforts[order], prices, variety)


def _meet(start: Array | int, stop: Array | int, span: Span, length: int) -> Array:
    begins, ends = from_start(np.asarray(start), np.asarray(stop), length)
    left, right = from_start(*span, length)
    return np.asarray((begins < right) & (ends > left))


def is_free(
    covers: tuple[Array | int, Array | int], field: Array | int, size: Array | int, taken: Taken, length: int
) -> Array:
    """Whether each check can stand beside those found. If two cover each other, one restates the other."""
    free = np.ones(np.shape(field), bool)
    for other_covers, other_field in taken:
        free &= ~_meet(field, field + size, other_field, length)
        free &= ~(_meet(field, field + size, other_covers, length) & _meet(*covers, other_field, length))
    return free


def cheapest_pairs(left: Array, right: Array, count: int, least: int = 0) -> tuple[Array, Array]:
    """The indices of about ``count`` pairs of least total effort, the least first.

    ``right`` is sorted, and each item of ``left`` is paired with at least ``least`` of it.
    """
    low, high = 0.0, float(left.max() + right.max()) + 1
    for _ in range(16):
        middle = (low + high) / 2
        low, high = (middle, high) if np.searchsorted(right, middle - left).sum() < count else (low, middle)
    counts = np.maximum(np.searchsorted(right, high - left), min(least, len(right)))
    lefts = np.repeat(np.arange(len(left)), counts)
    rights = np.arange(len(lefts)) - np.repeat(np.cumsum(counts) - counts, counts)
    order = np.argsort(left[lefts] + right[rights], kind="stable")
    return lefts[order], rights[order]
