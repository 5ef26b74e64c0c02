"""Polynomials over GF(2), as ints whose bit i is the coefficient of x^i.

The BCH construction follows Lin and Costello, Error Control Coding, chapter 6.
"""

from collections.abc import Iterable, Iterator

from . import gf2

PRIMITIVE = {
    2: 0x7, 3: 0xB, 4: 0x13, 5: 0x25, 6: 0x43, 7: 0x89, 8: 0x11D,
    9: 0x211, 10: 0x409, 11: 0x805, 12: 0x1053, 13: 0x201B,
}  # fmt: skip


def product(left: int, right: int) -> int:
    result = 0
    for power in range(right.bit_length()):
        if right >> power & 1:
            result ^= left << power
    return result


def divide(dividend: int, divisor: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient = 0
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        quotient |= 1 << shift
        dividend ^= divisor << shift
    return quotient, dividend


def remainder(dividend: int, divisor: int) -> int:
    return divide(dividend, divisor)[1]


def raised(base: int, exponent: int, modulus: int) -> int:
    result = 1
    for digit in f"{exponent:b}":
        result = remainder(product(product(result, result), base if digit == "1" else 1), modulus)
    return result


def gcd(left: int, right: int) -> int:
    while right:
        left, right = right, remainder(left, right)
    return left


def is_irreducible(polynomial: int) -> bool:
    """Ben-Or's test: x^(2^i) + x is the product of the irreducible polynomials whose degree divides i."""
    term = 2
    for _ in range((polynomial.bit_length() - 1) // 2):
        term = raised(term, 2, polynomial)
        if gcd(polynomial, term ^ 2) != 1:
            return False
    return polynomial > 1


def linear_complexity(bits: Iterable[int]) -> int:
    """The degree of the shortest recurrence that makes the bits (Berlekamp and Massey)."""
    recurrence, earlier, degree, recent = 1, 2, 0, 0
    for done, bit in enumerate(bits):
        recent = recent << 1 | bit
        if (recurrence & recent).bit_count() & 1:
            recurrence, before = recurrence ^ earlier, recurrence
            if 2 * degree <= done:
                earlier, degree = before, done + 1 - degree
        earlier <<= 1
    return degree


def powers_of_x(modulus: int, count: int) -> list[int]:
    """x^0 to x^(count-1), modulo ``modulus``."""
    degree = modulus.bit_length() - 1
    powers = [1]
    while len(powers) < count:
        value = powers[-1] << 1
        powers.append(value ^ modulus if value >> degree else value)
    return powers


def cycle_length(modulus: int, most: int) -> int | None:
    """The least n, up to ``most``, for which ``modulus`` divides x^n + 1."""
    powers = powers_of_x(modulus, most + 1)
    return powers.index(1, 1) if 1 in powers[1:] else None


def checks_of_multiples(generator: int, length: int) -> list[int]:
    """The parity checks of the multiples of ``generator`` in ``length`` bits, sent highest power first."""
    return gf2.columns(powers_of_x(generator, length)[::-1], generator.bit_length() - 1)


def bch_generators(m: int) -> Iterator[int]:
    """The generators of the narrow-sense BCH codes of length 2^m - 1, by rising degree."""
    n = (1 << m) - 1
    power = powers_of_x(PRIMITIVE[m], n)
    logarithm = {value: i for i, value in enumerate(power)}
    generator, used = 1, set()
    for exponent in range(1, n):
        if exponent in used:
            continue
        conjugates = {(exponent << i) % n for i in range(m)}
        used |= conjugates
        minimal = [1]
        for root in conjugates:
            scaled = [power[(logarithm[c] + root) % n] if c else 0 for c in minimal]
            minimal = [a ^ b for a, b in zip([0, *minimal], [*scaled, 0], strict=True)]
        generator = product(generator, sum(c << i for i, c in enumerate(minimal)))
        yield generator
