"""``recover``: share the time between the proposers, confirm what they find, and go on inside it."""

import dataclasses
import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from .._support.inputs import InputError, as_bits, probability, real
from .confirming import Judge
from .line_codes import line_code_of
from .proposal import Finding, Priced, Proposal, Remark, Step
from .proposers import PROPOSERS, Entry
from .result import Recovered
from .sample import Sample
from .stacking import stacked

MAX_LENGTH = 2048  # bits in a frame, unless the user says otherwise
# These are nominal seconds, which proposers reckon from their sizes, so that no answer depends on the clock.
_GRACE = 0.5  # that a simpler proposer may use in all before it loses to a complete finding
_INSIDE = 4.0  # for all proposers together inside a peeled layer, where there is often nothing more to find
_MOST_LAYERS = 4


@dataclass
class _Runner:
    rank: int
    share: float
    steps: Iterator[Step]
    spent: float = 0.0
    allowed: float = math.inf


class Search:
    """One run. ``results`` and ``remarks`` hold the best so far, however ``run`` ends."""

    def __init__(
        self,
        stream: Sample,
        false_alarm_rate: float,
        max_length: int = MAX_LENGTH,
        proposers: Sequence[Entry] = PROPOSERS,
    ) -> None:
        lists = sum(entry.listed for entry in proposers)
        self._judge = Judge(probability("false_alarm_rate", false_alarm_rate), lists)
        self._max_length, self._proposers = max_length, proposers
        self._remarks: dict[tuple[int, str], str] = {}
        self.findings: list[Finding] = []  # from the outside in
        self._line = line_code_of(stream)
        self.stream = self._line.inside if self._line else stream  # that the first finding lies in
        self.steps = self._peel(self.stream)  # each item is the nominal cost of one step

    @property
    def results(self) -> list[Recovered]:
        return self.results_from(0)

    def results_from(self, origin: int) -> list[Recovered]:
        """The same, for bits that began at ``origin`` in a longer stream."""
        return stacked(self.findings, self._line, origin)

    @property
    def remarks(self) -> list[Remark]:
        remarks = [Remark(topic, text) for (_, topic), text in sorted(self._remarks.items()) if text]
        if not self._line:
            return remarks
        return [Remark("repeated bits", f"{self._line.words}; what follows is of the bits inside"), *remarks]

    def run(self, seconds: float, stopped: Callable[[], bool] = lambda: False) -> bool:
        """Return whether the search ended by itself. ``stopped`` is asked between steps."""
        deadline = time.monotonic() + seconds
        return not any(time.monotonic() >= deadline or stopped() for _ in self.steps)

    def _peel(self, stream: Sample) -> Iterator[float]:
        for depth in range(_MOST_LAYERS):
            yield from self._search(stream, depth)
            if len(self.findings) == depth or not (inside := self.findings[depth].inside):
                return
            stream = inside

    def _search(self, stream: Sample, depth: int) -> Iterator[float]:
        learning, unseen = stream.split()
        runners = [
            _Runner(rank, entry.share, entry.load()(stream if entry.listed else learning, self._max_length))
            for rank, entry in enumerate(self._proposers)
        ]
        best, left = (True, math.inf), _INSIDE if depth else math.inf
        while left > 0 and (ready := [runner for runner in runners if runner.spent < runner.allowed]):
            runner = min(ready, key=lambda runner: runner.spent / runner.share)
            step, cost = next(runner.steps, None), 0.0
            if step is None:
                runner.allowed = 0
            elif isinstance(step, Remark):
                if not depth:
                    self._remarks[runner.rank, step.topic] = step.text
            elif not isinstance(step, Proposal | Priced):
                cost = step
            elif finding := self._confirmed(step, unseen, stream):
                standing = not finding.complete, runner.rank  # the lower, the better
                if standing <= best:
                    best, self.findings[depth:] = standing, [finding]
                    for other in runners if finding.complete else ():
                        other.allowed = min(other.allowed, _GRACE) if other.rank < runner.rank else 0
            runner.spent, left = runner.spent + cost, left - cost
            yield cost

    def _confirmed(self, step: Proposal | Priced, unseen: Sample, stream: Sample) -> Finding | None:
        finding, evidence = None, None
        if isinstance(step, Priced):
            finding, evidence = step.finding, self._judge.weigh(step.nats, step.price, stream)
        elif confirmation := self._judge.confirm(step.test, unseen, stream):
            finding, evidence = step.describe(stream, confirmation), confirmation.evidence
        if finding is None or evidence is None:
            return None
        return dataclasses.replace(finding, result=dataclasses.replace(finding.result, evidence=evidence))


def time_limit(name: str, seconds: float) -> float:
    if not real(name, seconds) > 0:
        raise InputError(f"{name} must be positive, not {seconds}")
    return float(seconds)


def recover(bits: ArrayLike, false_alarm_rate: float = 1e-9, seconds: float = 60) -> list[Recovered]:
    """Work out the code that the bits carry, given nothing else. The best result comes first.

    ``false_alarm_rate`` bounds the probability of any result on fair random bits. The search is seeded, so an
    answer reached within ``seconds`` is the same on every run.
    """
    array = as_bits(bits)
    if sum(size > 1 for size in array.shape) > 1:
        raise InputError(
            f"bits must be one stream, not an array of shape {array.shape}; use ravel() to join rows"
        )
    search = Search(Sample.whole(array.ravel()), false_alarm_rate)
    search.run(time_limit("seconds", seconds))
    return search.results
