"""From a lead to the frame of a block code, or to nothing."""

from dataclasses import dataclass

import numpy as np

from ...algebra import gf2
from ..sample import Sample
from . import alignment, spaces, vetting
from .anatomy import Anatomy
from .frame import Frame
from .periods import divisors
from .rarities import with_rare_messages
from .study import Study, T, Work

_LONGEST_FOLDED, _SHORTEST_WORD = 256, 7  # bits, in a frame that may be words under different masks
_FOLD_SURPLUS = 3  # checks that the words share beyond chance


@dataclass(frozen=True)
class Verdict:
    study: Study
    frame: Frame
    patterned: bool


def _frame(study: Study, checks: list[int], parts: list[int]) -> Frame:
    odd = 2 * study.parities(checks).sum(axis=1) > study.rows
    words = vetting.different_words(study, checks, spaces.union(parts))
    return Frame(study.period, study.offset, checks, spaces.solve(checks, odd), parts, words)


def _closed(study: Study) -> list[int]:
    """The basis, and any check that all the rows passing it keep: a rare habit can keep out a true check."""
    passing = ~np.asarray(study.failures(study.found.basis).any(axis=0))
    more = study.flawless(passing) if study.found.habits and passing.mean() > 0.5 else []
    return gf2.independent([*study.found.basis, *more])


def _whole_frame(study: Study, parts: list[int]) -> Frame:
    checks = _closed(study)
    if study.found.habits and len(freed := with_rare_messages(study, checks)) < len(checks):
        coded = spaces.union(parts)
        if grown := [part for part in Anatomy.of(freed, study.width).parts if part & coded]:
            checks, parts = freed, grown
    return _frame(study, checks, parts)


def _folded(study: Study) -> Frame | None:
    """Words of one code under different masks, where repetitive messages add checks of their own to each."""
    lengths = divisors(study.period)[:-1] if study.period <= _LONGEST_FOLDED else []
    for length in (length for length in lengths if length >= _SHORTEST_WORD):
        trials = [alignment.common_checks(study, length, first) for first in range(length)]
        first = max(range(length), key=lambda first: len(trials[first][0]))
        checks, surplus = trials[first]
        anatomy = Anatomy.of(checks, length)
        if surplus >= _FOLD_SURPLUS and anatomy.parts == [(1 << length) - 1]:
            times = study.period // length
            checks = alignment.repeated(checks, length, times)
            other = Study(study.sample, study.period, study.offset + first, checks)
            if vetting.coded_parts(other, Anatomy.of(checks, study.period), -1):
                return _frame(other, checks, alignment.repeated(anatomy.parts, length, times))
    return None


def _needs_overlap(wider: Study, study: Study) -> bool:
    """Whether, measured on its own, it has checks that no window of one period could hold."""
    covered = spaces.union(wider.found.core)
    reaches = covered & 1 and covered.bit_length() == wider.width > wider.period
    return bool(reaches) and wider.found.beats(study.found)


def judge(study: Study) -> Work[Verdict | None]:
    anatomy = Anatomy.of(study.found.basis, study.width)
    if not anatomy.parts or (study.width == study.period and vetting.slides(study)):
        return None
    around = yield from vetting.look_around(study)
    patterned = around.runs_on | spaces.union(study.found.habits)
    if wider := around.better:
        if wider.width == wider.period and wider.found.beats(study.found):
            return (yield from judge((yield from alignment.settle(wider))))
        parts = vetting.coded_parts(wider, Anatomy.of(wider.found.basis, wider.width), -1)
        if parts and _needs_overlap(wider, study) and not around.foretells:
            return Verdict(wider, _frame(wider, wider.found.basis, parts), True)
    if around.is_cleaner or around.foretells or not (parts := vetting.coded_parts(study, anatomy, patterned)):
        return None
    is_patterned = bool(patterned & spaces.union(parts))
    folded = _folded(study) if is_patterned or (len(parts) > 1 and anatomy.dull) else None
    return Verdict(study, folded or _whole_frame(study, parts), is_patterned or bool(folded))


def _shares(verdict: Verdict) -> tuple[float, float]:
    """For each bit of the frame: the checks beyond fixed and repeated bits, and those bits."""
    anatomy = Anatomy.of(verdict.frame.checks, verdict.frame.width)
    return len(anatomy.checks) / verdict.frame.period, anatomy.dull.bit_count() / verdict.frame.period


def _is_fuller(longer: Verdict, shorter: Verdict, words: int) -> bool:
    """More checks to a bit, which are not those of repetitive messages in its ``words`` shorter words."""
    (checks, dull), (checks_before, dull_before) = _shares(longer), _shares(shorter)
    is_code = not longer.patterned or len(longer.frame.parts) == words
    return is_code and checks > checks_before and dull <= dull_before


def follow(study: Study) -> Work[Verdict | None]:
    """Settle a study, and move on to a longer frame for as long as that holds more of a code."""
    best = yield from judge((yield from alignment.settle(study)))
    while best and best.study.width == best.study.period and best.study.period == best.frame.period:
        base = best
        for longer in (yield from alignment.multiples(base.study)):
            verdict = yield from judge(longer)
            if verdict and _is_fuller(verdict, best, longer.period // base.frame.period):
                best = verdict
        if best is base or best.patterned:
            break
    return best


def _finished(work: Work[T]) -> T:
    try:
        while True:
            next(work)
    except StopIteration as end:
        result: T = end.value
        return result


def refit(verdict: Verdict, stream: Sample) -> Verdict | None:
    """The same on all the bits, which drops the checks that held on the learning part by luck."""
    old = verdict.study
    known = [*old.found.basis, *old.found.spare, *old.found.habits]
    study = Study(stream, old.period, old.offset, known, old.width)
    _finished(study.grow(alignment.QUICK))
    if old.width > old.period:
        parts = Anatomy.of(study.found.basis, study.width).parts
        return Verdict(study, _frame(study, study.found.basis, parts), True) if parts else None
    return _finished(judge(study))
