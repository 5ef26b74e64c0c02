"""The law of the sum of many words' statistics, accurate far into its tails.

An FFT alone loses whatever is below 1e-16 of the peak. So the law is first tilted by exp(theta d),
which moves the peak to the value asked about, and the tilt is divided out afterwards. Only a window
around that peak is transformed, so the cost grows with the square root of the number of words.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp

from .._support.inputs import Array
from .law import moments

_MAX_SPREAD = 2e4  # standard deviation of the sum
_MAX_WORDS = 10**12
_MAX_TILT = 750.0  # whose exponential is past the range of a float
_REACH_DEVIATIONS, _REACH_DRAWS = 12, 20  # of a window, each way; the draws serve a law that seldom varies
_FAR_TAIL = 1e-4  # a smaller probability is looked for in a tilted law


def is_tractable(q: Array, words: float) -> bool:
    return words <= _MAX_WORDS and moments(q)[1] * math.sqrt(words) <= _MAX_SPREAD


class Sum:
    """The sum of ``words`` independent draws from ``q``."""

    def __init__(self, q: Array, words: int) -> None:
        support = np.flatnonzero(q)
        self._words, self._least = words, int(support[0]) * words
        with np.errstate(divide="ignore"):
            self._log_q = np.log(q[support[0] : support[-1] + 1])
        self._values = np.arange(len(self._log_q))
        self._range = int(self._values[-1]) * words

    def _tilted(self, theta: float) -> tuple[Array, float]:
        """The tilted law and the log of its normaliser."""
        exponents = self._log_q + theta * self._values
        cumulant = float(logsumexp(exponents))
        return np.exp(exponents - cumulant), cumulant

    def _window(self, theta: float) -> tuple[int, Array]:
        """The first value of a window around the tilted peak, and the true probabilities in it."""
        tilted, cumulant = self._tilted(theta)
        mean, deviation = moments(tilted)
        centre = round(mean * self._words)
        reach = int(_REACH_DEVIATIONS * deviation * math.sqrt(self._words)) + _REACH_DRAWS * len(tilted)
        first, last = max(0, centre - reach), min(self._range, centre + reach)
        size = 1 << max(last - first, len(tilted)).bit_length()
        mode = int(tilted.argmax())  # measuring from the likeliest value keeps the phases small
        spectrum = np.fft.rfft(np.roll(np.pad(tilted, (0, size - len(tilted))), -mode))
        wrapped = np.fft.irfft((spectrum / spectrum[0]) ** self._words, size)
        values = np.arange(first, last + 1)
        peak = np.maximum(wrapped[(values - mode * self._words) % size], 0)
        return first, peak * np.exp(np.minimum(self._words * cumulant - theta * values, 100))

    def _solve(self, function: Callable[[float], float], low: float, high: float) -> float:
        """The root of a rising function, or the end of the range that is nearest to one."""
        if function(low) >= 0 or function(high) <= 0:
            return low if function(low) >= 0 else high
        return float(brentq(function, low, high, xtol=1e-13, rtol=1e-9, maxiter=500))

    def split(self, value: int) -> tuple[float, float, float]:
        """P(sum < value), P(sum = value) and P(sum > value). The smaller tail has full precision."""
        value -= self._least
        if not 0 <= value <= self._range or self._range == 0:
            return float(value > 0), float(value == 0), float(value < 0)
        aim = min(max(value, 0.5), self._range - 0.5) / self._words
        theta = self._solve(lambda t: moments(self._tilted(t)[0])[0] - aim, -_MAX_TILT, _MAX_TILT)
        first, window = self._window(theta)
        at = float(window[value - first])
        if theta <= 0:
            below = float(window[: value - first].sum())
            return below, at, max(0.0, 1 - below - at)
        above = float(window[value - first + 1 :].sum())
        return max(0.0, 1 - above - at), at, above

    def quantile(self, probability: float) -> int:
        """The largest value with P(sum < value) <= probability."""

        def log_chernoff_margin(theta: float) -> float:
            tilted, cumulant = self._tilted(theta)
            return self._words * (cumulant - theta * moments(tilted)[0]) - math.log(probability)

        if self._words * self._log_q[0] > math.log(probability):
            return self._least
        theta = self._solve(log_chernoff_margin, -_MAX_TILT, 0) if probability < _FAR_TAIL else 0
        first, window = self._window(theta)
        steps = int(np.searchsorted(np.cumsum(window), probability * (1 + 1e-12), side="right"))
        return self._least + first + min(steps, len(window) - 1)
