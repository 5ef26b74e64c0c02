"""Line codes that change level in the middle of every bit."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array
from ..algebra.bits import in_rows
from . import keys
from .differential import Differential
from .layer import Layer, Step
from .soft import TIE


@dataclass(frozen=True)
class Manchester(Layer):
    """A 1 goes out as ``one``: "10" is G. E. Thomas's convention, and "01" that of IEEE 802.3."""

    KIND = "manchester"
    KEYS: ClassVar = {"one": keys.one_of("10", "01")}
    SHORT = "one"

    one: str = "10"

    @property
    def bits_out(self) -> int:
        return 2

    def write(self, bits: Array) -> Array:
        return (bits[:, None] ^ np.array([self.one[0] == "0", self.one[1] == "0"], np.uint8)).ravel()

    def undo(self, ratios: Array) -> Array:
        first, second = in_rows(ratios if self.one == "10" else -ratios, 2).T
        return np.where(first == second, first * TIE, first - second)  # a tie goes to the first half


@dataclass(frozen=True)
class DifferentialManchester(Layer):
    """A 0 also changes the level at the start of its bit, as in IEEE 802.5."""

    KIND = "differential_manchester"

    @property
    def bits_out(self) -> int:
        return 2

    @property
    def memory(self) -> int:
        return 2

    def sender(self) -> Step:
        levels = Differential().sender()
        return lambda bits: Manchester().write(levels(bits))

    def undo(self, ratios: Array) -> Array:
        return Differential().undo(Manchester().undo(ratios))
