"""A waveform's symbol rate: the unit that its pulses are whole multiples of.

A receiver's slicer lengthens high pulses by as much as it shortens low ones, so that skew is fitted too.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._support.inputs import Array, InputError, real
from ..capture import Progress
from .filters import TINY, blocks
from .guess import MAX_SIGNALS, Guess, NoSymbolRate
from .pulses import LONGEST_DATA, WaveformGuess
from .waveform import Waveform

_WINDOW = 32  # pulses: a 24-bit remote control sends 50
_BLOCK = 4096  # pulses
_SHORT = _WINDOW // 5  # the rank, by length, of a window's typical short pulse; lower ones may be glitches
_RATIOS = np.geomspace(1.7, 0.6, 72, dtype=np.float32)  # of the unit to that pulse
_MOST_SKEW = 0.3  # units
_LEAST_FIT = 0.6  # the mean cosine of the pulses' misfits; three samples a symbol give little more
_SURE_FIT = 0.9  # a window with less needs its neighbour to agree
_LONGER_UNIT = 0.05  # is added to the fit for each doubling, as a unit's fractions fit too
_FEWEST_CHANGES = 5  # pulses of a window that are unlike the one two before; a clock has none
_SAME_UNIT = 0.08  # cheap transmitters differ by some percent, and the demodulator follows this much
_RIVAL_SHARE = 0.02  # of the best unit's windows, that another needs
_BINS_PER_OCTAVE = 64


class _Tally(NamedTuple):
    windows: int
    unit: float  # seconds


def _window_units(pulses: Array) -> Array:
    """The unit of each window that has one."""
    windows = sliding_window_view(pulses, _WINDOW)[:: _WINDOW // 2]
    lengths = np.abs(windows)
    short = np.partition(lengths, _SHORT, axis=1)[:, _SHORT, None]
    bound = 2 * LONGEST_DATA  # keeps gaps within single precision
    cycles = np.clip(windows / short, -bound, bound).astype(np.float32)[:, None, :] / _RATIOS[:, None]
    counted = np.abs(cycles) < LONGEST_DATA
    # Low pulses are negative, so one skew turns all the phasors the same way.
    cosines, sines = (
        (wave(np.float32(2 * np.pi) * cycles) * counted).mean(axis=2) for wave in (np.cos, np.sin)
    )
    skews = np.arctan2(sines, cosines) / (2 * np.pi)
    fits = np.hypot(cosines, sines) * (np.abs(skews) < _MOST_SKEW)
    best = np.arange(len(windows)), (fits + _LONGER_UNIT * np.log2(_RATIOS)).argmax(axis=1)
    counts = np.abs(np.rint(cycles[best] - skews[best][:, None])) * counted[best]
    varied = (counts[:, 2:] != counts[:, :-2]).sum(axis=1) >= _FEWEST_CHANGES
    units = (lengths * counted[best]).sum(axis=1) / (counts.sum(axis=1) + TINY)
    fitting = (fits[best] > _LEAST_FIT) & varied & ((counts == 1).sum(axis=1) > _SHORT)
    agreed = fitting[1:] & fitting[:-1] & (np.abs(np.diff(units)) < _SAME_UNIT * units[1:])
    return units[(fitting & (fits[best] > _SURE_FIT)) | np.append(agreed, False) | np.append(False, agreed)]


def _clusters(bins: Counter[int]) -> list[_Tally]:
    """The commonest unit with its neighbours, then the commonest of the rest, and so on."""
    octaves, counts = np.array(list(bins)) / _BINS_PER_OCTAVE, np.array(list(bins.values()))
    near = np.abs(octaves[:, None] - octaves) < np.log2(1 + _SAME_UNIT)
    tallies: list[_Tally] = []
    while counts.any() and len(tallies) < MAX_SIGNALS:
        members = near[((near @ counts) * (counts > 0)).argmax()] * counts
        tallies.append(_Tally(members.sum(), float(2 ** np.average(octaves, weights=members))))
        counts = counts - members
    return tallies


def guess_units(waveform: Waveform, baud: float | None, progress: Progress) -> list[Guess]:
    if baud is not None:
        if not 0 < real("the symbol rate", baud) < np.inf:
            raise InputError(f"the symbol rate must be above 0, not {baud}")
        progress(waveform.duration)
        return [WaveformGuess(waveform, baud)]
    bins: Counter[int] = Counter()
    for block in blocks(waveform.pulses, _BLOCK, _WINDOW // 2):
        progress(float(np.abs(block.core).sum()))
        if len(block.samples) >= _WINDOW:
            octaves = np.log2(_window_units(block.samples))
            bins.update(np.rint(octaves * _BINS_PER_OCTAVE).astype(int).tolist())
    if not bins:
        raise NoSymbolRate(
            f"has no symbol rate, as no {_WINDOW} pulses in a row are multiples of one length, and "
            "vary as data does. Check that this is the data line and not a clock, or give --baud"
        )
    tallies = _clusters(bins)
    least = _RIVAL_SHARE * tallies[0].windows
    return [WaveformGuess(waveform, 1 / tally.unit) for tally in tallies if tally.windows >= least]
