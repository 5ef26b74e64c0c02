"""Line codes that spend several bits on each one."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array
from ..algebra.bits import in_rows
from . import keys
from .layer import Layer
from .soft import TIE

MAX_FACTOR = 16


@dataclass(frozen=True)
class Repeat(Layer):
    """Each bit is sent ``factor`` times, as in an oversampled capture."""

    KIND = "repeat"
    KEYS: ClassVar = {"factor": keys.number(2, MAX_FACTOR)}
    SHORT = "factor"

    factor: int

    @property
    def name(self) -> str:
        return f"{self.KIND}-{self.factor}"

    @property
    def bits_out(self) -> int:
        return self.factor

    def write(self, bits: Array) -> Array:
        return np.repeat(bits, self.factor)

    def undo(self, ratios: Array) -> Array:
        rows = in_rows(ratios, self.factor)
        sums = rows.sum(axis=1)
        return np.where(sums == 0, rows[:, self.factor // 2] * TIE, sums)  # a tie goes to the middle


@dataclass(frozen=True)
class Pad(Repeat):
    """Each bit is followed by ``factor`` - 1 bits of ``value``."""

    KIND = "pad"
    KEYS: ClassVar = {**Repeat.KEYS, "value": keys.number(0, 1)}

    value: int = 0

    def write(self, bits: Array) -> Array:
        sent = np.full(len(bits) * self.factor, self.value, np.uint8)
        sent[:: self.factor] = bits
        return sent

    def undo(self, ratios: Array) -> Array:
        return in_rows(ratios, self.factor)[:, 0].copy()
