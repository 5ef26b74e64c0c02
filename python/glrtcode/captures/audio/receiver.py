"""The second pass over audio: all of it through the demodulator, in blocks that overlap."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import whole_units
from ..capture import Progress, no_progress
from .demodulator import Signal, sample_symbols, soft_bits
from .filters import Track, blocks
from .guess import Guess
from .levels import fit_levels
from .sound import Audio
from .squelch import squelched

_BLOCK, _MARGIN = 6144, 640  # symbols; the margin covers the clock's longest span
_MOST_SAMPLES = 32  # a symbol, or a tone's cycle; twice as many or more are first averaged down
_MARK_EVERY = 512  # symbols, between those whose times are kept
_FEWEST_SYMBOLS = 8


def _thinned(chunks: Iterable[Array], factor: int) -> Iterator[Array]:
    """The mean of each ``factor`` samples."""
    rest: Array = np.zeros(0, np.float32)
    for chunk in chunks:
        samples, rest = whole_units(rest, chunk, factor)
        yield samples.reshape(-1, factor).mean(axis=1) if factor > 1 else samples


class AudioGuess(Guess):
    def __init__(self, audio: Audio, signal: Signal) -> None:
        super().__init__("AFSK" if signal.tones else "4FSK" if signal.levels == 4 else "FSK", signal.baud)
        self._audio, self._levels = audio, signal.levels
        self.tones, self.channel = signal.tones, signal.channel
        self.bits_per_symbol = signal.levels // 2

    def describe(self) -> str:
        words = super().describe()
        if self.tones:
            words += f", tones near {round(self.tones.low, -1):.0f} and {round(self.tones.high, -1):.0f} Hz"
        if self._audio.channels > 1:
            words += f", channel {self.channel + 1}"
        return words

    def symbols(self, progress: Progress = no_progress) -> Iterator[Array]:
        fastest = max(self.baud, self.tones.high if self.tones else 0)
        factor = max(1, int(self._audio.rate / fastest / _MOST_SAMPLES))
        rate = self._audio.rate / factor
        period = rate / self.baud
        samples = _thinned((frames[:, self.channel] for frames in self._audio.frames()), factor)
        count, last = 0, -period
        for block in blocks(samples, round(_BLOCK * period), round(_MARGIN * period)):
            progress((block.stop - block.start) / rate)
            if len(block.samples) < _FEWEST_SYMBOLS * period:
                continue
            times, pairs = sample_symbols(Track(block.samples, rate), self.baud, self.tones)
            places = block.first + times * rate
            fresh = np.flatnonzero((places > last + period / 2) & (places < block.stop))
            if len(fresh):
                levels = squelched(fit_levels(pairs, self._levels).levels, self._levels)[fresh]
                starts = np.maximum(0, places[fresh[::_MARK_EVERY]] - period / 2) / rate
                self._mark(count + np.arange(0, len(fresh), _MARK_EVERY), starts)
                count, last = count + len(fresh), places[fresh[-1]]
                yield soft_bits(levels, self._levels)
