"""Frames that hold several different codes, or bits at listed positions."""

import functools
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import number_of
from . import keys
from .layer import Layer, Trace, names_of, read_part, room, sent_length, trace_all, write_all
from .reading import Reading
from .soft import harden

_FILLER: Array = np.random.default_rng(0).integers(0, 2, 4099, np.uint8)  # for the bits that no part holds


@dataclass(frozen=True)
class Part(Layer):
    """The bits at ``positions``, or else all after the last that is listed, under their own ``layers``.

    Without ``keep`` it is evidence only, and is sent with any message, or as zeros if it has no layers.
    ``count`` lists the bits of its message that hold, less one, the number of blocks in a later part.
    """

    KIND = "part"
    KEYS: ClassVar = {
        "positions": keys.POSITIONS,
        "layers": keys.LAYERS,
        "keep": keys.FLAG,
        "count": keys.POSITIONS,
    }
    SHORT = "positions"
    FRAMED = True

    positions: tuple[int, ...] = ()
    layers: tuple[Layer, ...] = ()
    keep: bool = True
    count: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if not self.positions and (self.count or not self.keep):
            raise InputError("needs positions")
        if self.positions and sent_length(self.layers, self.size) != len(self.positions):
            raise InputError(f"its layers do not fill {len(self.positions)} positions")
        if self.count and max(self.count) >= self.size:
            raise InputError(f"count lies outside the part's message of {self.size} bits")

    @functools.cached_property
    def size(self) -> int:
        """The bits in its message."""
        return room(self.layers, len(self.positions)) or 0

    @functools.cached_property
    def places(self) -> Array:
        return np.array(self.positions, int)

    def room(self, sent: int | None) -> int | None:
        raise InputError("a part must be listed under parts")


@dataclass(frozen=True)
class Parts(Layer):
    """The message is those of the parts, end to end. If one fails, the others are still evidence."""

    KIND = "parts"
    KEYS: ClassVar = {"of": keys.LAYERS}
    SHORT = "of"
    FRAMED = True

    of: tuple[Part, ...]

    def __post_init__(self) -> None:
        if not self.of or not all(isinstance(part, Part) for part in self.of):
            raise InputError("must be a list of entries such as 'part: {positions: 0-23, layers: [...]}'")
        if not all(part.positions for part in self.of[:-1]):
            raise InputError("only the last part may go without positions")
        listed = [at for part in self.of for at in part.positions]
        if len(set(listed)) < len(listed):
            raise InputError("two parts share a position")

    @property
    def children(self) -> tuple[Layer, ...]:
        return tuple(layer for part in self.of for layer in part.layers)

    @property
    def names(self) -> list[str]:
        return names_of(self.children)

    def write(self, bits: Array) -> Array:
        frame = np.resize(_FILLER, self._listed)
        for part in self.of:
            if not part.positions:
                return np.concatenate([frame, write_all(part.layers, bits)])
            message = bits[: part.size] if part.keep else np.resize(_FILLER, part.size) * bool(part.layers)
            frame[part.places], bits = write_all(part.layers, message), bits[part.size * part.keep :]
        return frame

    def read(self, frame: Reading) -> Reading | None:
        if len(frame.ratios) < self._listed:
            return None
        messages, blocks = [frame.ratios[:0]], 0
        for part in self.of:
            closed = frame.closed or bool(part.positions)
            read = read_part(part.layers, Reading(self._cut(part, frame.ratios), closed, blocks=blocks))
            frame = frame.joined(read if part.keep else read._replace(intact=True))
            if part.count and read.intact:
                blocks = 1 + number_of(harden(read.ratios[list(part.count)]))
            if not part.positions and not len(read.ratios):
                return None  # nothing says where the frame ends
            if part.keep:
                messages.append(np.resize(read.ratios, part.size) if part.positions else read.ratios)
        return frame._replace(ratios=np.concatenate(messages), closed=True, decoded=True)

    def trace(self, places: Array) -> Trace:
        return Trace(
            None, [row for part in self.of for row in trace_all(part.layers, self._cut(part, places))]
        )

    def sent_length(self, bits: int) -> int:
        if not self.of[-1].positions and bits >= self._kept:
            return self._listed + sent_length(self.of[-1].layers, bits - self._kept)
        if bits != self._kept:
            raise InputError(f"the listed parts of a frame hold {self._kept} bits, not {bits}")
        return self._listed

    def room(self, sent: int | None) -> int | None:
        if sent is not None and sent < self._listed:
            raise InputError(f"position {self._listed - 1} of a part lies outside the {sent} bits there are")
        if self.of[-1].positions:
            return self._kept
        rest = room(self.of[-1].layers, None if sent is None else sent - self._listed)
        return None if rest is None else self._kept + rest

    def _cut(self, part: Part, items: Array) -> Array:
        return items[part.places] if part.positions else items[self._listed :]

    @functools.cached_property
    def _listed(self) -> int:
        return 1 + max((at for part in self.of for at in part.positions), default=-1)

    @functools.cached_property
    def _kept(self) -> int:
        return sum(part.size for part in self.of if part.positions and part.keep)
