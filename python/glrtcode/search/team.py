"""Several finders on one stream, as one."""

import copy
from collections.abc import Sequence
from typing import NamedTuple

from .._support.inputs import Array
from .candidates import Kinship
from .detection import Detection
from .finder import Finder, FinderMaker, Report, moved
from .referee import Referee
from .understudy import Cue, Understudy


class Member(NamedTuple):
    make: FinderMaker
    share: float  # of the team's false alarms, relative to the others'
    cue: Cue | None = None  # on which it stands by


class Team:
    def __init__(self, members: Sequence[Member], rate: float, kinship: Kinship, lag: int = 0) -> None:
        self._shares = [member.share for member in members]
        self._finders: list[Finder] = [m.make(rate * m.share / sum(self._shares)) for m in members]
        self._origins = [0] * len(members)
        self._understudies = {at: Understudy(m.cue) for at, m in enumerate(members) if m.cue}
        self._referee, self._rate = Referee(kinship, lag), rate
        self.position = 0

    def join(self, finder: Finder, share: float) -> None:
        """Add a finder, which starts at the next bit."""
        self._finders.append(finder)
        self._shares.append(share)
        self._origins.append(self.position)
        self.set_false_alarm_rate(self._rate)

    def set_false_alarm_rate(self, false_alarm_rate: float) -> None:
        self._rate = false_alarm_rate
        for finder, share in zip(self._finders, self._shares, strict=True):
            finder.set_false_alarm_rate(false_alarm_rate * share / sum(self._shares))

    def feed(self, bits: Array, ratios: Array | None = None) -> list[Report]:
        self.position += len(bits)
        reports: list[Sequence[Report]] = []
        for at, finder in enumerate(self._finders):
            if understudy := self._understudies.get(at):
                reports.append(understudy.feed(finder, bits, ratios, reports[understudy.lead]))
            else:
                reports.append(finder.feed(bits, ratios))
        return self._hear(reports, False)

    def finish(self) -> list[Report]:
        return self._hear([finder.finish() for finder in self._finders], True)

    def current(self) -> Detection | None:
        return self._referee.current(
            lambda source: (self._finders[source].current(), self._origins[source], 1)
        )

    def twin(self) -> "Team":
        twin = copy.copy(self)
        twin._finders, twin._referee = [finder.twin() for finder in self._finders], self._referee.twin()
        return twin

    def _hear(self, reports: list[Sequence[Report]], is_last: bool) -> list[Report]:
        placed = [
            [moved(report, origin) for report in own] if origin else own
            for own, origin in zip(reports, self._origins, strict=True)
        ]
        return self._referee.hear(placed, self.position, is_last)
