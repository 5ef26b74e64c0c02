"""Counting with a vector for each binary digit, so that every bit of the vectors has a count of its own."""

from .._support.jit import inlined
from .._support.machine import Vector, vector_and, vector_or, vector_xor, wide_fill


@inlined
def digit(number: int, place: int) -> Vector:
    """The same in every count."""
    return wide_fill(-(number >> place & 1))


@inlined
def add_two(first: Vector, second: Vector) -> tuple[Vector, Vector]:
    """The sum and the carry."""
    return vector_xor(first, second), vector_and(first, second)


@inlined
def add_three(first: Vector, second: Vector, third: Vector) -> tuple[Vector, Vector]:
    half, early = add_two(first, second)
    total, late = add_two(half, third)
    return total, vector_or(early, late)
