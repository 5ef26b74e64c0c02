"""From distinct packets to the checks that they carry: propose, judge, choose, and look for another."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from . import linear
from .check import Check
from .evidence import Verdict, judge, promise
from .finders import SEARCHED, Finders, Scope, draw, is_plainer, simplest
from .linear import Linear
from .places import is_free
from .table import Table

_JUDGED = 300  # packets on which the proposals are compared; the winner is then judged on all
_FINALISTS, _SIMPLIFIED = 10, 2
_MOST_CHECKS = 6
_CANDIDATES = 3
_LATER_EFFORT = 0.6  # for a further check, whose search starts from the edges of those found
_NEARLY_ALL = 0.8  # of the packets pass a check that makes a search under masks pointless
_PLAUSIBLE = -8.0  # bits of evidence against fair bits, below which a fit is not even a candidate
_RIVAL = 6.0  # bits by which another rule for the same field may trail and still be mentioned


@dataclass(frozen=True)
class Fit:
    check: Check | Linear
    verdict: Verdict
    confirmed: bool
    rivals: tuple[Check, ...] = ()


class _Round:
    """The search for one more check, beside those found."""

    def __init__(self, packets: Sequence[str], found: Sequence[Check], length: int) -> None:
        self._packets, self._found, self._length = packets, found, length
        self._taken = [(check.layout.covers, check.layout.field) for check in found]
        # In their order, which the dull codes use, but from all over a long list.
        half = len(packets) if len(packets) <= _JUDGED else _JUDGED // 2
        self._some = [*packets[:half], *draw(packets[half:], half)]
        self._verdicts: dict[Check, Verdict] = {}

    def run(self, threshold: float, scope: Scope) -> tuple[Check | None, list[Check]]:
        """The check to accept and its rivals, or else None and the candidates."""
        finders = Finders(self._packets, self._taken, scope)
        self._weigh(finders.under(self._found[0].mask if self._found else None))
        chosen = self._chosen(threshold)
        is_settled = chosen and sum(self._verdicts[chosen].passed) > _NEARLY_ALL * len(self._some)
        if not self._found and not is_settled:
            self._weigh(finders.masked())
            chosen = self._chosen(threshold)
        others = [check for check in self._ranked() if check != chosen]
        return chosen, [check for check in others if not chosen or self._is_rival(check, chosen)]

    def _is_rival(self, check: Check, chosen: Check) -> bool:
        mine, best = self._verdicts[check], self._verdicts[chosen]
        same_field = check.layout.field == chosen.layout.field
        return same_field and mine.passed == best.passed and mine.saving > best.saving - _RIVAL

    def _is_apart(self, check: Check) -> bool:
        start, stop = check.layout.field
        return bool(is_free(check.layout.covers, start, stop - start, self._taken, self._length))

    def _weigh(self, proposals: Iterable[Check]) -> None:
        few = draw(self._some, 2 * SEARCHED)
        promises = {check: promise(check, few, self._length) for check in filter(self._is_apart, proposals)}
        judged: dict[Check, float] = {}
        for check in sorted(promises, key=promises.__getitem__, reverse=True)[:_FINALISTS]:
            best = max((verdict.saving for verdict in self._verdicts.values()), default=-math.inf)
            best *= 1 if len(few) == len(self._some) else SEARCHED / len(self._some)
            if promises[check] < max(best - _RIVAL, _PLAUSIBLE) - check.layout.width:
                break
            self._verdicts[check] = judge(check, self._some, self._length)
            judged[check] = self._verdicts[check].standing
        for check in sorted(judged, key=judged.__getitem__, reverse=True)[:_SIMPLIFIED]:
            simpler = simplest(check, self._some, self._length) if check in self._verdicts else None
            if simpler and self._is_apart(simpler):
                self._add_simpler(simpler)

    def _add_simpler(self, simpler: Check) -> None:
        """It displaces descriptions with odder constants, though they may pass a few more packets."""
        verdict = self._verdicts.get(simpler) or judge(simpler, self._some, self._length)
        field = simpler.layout.field
        for check, other in list(self._verdicts.items()):
            is_same = check.rule.family() == simpler.rule.family() and check.layout.field == field
            passes_as_many = sum(verdict.passed) >= _NEARLY_ALL * sum(other.passed)
            is_as_good = passes_as_many and verdict.evidence >= other.evidence / 2
            if is_same and is_as_good and is_plainer(simpler, check):
                verdict = dataclasses.replace(verdict, standing=max(verdict.standing, other.standing))
                del self._verdicts[check]
        self._verdicts[simpler] = verdict

    def _ranked(self) -> list[Check]:
        """The best plausible check of each family, the best of all first."""
        best: dict[object, Check] = {}
        for check, verdict in sorted(self._verdicts.items(), key=lambda pair: -pair[1].standing):
            if verdict.fair > _PLAUSIBLE:
                best.setdefault(check.rule.family(), check)
        return list(best.values())

    def _chosen(self, threshold: float) -> Check | None:
        return next((check for check in self._ranked() if self._verdicts[check].evidence >= threshold), None)


def solve(packets: Sequence[str], threshold: float, scope: Scope) -> list[Fit]:
    """The checks with ``threshold`` bits of evidence, the strongest first, and then any candidates."""
    length = Table(draw(packets, _JUDGED)).usual
    fits: list[Fit] = []
    found: list[Check] = []
    sound, candidates = list(packets), []
    later = dataclasses.replace(scope, effort=scope.effort * _LATER_EFFORT)
    while len(found) < _MOST_CHECKS:
        chosen, others = _Round(sound, found, length).run(threshold, later if found else scope)
        if not chosen or (verdict := judge(chosen, packets, length)).evidence < threshold:
            candidates = [chosen, *others] if chosen else others
            break
        fits.append(Fit(chosen, verdict, True, tuple(others)))
        found.append(chosen)
        sound = list(filter(chosen.passes, sound))
    matrix = linear.search(packets, length, [check.layout.field for check in found]) if scope.linear else None
    if matrix and matrix[1].evidence > 0:
        fits.append(Fit(*matrix, confirmed=matrix[1].evidence >= threshold))
    for check in candidates[:_CANDIDATES]:
        verdict = judge(check, packets, length)
        # With nothing else to show, a rule that every packet keeps is worth a look however weak it is.
        is_alone = not any(fit.confirmed for fit in fits)
        if verdict.evidence > 0 or (is_alone and all(verdict.passed)):
            fits.append(Fit(check, verdict, is_alone and verdict.evidence >= threshold))
    return sorted(fits, key=lambda fit: not fit.confirmed)
