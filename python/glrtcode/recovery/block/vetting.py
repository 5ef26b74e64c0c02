"""Whether checks that hold are a block code's.

Text, samples and counters keep some parity checks too. They betray themselves by habits, or by checks that
run on from one frame into the next, as those of a convolutional code do. Such *patterned* bits are taken for
a code only if it corrects an error and has more different words than its dimension explains.
"""

from dataclasses import dataclass

import numpy as np

from ..._support.inputs import InputError
from ...algebra import gf2, polynomials
from ...codes.layout import Layout, Slot
from . import spaces
from .alignment import QUICK
from .anatomy import Anatomy
from .periods import least_period
from .study import Study, Work

_MARGIN = 24  # bits of each neighbouring frame in which checks may be seen to run on
# Differential coding makes any word share one bit with the next.
_MOST_SHARED, _SHORTEST_SHARING = 4, 16  # bits that a word may share with the next, and the least period
_FOLLOWING, _FORETOLD = 8, 6  # bits after a frame, and how many of them it must settle
_TRIED_SLIDING = 4
_LEAST_DIMENSION = 4
_MOST_ERRORS = 0.05  # the error rate beyond which the habits of patterned bits pass for noisy checks
_CLEAN_SHARE, _FEW_ROWS = 0.6, 3  # of the rows that should be clean must pass every check, give or take
_ALL_DIFFERENT = 0.9  # of the passing words, from which the failing ones are taken to differ too
_TELLING_SHARE = 0.3  # of the passing rows that are clean, for a missing check to stand out on them
_COINCIDENCE_BITS = 24  # against the different words lying in so small a space by chance


@dataclass(frozen=True)
class Surroundings:
    runs_on: int  # the bits of the frame that are tied to another frame
    better: Study | None  # a window with more checks: moved, or so wide that words share a few bits
    is_cleaner: bool  # so much so that the frame's own checks are but habits
    foretells: bool  # the frame settles the bits after it


def _are_independent(checks: list[int], period: int, width: int) -> bool:
    try:
        Layout(period, (Slot(tuple(range(width))),)).validate(width, checks)
    except InputError:
        return False
    return True


def _better_window(study: Study, wide: Study) -> Study | None:
    anatomy, best = Anatomy.of(study.found.basis, study.period), None
    most = 0 if wide.found.is_cleaner(study.found) else len(anatomy.checks)
    parts = spaces.components(wide.found.core)
    may_share = _MOST_SHARED if study.period >= _SHORTEST_SHARING else 1
    if anatomy.is_repetitive:
        may_share = 0
    for shared in range(may_share + 1):
        width = study.period + shared
        edges = {edge for part in parts for edge in (spaces.first_bit(part), part.bit_length() - width)}
        edges |= {*range(_MARGIN - shared, _MARGIN + 1)}
        for first in sorted(edge for edge in edges if 0 <= edge <= wide.width - width):
            checks = [row >> first for row in spaces.within(wide.found.basis, (1 << width) - 1 << first)]
            count = len(Anatomy.of(checks, width).checks) if len(checks) > most else 0
            if count > most and _are_independent(checks, study.period, width):
                best, most = (study.offset + first - _MARGIN, checks, width), count
    return Study(study.sample, study.period, *best) if best else None


def _foretells(wide: Study) -> bool:
    """Whether a frame settles nearly all the bits that follow it, as a stretch of an LFSR's output does."""
    frame, after = (1 << wide.period) - 1 << _MARGIN, (1 << _FOLLOWING) - 1 << _MARGIN + wide.period
    both, first, second = (
        len(spaces.within(wide.found.basis, bits)) for bits in (frame | after, frame, after)
    )
    return both - first - second >= _FORETOLD


def look_around(study: Study) -> Work[Surroundings]:
    period, width = study.period, study.period + 2 * _MARGIN
    shifts = range(_MARGIN % period - period, width, period)
    known = [
        spaces.shifted(c, by) for c in study.found.basis for by in shifts if spaces.first_bit(c) + by >= 0
    ]
    wide = Study(study.sample, period, study.offset - _MARGIN, [c for c in known if not c >> width], width)
    yield from wide.grow(QUICK)
    frame = (1 << period) - 1 << _MARGIN
    ties = [*spaces.components(wide.found.basis), *wide.found.habits]
    runs_on = spaces.union(tie & frame for tie in ties if tie & ~frame) >> _MARGIN
    better = _better_window(study, wide) if runs_on else None
    return Surroundings(runs_on, better, wide.found.is_cleaner(study.found), _foretells(wide))


def different_words(study: Study, checks: list[int], part: int) -> int:
    """How many different words the rows hold on these bits, leaving out those that errors made different."""
    places = spaces.places_of(part)
    words = study.sample.rows(study.starts, study.width)[:, places]
    passing = gf2.to_rows(words[~study.failures(checks).any(axis=0)])
    different = len(set(passing))
    return len(set(gf2.to_rows(words))) if different >= _ALL_DIFFERENT * len(passing) else different


def _clean_shares(study: Study, part: int) -> tuple[float, float]:
    """The share of rows that a part's failure rates imply to be clean, and the share that passes all."""
    checks = [check for check in study.found.core if check & part]
    failures, weights = study.failures(checks), np.array([check.bit_count() for check in checks])
    right = (1 + np.mean((1 - 2 * failures.mean(axis=1)) ** (1 / weights))) / 2 if checks else 1
    return float(right ** spaces.union(checks).bit_count()), float(np.mean(~failures.any(axis=0)))


def _is_designed(study: Study, anatomy: Anatomy, part: int) -> bool:
    checks = [check for check in anatomy.checks if check & part]
    checks = spaces.within(checks, part)
    length = part.bit_count()
    dimension = length - len(checks)
    own = spaces.picked(checks, spaces.places_of(part))
    if length == study.period + 1 and not any(check.bit_count() % 2 for check in own):  # differential coding
        own, length = [polynomials.divide(check, 0b11)[0] for check in own], length - 1
    corrects = len(set(gf2.columns(own, length))) == length
    surplus = different_words(study, checks, part) - dimension - 1
    expected, passing = _clean_shares(study, part)
    is_one_channel = passing * study.rows + _FEW_ROWS >= _CLEAN_SHARE * expected * study.rows
    is_one_channel &= expected >= (1 - _MOST_ERRORS) ** part.bit_count()
    is_varied = dimension >= _LEAST_DIMENSION and surplus * len(checks) >= _COINCIDENCE_BITS
    return corrects and is_one_channel and is_varied


def slides(study: Study) -> bool:
    """Whether the lightest checks hold at a period shorter than themselves, as in any stream that repeats."""
    for check in study.found.core[:_TRIED_SLIDING]:
        first = spaces.first_bit(check)
        pattern = check >> first
        if least_period(study.sample, pattern, study.period, study.offset + first) >= pattern.bit_length():
            return False
    return True


def coded_parts(study: Study, anatomy: Anatomy, patterned: int) -> list[int]:
    """The parts that pass for a code, given the bits that are patterned."""
    return [
        part
        for part in anatomy.parts
        if not anatomy.with_repeats(part) & patterned or _is_designed(study, anatomy, part)
    ]


def is_exhausted(study: Study, part: int) -> bool:
    """Whether a missing check would have shown: it stands out if many of the passing rows are clean."""
    clean, passing = _clean_shares(study, part)
    dimension = part.bit_count() - sum(bool(check & part) for check in study.found.core)
    return clean > _TELLING_SHARE * passing and clean * study.rows > dimension
