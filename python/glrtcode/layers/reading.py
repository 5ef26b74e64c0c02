"""One frame on its way through the layers of a receiver."""

from typing import NamedTuple

import numpy as np

from .._support.inputs import Array
from ..algebra.nats import LN2, count_cost, log_choose

Settings = dict[str, int | bool | str]

IDLE_PERIOD = 8  # bits
_NO_BITS: Array = np.zeros(0, np.uint8)


class Reading(NamedTuple):
    """What is still to be undone, and what the layers so far have seen.

    Evidence is in nats: how much shorter the bits are to describe as this frame, with its errors, than as
    fair bits. Its exponential averages at most 1 on fair bits, however many decodings were tried.
    """

    ratios: Array
    closed: bool = False  # the ratios end where the frame does; otherwise they run on past it
    framing: float = 0.0  # the evidence of sync words and flags
    checks: float = 0.0  # the evidence of codes and CRCs
    errors: int = 0  # bits corrected
    checked: int = 0  # the bits among which errors were counted
    decoded: bool = False  # a code has been undone, so later layers no longer see the channel's errors
    whitened: bool = False  # a sequence has been taken off, so an idle line no longer looks like one
    intact: bool = True  # no part failed its checks
    extent: int = 0  # the bits sent; a framing sets it where it does not follow from the message's length
    before: Array = _NO_BITS  # hard bits that precede it, and are no other frame's
    lead: int = 0  # how many of those were its preamble
    symbol_bits: int = 1
    blocks: int = 0  # that a header announced, if any did
    usual_bytes: int = 0  # the last frame's ``found_bytes``
    found_bytes: int = 0  # the message's length, where only decoding could tell it

    def holding(self, ratios: Array) -> "Reading":
        return self._replace(ratios=ratios)

    def corrected(self, ratios: Array, evidence: float, errors: int, words: Array) -> "Reading":
        """After a code that covered all that was left of the frame, and gave these corrected ``words``.

        An idle line or a preamble satisfies most codes, so words that look like one prove nothing.
        """
        counted = self if self.decoded else self.counting(errors, words.size)
        if not self.whitened and _is_idle(words.tobytes()):
            evidence = min(evidence, 0)
        return counted._replace(ratios=ratios, closed=True, decoded=True, checks=self.checks + evidence)

    def counting(self, errors: int, among: int) -> "Reading":
        return self._replace(errors=self.errors + errors, checked=self.checked + among)

    def joined(self, part: "Reading") -> "Reading":
        """With the figures of a part that was read on its own."""
        counted = self if self.decoded else self.counting(part.errors, part.checked)
        return counted._replace(checks=self.checks + part.checks, intact=self.intact and part.intact)


def _is_idle(bits: bytes) -> bool:
    return any(bits[lag:] == bits[:-lag] for lag in range(1, min(IDLE_PERIOD, len(bits) // 3) + 1))


def check_evidence(checks: int, bits: int, errors: int) -> float:
    """Of ``bits`` that meet so many independent checks once ``errors`` of them are flipped."""
    return checks * LN2 - log_choose(bits, errors) - count_cost(errors)
