"""Where a protocol puts its words: a frame of ``period`` bits that repeats."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field

from .._support.inputs import InputError
from ..algebra import gf2
from .limits import MAX_PERIOD


@dataclass(frozen=True)
class Slot:
    """One word of a frame: the position of each bit, and the masks of which the sender XORs one on."""

    positions: tuple[int, ...]
    masks: tuple[int, ...] = (0,)
    # Rules that the sender keeps and the search does not rely on, so they are no part of a code's identity:
    # the position whose bit picks one of two masks, and that of an even parity bit over the word as sent.
    mask_chosen_by: int | None = field(default=None, repr=False, compare=False)
    parity_at: int | None = field(default=None, repr=False, compare=False)

    @functools.cached_property
    def first(self) -> int:
        return min(self.positions)

    @functools.cached_property
    def end(self) -> int:
        return max(self.positions) + 1


@dataclass(frozen=True)
class Layout:
    period: int
    slots: tuple[Slot, ...]

    @staticmethod
    def plain(n: int) -> "Layout":
        return Layout(n, (Slot(tuple(range(n))),))

    @functools.cached_property
    def is_plain(self) -> bool:
        return self == Layout.plain(len(self.slots[0].positions))

    @property
    def span(self) -> int:
        """Bits from the start of a frame to the end of its last word."""
        return self.slots[-1].end

    def inherited(self, index: int) -> list[int]:
        """The bits of word ``index`` that an earlier word, of this frame or one before, also holds."""
        taken = {at for slot in self.slots[:index] for at in slot.positions}
        for shift in range(self.period, self.span, self.period):
            taken |= {at - shift for slot in self.slots for at in slot.positions}
        return [bit for bit, at in enumerate(self.slots[index].positions) if at in taken]

    def validate(self, n: int, checks: Sequence[int]) -> None:
        """Refuse a layout under which the words' syndromes would not be independent on fair bits."""
        for number, slot in enumerate(self.slots, 1):
            if len(slot.positions) != n or len(set(slot.positions)) != n:
                raise InputError(f"word {number} needs {n} different positions, one for each bit")
            if slot.first >= self.period or slot.end > min(2 * self.period, MAX_PERIOD):
                raise InputError(f"word {number} lies outside the frame of {self.period} bits")
        ends = [slot.end for slot in self.slots]
        if ends != sorted(set(ends)) or ends[-1] - ends[0] >= self.period:
            raise InputError("words must be listed in the order in which they end, all within one period")
        for index in range(len(self.slots)):
            shared = sum(1 << bit for bit in self.inherited(index))
            if shared and gf2.rank(check & ~shared for check in checks) < len(checks):
                raise InputError(
                    f"word {index + 1} shares so many bits with earlier words that it fixes their checks"
                )
        self._validate_senders_rules()

    def _validate_senders_rules(self) -> None:
        taken = {at % self.period for slot in self.slots for at in slot.positions}
        earlier: set[int] = set()
        for number, slot in enumerate(self.slots, 1):
            if slot.mask_chosen_by is not None and (
                len(slot.masks) != 2 or slot.mask_chosen_by not in earlier
            ):
                raise InputError(
                    f"word {number}: mask_chosen_by needs two masks, and a position in an earlier word"
                )
            if slot.parity_at is not None:
                if slot.parity_at >= self.period or slot.parity_at in taken:
                    raise InputError(
                        f"word {number}: its parity bit, at {slot.parity_at}, needs a free place in the frame"
                    )
                taken.add(slot.parity_at)
            earlier.update(slot.positions)
