"""Propose a BCH code that is too long or too noisy for elimination. A few clean words are enough.

Clean words leave one remainder when divided by the generator: zero, or that of a mask. The remainder of a
window slides along the stream in a few operations a bit, so every primitive polynomial, length and offset can
be tried. Sending a word backwards gives the code of the mirrored polynomial, which is on the list too.
"""

import dataclasses
import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, to_list
from ..._support.jit import compiled
from ..._support.machine import item
from ...algebra import polynomials
from ...algebra.fields import primitive_polynomials
from ..proposal import Proposal, Step
from ..sample import Sample
from . import periods, stretches
from .bch_fit import Guess, finding, fit
from .bch_generators import FIELD_DEGREES, generator_of

_SHORTENED_DEGREE = 8  # up to which every shortening is tried; above, only to whole bytes
_ERRORS = (2, 1, 4, 3)  # corrected by the generators tried. A stronger code is a subcode, and is found too
_ROWS = (40, 160, 700, 4000)  # in each pass
_SHORTEST_MESSAGE = 12  # bits
_TABLE_BITS = 14
_CHANCE_NATS = 9  # by which one remainder must be too frequent to be looked at
_PAIR_NATS = 3  # the same for one that is seen twice, which is all that two clean words give
_FEWEST_ROWS = 8


@compiled
def _commonest(
    bits: Array, spans: Array, generator: int, degree: int, leaving: int, n: int, period: int,
    keys: Array, table: Array, best: Array,
) -> None:  # fmt: skip
    """``best`` gets the count and offset of the remainder that is commonest at one offset, and the rows read.

    ``leaving`` is x^n modulo the generator. ``keys`` has a row for each period of the stream that is read.
    """
    rows = 0
    for span in range(len(spans)):
        start, remainder = spans[span, 0], 0
        first = start + (-start) % period
        count = min(len(keys) // period - rows, max(0, (spans[span, 1] - first - n + 1) // period)) * period
        for at in range(count + n - 1 if count else 0):
            remainder = remainder << 1 ^ -(remainder >> degree - 1) & generator
            remainder ^= item(bits, first + at) ^ (-item(bits, first + at - n) & leaving if at >= n else 0)
            if at >= n - 1:
                keys[rows * period + at - n + 1] = remainder
        rows += count // period
    best[0] = 0
    for offset in range(period):
        for row in range(rows):
            key = keys[row * period + offset]
            slot = (key ^ key >> _TABLE_BITS) & (1 << _TABLE_BITS) - 1
            mark = (offset + 1 << 40 ^ key) << 12  # the low bits count, and the high ones spare clearing
            entry = table[slot]
            entry = entry + 1 if entry >> 12 == mark >> 12 else mark + 1
            table[slot] = entry
            if entry & 0xFFF > best[0]:
                best[0], best[1] = entry & 0xFFF, offset
    best[2] = rows


def _shapes(m: int, hint: int | None, longest: int) -> list[tuple[int, int]]:
    """(n, period), the usual ones first. A parity bit or a sync word lengthens the period."""
    full = (1 << m) - 1
    lengths = [n for n in range(full, 3 * m, -1) if m <= _SHORTENED_DEGREE or n == full or n % 8 == 0]
    shapes = [(full, full), (full, full + 1)]
    if hint and hint > 4 * m:
        shapes += [(n, hint) for n in lengths if n <= hint]
    shapes += [(n, n) for n in lengths]
    return [shape for shape in dict.fromkeys(shapes) if shape[1] <= longest]


class _Trial(NamedTuple):
    rows: int
    errors: int  # that the generators correct
    m: int  # the degree of the field
    n: int
    period: int


def _plan(hint: int | None, longest: int) -> list[_Trial]:
    """In the order of cost over likelihood."""

    def order(trial: _Trial) -> float:
        rows, errors, m, n, period = trial
        full = (1 << m) - 1
        rarity: float = 1 if n == full else 10 if n % 8 == 0 else 40
        rarity *= (1 if 2 * n > full else 6) * (0.3 if period == hint else 1)
        return rows * period * len(primitive_polynomials(m)) * rarity * (1 + _ERRORS.index(errors) / 2)

    trials = [
        _Trial(rows, errors, m, n, period)
        for m in FIELD_DEGREES
        for n, period in _shapes(m, hint, longest)
        for rows, errors in itertools.product(_ROWS, _ERRORS)
        if n >= m * errors + _SHORTEST_MESSAGE and (errors <= 2 or rows > _ROWS[0])
    ]
    return sorted(trials, key=order)


def _is_surprising(count: int, rows: int, degree: int, period: int) -> bool:
    """Whether fair bits would seldom give one remainder so often, at any offset."""
    mean = rows / 2**degree
    chance = math.log(period * 2**degree) + count * math.log(mean) - mean - math.lgamma(count + 1)
    return count > max(1, mean) and chance < -(_CHANCE_NATS if count > 2 else _PAIR_NATS)


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    hint, sample = periods.echo_period(sample, max_length), stretches.lively(sample)
    table, best = np.empty(1 << _TABLE_BITS, np.int64), np.zeros(3, np.int64)
    refused: set[tuple[int, int, int]] = set()
    for number, (rows, errors, m, n, period) in enumerate(_plan(hint, max_length)):
        available = sample.size // period
        if available < _FEWEST_ROWS or (rows > _ROWS[0] and available <= _ROWS[_ROWS.index(rows) - 1]):
            continue
        turn = number * 7 % len(sample.spans)  # so that each trial sees another stretch
        spans = np.array(sample.spans[turn:] + sample.spans[:turn], np.int64)
        keys = np.empty(min(rows, available) * period, np.int64)
        for primitive in primitive_polynomials(m) if (m, n, period) not in refused else ():
            generator = generator_of(primitive, errors)
            degree, leaving = generator.bit_length() - 1, polynomials.remainder(1 << n, generator)
            table[:] = 0
            _commonest(sample.bits, spans, generator, degree, leaving, n, period, keys, table, best)
            count, offset, seen = to_list(best)
            yield 4e-5 + len(keys) * 4e-9
            if count and _is_surprising(count, seen, degree, period):
                turned = dataclasses.replace(sample, spans=sample.spans[turn:] + sample.spans[:turn])
                fitted, is_repetitive, cost = fit(turned, Guess(generator, m, n, period, offset))
                yield cost
                if fitted:
                    yield Proposal(fitted, functools.partial(finding, fitted))
                elif is_repetitive:  # which every polynomial would find again
                    refused.add((m, n, period))
                    break
