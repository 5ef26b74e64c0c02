"""Rules that refuse a polynomial whose output is biased for another reason than a scrambler."""

import math
from collections.abc import Sequence

import numpy as np

from .._support.inputs import Array
from ..algebra import polynomials
from ..algebra.bits import as_signs, in_rows
from ..layers.additive import AdditiveScrambler
from ..layers.feedback import multiply
from .names import named_layers
from .stretches import FAR_TAIL, self_likeness

_LEAST_BIAS = 0.15  # compressed images and other plain data bias some short polynomial by up to 0.1
_MOST_RIVAL = 0.4  # the input's own bias or echo, against the output's bias
_LONGEST_LATTICE = 128  # bits
_FEWEST_ROWS = 32  # of a lattice
_PLACE_DEVIATIONS = 3.5  # that the bias of none of its places reaches by chance
_LEAST_DEAD_SHARE = 0.1  # of a lattice's places


def fits(taps: tuple[int, ...], stretches: Sequence[Array]) -> bool:
    """The stretches are those whose descrambled bits are biased, the best first."""
    data = _descrambled(stretches[0], taps)
    bias = abs(float(data.mean()))
    if bias < _LEAST_BIAS or not _is_white(stretches[0], bias) or _is_a_check(data):
        return False
    # Several such stretches are idle time between packets, unless the register is a known additive one's.
    return not _runs_free(taps, stretches) or (len(stretches) > 1 and not _cancels_an_additive(taps))


def error_rate_of(taps: tuple[int, ...], bits: Array) -> float:
    """The squared polynomial has as many terms, so noise weakens both alike, but it sums that many data bits.

    That separates the channel from the data's own bias, if the data bits are independent.
    """
    once, twice = _biases(taps, bits)
    if twice <= once ** (len(taps) + 1):
        return 0.0
    of_data = min(1.0, twice / once) ** (1 / len(taps))
    return float(1 - min(1.0, once / of_data) ** (1 / (len(taps) + 1))) / 2


def _descrambled(bits: Array, taps: tuple[int, ...]) -> Array:
    return as_signs(multiply(bits, taps)[max(taps) :])


def _biases(taps: tuple[int, ...], bits: Array) -> tuple[float, float]:
    """After the polynomial, and after its square."""
    squared = tuple(2 * tap for tap in taps)
    return abs(float(_descrambled(bits, taps).mean())), abs(float(_descrambled(bits, squared).mean()))


def _is_white(bits: Array, bias: float) -> bool:
    """Text, samples, counters and frames bias some polynomial too, but they resemble themselves more."""
    return self_likeness(as_signs(bits)) < _MOST_RIVAL * bias


def _is_a_check(data: Array) -> bool:
    """A code's parity check holds equally well in some places of its period, and not at all in the rest."""
    lattices = range(1, min(_LONGEST_LATTICE, max(1, len(data) // _FEWEST_ROWS)) + 1)
    folds = [in_rows(data, size).mean(axis=0) for size in lattices]
    places = abs(max(folds, key=lambda fold: np.mean(fold**2) - 3 * len(fold) / len(data)))
    noise = _PLACE_DEVIATIONS * math.sqrt(len(places) / len(data))
    dead, live = places < noise, places > places.max() - 2 * noise
    return bool(places.max() > 3 * noise and (dead | live).all() and dead.mean() >= _LEAST_DEAD_SHARE)


def _runs_free(taps: tuple[int, ...], stretches: Sequence[Array]) -> bool:
    """A register with no input, seen through noise, meets the squared polynomial just as well."""
    sizes = [len(bits) for bits in stretches]
    once, twice = np.average([_biases(taps, bits) for bits in stretches], axis=0, weights=sizes)
    by_chance = FAR_TAIL * math.sqrt((len(taps) + 1) * (1 - twice**2) / sum(sizes))
    return bool(once - twice <= by_chance)


def _cancels_an_additive(taps: tuple[int, ...]) -> bool:
    named = named_layers(AdditiveScrambler.KIND).values()
    registers = [layer.taps for layer in named if isinstance(layer, AdditiveScrambler)]
    return any(not polynomials.remainder(_polynomial(taps), _polynomial(other)) for other in registers)


def _polynomial(taps: tuple[int, ...]) -> int:
    return sum(1 << tap for tap in taps) + 1
