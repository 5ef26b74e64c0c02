"""From one number for each bit to bits and soft values."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import whole_units
from .byte_stream import CHUNK, HEAD
from .capture import Capture, Chunk
from .levels import BLOCK, Levels, two_level_share

_LEAST_SAMPLE = 2 * BLOCK  # values; a pipe is not kept waiting for more
_FEW_SYMBOLS = 4  # dibits, counted from 0 or from 1
_FLAT_SHARE = 0.15  # in the middle quarter of the range: bytes have 0.25, and two noisy levels far less
_KEPT_THRESHOLDS = 4096
_LARGEST = 1e30  # of a soft value, so that it and its sums fit a float32


def _finite(chunks: Iterable[Array]) -> Iterator[Array]:
    position = 0
    for chunk in chunks:
        if chunk.dtype.kind == "f" and not np.isfinite(chunk).all():
            good = int(np.isfinite(chunk).argmin())
            yield chunk[:good]
            what = "NaN" if np.isnan(chunk[good]) else "infinite"
            raise InputError(f"value {position + good} is {what}; a symbol must be a finite number")
        position += len(chunk)
        yield chunk


def _failing(error: InputError) -> Iterator[Array]:
    raise error
    yield


def _peek(chunks: Iterator[Array]) -> tuple[Array, Iterator[Array]]:
    """The first value and those after any opening silence; and all the values again, from the start."""
    level: Array = np.zeros(0)
    quiet, held = 0, list[Array]()
    try:
        for chunk in chunks:
            level = level if len(level) else chunk[:1]
            same = 0 if held else int(np.argmax(np.append(chunk != level, True)))
            quiet += same
            held += [chunk[same:]] * (same < len(chunk))
            if sum(map(len, held)) >= _LEAST_SAMPLE:
                break
    except InputError as error:  # the values before it still count
        chunks = _failing(error)
    silence = (np.repeat(level, min(CHUNK, quiet - at)) for at in range(0, quiet, CHUNK))
    return np.concatenate([level, *held])[:HEAD], itertools.chain(silence, held, chunks)


def _refuse_other_symbols(sample: Array, levels: Array, bytes_advice: str) -> None:
    if levels[0] < 0 or (levels != levels.round()).any():
        return
    if len(levels) <= _FEW_SYMBOLS and levels[-1] <= _FEW_SYMBOLS:
        raise InputError(f"holds the symbols {levels.astype(int).tolist()}, not bits: map them to bits first")
    span = levels[-1] - levels[0]
    middle = abs(sample - (levels[0] + levels[-1]) / 2) < span / 8
    is_flat = middle.mean() > _FLAT_SHARE and np.diff(sample).std() > span / 3
    if is_flat and two_level_share(sample) < 0.5:
        raise InputError(
            f"holds whole numbers of many sizes, not two levels; if they are bytes, {bytes_advice}"
        )


def _whole_blocks(chunks: Iterable[Array]) -> Iterator[Array]:
    """The values cut at multiples of BLOCK, and at the end, or before an error, what is left."""
    rest: Array = np.zeros(0, np.float32)
    try:
        for chunk in chunks:
            chunk = chunk.astype(np.float64).clip(-_LARGEST, _LARGEST) if chunk.itemsize > 4 else chunk
            whole, rest = whole_units(rest, chunk, BLOCK)
            yield whole
    except InputError:
        yield rest
        raise
    yield rest


def _followed(capture: Capture, label: str, levels: Levels, chunks: Iterable[Array]) -> Iterator[Chunk]:
    """Keeps the capture's words up to date with the thresholds used."""
    used: Array = np.zeros(0)  # those of the last few thousand blocks, evenly spaced
    step = count = 1
    for values in _whole_blocks(chunks):
        thresholds = levels.thresholds(values) if len(values) >= BLOCK else np.array([levels.threshold])
        used, count = np.append(used, thresholds[-count % step :: step]), count + len(thresholds)
        used, step = (used[::2], 2 * step) if len(used) > _KEPT_THRESHOLDS else (used, step)
        capture.form = f"{label} soft symbols, 1 above {_in_words(used, levels.half)}"
        soft = values - np.repeat(thresholds.astype(values.dtype), BLOCK)[: len(values)]
        yield Chunk((soft > 0).view(np.uint8), soft.astype(np.float32, copy=False))


def _in_words(thresholds: Array, half: float) -> str:
    low, middle, high = np.percentile(thresholds, [5, 50, 95])
    digits = 3 + max(0, int(np.log10(max(abs(middle), 1e-30) / (10 * half or 1))))
    if high - low <= half / 2:
        return f"{middle:.{digits}g}"
    return f"a threshold that drifts between {low:.{digits}g} and {high:.{digits}g}"


def sliced_capture(
    label: str, chunks: Iterator[Array], bytes_advice: str = "give --format packed"
) -> Capture:
    """A value above the threshold is a 1. Two exact levels carry no soft values."""
    sample, chunks = _peek(_finite(chunks))
    sample = sample.astype(np.float64).clip(-_LARGEST, _LARGEST)
    levels = np.unique(sample)
    if len(levels) > 2:
        _refuse_other_symbols(sample, levels, bytes_advice)
        capture = Capture(f"{label} soft symbols", (), sample=sample, values=chunks)
        capture.chunks = _followed(capture, label, Levels(sample), chunks)
        return capture
    threshold = float(levels.mean()) if len(levels) == 2 else 0.0
    words = "values 0 and 1" if np.isin(levels, (0, 1)).all() else f"two levels, 1 above {threshold:.3g}"
    bits = (Chunk((chunk > threshold).view(np.uint8)) for chunk in chunks)
    return Capture(f"{label} {words}", bits, sample=sample)
