"""Do further checks hold? Then the code is smaller than the one that was searched for.

Real messages are repetitive, and so lie in a subcode too. That is no fault of the code's, so only
different words count, and only messages that look random in every other way can show an unnamed subcode.
"""

import contextlib
import functools
import math
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, InputError
from ...algebra import gf2, polynomials
from ...algebra.products import product
from ...codes import families
from ...codes.code import Code
from .sample import Sample

_PROOF = 20.0  # nats against words lying in a subcode by chance
_SPARE = 12  # different words beyond the dimension, without which a low rank shows nothing
_MOST_WORDS = 600
_TRIALS = 12  # of a random basis, as one wrongly decoded word spoils it
_MOSTLY = 0.7  # of the words must meet all the further checks
_MOSTLY_ONE = 0.85  # or this part a single one, which chance meets half of the time
_VARIED = 0.8  # of the different messages that a random choice would give
_FAR_TAIL = 4.5  # standard deviations that no pair of some thousand random bits reaches
_LEANING = 0.5  # the correlation of a message bit with a constant or another, which marks real data


class Codewords(NamedTuple):
    numbers: Array
    bits: Array

    def pairs(self) -> "Codewords":
        """Each word beside the next, where that is there too."""
        firsts = np.flatnonzero(np.diff(self.numbers) == 1)
        return Codewords(self.numbers[firsts], np.hstack([self.bits[firsts], self.bits[firsts + 1]]))

    def joined(self, count: int, first: int) -> "Codewords":
        """Runs of one or two words from word ``first`` on, as single words."""
        numbers, bits = self.pairs() if count > 1 else self
        kept = numbers % count == first
        return Codewords(numbers[kept] // count, bits[kept])

    def within(self, code: Code) -> "Codewords":
        kept = ~gf2.syndromes(code.checks, self.bits).any(axis=1)
        return Codewords(self.numbers[kept], self.bits[kept])


def trusted_words(sample: Sample) -> Codewords:
    """The words that need the least correcting, corrected and unmasked."""
    words, scorer, code = sample.words, sample.scorer, sample.code
    distances = scorer.distances(words.syndromes, words.slots)
    numbers, bits = words.numbers[distances == 0], words.bits[distances == 0]
    if len(bits) < 2 * (code.k + _SPARE) and code.k <= 2 * (code.n - code.k):  # one error is no miscorrection
        single = words.syndromes[:, None] ^ scorer.masks[words.slots, None] == scorer.columns
        usable = (distances == 0) | (single.sum(axis=1) == 1)
        numbers, bits = words.numbers[usable], (words.bits ^ single)[usable]
    masks = gf2.to_matrix([slot.masks[0] for slot in code.layout.slots], code.n)
    return Codewords(numbers[:_MOST_WORDS], (bits ^ masks[numbers % len(masks)])[:_MOST_WORDS])


def _lie_in(bits: Array, checks: Array, further: int, dimension: int) -> bool:
    """Whether most of the different words meet checks that take ``further`` dimensions off the code."""
    meet = ~np.asarray(gf2.multiply(bits, checks.T).any(axis=1))
    rows = gf2.to_rows(bits)
    inside = {row for row, met in zip(rows, meet, strict=True) if met}
    needed = _MOSTLY if further > 1 else _MOSTLY_ONE
    if not len(bits) or min(meet.mean(), len(inside) / len(set(rows))) < needed:
        return False
    rank = gf2.rank(inside)
    return rank >= min(dimension, _SPARE // 2) and rank * further * math.log(2) >= _PROOF


@functools.cache
def _family(n: int) -> list[Code]:
    """The codes of this length that have a family name, smallest first."""
    found = []
    for family in ("bch", "rm"):
        for k in range(2, n):
            with contextlib.suppress(InputError):
                code = families.FAMILIES[family](f"{family}-{n}-{k}", n, k)
                found += [code, families.reverse(code, f"{code.name}-reversed")]
    return sorted(found, key=lambda code: code.k)


@functools.lru_cache(maxsize=256)
def _members(code: Code, words: int) -> list[tuple[Code, Array]]:
    """Named codes whose every word is this many words of ``code``, with their checks."""
    own = gf2.to_matrix(code.checks, code.n).T
    return [
        (member, gf2.to_matrix(member.checks, member.n))
        for member in _family(words * code.n)
        if member.k < words * code.k
        and not gf2.multiply(member.generator_matrix.reshape(-1, code.n), own).any()
    ]


def smallest_member(code: Code, words: Codewords) -> tuple[Code, int] | None:
    """A smaller named code that the words lie in, and the number of a word that begins one of its own."""
    varied = gf2.rank(gf2.to_rows(words.bits)) == code.k  # or else words are akin to their neighbours
    for count, first in ((1, 0), (2, 0), (2, 1)) if varied else ((1, 0),):
        bits = words.joined(count, first).bits
        for member, checks in _members(code, count):
            if _lie_in(bits, checks, count * code.k - member.k, member.k):
                return member, first
    return None


@functools.lru_cache(maxsize=256)
def _factor_checks(code: Code) -> list[tuple[Array, int]]:
    """For each factor of x^n + 1 that the code lacks: its checks, and how many of them are new."""
    length = code.n - 1 + code.n % 2  # less any extra parity bit
    found = []
    for factor in range(3, 2 << length.bit_length(), 2) if length & length + 1 == 0 else ():
        checks = polynomials.checks_of_multiples(factor, length)
        further = gf2.rank([*code.checks, *checks]) - len(code.checks)
        if polynomials.raised(2, length, factor) == 1 and further > 1:
            found.append((gf2.to_matrix(checks, code.n), further))
    return found


def _further_checks(messages: Array) -> list[int]:
    """Checks that hold on a random few of the messages, and then on most of the others."""
    k, rng = messages.shape[1], np.random.default_rng(0)
    rows = gf2.to_rows(messages)
    for _ in range(_TRIALS if len(rows) >= k + 2 * _SPARE else 0):
        order = rng.permutation(len(rows))
        basis = gf2.Span(rows[i] for i in order[: k + _SPARE]).rows.values()
        if len(basis) < k:
            checks = gf2.null_space(basis, k)
            failed = gf2.syndromes(checks, messages[order[k + _SPARE :]]).mean(axis=0)
            if held := [checks[at] for at in np.flatnonzero(failed <= 1 - _MOSTLY_ONE)]:
                return held
    return []


def _look_random(messages: Codewords, checks: list[int]) -> bool:
    """Whether they are as varied as the checks allow, no bit leans, and no check runs on into the next."""
    count, k = messages.bits.shape
    size = 2.0 ** (k - len(checks))
    if len(set(gf2.to_rows(messages.bits))) < -_VARIED * size * math.expm1(-count / size):
        return False
    signs = np.column_stack([1 - 2.0 * messages.bits, np.ones(count)])
    if abs(np.triu(product(signs.T, signs), 1)).max() > max(_LEANING * count, _FAR_TAIL * math.sqrt(count)):
        return False
    pairs, shortest = messages.pairs().bits, min(gf2.echelon(checks).values())
    across = shortest << k + 1 - shortest.bit_length()
    return len(pairs) < _SPARE or gf2.syndromes([across], pairs).mean() > 1 - _MOSTLY_ONE


def further_checks(code: Code, words: Codewords) -> str | None:
    in_factor = any(_lie_in(words.bits, checks, more, code.k - more) for checks, more in _factor_checks(code))
    messages = Codewords(words.numbers, code.messages_of(words.bits))
    if in_factor or ((checks := _further_checks(messages.bits)) and _look_random(messages, checks)):
        return "further checks hold, so the code is a smaller one"
    return None
