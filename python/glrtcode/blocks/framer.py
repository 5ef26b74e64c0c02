"""The framer block."""

from collections.abc import Sequence

import numpy as np

from .._inputs import Array, InputError, choice, whole
from ..codes.loader import CodeSpec, load_code
from ..stream.framing import Framer
from .base import Block

FORMATS = ("bits", "packed", "packed-lsb", "soft")


class framer(Block):
    """Cut a stream into words of n hard bits, one bit a byte, from bit ``offset`` on.

    A protocol's words come out deinterleaved and unmasked. ``format`` is "bits", "packed" (top bit
    first), "packed-lsb" or "soft" (floats; a positive one is a 1). ``invert`` flips every bit.
    """

    def __init__(self, code: CodeSpec, offset: int = 0, format: str = "bits", invert: bool = False) -> None:
        self._format, self._invert = choice("format", format, FORMATS), bool(invert)
        self._engine = Framer(load_code(code), whole("offset", offset))
        self._bits_per_item = 8 if format.startswith("packed") else 1
        kind = np.float32 if format == "soft" else np.uint8
        super().__init__("glrtcode_framer", kind, [np.uint8], 8 * self._engine.code.n, format == "bits")

    def _process(self, items: Array, outputs: Sequence[Array]) -> tuple[int, Sequence[int]]:
        items = bits = items[: self._engine.room(len(outputs[0]) // self._engine.code.n) // self._bits_per_item]
        if self._format == "soft":
            if np.isnan(items[0]):
                raise InputError(f"soft symbol {self._read} is NaN")
            items = items[: np.isnan(items).argmax() or None]
            bits = (items > 0).view(np.uint8)
        elif self._format != "bits":
            bits = np.unpackbits(items, bitorder="big" if self._format == "packed" else "little")
        words = self._engine.feed(bits ^ 1 if self._invert else bits)
        outputs[0][: words.size] = words.ravel()
        return len(items), [words.size]

    def _place(self, port: int, position: int) -> int:
        return self._engine.place(position * self._bits_per_item)
