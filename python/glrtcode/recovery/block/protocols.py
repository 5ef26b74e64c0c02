"""The listed protocol whose frames keep the checks that were found."""

from dataclasses import dataclass

from ...algebra import gf2
from ...codes import families
from ...codes.code import Code
from . import spaces
from .frame import Frame
from .naming import catalogue_codes


@dataclass(frozen=True)
class Match:
    code: Code
    offset: int
    further: int  # checks of the frame beyond the protocol's


def _wrapped(row: int, period: int) -> int:
    """As it falls on one period of the stream."""
    return _wrapped(row >> period, period) ^ row & (1 << period) - 1 if row else 0


def _masks_fit(code: Code, frame: Frame, shift: int) -> bool:
    """Whether each word of the frame has one of its masks, in either polarity."""
    if frame.width > frame.period:
        return not frame.mask
    words = [
        spaces.picked([frame.mask], [(at + shift) % frame.period for at in s.positions])[0]
        for s in code.layout.slots
    ]
    return any(
        all(
            any(not gf2.syndrome(code.checks, word ^ mask ^ flip) for mask in slot.masks)
            for word, slot in zip(words, code.layout.slots, strict=True)
        )
        for flip in (0, (1 << code.n) - 1)
    )


def matching_protocol(frame: Frame) -> Match | None:
    ours = [_wrapped(check, frame.period) for check in frame.checks]
    span = gf2.Span(ours)
    for code in catalogue_codes():
        if code.layout.period == frame.period and not families.from_name(code.name):
            theirs = [row for slot in code.layout.slots for row in spaces.spread(code.checks, slot.positions)]
            for shift in range(frame.period):
                holds = all(_wrapped(row << shift, frame.period) in span for row in theirs)
                if holds and _masks_fit(code, frame, shift):
                    return Match(code, (frame.offset + shift) % frame.period, len(ours) - len(theirs))
    return None
