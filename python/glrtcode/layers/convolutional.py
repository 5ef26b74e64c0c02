"""A convolutional code as a layer."""

import functools
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.nats import LN2
from ..codes.convolutional import ConvolutionalCode, ConvolutionalEncoder, from_name
from . import keys
from .layer import Layer, Step
from .reading import Reading, check_evidence
from .soft import harden, soften

_SETTLING = 5  # constraint lengths after which a decoder that knew no state is as good as one that did
# Sizes that differ by up to 6%, over a prime number of bits so that no frame keeps in step with them.
_DITHER = 1 + np.random.default_rng(0).random(4099, np.float32) / 16


@dataclass(frozen=True)
class Convolutional(Layer):
    """``code`` is a name such as conv-171-133i. In a frame it starts at zero, and ``tail`` zeros end it.

    By default the tail is K - 1 bits. A layer built in Python takes ``ConvolutionalCode.name``.
    """

    KIND = "convolutional"
    CHECKS = True
    KEYS: ClassVar = {"code": keys.TEXT, "tail": keys.number(0, 64)}
    SHORT = "code"

    code: str
    tail: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", self.codec.name)

    @functools.cached_property
    def codec(self) -> ConvolutionalCode:
        codec = from_name("conv-" + self.code.lower().removeprefix("conv-"))
        assert codec
        return codec

    @property
    def name(self) -> str:
        """Inverted outputs are left out: they are a setting of the same code."""
        return self.codec.upright.name

    @property
    def bits_in(self) -> int:
        return self.codec.k

    @property
    def bits_out(self) -> int:
        return self.codec.n

    @property
    def memory(self) -> int:
        return self.codec.sent_bits(_SETTLING * self.codec.constraint_length)

    def sender(self) -> Step:
        return ConvolutionalEncoder(self.codec).feed

    def undo(self, ratios: Array) -> Array:
        return soften(self._decode(ratios, None, None))

    def write(self, bits: Array) -> Array:
        return self.codec.encode(np.concatenate([bits, np.zeros(self._tail, np.uint8)]))

    def read(self, frame: Reading) -> Reading | None:
        ended = frame.closed and self._tail >= self.codec.memory
        bits = self._decode(frame.ratios, 0, 0 if ended else None)
        if not frame.closed:
            return frame.holding(soften(bits))
        if len(bits) <= self._tail:
            return None
        sent = self.codec.encode(bits)
        errors = int(np.count_nonzero(sent != harden(frame.ratios[: len(sent)])))
        # Half the prior says that the channel is too poor for these checks to count.
        evidence = max(check_evidence(len(sent) - len(bits), len(sent), errors), 0) - LN2
        return frame.corrected(soften(bits[: len(bits) - self._tail]), evidence, errors, sent)

    def sent_length(self, bits: int) -> int:
        return self.codec.sent_bits(bits + self._tail)

    def room(self, sent: int | None) -> int | None:
        if sent is not None and self.codec.steps_in(sent) <= self._tail:
            raise InputError(f"{sent} bits leave {self.name} no room beside its tail")
        return None if sent is None else self.codec.steps_in(sent) - self._tail

    @property
    def _tail(self) -> int:
        return self.codec.memory if self.tail is None else self.tail

    def _decode(self, ratios: Array, start: int | None, end: int | None) -> Array:
        """Unequal sizes leave no ties, so that fair bits decode to fair bits, as later checks suppose."""
        from ..codes.viterbi import viterbi

        return viterbi(self.codec, ratios * np.resize(_DITHER, len(ratios)), start, end)
