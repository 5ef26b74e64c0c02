"""Arithmetic modulo a polynomial over GF(2): remainders, divisors, and solving y = a u + b."""

import functools
import random
from collections.abc import Iterable, Iterator

from ...algebra.polynomials import divide, gcd, product


def degree(polynomial: int) -> int:
    return polynomial.bit_length() - 1


@functools.lru_cache(512)
def _overflows(modulus: int) -> list[int]:
    """Entry h is h x^degree modulo ``modulus``."""
    table = [0]
    for bit in range(8):
        term = divide(1 << degree(modulus) + bit, modulus)[1]
        table += [entry ^ term for entry in table]
    return table


def remainder(value: int, modulus: int) -> int:
    """A byte at a time, for long values and a modulus that is used again and again."""
    width, table, rest = degree(modulus), _overflows(modulus), 0
    low = (1 << width) - 1
    for byte in value.to_bytes((value.bit_length() + 7) // 8, "big"):
        rest = rest << 8 | byte
        rest = rest & low ^ table[rest >> width]
    return rest


def times(left: int, right: int, modulus: int) -> int:
    return remainder(product(left, right), modulus)


def _bezout(value: int, modulus: int) -> tuple[int, int]:
    """The GCD d, and an s such that s * value = d modulo ``modulus``."""
    old, new = (modulus, 0), (value, 1)
    while new[0]:
        quotient, rest = divide(old[0], new[0])
        old, new = new, (rest, old[1] ^ product(new[1], quotient))
    return old


def slope(points: Iterable[tuple[int, int]], modulus: int) -> int:
    """An a for which y = a u + b at the first points (u, y), and at each later one that agrees with them."""
    (first_u, first_y), *rest = points
    found, known = 0, 1  # a is settled modulo ``known``
    for u, y in rest:
        if known == modulus:
            break
        common, inverse = _bezout(times(known, u ^ first_u, modulus), modulus)
        step, clash = divide(y ^ first_y ^ times(found, u ^ first_u, modulus), common)
        if not clash:
            found ^= times(product(step, inverse), known, modulus)
            known = product(known, divide(modulus, common)[0])
    return found


def _split(group: int, size: int, rng: random.Random) -> Iterator[int]:
    """The factors of a product of distinct irreducibles of degree ``size`` (Cantor and Zassenhaus)."""
    while degree(group) > size:
        trace = term = rng.getrandbits(degree(group))
        for _ in range(size - 1):
            term = divide(product(term, term), group)[1]
            trace ^= term
        if 1 < (part := gcd(group, trace)) < group:
            yield from _split(part, size, rng)
            group = divide(group, part)[0]
    yield group


@functools.lru_cache(512)
def _factors(polynomial: int) -> list[int]:
    """The irreducible factors, each as often as it divides."""
    found, size, power, rng = [], 0, 2, random.Random(0)
    while 2 * (size := size + 1) <= degree(polynomial):
        power = divide(product(power, power), polynomial)[1]
        if (group := gcd(polynomial, power ^ 2)) > 1:
            for factor in _split(group, size, rng):
                while not (division := divide(polynomial, factor))[1]:
                    polynomial = division[0]
                    found.append(factor)
    return found + [polynomial] * (polynomial > 1)


def divisors(polynomial: int, width: int, most: int) -> list[int]:
    """Up to ``most`` divisors of this degree."""
    if degree(polynomial) <= width:
        return [polynomial] * (degree(polynomial) == width)
    by_degree: list[set[int]] = [{1}, *(set() for _ in range(width))]
    for factor in _factors(polynomial):
        for total in range(width, degree(factor) - 1, -1):
            smaller = sorted(by_degree[total - degree(factor)])[:most]
            by_degree[total] |= {product(other, factor) for other in smaller}
    return sorted(by_degree[width])[:most]
