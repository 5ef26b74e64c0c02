"""One block of samples to symbols, for a known modulation and rate."""

import math
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from .clock import symbol_times
from .filters import Spectrum, Track, hump
from .tones import Tones, tone_balance

_FLAT, _EDGE = 0.2, 0.9  # of the low-pass filter, in symbol rates; the equaliser does the rest
_OVERSAMPLING = 4
_SAME_RATE = 0.012  # the clock follows this much with room to spare
_SAME_TONE = 0.25  # symbol rates


def same_rate(one: float, other: float) -> bool:
    return abs(math.log(one / other)) < _SAME_RATE


class Signal(NamedTuple):
    """All that the demodulator must know."""

    baud: float
    levels: int = 2
    tones: Tones | None = None
    channel: int = 0

    def matches(self, other: "Signal") -> bool:
        """Whether one setting of the demodulator serves for both."""
        alike = self.levels == other.levels and self.channel == other.channel
        alike = alike and same_rate(self.baud, other.baud)
        if self.tones and other.tones:
            return alike and abs(sum(self.tones) - sum(other.tones)) / 2 < _SAME_TONE * self.baud
        return alike and self.tones == other.tones


class Sampled(NamedTuple):
    times: Array  # seconds, of each symbol's middle
    pairs: Array  # for each symbol, the filtered signal then and half a symbol later


def _cubic(values: Array, places: Array) -> Array:
    """Lagrange interpolation through the four nearest values."""
    whole = places.astype(np.intp)
    t = places - whole
    a, b, c, d = (values.take(whole + step, mode="clip") for step in (-1, 0, 1, 2))
    return (t + 1) * (t - 2) * (b * (t - 1) - c * t) / 2 + t * (t - 1) * (d * (t + 1) - a * (t - 2)) / 6


def sample_symbols(track: Track, baud: float, tones: Tones | None = None) -> Sampled:
    spectrum = Spectrum(track)
    if tones:
        spectrum = Spectrum(tone_balance(spectrum, tones, baud))
    times = symbol_times(spectrum, baud)
    filtered = spectrum.low_pass(lambda f: hump(f / baud, _FLAT, _EDGE), _OVERSAMPLING * baud)
    return Sampled(times, _cubic(filtered.values, (times[:, None] + [0, 0.5 / baud]) * filtered.rate))


def soft_bits(levels: Array, count: int) -> Array:
    """Positive for 1. Four levels give two bits each: 01, 00, 10, 11 from the highest down. 0 stays 0."""
    if count == 2:
        return levels.astype(np.float32)
    # Log-likelihood ratios of the nearest level with a 1 against the nearest with a 0, on one scale.
    beyond = np.abs(levels) - 2
    first = -levels - np.sign(levels) * np.maximum(beyond, 0)
    return np.column_stack([first, beyond * (levels != 0)]).astype(np.float32).ravel()
