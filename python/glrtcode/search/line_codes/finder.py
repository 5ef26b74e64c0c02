"""Runs a search on what a line code carries, for as long as the stream shows that line code."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra.bits import in_rows
from ...layers.differential import Differential
from ...layers.manchester import DifferentialManchester, Manchester
from ...layers.soft import harden, soften
from ...layers.stretch import Pad
from ..detection import Detection
from ..finder import Event, Finder, Report, moved, timed
from .recognition import POOLED, WINDOW, Guess, LineCode, Recogniser

_SHOWN = 12.0  # nats at which a line code is taken up, or replaces another
_STILL_SHOWN = 3.0
_PAUSE = 16  # windows that show nothing, such as idle ones, after which it is dropped
_LOOKBACK = (POOLED + 4) * WINDOW  # bits that a new search is given from before it was started
# Half of all first-order Reed-Muller words are repeated bits, and show a line code for a while. So it must
# hold over a detection: fair bits break it at 0.25 or more, and a channel at about its error rate.
_MOST_FAULTS = 0.16
_JUDGED, _KEPT = 4096, 1 << 17  # groups of bits
_SLICE = 1 << 18  # bits taken in at a time, which bounds the memory
# Text and counters resemble one line code after another, unevenly. So many searches of such bits may find
# nothing, and after them one in so many bits; each takes about 10 ms. A steady line code is always taken up.
_MOST_FAILURES, _BITS_A_FAILURE = 4, 1 << 21


@dataclass
class _Run:
    """A stretch of one line code in one phase."""

    guess: Guess
    index: int  # of its layer
    finder: Finder
    origin: int
    started: int
    shown_at: int  # the last window that showed it
    read: int  # input bits up to here have been passed on
    is_doubtful: bool  # it has been shown only unevenly or briefly, and has found nothing
    faults: Array = field(default_factory=lambda: np.zeros(0, np.uint8))  # in each of the latest groups

    def fault_rate(self, found: Detection) -> float:
        """The part of a detection's last bits that break the line code."""
        size = self.guess.layer.bits_out
        stop = max(0, len(self.faults) - (self.read - found.stop) // size)
        judged = self.faults[max(0, stop - min(_JUDGED, (found.stop - found.start) // size)) : stop]
        return float(judged.sum()) / max(1, len(judged) * size)

    def describe(self, found: Detection) -> Detection:
        layer, layers = self.guess.layer, [self.guess.layer.name, *found.layers]
        if layers[:2] == [Manchester().name, Differential().name]:
            layers[:2] = [DifferentialManchester().name]
        voted = layer.bits_out > 2 and not isinstance(layer, Pad)  # the code sees fewer errors than were made
        return replace(found, layers=layers, ber=self.fault_rate(found) if voted else found.ber)

    def place(self, report: Report, latest: int) -> Report:
        """Its bits were passed on at the end of a window."""
        report = moved(report, self.origin, self.guess.layer.bits_out)
        position = max(self.started, -(-getattr(report, "position", 0) // WINDOW) * WINDOW)
        if isinstance(report, Event):
            is_unfit = report.kind == "lost" and self.fault_rate(report.detection) > _MOST_FAULTS
            kind = "superseded" if is_unfit else report.kind
            report = report._replace(kind=kind, detection=self.describe(report.detection))
        return timed(report, min(position, latest))


class LineCodeFinder:
    """A layer's phases together pass on one bit for each bit of input; the layers share the false alarms."""

    def __init__(
        self,
        layers: Sequence[LineCode],
        make_inner: Callable[[LineCode, float], Finder],
        false_alarm_rate: float,
    ) -> None:
        self._recogniser, self._make_inner = Recogniser(layers), make_inner
        self._bits: Array = np.zeros(0, np.uint8)
        self._ratios: Array | None = None
        self._base = self._judged = 0  # the first bit held, and the end of the last window judged
        self._run: _Run | None = None
        self._ends: dict[Guess, int] = {}  # no bit is searched twice in the same way
        self._debt = 0  # the position by which the doubtful runs are paid for
        self.set_false_alarm_rate(false_alarm_rate)

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        self._rate = false_alarm_rate / len(self._recogniser.layers)
        if self._run:
            self._run.finder.set_false_alarm_rate(self._rate)

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Report]:
        reports = []
        for at in range(0, len(bits), _SLICE):
            kept = max(0, self._judged - _LOOKBACK - self._base)
            self._base, self._bits = (
                self._base + kept,
                np.concatenate([self._bits[kept:], bits[at : at + _SLICE]]),
            )
            if ratios is not None:
                earlier = ratios[:0] if self._ratios is None else self._ratios[kept:]
                self._ratios = np.concatenate([earlier, ratios[at : at + _SLICE]])
            reports += self._advance()
        return reports

    def finish(self) -> list[Report]:
        return self._end_run(self._base + len(self._bits))

    def current(self) -> Detection | None:
        run = self._run
        if not (run and (found := run.finder.current())):
            return None
        event = run.place(Event("acquired", 0, found), 0)
        return event.detection if isinstance(event, Event) else None

    def twin(self) -> "LineCodeFinder":
        twin = copy.copy(self)
        twin._run, twin._ends = self._run and replace(self._run, finder=self._run.finder.twin()), {}
        return twin

    def _advance(self) -> list[Report]:
        whole = len(self._bits) // WINDOW * WINDOW
        fresh, self._judged = self._judged // WINDOW, self._base + whole
        if fresh * WINDOW == self._judged:
            return []
        reports = []
        judged = self._recogniser.judge(self._bits[:whole], self._base // WINDOW, fresh)
        bests = judged.shown["evidence"].argmax(axis=1)
        leaders = to_list(
            judged.shown[np.arange(len(bests)), bests][["evidence", "phase", "is_uneven", "is_brief"]]
        )
        for window, shown, best, leader in zip(
            to_list(judged.windows), judged.shown, to_list(bests), leaders, strict=True
        ):
            reports += self._consider(window, shown, best, *leader)
        reports += self._end_if_paused(self._judged // WINDOW)
        return reports + self._pass_on(self._judged)

    def _end_if_paused(self, window: int) -> list[Report]:
        """The windows before this one have been judged."""
        if self._run and self._run.shown_at + _PAUSE < window:
            return self._end_run((self._run.shown_at + _PAUSE + 1) * WINDOW)
        return []

    def _consider(
        self,
        window: int,
        shown: Array,
        best: int,
        evidence: float,
        phase: int,
        is_uneven: bool,
        is_brief: bool,
    ) -> list[Report]:
        """``shown`` has every layer's figures, and the last four are those of layer number ``best``."""
        reports, held, now = self._end_if_paused(window), 0.0, (window + 1) * WINDOW
        if run := self._run:
            own_evidence, own_phase, _, is_own_uneven, _ = shown.item(run.index)
            held = own_evidence if own_phase == run.guess.phase else 0.0
            run.shown_at = window if held >= _STILL_SHOWN else run.shown_at
            run.is_doubtful &= bool(held < _SHOWN or is_own_uneven or is_brief)
        is_rationed = (is_uneven or is_brief) and self._debt - now > (_MOST_FAILURES - 1) * _BITS_A_FAILURE
        if evidence >= held + _SHOWN and not is_rationed:
            guess = Guess(self._recogniser.layers[best], phase)
            reports += self._end_run(now)
            start = max(0, now - _LOOKBACK, self._ends.get(guess, 0))
            start += (phase - start) % guess.layer.bits_out
            finder = self._make_inner(guess.layer, self._rate)
            self._run = _Run(guess, best, finder, start, now, window, start, bool(is_uneven))
        return reports

    def _pass_on(self, stop: int) -> list[Report]:
        if not (run := self._run):
            return []
        whole = (stop - run.read) // run.guess.layer.bits_out * run.guess.layer.bits_out
        part, run.read = slice(run.read - self._base, run.read - self._base + whole), run.read + whole
        ratios = None if self._ratios is None else self._ratios[part]
        carried = run.guess.layer.undo(soften(self._bits[part], ratios))
        broken = in_rows(run.guess.layer.write(harden(carried)) ^ self._bits[part], run.guess.layer.bits_out)
        run.faults = np.concatenate([run.faults[-_KEPT:], broken.sum(axis=1, dtype=np.uint8)])
        found = run.finder.feed(harden(carried), None if ratios is None else carried)
        run.is_doubtful &= not any(
            isinstance(report, Event) and report.kind == "acquired" for report in found
        )
        return [run.place(report, stop) for report in found]

    def _end_run(self, stop: int) -> list[Report]:
        reports, run, self._run = self._pass_on(stop), self._run, None
        if not run:
            return []
        self._ends[run.guess] = run.read
        if run.is_doubtful:
            self._debt = max(self._debt, stop) + _BITS_A_FAILURE
        return reports + [timed(run.place(report, stop), stop) for report in run.finder.finish()]
