"""A finder that stands by while another holds a lasting detection.

The differences of a cyclic code's words are nearly codewords. So beside a true detection, the search of
differential bits would lock, be judged a misfit and lock again, for as long as the signal lasts.
And the search for a block code's sync word would read every frame, only to tell the polarity again.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._support.inputs import Array
from .finder import Event, Finder, Report

# In bits after an announcement.
_LASTING = 1 << 14  # a better explanation would have been announced too
_TOLD = 1 << 12  # several sync words have passed


class Cue(NamedTuple):
    lead: int  # an earlier member of the team, beside whose lasting detections the finder stands by
    twins: frozenset[str] = frozenset()  # the lead's codes that the finder could only find again


class Understudy:
    """Gives a finder idle bits in place of the stream, from then until the lead's detection ends.

    A finder that has a detection of its own by then carries on, unless the lead's is its twin.
    """

    def __init__(self, cue: Cue) -> None:
        self.lead, self._twins = cue
        self._position = 0
        self._due = math.inf  # where the lead's open detection has lasted
        self._is_twin = self._stands_by = False

    def feed(self, finder: Finder, bits: Array, ratios: Array | None, led: Sequence[Report]) -> list[Report]:
        """``led`` is what the lead has made of the same bits."""
        origin, reports = self._position, list[Report]()

        def advance(stop: int) -> None:
            part, self._position = slice(self._position - origin, stop - origin), stop
            own, sizes = bits[part], None if ratios is None else ratios[part]
            if self._stands_by:
                own, sizes = np.zeros_like(own), None if sizes is None else np.full_like(sizes, -1)
            reports.extend(finder.feed(own, sizes) if len(own) else ())

        changes = [report for report in led if isinstance(report, Event) and report.kind != "misfit"]
        for change in [*changes, None]:
            stop = max(change.position, self._position) if change else origin + len(bits)
            if self._due < stop:
                advance(int(self._due))
                self._due, self._stands_by = math.inf, self._is_twin or finder.current() is None
            if change is None or self._stands_by:
                advance(stop)
            if change:
                self._is_twin, self._stands_by = change.detection.code in self._twins, False
                wait = _TOLD if self._is_twin else _LASTING
                self._due = stop + wait if change.kind == "acquired" else math.inf
        return reports
