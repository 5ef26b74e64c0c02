"""The codes that the search holds, and what it works out about each beforehand."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..._support.inputs import Array, InputError
from ...algebra import gf2
from ...codes.convolutional import USUAL_PUNCTURING, ConvolutionalCode, usual_rows

# The rate 1/2 codes of greatest free distance for K = 3, 5, 7 and 9 (Lin and Costello, table 12.1).
_USUAL_GENERATORS = ((0o7, 0o5), (0o23, 0o35), (0o171, 0o133), (0o753, 0o561))
_USUALLY_PUNCTURED = (0o171, 0o133)
MAX_CHECK_SPAN = 448  # bits; the screen reads this far behind a cell


@functools.cache
def default_codes() -> Sequence[ConvolutionalCode]:
    """The usual codes and puncturings, in both orders."""
    plain = [ConvolutionalCode(order) for pair in _USUAL_GENERATORS for order in (pair, pair[::-1])]
    return plain + [
        ConvolutionalCode(order, puncture=usual_rows(order, rate) or ())
        for rate in USUAL_PUNCTURING
        for order in (_USUALLY_PUNCTURED, _USUALLY_PUNCTURED[::-1])
    ]


@dataclass(frozen=True, eq=False)
class Listed:
    code: ConvolutionalCode
    checks: list[Array]  # the places of each check's bits, from the start of a period; the lightest first
    variants: list[ConvolutionalCode]  # the ways to invert outputs that a receiver can tell apart
    parities: Array  # [variant, check]: what the check sums to
    redundancy: float  # nats a bit that a clean signal earns
    highest_rate: float  # the error rate at which it earns nothing


@functools.lru_cache(maxsize=256)
def listed(code: ConvolutionalCode) -> Listed:
    checks = _checks(code.upright)
    if checks[0][-1] >= MAX_CHECK_SPAN:
        raise InputError(f"{code.name} cannot be searched for: its checks span over {MAX_CHECK_SPAN} bits")
    variants: dict[tuple[int, ...], ConvolutionalCode] = {}
    for inverted in _inversions(code):
        variant = replace(code, inverted=inverted)
        idle = variant.encode(np.zeros(code.k * (code.memory + 2), np.uint8))
        variants.setdefault(tuple(int(idle[check].sum()) % 2 for check in checks), variant)
    redundancy = math.log(2) * (1 - code.k / code.n)
    rates = np.linspace(1e-4, 0.5, 5000)
    highest = float(np.interp(redundancy, -rates * np.log(rates) - (1 - rates) * np.log1p(-rates), rates))
    return Listed(code, checks, list(variants.values()), np.array(list(variants)), redundancy, highest)


def _inversions(code: ConvolutionalCode) -> list[tuple[bool, ...]]:
    """The likelier first: as named, the whole stream, and then, unless the name says which, any outputs."""
    likely = [code.inverted, tuple(not flag for flag in code.inverted)]
    if any(code.inverted):
        return likely
    every = itertools.product((False, True), repeat=len(code.generators))
    return likely + sorted(every, key=lambda flags: (sum(flags), int(np.dot(flags, code.generators))))


def _checks(code: ConvolutionalCode) -> list[Array]:
    """The n-k shortest checks, whose shifts by whole periods span all others."""
    steps = code.k * (code.memory + 2)
    impulses = [code.encode(message) for message in np.eye(steps, dtype=np.uint8)]
    impulses += [code.encode(np.zeros(steps, np.uint8), 1 << bit) for bit in range(code.memory)]
    dual = gf2.Span(gf2.null_space(gf2.to_rows(np.array(impulses)), code.sent_bits(steps))).rows
    shortest: dict[int, int] = {}
    earlier: list[int] = []
    for last, check in sorted(dual.items()):
        for other in earlier:
            check = min(check, check ^ other, key=int.bit_count)
        earlier.append(check)
        shortest.setdefault(last % code.n, check)
    by_weight = sorted(shortest.values(), key=int.bit_count)
    return [np.flatnonzero(gf2.to_matrix([check], check.bit_length())[0]) for check in by_weight]


def check_signs(bits: Array, check: Array) -> Array:
    """Entry i is +1 if the check, counted from bit i, sums to zero, and otherwise -1."""
    sums = np.zeros(max(0, len(bits) - check[-1]), np.uint8)
    for place in check:
        sums ^= bits[place : place + len(sums)]
    return 1 - 2 * sums.astype(np.float64)
