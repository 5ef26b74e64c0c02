"""A block code's sync word is itself a codeword, and so turns up among the words of the code's relatives.

So a frame that is found by that word alone must open with a preamble, or lie in bits that hold no more
codewords than chance puts there.
"""

import functools
import math
import operator
from collections.abc import Sequence

import numpy as np

from .._support.inputs import Array
from ..algebra import gf2
from ..codes.code import Code
from .finder import Event, Finder, Report
from .views import Wrapper

# In bits.
_KEPT = 1 << 15
_AROUND = 4096
_PREAMBLE = 48
_ALTERNATING = 0.75  # of a preamble's bits differ from the one before; fair bits do that once in 4000
_DEVIATIONS = 5


def _count_codewords(code: Code, bits: Array) -> int:
    """At any alignment, other than constant ones. Bit i of each integer here is of the word from bit i."""
    [stream], failed, varied = gf2.to_rows(bits[None]), 0, 0
    places = [stream >> place for place in range(code.n)]
    for check in code.checks:
        failed |= functools.reduce(operator.xor, (own for at, own in enumerate(places) if check >> at & 1))
    for own in places:
        varied |= own ^ stream
    return (varied & ~failed & (1 << max(0, len(bits) - code.n + 1)) - 1).bit_count()


def _are_crowded(code: Code, sides: Sequence[Array]) -> bool:
    """Whether codewords are far more common than in fair bits."""
    exact = sum(_count_codewords(code, side) for side in sides)
    expected = sum(map(len, sides)) / 2 ** (code.n - code.k)
    return bool(exact > expected + _DEVIATIONS * math.sqrt(expected + 1))


class Pages(Wrapper):
    """Withdraws, at their end, the other frames of these ``codes``."""

    def __init__(self, codes: Sequence[Code], inner: Finder) -> None:
        super().__init__(inner)
        self._codes = {code.name: code for code in codes}
        self._earlier: Array = np.zeros(0, np.uint8)
        self._latest: Array = self._earlier
        self._position = 0

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Report]:
        self._latest, self._position = bits, self._position + len(bits)
        reports = super().feed(bits, ratios)
        self._earlier, self._latest = np.concatenate([self._earlier, bits[-_KEPT:]])[-_KEPT:], bits[:0]
        return reports

    def pass_on(self, report: Report) -> Report:
        if isinstance(report, Event) and report.kind == "lost" and self._is_stray(report):
            return report._replace(kind="superseded")
        return report

    def _is_stray(self, event: Event) -> bool:
        found, first = event.detection, max(0, event.position - _KEPT)
        if found.code not in self._codes:
            return False
        before = self._bits(max(first, found.start - _AROUND), max(first, found.start))
        preamble = before[-_PREAMBLE - 1 :]
        if np.count_nonzero(np.diff(preamble)) >= _ALTERNATING * _PREAMBLE:
            return False
        after = self._bits(max(first, found.stop), min(event.position, found.stop + _AROUND))
        return _are_crowded(self._codes[found.code], [before, after])

    def _bits(self, start: int, stop: int) -> Array:
        fresh = self._position - len(self._latest)
        old = fresh - len(self._earlier)
        parts = (
            self._earlier[start - old : stop - old],
            self._latest[max(0, start - fresh) : max(0, stop - fresh)],
        )
        return np.concatenate(parts)
