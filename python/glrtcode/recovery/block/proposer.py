"""Propose a binary block code, of any length and alignment."""

import functools
from collections.abc import Iterator

from ..._support.inputs import Array
from ..confirming import Confirmation
from ..proposal import Finding, Proposal, Remark, Step
from ..sample import Sample
from . import columns, framing, periods, remarks, spaces, stretches, vetting
from .description import as_checks, describe
from .framing import Verdict
from .scouting import Lead, Scout
from .selection import against_majority
from .study import Study

_SECONDS_PER_BIT = 2e-3  # nominal, after which more work on so few bits finds nothing more
_RATE_SLACK = 0.03  # by which a lead may fail more often than on the rows that it was picked for
_MOST_ROWS = 1 << 17  # on which a lead is followed along the stream


def _parities(sample: Sample, starts: Array, check: int) -> Array:
    places = spaces.places_of(check)
    matrix = columns.gather(sample.bits, starts, places)
    return columns.parities(matrix, len(starts), [(1 << len(places)) - 1])[0]


def _stretch(sample: Sample, lead: Lead, period: int, offset: int) -> Sample:
    """Where the lead holds about as well as on the rows that it was found on."""
    width, seen = lead.check.bit_length(), float(_parities(sample, lead.starts, lead.check).mean())
    starts = sample.starts(period, offset, width)
    starts = starts[abs(starts - lead.starts[0]) < _MOST_ROWS * period]
    failures = against_majority(_parities(sample, starts, lead.check)[None])[0]
    return stretches.where_it_holds(sample, starts, width, failures, _RATE_SLACK + min(seen, 1 - seen))


def _start_study(sample: Sample, lead: Lead, longest: int, studied: set[int]) -> Study | None:
    """The lead at its least period. None if it is longer than that, or this round has been there."""
    period, offset = periods.better_place(sample, lead.check, lead.period, lead.offset, longest)
    stretch = _stretch(sample, lead, period, offset)
    period = periods.least_period(stretch, lead.check, period, offset)
    if lead.check.bit_length() > period or period in studied:
        return None
    studied.add(period)
    return Study(stretch, period, offset, [lead.check])


def _finding(verdict: Verdict, complete: bool, stream: Sample, confirmed: Confirmation) -> Finding | None:
    stretch = stretches.lively(stretches.clipped(stream, confirmed.start, confirmed.stop))
    refitted = framing.refit(verdict, stretch)
    return describe(refitted.frame, confirmed, complete) if refitted else None


def _is_complete(verdict: Verdict) -> bool:
    study, largest = verdict.study, max(verdict.frame.parts, key=int.bit_count)
    return study.is_sparse or verdict.patterned or vetting.is_exhausted(study, largest)


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    hint = periods.echo_period(sample, max_length)
    yield Remark("fixed and repeated bits", remarks.plain_bits(periods.plain_structure(sample, hint)))
    sample = stretches.lively(sample)
    if not sample.spans:
        return
    scout, spent, most = Scout(sample, max_length, hint), 0.0, 0
    for steps in scout.rounds():
        studied: set[int] = set()
        for step in steps:
            if not isinstance(step, Lead):
                spent += step
                yield step
                continue
            yield 2e-3 + min(sample.size, 1 << 17) * 5e-8
            study = _start_study(sample, step, max_length, studied)
            verdict = (yield from framing.follow(study)) if study else None
            if verdict and len(verdict.frame.checks) >= most:
                complete = _is_complete(verdict)
                most = 0 if complete else len(verdict.frame.checks) + 1
                yield Proposal(as_checks(verdict.frame), functools.partial(_finding, verdict, complete))
        yield Remark("ruled out", remarks.ruled_out(scout, sample.size))
        if spent > _SECONDS_PER_BIT * sample.size:
            return
    yield Remark("ruled out", remarks.ruled_out(scout, sample.size))
