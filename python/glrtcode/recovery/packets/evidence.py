"""The one step that can turn a check into an answer.

If the fields are fair bits, a check fixed in advance passes each packet with probability 2^-width. Its
likelihood ratio, with the number of passes uniform and any set of that size as likely as another, then
averages at most 1. Each check pays its price, and 2^-price sums to at most 1 over all checks, so the chance
that any reaches t bits of evidence is at most 2^-t, however they were searched (Markov's inequality).

Real packets are not fair bits, so three rules lower the evidence, which cannot break that bound.
"""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2
from ...algebra.nats import LN2, log_choose
from . import dullness
from .check import Check, cut
from .table import as_matrix

LEAST_SHARE = 0.3  # of the packets must pass, or the rule is a part of some other
_MOST_ROWS = 200  # that the dull codes are measured on
_NEAR = 512  # bits on either side of the field that they look at
_CHANCE_REPEATS = 2  # of one wrong value, which corrupt packets may show without meaning anything


@dataclass(frozen=True)
class Verdict:
    passed: tuple[bool, ...]  # for each packet
    fair: float  # bits of evidence against fair bits
    saving: float  # the same against the dull codes
    evidence: float  # the same with packets that follow from others left out too
    standing: float = -math.inf  # which ranks the checks

    @property
    def is_dull(self) -> bool:
        """Whether the packets lose most of their weight for being too much alike."""
        return self.evidence < self.fair / 2 and self.fair > 0


@functools.lru_cache(4096)
def choice_price(passed: int, count: int) -> float:
    """The bits that it takes to say which packets pass. Half of the prior goes to all of them passing."""
    if passed == count:
        return 1.0
    return 1 + math.log2(count) + log_choose(count, passed) / LN2


def rough_evidence(passed: Array, count: int, telling: Array, bits: Array, price: Array) -> Array:
    """For ranking many leads, where the share ``telling`` of the passes are worth ``bits`` each."""
    prices = np.array([choice_price(number, count) for number in range(count + 1)])
    return np.where(
        passed >= LEAST_SHARE * count, telling * (passed * bits - prices[passed]) - price, -np.inf
    )


def _changing(fields: Iterable[str]) -> int:
    return sum(len(set(column)) > 1 for column in zip(*fields, strict=True))


def promise(check: Check, packets: Sequence[str], length: int) -> float:
    """A quick figure that the saving seldom exceeds, to choose the checks that are worth judging."""
    passed = list(filter(check.passes, packets))
    if len(passed) < LEAST_SHARE * len(packets):
        return -math.inf
    good = {cut(packet, check.layout.covers): cut(packet, check.layout.field) for packet in passed}
    changing = _changing(good.values())
    bits = min(check.layout.width, changing * (1 + 4 / len(good)))  # few packets leave bits fixed by chance
    choice = choice_price(len(passed), len(packets)) * len(good) / len(passed)
    return check.layout.width + (len(good) - 1) * bits - choice - check.price(length)


def _dull_bits(check: Check, packets: Sequence[str]) -> float:
    """The bits that the dull codes need for the fields after the first."""
    start, stop = check.layout.field
    shortest = min(map(len, packets))
    at = start if start >= 0 else start + shortest
    near, bits = min(at, _NEAR + at % 8), math.inf
    for view in (packets, list(map(check.unmasked, packets)))[: 1 + bool(check.mask)]:
        aligned = view if start >= 0 else [packet[-shortest:] for packet in view]
        rows = as_matrix(aligned, shortest)[:, at - near : at + _NEAR]
        bits = min(bits, dullness.field_bits(rows, near, near + stop - start))
    return bits


def _surprise(check: Check, packets: Sequence[str]) -> float:
    """Rule 1: a field is worth the bits that the dull codes need for it: their mean, after the first."""
    bits = _dull_bits(check, packets[:_MOST_ROWS])
    if len(packets) > _MOST_ROWS:
        # A code is named and learnt only once, so further packets cost what the later half did.
        half = _MOST_ROWS // 2
        later = min(bits - _dull_bits(check, packets[:half]), bits / 2)
        bits += max(0, later) / half * (len(packets) - _MOST_ROWS)
    return min(check.layout.width, bits / max(1, len(packets) - 1))


def _first_surprise(field: str, width: int) -> int:
    """Nothing predicts the first packet's field, except that runs of zeros or ones are common."""
    octets = (field[at : at + 8] for at in range(0, len(field), 8))
    return max(0, width - sum(len(octet) for octet in octets if len(set(octet)) == 1))


def _near_misses(outcomes: Sequence[tuple[int, int]], width: int) -> float:
    """Rule 2: a pass is worth no more than the rarity of the commonest way to fail."""
    wrong = [(value, expected) for value, expected in outcomes if value != expected]
    ways = Counter(value ^ expected for value, expected in wrong)
    ways |= Counter((value - expected) % (1 << width) for value, expected in wrong)
    repeats = max(ways.values(), default=0) - _CHANCE_REPEATS
    return math.log2(len(outcomes) / repeats) if repeats > 0 else width


def independent(blocks: Sequence[str]) -> int:
    """Rule 3: under a linear rule, the XOR of three good packets of one length passes for nothing."""
    spans: dict[int, gf2.Span] = {}
    return sum(spans.setdefault(len(block), gf2.Span()).add(int("1" + block, 2)) for block in blocks)


def judge(check: Check, packets: Sequence[str], length: int) -> Verdict:
    """``packets`` are distinct, in the order of the list, and mostly ``length`` long."""
    layout, price = check.layout, check.price(length)
    outcomes = [check.outcome(packet) for packet in packets]
    passed = tuple(outcome is not None and outcome[0] == outcome[1] for outcome in outcomes)
    # Packets that differ only where the check does not look count once.
    distinct = {
        cut(packet, layout.covers) + cut(packet, layout.field): (packet, outcome)
        for packet, outcome in zip(packets, outcomes, strict=True)
        if outcome
    }
    good = {block: packet for block, (packet, outcome) in distinct.items() if outcome[0] == outcome[1]}
    if sum(passed) < LEAST_SHARE * len(packets) or len(good) < LEAST_SHARE * len(distinct):
        return Verdict(passed, -math.inf, -math.inf, -math.inf)
    each = _surprise(check, list(good.values()))
    if len(good) < len(distinct):
        each = min(each, _surprise(check, [packet for packet, _ in distinct.values()]))
        each = min(each, _near_misses([outcome for _, outcome in distinct.values()], layout.width))
    first = max(
        _first_surprise(cut(packet, layout.field), layout.width)
        for packet in list(good.values())[:_MOST_ROWS]
    )
    trust = min(1, 2 * each / layout.width) if len(good) > 1 else 1  # dull fields often start alike
    choice = choice_price(len(good), len(distinct) + outcomes.count(None))
    fair = min(
        len(good) * layout.width - choice,
        sum(passed) * layout.width - choice_price(sum(passed), len(packets)),
    )
    fair -= price
    saving = evidence = min(fair, first * trust + (len(good) - 1) * each - choice - price)
    if check.rule.is_linear:
        rank = independent(list(good))
        evidence = min(saving, rank * layout.width - choice * rank / len(good) - price)
    changing = _changing([cut(packet, layout.field) for packet in good.values()])
    # Of two checks that save about as much, the one that explains more changing bits stands higher.
    breadth = max(saving, min(fair, len(good) * changing - choice - price))
    return Verdict(passed, fair, saving, evidence, math.sqrt(saving * breadth) if saving > 0 else saving)
