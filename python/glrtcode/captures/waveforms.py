"""Captures whose values are samples of a waveform, several to a symbol."""

import contextlib

import numpy as np

from .._support.inputs import Array, InputError
from .byte_stream import Bytes
from .capture import Capture
from .forms import InputOptions
from .recognition import recognise

_LARGEST_REPEAT = 16  # bits repeated by a whole factor up to this are a line code, which the search undoes
_LEAST_SAMPLES = 3  # in nearly every run, for bits to be a waveform without the user's word
_LEAST_RUNS = 16
_NEARLY_ALL = 0.9  # of the runs


def sample_form(data: Bytes) -> str:
    """Raw samples are 16-bit, as rtl_fm writes them, unless they are plainly floats or two levels."""
    opening = data.opening()
    if len(set(opening)) == 2 and opening[0::2] != opening[:1] * len(opening[0::2]):
        return "u8"
    with contextlib.suppress(InputError):
        if (form := recognise(opening)) in ("f32", "f64"):
            return form
    return "i16"


def _is_oversampled(values: Array) -> bool:
    if not len(values):
        return False
    is_high = values > np.percentile(values, [0.5, 99.5]).mean()
    runs = np.diff(np.flatnonzero(is_high[1:] != is_high[:-1]))
    if len(runs) < _LEAST_RUNS:
        return False
    is_repeat = (
        runs.min() <= _LARGEST_REPEAT and (runs % np.percentile(runs, 10).round() == 0).mean() > _NEARLY_ALL
    )
    return bool(np.percentile(runs, 5) >= _LEAST_SAMPLES and not is_repeat)


def as_waveform(capture: Capture, data: Bytes, options: InputOptions) -> list[Capture]:
    """The guesses at a waveform's symbols; or the capture itself, if its values are symbols already."""
    rate = options.sample_rate or capture.sample_rate or capture.rate
    if options.sample_rate is None and options.baud is None:
        if not (rate and capture.sample is not None and _is_oversampled(capture.sample)):
            return [capture]
    elif rate is None:
        raise InputError(
            "does not state a sample rate: give --sample-rate with --baud, or neither for symbols"
        )
    from . import sounds

    return sounds.sampled_captures(capture, rate, data, options.baud)
