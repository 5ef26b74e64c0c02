"""GF(2^m) for m up to 8, by tables. An element is an int whose bit i is the coefficient of x^i."""

import functools
from collections.abc import Iterable

import numpy as np

from .._support.inputs import Array
from . import polynomials


class Field:
    """The polynomials modulo an irreducible one. ``field_of`` keeps the fields already made.

    Logarithms are to the base alpha, the least primitive element: x if the polynomial is primitive.
    """

    def __init__(self, polynomial: int) -> None:
        self.polynomial = polynomial
        self.m = polynomial.bit_length() - 1
        self.size = 1 << self.m
        self.order = self.size - 1  # of alpha
        self.times = _products(polynomial, self.m)  # [a, b] is a times b
        cycles = (self._powers_of(element) for element in range(2, self.size))
        self.power = np.array(next(cycle for cycle in cycles if len(set(cycle)) == self.order), np.uint8)
        self.log = np.zeros(self.size, np.int64)  # entry 0 means nothing
        self.log[self.power] = np.arange(self.order)
        self.inverse = self.power[-self.log % self.order]

    def _powers_of(self, element: int) -> list[int]:
        row, powers = self.times[element].tolist(), [1]
        while len(powers) < self.order:
            powers.append(row[powers[-1]])
        return powers

    def alpha_to(self, exponents: Array) -> Array:
        return self.power[exponents % self.order]

    def with_roots(self, roots: Iterable[int]) -> Array:
        """The monic polynomial with these roots, highest power first."""
        coefficients = np.ones(1, np.uint8)
        for root in roots:
            coefficients = np.pad(coefficients, (0, 1)) ^ np.pad(self.times[root, coefficients], (1, 0))
        return coefficients


def _products(polynomial: int, m: int) -> Array:
    table, shifted = np.zeros((1 << m, 1 << m), np.uint8), np.arange(1 << m)
    for bit in range(m):
        table[1 << bit : 2 << bit] = table[: 1 << bit] ^ shifted.astype(np.uint8)
        shifted = shifted << 1 ^ (shifted >> m - 1) * polynomial
    return table


@functools.cache
def field_of(polynomial: int) -> Field:
    return Field(polynomial)


@functools.cache
def field_polynomials(m: int) -> tuple[int, ...]:
    """Every irreducible polynomial of degree m, rising."""
    return tuple(filter(polynomials.is_irreducible, range((1 << m) + 1, 2 << m, 2)))


@functools.cache
def primitive_polynomials(m: int) -> tuple[int, ...]:
    """Those in whose field the powers of x are all the elements but zero."""
    return tuple(p for p in field_polynomials(m) if not polynomials.cycle_length(p, (1 << m) - 2))
