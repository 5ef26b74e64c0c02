"""Finds a code behind an interleaver or an additive scrambler, in a stream that has no sync word.

The code's checks propose the layer's phase, and the code's own finder confirms it. That finder gets the
false-alarm rate over the number of phases, so the bound holds however the phase was chosen.
"""

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from ..._support.inputs import Array
from ...layers.additive import AdditiveScrambler
from ...layers.interleaver import Permutation
from ...layers.soft import harden, soften
from ..detection import Detection
from ..finder import Event, Finder, FinderMaker, Report, moved, timed
from .checks import CodeLayer, checks_of
from .free_running import FreeRunningPhase
from .periodic import PATIENCE, PeriodicPhase


class Phase(Protocol):
    """Its methods replace arrays and never change them, so a shallow copy is a twin."""

    count: int  # of the phases that can be chosen
    unit: int  # bits that are undone together
    step: int  # first bits that ``look`` tries
    span: int  # bits that it reads from each

    def look(self, bits: Array, start: int, last: bool) -> bool: ...

    def is_unsure(self) -> bool:
        """Whether another phase may be about to take over, so that the bits must wait."""

    def first_from(self, position: int) -> int:
        """The first bit from ``position`` on at which undoing can begin."""

    def undo(self, ratios: Array, start: int) -> Array: ...


class PhasedFinder:
    """A ``Finder``. ``code`` lies right inside ``layer``, and ``make_inner`` finds it and the rest."""

    def __init__(
        self,
        layer: Permutation | AdditiveScrambler,
        code: CodeLayer,
        make_inner: FinderMaker,
        false_alarm_rate: float,
    ) -> None:
        self._name, self._make_inner = layer.name, make_inner
        self._phase: Phase = (
            FreeRunningPhase(layer, checks_of(code))
            if isinstance(layer, AdditiveScrambler) and not layer.restart
            else PeriodicPhase(layer, checks_of(code))
        )
        self._behind = (PATIENCE + 1) * self._phase.step  # how far back a new phase is read from
        self._ratios: Array = np.zeros(0, np.float32)
        self._is_soft = False
        self._origin = 0  # the position of the first bit kept
        self._looked = 0  # the first bit that has not been tried as a start
        self._floor = 0  # the end of the last detection
        self._inner: Finder | None = None
        self._inner_origin = self._fed = 0
        self._period = 0  # of the open detection
        self._rate = false_alarm_rate / self._phase.count
        make_inner(self._rate)  # refuses now what it would refuse in mid-stream

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        self._rate = false_alarm_rate / self._phase.count
        if self._inner:
            self._inner.set_false_alarm_rate(self._rate)

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Report]:
        self._ratios, self._is_soft = np.concatenate([self._ratios, soften(bits, ratios)]), ratios is not None
        reports = []
        while (now := self._looked + self._phase.step + self._phase.span - 1) <= self._end:
            reports += self._advance(now, last=False)
        if (spent := self._looked - self._behind - self._origin) > 0:
            self._ratios, self._origin = self._ratios[spent:], self._origin + spent
        return reports

    def finish(self) -> list[Report]:
        reports = self._advance(self._end, last=True) + self._close(self._end)
        self._looked = self._floor = self._end
        return reports

    def current(self) -> Detection | None:
        found = self._inner.current() if self._inner else None
        if found is None:
            return None
        (event,) = self._outside([Event("acquired", 0, found, self._period)], 0)
        assert isinstance(event, Event)
        return event.detection

    def twin(self) -> "PhasedFinder":
        twin = copy.copy(self)
        twin._phase, twin._inner = copy.copy(self._phase), self._inner and self._inner.twin()
        return twin

    @property
    def _end(self) -> int:
        return self._origin + len(self._ratios)

    def _cut(self, start: int, stop: int) -> Array:
        return self._ratios[start - self._origin : stop - self._origin]

    def _advance(self, now: int, last: bool) -> list[Report]:
        phase, reports = self._phase, []
        if phase.look(harden(self._cut(self._looked, now)), self._looked, last):
            reports = self._close(now)
            self._inner = self._make_inner(self._rate)
            self._inner_origin = self._fed = phase.first_from(max(self._floor, self._looked - self._behind))
        self._looked += phase.step
        stop = now if last else self._looked
        stop -= (stop - self._fed) % phase.unit
        waits = phase.is_unsure() and not last and self._looked - self._fed < self._behind
        if self._inner and stop > self._fed and not waits:
            ratios, self._fed = phase.undo(self._cut(self._fed, stop), self._fed), stop
            reports += self._passed_on(
                self._inner.feed(harden(ratios), ratios if self._is_soft else None), now
            )
        return reports

    def _close(self, now: int) -> list[Report]:
        inner, self._inner = self._inner, None
        return self._passed_on(inner.finish(), now) if inner else []

    def _passed_on(self, inner: Sequence[Report], now: int) -> list[Report]:
        reports = self._outside(inner, now)
        for event in (report for report in reports if isinstance(report, Event)):
            self._period = event.period
            self._floor = max(self._floor, event.detection.stop * (event.kind == "lost"))
        return reports

    def _outside(self, inner: Sequence[Report], now: int) -> list[Report]:
        reports = [timed(moved(each, self._inner_origin), now) for each in inner]
        return [self._with_layer(each) if isinstance(each, Event) else each for each in reports]

    def _with_layer(self, event: Event) -> Event:
        layers = [self._name, *event.detection.layers]
        return event._replace(detection=replace(event.detection, layers=layers))
