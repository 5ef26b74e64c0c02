"""A frame that is a run of blocks, each with its own checks."""

import functools
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import in_rows
from ..algebra.nats import count_cost
from . import keys
from .layer import Layer, Trace, names_of, read_part, room, sent_length, trace_all, write_all
from .reading import Reading

_PATIENCE = 3  # blocks in a row that show no evidence, after which the frame is taken to have ended


@dataclass(frozen=True)
class Blocks(Layer):
    """Up to ``most`` blocks of ``bits`` each, under ``layers``. The frame ends where their evidence does."""

    KIND = "blocks"
    KEYS: ClassVar = {"bits": keys.number(2, 1 << 14), "most": keys.number(1, 1024), "layers": keys.LAYERS}
    FRAMED = True

    bits: int
    most: int
    layers: tuple[Layer, ...]

    def __post_init__(self) -> None:
        if not self.bits_in or sent_length(self.layers, self.bits_in) != self.bits:
            raise InputError(f"its layers do not fill a block of {self.bits} bits")

    @property
    def children(self) -> tuple[Layer, ...]:
        return self.layers

    @property
    def names(self) -> list[str]:
        return names_of(self.layers)

    @functools.cached_property
    def bits_in(self) -> int:
        return room(self.layers, self.bits) or 0

    @property
    def bits_out(self) -> int:
        return self.bits

    def write(self, bits: Array) -> Array:
        return np.concatenate([write_all(self.layers, row) for row in in_rows(bits, self.bits_in)])

    def read(self, frame: Reading) -> Reading | None:
        rows = in_rows(frame.ratios, self.bits)[: self.most]
        blocks: list[Reading] = []
        count = 0
        for row in rows:
            blocks.append(read_part(self.layers, Reading(row, closed=True)))
            count = len(blocks) if blocks[-1].checks > 0 else count
            if len(blocks) - count >= _PATIENCE:
                break
        if not count:
            return None
        is_cut = count == len(rows) < self.most and len(frame.ratios) > rows.size and not frame.closed
        is_whole = count >= frame.blocks if frame.blocks else not is_cut
        for block in blocks[:count]:
            frame = frame.joined(block)
        message = np.concatenate([np.resize(block.ratios, self.bits_in) for block in blocks[:count]])
        checks, intact = frame.checks - count_cost(count - 1), frame.intact and is_whole
        return frame._replace(ratios=message, closed=True, decoded=True, checks=checks, intact=intact)

    def trace(self, places: Array) -> Trace:
        return Trace(None, trace_all(self.layers, places[: self.bits]))

    def sent_length(self, bits: int) -> int:
        if bits % self.bits_in or not 1 <= bits // self.bits_in <= self.most:
            raise InputError(f"a frame holds 1 to {self.most} blocks of {self.bits_in} bits, not {bits} bits")
        return bits // self.bits_in * self.bits

    def room(self, sent: int | None) -> int | None:
        return self.bits_in * (self.most if sent is None else min(self.most, sent // self.bits))
