"""Sending a stack, as a stream."""

from collections.abc import Iterable

import numpy as np

from .._support.inputs import Array
from ..algebra.bits import in_rows, whole_units
from .layer import period
from .variant import Variant

_NOTHING: Array = np.zeros(0, np.uint8)


class StackEncoder:
    """Message bits to the bits sent, however the stream is cut. It holds back at most one block a layer."""

    def __init__(self, variant: Variant, bits_in: int, bits_out: int) -> None:
        self.bits_in, self.bits_out = bits_in, bits_out
        self._variant = variant
        self._senders = [(layer.bits_in, layer.sender()) for layer in reversed(variant.outer)]
        self._held = [_NOTHING] * len(self._senders)
        self._message = _NOTHING

    def place(self, position: int) -> int:
        """About where the bits that carry a message bit begin."""
        return position // self.bits_in * self.bits_out

    def feed(self, bits: Array) -> Array:
        if not self._variant.framing:
            return self._send(bits)
        bits, self._message = whole_units(self._message, bits, self.bits_in)
        messages = in_rows(bits, self.bits_in)
        return self._send(np.concatenate([_NOTHING, *map(self._variant.frame, messages)]))

    def frames(self, messages: Iterable[Array]) -> Array:
        """Send whole messages, and then any zeros that the outer layers need to finish their blocks."""
        bits = np.concatenate([_NOTHING, *map(self._variant.frame, messages)])
        return self._send(np.pad(bits, (0, -len(bits) % period(self._variant.outer)[0])))

    def _send(self, bits: Array) -> Array:
        for index, (unit, send) in enumerate(self._senders):
            bits, self._held[index] = whole_units(self._held[index], bits, unit)
            bits = send(bits) if len(bits) else _NOTHING
        return bits
