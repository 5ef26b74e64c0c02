"""What every layer can do."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.nats import LN2
from .keys import Schema
from .reading import Reading

Step = Callable[[Array], Array]


class Trace(NamedTuple):
    """Where a frame's bits go. A place is 1 + a bit's position, and negative where the bit is inverted."""

    places: Array | None  # of the bits that the next layer gets, or None if they are no longer single bits
    checks: Sequence[Array] = ()  # each holds the places of bits whose sum is 0


@dataclass(frozen=True)
class Layer:
    """One step of a sender, and its undoing. A subclass's fields are its YAML keys, which ``KEYS`` checks.

    Outside a framing a layer runs on for the whole stream; inside one it starts afresh in each frame.
    """

    KIND: ClassVar[str]
    KEYS: ClassVar[dict[str, Schema]] = {}
    SHORT: ClassVar[str | None] = None  # the key that a bare value stands for
    FRAMED: ClassVar[bool] = False  # it has no meaning outside a frame
    NEEDS_END: ClassVar[bool] = False  # a layer outside it must have found where the frame ends
    CHECKS: ClassVar[bool] = False  # it adds bits that tell a frame from noise
    KEEPS_BITS: ClassVar[bool] = False  # it only moves or inverts them

    @property
    def name(self) -> str:
        return self.KIND.replace("_", "-")

    @property
    def names(self) -> list[str]:
        """Its entries in ``Detection.layers``."""
        return [self.name, *names_of(self.children)]

    @property
    def children(self) -> "Sequence[Layer]":
        """The layers that it applies to a piece of the frame."""
        return ()

    @property
    def needs_frame(self) -> bool:
        return self.FRAMED

    @property
    def bits_in(self) -> int:
        """The sender takes this many bits at a time."""
        return 1

    @property
    def bits_out(self) -> int:
        """And sends this many for them."""
        return self.bits_in

    @property
    def memory(self) -> int:
        """The earlier bits on the air that ``undo`` needs to get a bit right."""
        return 0

    def sender(self) -> Step:
        """A function that takes a stream in whole multiples of ``bits_in``, and keeps what state it needs."""
        return self.write

    def undo(self, ratios: Array) -> Array:
        """Soft bits (see soft.py) that begin where the sender did, to those of the next layer in."""
        raise NotImplementedError

    def write(self, bits: Array) -> Array:
        """Send one frame. A subclass defines this or ``sender``."""
        return self.sender()(bits)

    def read(self, frame: Reading) -> Reading | None:
        """Undo one frame, or give None if it fails."""
        return frame.holding(self.undo(frame.ratios))

    def trace(self, places: Array) -> Trace:
        """The parity checks that a search can try on a frame's bits as they came, before it decodes any."""
        return Trace(self.undo(places) if self.KEEPS_BITS else None)

    def sent_length(self, bits: int) -> int:
        """The bits that ``write`` makes of so many."""
        if bits % self.bits_in:
            raise InputError(f"{self.name} takes bits in multiples of {self.bits_in}, not {bits}")
        return bits // self.bits_in * self.bits_out

    def room(self, sent: int | None) -> int | None:
        """The most bits that fit when at most ``sent`` are sent. None is no limit."""
        return None if sent is None else sent // self.bits_out * self.bits_in


def write_all(layers: Sequence[Layer], bits: Array) -> Array:
    """Layers are always listed from the outside in."""
    for layer in reversed(layers):
        layer.sent_length(len(bits))
        bits = layer.write(bits)
    return bits


def read_all(layers: Sequence[Layer], frame: Reading) -> Reading | None:
    for layer in layers:
        if (read := layer.read(frame)) is None:
            return None
        frame = read
    return frame


def read_part(layers: Sequence[Layer], part: Reading) -> Reading:
    """Read a part that may fail without its frame failing. What it proved until then still counts.

    Soft bits that fail are tried again as hard ones, since an FM click makes a wrong bit look sure.
    """
    read, sizes = _read_far(layers, part), np.abs(part.ratios)
    if read.intact or not len(sizes) or sizes.min() == sizes.max():
        return read
    hard = _read_far(layers, part.holding(np.sign(part.ratios)))
    return max(read, hard, key=lambda tried: (tried.intact, tried.checks))


def _read_far(layers: Sequence[Layer], part: Reading) -> Reading:
    """Half the prior goes to its passing, and the rest to the layers at which it may stop."""
    for layer in layers:
        if (read := layer.read(part)) is None:
            checks = max(part.checks, 0) - LN2 - math.log(len(layers))
            return part._replace(ratios=part.ratios[:0], checks=checks, intact=False)
        part = read
    return part._replace(checks=max(part.checks, -math.log(len(layers))) - LN2) if layers else part


def trace_all(layers: Sequence[Layer], places: Array) -> list[Array]:
    checks: list[Array] = []
    for layer in layers:
        inner, found = layer.trace(places)
        checks += found
        if inner is None:
            break
        places = inner
    return checks


def has_checks(layers: Sequence[Layer]) -> bool:
    return any(layer.CHECKS or has_checks(layer.children) for layer in layers)


def names_of(layers: Sequence[Layer]) -> list[str]:
    return list(dict.fromkeys(name for layer in layers for name in layer.names))


def undo_all(layers: Sequence[Layer], ratios: Array) -> Array:
    for layer in layers:
        ratios = layer.undo(ratios)
    return ratios


def sent_length(layers: Sequence[Layer], bits: int) -> int:
    for layer in reversed(layers):
        bits = layer.sent_length(bits)
    return bits


def room(layers: Sequence[Layer], sent: int | None) -> int | None:
    for layer in layers:
        if sent is None and layer.NEEDS_END:
            raise InputError(f"{layer.KIND} needs a layer before it that says where the frame ends")
        sent = layer.room(sent)
    return sent


def period(layers: Sequence[Layer]) -> tuple[int, int]:
    """The fewest message bits that are whole units to every layer of a stream, and the bits sent for them."""
    taken = sent = 1
    for layer in reversed(layers):
        whole = math.lcm(sent, layer.bits_in)
        taken, sent = taken * whole // sent, whole // layer.bits_in * layer.bits_out
    return taken, sent
