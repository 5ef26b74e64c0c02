"""The simplest way to write a code down, and what it has to do with the listed ones."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from ..._support.inputs import InputError
from ...algebra import gf2, polynomials
from ...codes import families
from ...codes.code import Code
from ...definitions import catalogue
from . import equivalence, spaces

_LONGEST_CYCLE = 1 << 16  # up to which a polynomial's natural length is looked for
_LONGEST_RELATIVE = 1023
_SHOWN_ROWS, _SHOWN_LENGTH = 16, 64  # of a matrix in the report


@dataclass(frozen=True)
class Name:
    keys: dict[str, object]  # of a definition of version 1
    notes: list[str]
    same_as: str | None = None


def catalogue_codes() -> list[Code]:
    return list(map(catalogue.code, catalogue.names()))


def _family_codes(n: int, k: int) -> Iterator[Code]:
    for family in families.FAMILIES:
        with contextlib.suppress(InputError):
            if code := families.from_name(f"{family}-{n}-{k}"):
                yield code


def _family(code: Code) -> Name | None:
    for order, suffix in (("highest_first", ""), ("lowest_first", "-reversed")):
        for member in _family_codes(code.n, code.k):
            name = member.name
            if (families.reverse(member, name) if suffix else member).checks == code.checks:
                about = f"the code {name}{', sent last bit first' if suffix else ''}"
                return Name({"family": name, "bit_order": order}, [about], name + suffix)
    return None


def _polynomial_of(code: Code) -> tuple[int, bool] | None:
    """The generator, and whether an even parity bit follows its multiples."""
    for parity in (False, True)[: 1 + all(word.bit_count() % 2 == 0 for word in code.generator)]:
        length = code.n - parity
        words = [word & (1 << length) - 1 for word in code.generator]
        if generator := equivalence.generator_polynomial(words, length):
            return generator, parity
    return None


def _cyclic_relative(generator: int, full: int, length: int) -> list[str]:
    """The listed cyclic code of which this is a shortened form, or one over another primitive polynomial."""
    k = full - generator.bit_length() + 1
    for member in _family_codes(full, k) if full <= _LONGEST_RELATIVE else ():
        if theirs := equivalence.generator_polynomial(list(member.generator), full):
            changes = ["shortened"] * (length < full)
            if theirs == gf2.reverse(generator, generator.bit_length()):
                return [f"a shortened form of {member.name}, sent last bit first"]
            changes += ["permuted"] * (theirs != generator)
            if changes and (theirs == generator or equivalence.is_decimation(generator, theirs, full)):
                return [f"a {' and '.join(changes)} form of {member.name}"]
    return []


def _polynomial(code: Code) -> Name | None:
    # The multiples of a polynomial, sent backwards, are those of its mirror image. Only a parity bit tells.
    readings = {"highest_first": code, "lowest_first": families.reverse(code, code.name)}
    for order, reading in readings.items():
        if found := _polynomial_of(reading):
            generator, parity = found
            length, full = code.n - parity, polynomials.cycle_length(generator, _LONGEST_CYCLE)
            keys: dict[str, object] = {"generator_polynomial": hex(generator), "length": length}
            about = f"generator polynomial {generator:#x}, {order.replace('_', ' power ')}"
            if full and full > length:
                keys |= {"length": full, "shorten": full - length}
                about += f", shortened from {full} bits by {full - length}"
            keys |= {"extra_parity": True} if parity else {}
            notes = [about + ", and an even parity bit" * parity]
            notes += _cyclic_relative(generator, full, length) if full and full >= length else []
            return Name({**keys, "bit_order": order}, notes)
    return None


def _matrix(code: Code) -> Name:
    """Sparse checks are kept as they are, since decoders need them so. Others are made systematic."""
    light = 2 * sum(map(int.bit_count, code.given_checks)) < sum(map(int.bit_count, code.checks))
    checks = code.given_checks if light else code.checks
    rows = [gf2.digits(check, code.n) for check in checks]
    if len(rows) <= _SHOWN_ROWS and code.n <= _SHOWN_LENGTH:
        notes = ["parity-check matrix:", *(f"  {row}" for row in rows)]
    else:
        weights = spaces.weight_range(code.given_checks)
        notes = [f"{len(rows)} parity checks of weight {weights}; the definition holds the matrix"]
    return Name({"parity_check_matrix": rows}, notes)


def _relative(code: Code, distance: int | None) -> list[str]:
    listed = [*_family_codes(code.n, code.k), *catalogue_codes()]
    listed = [other for other in listed if other.checks != code.checks]
    if other := next((other for other in listed if equivalence.is_permutation(code, other)), None):
        return [f"a permuted form of {other.name}"]
    checks = code.n - code.k
    if distance and distance >= 3 and code.n >= 1 << checks - 1:
        return [f"a shortened and permuted form of hamming-{2**checks - 1}-{2**checks - 1 - checks}"]
    return []


def name_of(code: Code, distance: int | None) -> Name:
    """Of the words alone, whatever their frame."""
    equal = [
        other.name for other in catalogue_codes() if other.layout.is_plain and other.checks == code.checks
    ]
    name = _family(code) or _polynomial(code) or _matrix(code)
    listed = (other for other in equal if other == name.same_as or code.layout.is_plain)
    if same_as := next(listed, name.same_as):
        return Name(name.keys, name.notes, same_as)
    is_placed = any(" form of " in note for note in name.notes)
    return Name(name.keys, name.notes + ([] if is_placed else _relative(code, distance)))
