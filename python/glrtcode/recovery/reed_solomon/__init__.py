"""Proposes Reed-Solomon codes, from the few words that arrive clean.

A try is one way to read symbols, one depth of interleaving and one list of roots. Tiers of tries, from the
usual to the thorough, share the time, and each goes through the stream a piece at a time.
"""

import functools
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...algebra.fields import field_of, field_polynomials, primitive_polynomials
from ...algebra.polynomials import PRIMITIVE
from ...codes.reed_solomon import BIT_ORDERS, SYMBOL_BITS, ReedSolomon
from ..proposal import Step, ruled_out
from ..sample import Sample
from ..stretches import pieces
from .finding import MOST_BITS, described, identified, usual_codes
from .roots import every_step
from .sightings import FEWEST_ROOTS, Try, find_lattices

_PIECE = 1 << 14  # bits
_DEEPEST = 8
_AMPLE_BITS = 120_000  # about sixty of the longest words, of which three are then clean
_IDENTIFY_SECONDS = 2e-5  # nominal, for each symbol of a word
_DECODE_SECONDS = 5e-7  # nominal, for each bit


class Tier(NamedTuple):
    tries: list[Try]
    most_pieces: int
    share: float = 1.0  # of the time


def _form(field: int, bit_order: str = "msb-first", basis: tuple[int, ...] = ()) -> ReedSolomon:
    return ReedSolomon(2, 1, field, bit_order=bit_order, basis=basis)


def _usual(field: int) -> Try:
    """Roots from 0 or 1, up or down, and those that make the generator a palindrome."""
    middle = field_of(field).order // 2
    return Try(_form(field), np.r_[-FEWEST_ROOTS : FEWEST_ROOTS + 1, middle - 1 : middle - 1 + FEWEST_ROOTS])


def _every_root(field: int) -> Try:
    return Try(_form(field), np.arange(field_of(field).order + FEWEST_ROOTS - 1))


def _every_step(field: int) -> Try:
    return Try(_form(field), every_step(field_of(field).order))


def _primitive(*sizes: int) -> list[int]:
    """The reversed polynomial stands in for the other bit order."""
    return [field for m in sizes for field in primitive_polynomials(m)]


def _inverted(tries: list[Try]) -> list[Try]:
    return [each._replace(inverted=True) for each in tries]


def _unshortened(tries: list[Try]) -> list[Try]:
    return [each._replace(shortened=False) for each in tries]


@functools.cache
def _tiers() -> list[Tier]:
    named = [
        Try(_form(code.field, order, code.basis), code.step * (code.first_root + np.arange(FEWEST_ROOTS + 1)))
        for code in usual_codes().values()
        for order in BIT_ORDERS
    ]
    small = [*map(_every_step, _primitive(3, 4)), *map(_every_root, _primitive(5, 6))]
    plain = [_usual(PRIMITIVE[m]) for m in SYMBOL_BITS]
    deep = [each._replace(depth=depth) for depth in range(2, _DEEPEST + 1) for each in named + plain]
    # Bytes sent upright are by far the likeliest, so they have tiers of their own.
    usual, thorough = list(map(_usual, _primitive(8))), list(map(_every_root, _primitive(8)))
    rare = [_usual(field) for m in (7, 8) for field in field_polynomials(m) if field not in _primitive(8)]
    sevens = list(map(_every_root, _primitive(7)))
    return [
        Tier(named + _inverted(named), 64, share=0.5),
        Tier(small + _inverted(small), 4, share=3),  # quick, since the block proposer finds these too
        Tier(usual, 24),
        Tier(_unshortened(thorough), 16),
        Tier(thorough, 8, share=3),
        Tier(deep + _inverted(deep), 12),
        Tier(rare + _inverted(usual + rare) + _unshortened(sevens + _inverted(thorough)), 8),
        Tier(sevens + list(map(_every_step, _primitive(5))) + _inverted(thorough + sevens), 2),
    ]


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    tiers = _tiers()
    runs, spent = [_run(tier, sample) for tier in tiers], dict.fromkeys(range(len(tiers)), 0.0)
    while spent:
        turn = min(spent, key=spent.__getitem__)
        if (step := next(runs[turn], None)) is None:
            del spent[turn]
            continue
        spent[turn] += step / tiers[turn].share if isinstance(step, float) else 0
        yield step
    yield ruled_out(
        f"unscrambled Reed-Solomon codes over GF(8) to GF(256) with {FEWEST_ROOTS} check symbols or more, "
        "if about one word in twenty is clean",
        sample,
        _AMPLE_BITS,
    )


def _run(tier: Tier, sample: Sample) -> Iterator[Step]:
    for start, stop in itertools.islice(pieces(len(sample.bits), _PIECE), tier.most_pieces):
        for attempt in tier.tries:
            yield from _search(attempt, sample, start, stop)


def _search(attempt: Try, sample: Sample, start: int, stop: int) -> Iterator[Step]:
    stride = attempt.form.m * attempt.depth
    piece = sample.bits[start : stop + attempt.form.arithmetic.order * stride]
    if len(piece) <= stride * FEWEST_ROOTS:
        return
    lattices = find_lattices(attempt, piece)
    yield attempt.cost(len(piece))
    for lattice in lattices:
        placed = lattice._replace(starts=lattice.starts + start)
        code = identified(attempt, placed, sample.bits)
        yield 1e-3 + _IDENTIFY_SECONDS * lattice.n
        if code:
            if priced := described(code, int(placed.starts[0]), sample):
                yield priced
            yield _DECODE_SECONDS * min(len(sample.bits), MOST_BITS)
