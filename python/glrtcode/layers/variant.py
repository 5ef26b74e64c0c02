"""One list of layers, with every choice made."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from .._support.inputs import Array, InputError
from .crc import Crc
from .framing import Framing
from .layer import Layer, period, read_all, room, sent_length, undo_all, write_all
from .length import Length
from .parts import Parts
from .reading import Reading, Settings
from .soft import harden
from .sync import Sync

MAX_FRAME = 1 << 17  # bits on the air
MAX_UNIT = 1 << 24  # bits that a stream sends before all its layers are at the start of a block again


@dataclass(frozen=True, eq=False)
class Variant:
    """``outer`` layers run on for the whole stream. A framing, if any, and the ``inner`` layers follow."""

    layers: tuple[Layer, ...]
    settings: Settings = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.layers:
            raise InputError("needs at least one layer")
        if sum(isinstance(layer, Framing) for layer in self.layers) > 1:
            raise InputError("may have one sync or hdlc layer at most")
        if stray := next((layer for layer in self.outer if layer.needs_frame), None):
            raise InputError(f"{stray.KIND} works on frames, so it must come after a sync or hdlc layer")
        if period(self.outer)[1] > MAX_UNIT:
            raise InputError(f"the layers' blocks line up only past the limit of {MAX_UNIT} bits")
        if self.framing and self.on_air(self.longest) > MAX_FRAME:
            raise InputError(f"a frame of {self.on_air(self.longest)} bits is past the limit of {MAX_FRAME}")

    @functools.cached_property
    def framing(self) -> Framing | None:
        return next((layer for layer in self.layers if isinstance(layer, Framing)), None)

    @functools.cached_property
    def outer(self) -> tuple[Layer, ...]:
        return self.layers[: self.layers.index(self.framing)] if self.framing else self.layers

    @functools.cached_property
    def framed(self) -> tuple[Layer, ...]:
        """The framing and the layers inside it."""
        return self.layers[len(self.outer) :]

    @functools.cached_property
    def capacity(self) -> int:
        """The most message bits in a frame."""
        bits = room(self.framed, None)
        if bits is None:
            raise InputError("nothing says where a frame ends: give sync its length, or add a length layer")
        if bits < 0 or (bits == 0 and not any(isinstance(layer, Parts) for layer in self.layers)):
            raise InputError("the frame is too short for its layers")
        for at, layer in enumerate(self.framed if isinstance(self.framing, Sync) else ()):
            if isinstance(layer, Length):
                break
            if isinstance(layer, Crc) and room(self.framed[:at], None) != sent_length(self.framed[at:], bits):
                raise InputError("a crc must end its frame, and the layers inside this one do not fill it")
        return bits

    @functools.cached_property
    def longest(self) -> int:
        """The most bits in a frame, as the framing sends them."""
        return sent_length(self.framed, self.capacity)

    def on_air(self, bits: int) -> int:
        """What the outer layers make of so many bits, rounded up."""
        taken, sent = period(self.outer)
        return -(-bits * sent // taken)

    def send(self, bits: Array) -> Array:
        """Through the outer layers, in whole blocks, from the start of a stream."""
        for layer in reversed(self.outer):
            bits = layer.sender()(bits)
        return bits

    def frame(self, message: Array) -> Array:
        """One frame with its preamble, before the outer layers."""
        assert self.framing
        return np.concatenate([self.framing.lead_in(), write_all(self.framed, message)])

    def read(self, start: Reading) -> Reading | None:
        """The frame that begins there, with its extent: the bits that the framing sent."""
        frame = read_all(self.framed, start._replace(ratios=start.ratios[: self.longest]))
        if frame is None or frame.extent:
            return frame
        try:
            return frame._replace(extent=sent_length(self.framed, len(frame.ratios)))
        except InputError:  # noise has announced a length that no sender could have used
            return None

    def messages(self, ratios: Array) -> Iterator[Array]:
        """Those of the frames that pass their checks."""
        assert self.framing
        ratios, stop = undo_all(self.outer, ratios), 0
        for start in self.framing.starts(harden(ratios)):
            if start >= stop and (frame := self.read(Reading(ratios[start:]))) and frame.intact:
                stop = start + frame.extent - self.framing.shared
                yield harden(frame.ratios)
