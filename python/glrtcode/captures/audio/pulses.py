"""From a waveform's pulses to symbols. Each is measured alone, so a packet may begin at any phase."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..._support.inputs import Array
from ..capture import Progress, no_progress
from .filters import blocks, smooth
from .guess import Guess
from .waveform import Waveform, joined

LONGEST_DATA = 12  # units: a longer pulse may be a gap, of any length
LONGEST_RUN = 1024  # symbols that an idle line gives, however long it lasts
_GLITCH = 0.2  # units
_BLOCK, _MARGIN = 2048, 128  # pulses
_SPAN = 24  # pulses each way, over which the unit and the skew are fitted
_TRUSTED = (3, 6, LONGEST_DATA)  # units, in each round: short pulses count right while the unit is wrong
_STIFFNESS = 0.02  # keeps the unit as given where no pulse is short
_LEAST_TRUST = 0.1  # the size of a soft symbol whose pulse lies half way between two lengths
_MARK_EVERY = 256  # pulses, between those whose times are kept; so are the ends of every gap


def _without_glitches(chunks: Iterable[Array], unit: float) -> Iterator[Array]:
    """A glitch takes the level of the last true pulse, which mends the pulse that it split."""
    level = -1.0
    for pulses in chunks:
        last = np.maximum.accumulate(np.where(np.abs(pulses) > _GLITCH * unit, np.arange(len(pulses)) + 1, 0))
        levels = np.append(level, np.sign(pulses))[np.append(0, last)]
        level = levels[-1]
        yield np.abs(pulses) * levels[1:]


def _measured(pulses: Array) -> Array:
    """Lengths given in nominal units, in those of the pulses nearby, and without their skew."""
    lengths, signs = np.abs(pulses), np.sign(pulses)
    unit: Array = np.ones(len(pulses))
    skew: Array = np.zeros(len(pulses))
    for longest in _TRUSTED:
        measured = (lengths - signs * skew) / unit
        counts = np.maximum(1, np.rint(measured))
        weights = ((measured > 0.5) & (counts <= longest)).astype(float)
        lasted = smooth(weights * (lengths - signs * skew), _SPAN)
        unit = (lasted + _STIFFNESS) / (smooth(weights * counts, _SPAN) + _STIFFNESS)
        excess = smooth(weights * signs * (lengths - counts * unit), _SPAN)
        skew = excess / (smooth(weights, _SPAN) + _STIFFNESS)
    return (lengths - signs * skew) / unit


class WaveformGuess(Guess):
    def __init__(self, waveform: Waveform, baud: float) -> None:
        super().__init__("two levels", baud)
        self._waveform = waveform

    def symbols(self, progress: Progress = no_progress) -> Iterator[Array]:
        count, time = 0, self._waveform.start
        for block in blocks(joined(_without_glitches(self._waveform.pulses, 1 / self.baud)), _BLOCK, _MARGIN):
            lengths = np.abs(block.core)
            units = np.clip(block.samples * self.baud, -2 * LONGEST_RUN, 2 * LONGEST_RUN)
            own = slice(block.start - block.first, block.stop - block.first)
            measured = np.clip(_measured(units)[own], 0.5, LONGEST_RUN)
            counts = np.maximum(1, np.rint(measured)).astype(int)
            gaps = counts > LONGEST_DATA
            trust = np.where(gaps, 1, np.maximum(_LEAST_TRUST, 1 - 4 * (measured - counts) ** 2))
            numbers, times = count + np.append(0, np.cumsum(counts)), time + np.append(0, np.cumsum(lengths))
            marked = np.append(gaps, True) | np.append(True, gaps)
            marked[::_MARK_EVERY] = True
            self._mark(numbers[marked], times[marked])
            progress(float(times[-1] - time))
            count, time = numbers[-1], times[-1]
            yield np.repeat((np.sign(block.core) * trust).astype(np.float32), counts)
