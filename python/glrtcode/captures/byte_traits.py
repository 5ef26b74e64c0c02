"""What raw bytes look like: floats, I and Q, soft symbols, two levels or a waveform.

The limits are judgements, which tests/captures holds to every saved form and every real capture.
"""

import numpy as np

from .._support.inputs import Array
from .levels import BLOCK, two_level_share

FEWEST_VALUES = 128  # on which the shape of a law or of a wave is judged
# Floats:
_MOST_NANS = 0.2
_USUAL_SIZES = (1e-9, 1e10)  # of the median
_BELOW, _ABOVE, _WITHIN = 1e8, 1e6, 0.98  # factors from the median, and the share of the values within them
_ALIKE = 2  # by which the mean size and the spread of a float's four bytes differ, if they are symbols
# I and Q:
_FEWEST_PAIRED = 64  # values
_UNEQUAL = 0.2  # the power of one over that of the other
_VARYING, _STEADY = 0.55, 0.3  # deviation over mean: of each one's power (0.71 for a tone), and of their sum
_SLOW, _UNRELATED = 0.5, 0.25  # the correlation of a size with the next but one, and with the next
# Soft symbols in bytes:
_SIZE_BINS = np.minimum((np.arange(129) + 1) // 4, 32)  # the last holds 127 and 128, where clipping piles up
_CHANCE_NATS = 0.6  # that each bin of a histogram saves on uniform bytes: a little over the expected half
_QUANTISED = 17  # levels: four bits, and a zero
_SPIKE_RATIO, _SPIKE_COUNT = 4, 8  # by which a repeated byte stands above a neighbour
_MOST_SPIKES, _LEAST_SIDE = 0.15, 0.02  # of the bytes: in spikes, and on the emptier side of zero
_SMALL = 16  # no packed bytes all lie this near zero
_CLEAR_NATS, _CLEAR_SHARE = 10, 0.01  # that a smooth law must save: in all, and for each byte
_CENTRED = 24  # the median distance from 128 of unsigned symbols; signed ones so large would be clipped
# Waveforms and levels:
_SMALL_STEPS, _SMOOTH = 0.6, 0.7  # the share of steps under half a deviation, and neighbours' correlation
_CHANGING = 0.1  # the share of the values that must differ from an earlier one
_STRAY_CHARACTERS = 12  # different ones that no number has, beyond which text may be symbols


def correlation(values: Array, lag: int) -> float:
    centred = values - values.mean()
    return float(centred[lag:] @ centred[:-lag]) / max(float(centred @ centred), 1e-300)


def are_floats(values: Array) -> bool:
    """Random bytes read as floats are of every size; real symbols are within a few decades of each other."""
    sizes = abs(values[(values != 0) & ~np.isnan(values)])
    if len(sizes) < 4 or np.isnan(values).mean() > _MOST_NANS:
        return False
    middle = float(np.median(sizes))
    near = (sizes > middle / _BELOW) & (sizes < middle * _ABOVE)
    return _USUAL_SIZES[0] < middle < _USUAL_SIZES[1] and bool(near.mean() > _WITHIN)


def are_alike(data: Array) -> bool:
    """Some int8 symbols also read as plausible floats, but then all four bytes of each are alike."""
    sizes = abs(data[: len(data) // 4 * 4].view(np.int8).astype(int)).reshape(-1, 4)
    return bool(np.ptp(sizes.mean(axis=0)) < _ALIKE and np.ptp(sizes.std(axis=0)) < _ALIKE)


def are_pairs(values: Array) -> bool:
    """Whether floats are I and Q in turn: of unequal power, of constant envelope, or each slow by itself."""
    values = np.nan_to_num(values[: len(values) // 2 * 2].astype(np.float64), posinf=0, neginf=0)
    if len(values) < _FEWEST_PAIRED or values.min() >= 0:
        return False
    sizes, powers = abs(values), values**2
    i, q = powers.reshape(-1, 2).T
    unequal = min(i.sum(), q.sum()) < _UNEQUAL * max(i.sum(), q.sum())
    circling = powers.std() > _VARYING * powers.mean() and (i + q).std() < _STEADY * (i + q).mean()
    slow = correlation(sizes, 2) > _SLOW and abs(correlation(sizes, 1)) < _UNRELATED
    return bool(unequal or circling or slow)


def gain(counts: Array, widths: Array | float = 1.0) -> float:
    """Nats that a histogram with bins of these widths saves against uniform bytes, less what chance gives."""
    used = counts > 0
    saved = float(counts[used] @ np.log((counts / counts.sum() * 256 / widths)[used]))
    return saved - _CHANCE_NATS * int(used.sum())


def softness(data: Array) -> float:
    """How much of the bytes' unevenness a smooth law, symmetric about zero, explains.

    It is near 1 for soft symbols, and near 0 for packed bits, which are uniform or a few repeated bytes.
    """
    counts = np.bincount(data, minlength=256)
    levels = set(map(int, np.flatnonzero(counts)))
    mirrored = {255 - level if 128 in levels else -level % 256 for level in levels}
    if 1 < len(levels) <= _QUANTISED and levels == mirrored:
        return 1.0
    spikes = counts > _SPIKE_RATIO * np.minimum(np.roll(counts, 1), np.roll(counts, -1)) + _SPIKE_COUNT
    spikes[127:130] = False  # clipping
    if counts[1:][spikes[1:]].sum() > _MOST_SPIKES * len(data):
        return 0.0
    counts[spikes] = 0  # erasures
    if min(counts[1:128].sum(), counts[128:].sum()) <= _LEAST_SIDE * counts.sum():
        return 0.0
    by_size = np.bincount(abs(np.arange(256).astype(np.int8).astype(int)), counts)
    if not by_size[_SMALL:].any():
        return 1.0
    smooth = gain(np.bincount(_SIZE_BINS, by_size), 2.0 * np.bincount(_SIZE_BINS))
    return smooth / max(gain(counts), smooth) if smooth > _CLEAR_NATS + _CLEAR_SHARE * len(data) else 0.0


def is_waveform(values: Array) -> bool:
    """Whether values move in small steps, as oversampled signals do and packed bits do not."""
    values = values.astype(np.float64)
    for lag in (1, 2) if len(values) > FEWEST_VALUES else ():
        steps = abs(values[lag:] - values[:-lag])
        small = (steps > 0) & (steps < values.std() / 2)
        if small.mean() > _SMALL_STEPS and correlation(values, lag) > _SMOOTH:
            return True
    return False


def is_one_hump(data: Array) -> bool:
    """Whether bytes crowd smoothly around 128, as an unsigned converter's noise does."""
    counts = np.bincount(data, minlength=256)
    is_peaked = counts[120:136].sum() > 2 * (counts[96:104].sum() + counts[152:160].sum())
    is_unclipped = 0 < counts[127:130].mean() < 2.5 * counts[[126, 130]].mean()
    return bool(is_peaked and is_unclipped)


def is_about_128(data: Array) -> bool:
    """Whether bytes that could be signed symbols are nearer 128 than clipping would let those be."""
    counts = np.bincount(data, minlength=256)
    is_clipped = counts[127:130].sum() > counts[[124, 125, 126, 130, 131, 132]].sum() + 4
    return bool(np.median(abs(data - 128.0)) < _CENTRED and not is_clipped)


def are_levels(values: Array) -> bool:
    """Whether bytes are two noisy levels, or two exact ones. Packed bytes are flat, or a few spikes."""
    counts = np.bincount(values.view(np.uint8), minlength=256)
    if len(values) < 2 * BLOCK or (values[1:] != values[:-1]).mean() < _CHANGING:
        return False
    if np.count_nonzero(counts) == 2:
        return bool((values[8:] != values[:-8]).mean() > _CHANGING)
    is_smooth = abs(np.diff(counts)).sum() < len(values) / 2 + np.sqrt(counts).sum()
    return bool(is_smooth and two_level_share(values.astype(np.float32)) > 0.5)


def has_two_levels(sample: bytes) -> bool:
    """Whether printable bytes are soft symbols. Those of text are few, or far from evenly spread."""
    strays = set(sample) - set(b"0123456789abcdefABCDEFx.,;+- \t\r\n")
    return len(strays) > _STRAY_CHARACTERS and are_levels(np.frombuffer(sample, np.uint8))
