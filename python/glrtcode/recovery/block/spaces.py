"""Spaces of checks, as ints whose bit i stands for the i-th bit of a window."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2


def places_of(row: int) -> Array:
    return np.flatnonzero(gf2.to_matrix([row], max(1, row.bit_length()))[0])


def first_bit(row: int) -> int:
    return (row & -row).bit_length() - 1


def union(rows: Iterable[int]) -> int:
    covered = 0
    for row in rows:
        covered |= row
    return covered


def shifted(row: int, by: int) -> int:
    return row << by if by >= 0 else row >> -by


def within(rows: Sequence[int], mask: int) -> list[int]:
    """A basis of the sums of ``rows`` that have no bit outside ``mask``."""
    width = union(rows).bit_length()
    span = gf2.Span((row & ~mask) << width | row for row in rows)
    return [row for pivot, row in span.rows.items() if pivot < width]


def picked(rows: Sequence[int], places: Sequence[int] | Array) -> list[int]:
    """Each row's bits at these places, in this order."""
    width = max(union(rows).bit_length(), int(max(places)) + 1)
    return gf2.to_rows(gf2.to_matrix(rows, width)[:, places])


def spread(rows: Sequence[int], places: Sequence[int] | Array) -> list[int]:
    """The inverse of ``picked``."""
    matrix = np.zeros((len(rows), int(max(places)) + 1), np.uint8)
    matrix[:, places] = gf2.to_matrix(rows, len(places))
    return gf2.to_rows(matrix)


def components(rows: Iterable[int]) -> list[int]:
    """The smallest sets of bits such that the space is a sum of spaces on each, by their last bits."""
    parts: list[int] = []
    for row in gf2.echelon(rows).values():
        parts = [part for part in parts if not part & row] + [row | union(p for p in parts if p & row)]
    return sorted(parts)


def solve(rows: Sequence[int], parities: Iterable[int]) -> int:
    """A word on which independent ``rows`` have these parities. It is zero but on the last bits possible."""
    reduced = gf2.echelon(row << 1 | int(parity) for row, parity in zip(rows, parities, strict=True))
    return sum((row & 1) << pivot - 1 for pivot, row in reduced.items())


def tags(rows: Iterable[int], width: int, rng: np.random.Generator) -> Array:
    """A random number for each bit, whose XOR over a check's bits is zero if that is a sum of ``rows``."""
    values = rng.integers(1, 1 << 62, width)
    for pivot, row in sorted(gf2.Span(rows).rows.items()):
        values[pivot] = np.bitwise_xor.reduce(values[places_of(row)[:-1]])
    return values


def weight_range(rows: Sequence[int]) -> str:
    least, most = min(map(int.bit_count, rows)), max(map(int.bit_count, rows))
    return str(least) if least == most else f"{least} to {most}"
