"""A frame's checks, and their arrangement as the words of one code."""

from dataclasses import dataclass

from ..._support.inputs import to_list
from ...algebra import gf2, polynomials
from ...codes.code import Code
from ...codes.layout import Layout, Slot
from . import spaces
from .alignment import gaps, turned
from .anatomy import FEW, Anatomy
from .periods import divisors

_MOST_WORDS = 64  # in the frame of a definition
_SOLID = 0.7  # the share of a stretch's bits that must be checked for all of it to be one word


@dataclass(frozen=True)
class Frame:
    period: int
    offset: int
    checks: list[int]  # a light basis, on a window that is longer than the period if words share bits
    mask: int  # a word that has the same parities as the frames
    parts: list[int]  # the sets of bits that are coded, as ``Anatomy`` gives them
    words: int  # how many different ones were seen
    is_whole_word: bool = False  # its one part is known to be the word, with no bit in doubt

    @property
    def width(self) -> int:
        return max(self.period, spaces.union(self.checks).bit_length())

    def differentiated(self) -> "Frame | None":
        """The frame of the changes between bits, if all the checks are on those and need one bit less."""
        if self.width != self.period + 1 or any(check.bit_count() % 2 for check in self.checks):
            return None
        checks = [polynomials.divide(check, 0b11)[0] for check in self.checks]
        mask = (self.mask ^ self.mask >> 1) & (1 << self.period) - 1
        parts = Anatomy.of(checks, self.period).parts
        offset = (self.offset + 1) % self.period
        return Frame(self.period, offset, checks, mask, parts, self.words) if parts else None

    def cut_at(self, cut: int) -> "Frame":
        """The same, but beginning at a bit that no part straddles."""
        cut %= self.period
        mask = self.mask >> cut | (self.mask & (1 << cut) - 1) << self.period - cut
        before, after = (spaces.within(self.checks, side) for side in ((1 << cut) - 1, -1 << cut))
        checks = gf2.independent(turned(self.checks + before + after, self.period, cut))
        parts = turned(self.parts, self.period, cut)
        return Frame(self.period, (self.offset + cut) % self.period, checks, mask, sorted(parts), self.words)


def _own_checks(frame: Frame, word: int) -> list[int]:
    inside = [check for check in frame.checks if not check & ~word]
    return spaces.picked(gf2.independent(inside + spaces.within(frame.checks, word)), spaces.places_of(word))


def _alike_words(frame: Frame, anatomy: Anatomy) -> list[int] | None:
    """Each part as a word, if there are several and all have the same checks."""
    words = sorted(anatomy.with_repeats(part) for part in frame.parts)
    if not 1 < len(words) <= _MOST_WORDS:
        return None
    first = gf2.echelon(_own_checks(frame, words[0]))
    return words if all(gf2.echelon(_own_checks(frame, word)) == first for word in words[1:]) else None


def _one_word(frame: Frame) -> tuple[Frame, int]:
    """The frame from its word's first bit, and the word. Bits in doubt go in front, with the message."""
    start, gap = gaps(frame.parts, frame.period)[0]
    frame = frame.cut_at(start + gap)
    anatomy = Anatomy.of(frame.checks, frame.period)
    covered, everything = anatomy.with_repeats(spaces.union(frame.parts)), (1 << frame.period) - 1
    length = covered.bit_length()
    stretch = (1 << length) - 1
    free = everything & ~covered & ~anatomy.dull
    if frame.period - covered.bit_count() <= FEW and not anatomy.is_repetitive:
        while anatomy.fixed >> length & 1:
            length += 1
        return frame.cut_at(length), everything
    if anatomy.is_repetitive and (free & ~stretch).bit_count() <= FEW:
        return frame.cut_at(frame.period - gap), everything
    return frame, stretch if (free & stretch).bit_count() <= (1 - _SOLID) * length else covered


def _shortest(layout: Layout) -> Layout:
    """One of the stretches that the frame consists of, if they are all alike."""
    for count in divisors(len(layout.slots))[:-1]:
        period, rest = divmod(layout.period * count, len(layout.slots))
        if not rest and all(
            later == Slot(tuple(at + period for at in slot.positions), slot.masks)
            for slot, later in zip(layout.slots, layout.slots[count:], strict=False)
        ):
            return Layout(period, layout.slots[:count])
    return layout


def arrange(frame: Frame) -> tuple[Frame, Code]:
    """The frame, cut anew if need be, and the code whose layout begins at its first bit."""
    if frame.width > frame.period:
        words = [(1 << frame.width) - 1]
    elif frame.is_whole_word:
        words = frame.parts
    elif _alike_words(frame, Anatomy.of(frame.checks, frame.period)):
        frame = frame.cut_at(sum(gaps(frame.parts, frame.period)[0]))
        words = _alike_words(frame, Anatomy.of(frame.checks, frame.period)) or [(1 << frame.period) - 1]
    else:
        frame, word = _one_word(frame)
        words = [word]
    code = Code("recovered", words[0].bit_count(), _own_checks(frame, words[0]))
    slots = []
    for word in words:
        places = to_list(spaces.places_of(word))
        syndrome = gf2.syndrome(code.checks, spaces.picked([frame.mask], places)[0])
        mask = sum((syndrome >> number & 1) << at for number, at in enumerate(code.check_bits))
        slots.append(Slot(tuple(places), (mask,)))
    code.layout = _shortest(Layout(frame.period, tuple(slots)))
    return frame, code
