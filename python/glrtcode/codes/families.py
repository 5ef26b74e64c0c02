"""Codes built from a name such as ``bch-31-16``, from a polynomial, or from a generator matrix."""

import itertools
import math
import re
from collections.abc import Callable, Sequence

from .._support.inputs import InputError
from ..algebra import gf2, polynomials
from .code import Code
from .limits import check_length

_NAME = re.compile(r"([a-z-]+)-([0-9]{1,18})-([0-9]{1,18})")
_GOLAY = 0xC75
_SHOWN_DEGREE = 64  # the highest of a polynomial that a description spells out


def from_polynomial(name: str, generator: int, length: int, extra_parity: bool = False) -> Code:
    """The multiples of ``generator`` with ``length`` coefficients, highest power first."""
    check_length(length + extra_parity)
    degree = generator.bit_length() - 1
    if not 0 < degree < length:
        raise InputError(f"the polynomial has degree {degree}, which must be from 1 to {length - 1}")
    checks = polynomials.checks_of_multiples(generator, length)
    if extra_parity:
        checks.append((2 << length) - 1)
    about = "generator polynomial " + (hex(generator) if degree <= _SHOWN_DEGREE else f"of degree {degree}")
    return Code(name, length + extra_parity, checks, description=about + ", then even parity" * extra_parity)


def from_generator(name: str, rows: Sequence[int], n: int) -> Code:
    if gf2.rank(rows) < len(rows):
        raise InputError("the generator's rows are not independent, so two messages would share a codeword")
    return Code(name, n, gf2.null_space(rows, n), rows)


def reverse(code: Code, name: str) -> Code:
    """The same messages and words, with each word sent last bit first."""
    checks, generator = (
        [gf2.reverse(row, code.n) for row in rows] for rows in (code.given_checks, code.generator)
    )
    return Code(name, code.n, checks, generator, description=f"{code.description}; sent last bit first")


def _refuse(name: str, rule: str) -> InputError:
    return InputError(f"there is no code {name}: {rule}")


def _nearest(k: int, valid: Sequence[int]) -> str:
    return ", ".join(map(str, sorted(sorted(valid, key=lambda other: abs(other - k))[:6])))


def _field_degree(name: str, n: int) -> tuple[int, bool]:
    m = (n + 1).bit_length() - 1
    if m < 2 or n not in (2**m - 1, 2**m):
        raise _refuse(name, "n must be 2^m - 1, or 2^m for the extended code, with m at least 2")
    return m, n == 2**m


def _hamming(name: str, n: int, k: int) -> Code:
    m, extended = _field_degree(name, n)
    if k != 2**m - 1 - m:
        raise _refuse(name, f"did you mean hamming-{n}-{2**m - 1 - m}?")
    return from_polynomial(name, polynomials.PRIMITIVE[m], 2**m - 1, extended)


def _bch(name: str, n: int, k: int) -> Code:
    m, extended = _field_degree(name, n)
    generators = {2**m - generator.bit_length(): generator for generator in polynomials.bch_generators(m)}
    if k not in generators:
        raise _refuse(name, f"the nearest valid k are {_nearest(k, list(generators))}")
    return from_polynomial(name, generators[k], 2**m - 1, extended)


def _golay(name: str, n: int, k: int) -> Code:
    if (n, k) not in ((23, 12), (24, 12)):
        raise _refuse(name, "did you mean golay-23-12 or golay-24-12?")
    return from_polynomial(name, _GOLAY, 23, n == 24)


def _monomials(m: int, order: int) -> list[int]:
    """The truth tables of the products of at most ``order`` of m variables, lowest degree first."""
    variables = [sum(1 << j for j in range(2**m) if j >> i & 1) for i in range(m)]
    rows = []
    for degree in range(order + 1):
        for factors in itertools.combinations(variables, degree):
            row = (1 << 2**m) - 1
            for factor in factors:
                row &= factor
            rows.append(row)
    return rows


def _reed_muller(name: str, n: int, k: int) -> Code:
    m = n.bit_length() - 1
    if n != 2**m:
        raise _refuse(name, "n must be a power of two")
    dimensions = list(itertools.accumulate(math.comb(m, degree) for degree in range(m)))
    if k not in dimensions:
        raise _refuse(name, f"the nearest valid k are {_nearest(k, dimensions)}")
    order = dimensions.index(k)
    about = f"Reed-Muller code of order {order} in {m} variables"
    return Code(name, n, _monomials(m, m - order - 1), _monomials(m, order), description=about)


def _parity(name: str, n: int, k: int) -> Code:
    if k != n - 1:
        raise _refuse(name, f"did you mean parity-{n}-{n - 1}?")
    return Code(name, n, [(1 << n) - 1], description="one even parity bit, sent last")


def _repetition(name: str, n: int, k: int) -> Code:
    if k != 1:
        raise _refuse(name, f"did you mean repetition-{n}-1?")
    return Code(name, n, [1 | 1 << i for i in range(1, n)], description=f"each bit sent {n} times")


FAMILIES: dict[str, Callable[[str, int, int], Code]] = {
    "hamming": _hamming,
    "bch": _bch,
    "golay": _golay,
    "rm": _reed_muller,
    "parity": _parity,
    "repetition": _repetition,
}
_SPELLINGS = {"reed-muller": "rm", "spc": "parity", "single-parity": "parity", "rep": "repetition"}


def from_name(name: str) -> Code | None:
    """The code of this family name, or None where the name has another form."""
    forward = name.removesuffix("-reversed")
    match = _NAME.fullmatch(forward)
    family = _SPELLINGS.get(match[1], match[1]) if match else None
    if not match or family not in FAMILIES:
        return None
    n, k = int(match[2]), int(match[3])
    check_length(n)
    code = FAMILIES[family](f"{family}-{n}-{k}", n, k)
    return code if forward == name else reverse(code, f"{code.name}-reversed")
