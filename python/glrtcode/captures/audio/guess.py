"""One reading of a sound, as a stream of soft symbols with their times."""

import abc
from array import array
from collections.abc import Iterator

import numpy as np

from ..._support.inputs import Array, InputError
from ..capture import Progress, no_progress
from .tones import Tones

MAX_SIGNALS = 4  # that a survey returns


class NoSymbolRate(InputError):
    """The sound is readable, and nothing in it looks like data."""


class Guess(abc.ABC):
    """A modulation and a symbol rate that a sound may have."""

    bits_per_symbol = 1
    tones: Tones | None = None
    channel = 0

    def __init__(self, modulation: str, baud: float) -> None:
        self.modulation, self.baud = modulation, baud
        # Some symbols' numbers, and when they begin. No clock is steady between packets.
        self._numbers, self._times = array("d"), array("d")

    @abc.abstractmethod
    def symbols(self, progress: Progress = no_progress) -> Iterator[Array]:
        """From the start, float32 chunks with one value a bit: positive for 1, and about 1 in size."""

    def describe(self) -> str:
        return f"{self.modulation} at {float(f'{self.baud:.4g}'):.10g} baud"

    def seconds(self, position: float) -> float:
        """When a soft bit begins. Past those that ``symbols`` has reached, the rate is taken as steady."""
        number = position / self.bits_per_symbol
        numbers, times = self._numbers or [0.0], self._times or [0.0]
        return float(np.interp(number, numbers, times)) + max(0.0, number - numbers[-1]) / self.baud

    def _mark(self, numbers: Array, times: Array) -> None:
        fresh = numbers > (self._numbers[-1] if self._numbers else -1)  # a second pass brings nothing new
        self._numbers.extend(numbers[fresh])
        self._times.extend(times[fresh])
