"""The generator polynomials of BCH codes, over any primitive polynomial."""

import functools

from ...algebra import polynomials
from ...algebra.fields import primitive_polynomials
from . import spaces

FIELD_DEGREES = range(6, 11)  # shorter codes are within reach of elimination


@functools.cache
def generator_of(primitive: int, errors: int) -> int:
    """The polynomial of least degree with the roots alpha, alpha^3 ... alpha^(2 errors - 1)."""
    m = primitive.bit_length() - 1
    powers, size = polynomials.powers_of_x(primitive, (1 << m) - 1), m * errors + 1
    values = [sum(powers[i * (2 * j + 1) % len(powers)] << m * j for j in range(errors)) for i in range(size)]
    return min(spaces.within([value << size | 1 << i for i, value in enumerate(values)], (1 << size) - 1))


def field_degree_of(generator: int) -> int | None:
    """The m for which it generates a BCH code of length 2^m - 1 that corrects at least two errors, if any."""
    degree = generator.bit_length() - 1
    for m in (m for m in FIELD_DEGREES if degree % m == 0 and degree >= 2 * m):
        if any(generator_of(primitive, degree // m) == generator for primitive in primitive_polynomials(m)):
            return m
    return None
