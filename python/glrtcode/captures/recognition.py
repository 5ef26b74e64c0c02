"""Which raw form a sample of bytes is in. Anything that could be two things is an error, not a guess."""

import numpy as np

from .._support.inputs import Array, InputError
from . import byte_traits as traits
from .foreign import IQ, SAMPLES

# Of ``traits.softness``: bytes are symbols above the first, and could as well be packed above the second.
_SOFT, _DOUBTFUL = 0.8, 0.65
_SOFT_HIGH_BYTES, _SOFT_HUMP = 0.7, 0.5  # from which 16-bit samples, and 8-bit noise, are refused
_UNIFORM = 0.1  # nats a byte that the low bytes of 16-bit samples save at most
_INDEPENDENT = -0.2  # the correlation of one step with the next: -0.5 between symbols, and more in a wave
_FEWEST_DIBITS = 16
_FEWEST_OF_EACH = 8  # ones, and others, among wide integers that are bits or signs
_MOST_STRAYS, _LEAST_ONES = 0.002, 0.02  # of bytes that hold one bit each
_SILENCE = 512  # bytes that repeat
_TOP_OF_ONE = 1.875  # the top half of the double 1.0, read as a single


def _view(sample: bytes, kind: str) -> Array:
    return np.frombuffer(sample, kind, len(sample) // np.dtype(kind).itemsize)


def _ambiguous(*forms: str) -> InputError:
    return InputError(
        f"could be read in more than one way; choose {' or '.join(f'--format {f}' for f in forms)}"
    )


def _are_16_bit_samples(data: Array) -> bool:
    low, high = data[0::2], data[1::2]
    if len(data) <= traits.FEWEST_VALUES or traits.softness(high) <= _SOFT_HIGH_BYTES:
        return False
    return traits.gain(np.bincount(low, minlength=256)) < _UNIFORM * len(low) and traits.softness(low) == 0


def _are_symbols(values: Array) -> bool:
    """At two levels that need not lie either side of zero, and may drift."""
    steps = np.diff(values.astype(np.float64))
    return traits.are_levels(values) and traits.correlation(steps, 1) < _INDEPENDENT


def _recognise_bytes(sample: bytes) -> str:
    data, signed = _view(sample, "u1"), _view(sample, "i1")
    if data.max() <= 3 and len(data) > _FEWEST_DIBITS:
        raise InputError(
            "holds the values 0 to 3: dibits, or bits with a flag; map them to one bit a byte first"
        )
    if np.unique(data).tolist() == [0, 255]:
        raise _ambiguous("u8 (0 and 255 as levels)", "packed")
    if _are_16_bit_samples(data):
        raise InputError(f"{SAMPLES}. For 16-bit soft symbols give --format i16")
    softness, is_waveform, is_hump = traits.softness(data), traits.is_waveform(data), traits.is_one_hump(data)
    if softness > _SOFT and not is_waveform:
        if traits.is_about_128(data) and not is_hump:
            return "u8"
    elif _are_symbols(data):
        return "u8"
    elif _are_symbols(signed):
        return "i8"
    if is_waveform or (softness > _SOFT_HUMP and is_hump):
        raise InputError(
            f"{SAMPLES}. For unsigned soft symbols give --format u8, and for packed bits --format packed"
        )
    if softness > _SOFT:
        return "i8"
    if softness > _DOUBTFUL:
        raise _ambiguous("i8", "packed")
    if traits.is_waveform(signed) or traits.is_waveform(_view(sample, "<i2")):
        raise InputError(f"{SAMPLES}. For packed bits give --format packed")
    return "packed"


def _are_doubles(sample: bytes) -> bool:
    """Read as singles, their top halves are plausible, and their low halves random or zero."""
    singles = _view(sample, "<f4")
    low, high = singles[0::2], singles[1::2]
    halves_fit = traits.are_floats(high) and not traits.are_floats(low)
    is_telling = bool(low.any()) or _TOP_OF_ONE in abs(high)
    return halves_fit and is_telling and traits.are_floats(_view(sample, "<f8"))


@np.errstate(all="ignore")  # other forms' bytes are tried as floats
def recognise(sample: bytes) -> str:
    while len(sample) > 2 * _SILENCE and sample[:_SILENCE] == sample[8 : 8 + _SILENCE]:
        sample = sample[_SILENCE // 2 :]  # which would swamp the statistics
    for form, kind in (("i64", "<i8"), ("i32", "<i4"), ("i16", "<i2")):
        values = _view(sample, kind)
        is_mixed = min((values == 1).sum(), (values != 1).sum()) > _FEWEST_OF_EACH
        if is_mixed and values.min() >= -1 and values.max() <= 1:
            return form
    data, singles = _view(sample, "u1"), _view(sample, "<f4")
    if data.max(initial=0) <= 1 or ((data > 1).mean() < _MOST_STRAYS and (data == 1).mean() > _LEAST_ONES):
        return "bits"  # the reader will point out any stray byte
    if _are_doubles(sample):
        return "f64"
    if traits.are_floats(singles) and not traits.are_alike(data):
        if traits.are_pairs(singles):
            raise InputError(f"{IQ}. For real soft symbols give --format f32")
        return "f32"
    return _recognise_bytes(sample)
