"""Line codes that send each bit as several. They show at a glance, and are undone before any search."""

from dataclasses import dataclass

import numpy as np

from .._support.inputs import Array
from ..algebra.bits import as_signs, in_rows
from .proposal import Document
from .sample import Sample

_FACTORS = range(2, 17)
_LOOKED_AT, _FEWEST_GROUPS = 1 << 16, 400  # bits, and groups of them: fair bits then never pass
# The bias of a pair of bits, or of one: at least this where the line code ties it, and else at most that.
_TIED, _FREE = 0.6, 0.3


@dataclass(frozen=True)
class LineCode:
    layer: Document  # its entry in a definition of version 2
    words: str
    first: int  # the first bit of a group
    factor: int
    inside: Sample


def _votes(stream: Sample, first: int, factor: int, weights: Array) -> Sample:
    """One bit from each group, by a vote of its bits with these weights."""
    soft = -as_signs(in_rows(stream.bits[first:], factor))
    if stream.reliability is not None:
        soft *= in_rows(stream.reliability[first:], factor)
    sums = soft @ weights.astype(np.float32)
    return Sample.whole(np.where(sums == 0, soft[:, 0] > 0, sums > 0).astype(np.uint8), np.abs(sums))


def _with_factor(stream: Sample, factor: int) -> LineCode | None:
    count = min(len(stream.bits) - 1, _LOOKED_AT) // factor
    if count < _FEWEST_GROUPS:
        return None
    start = (len(stream.bits) - 1 - count * factor) // 2 // factor * factor
    signs = as_signs(stream.bits[start : start + count * factor + 1])
    levels = signs[:-1].reshape(count, factor).mean(axis=0)
    pairs = (signs[:-1] * signs[1:]).reshape(count, factor).mean(axis=0)  # of each bit and the next
    first = int(np.argmin(abs(pairs)) + 1) % factor
    *tied, free = np.roll(pairs, -first)
    if abs(free) < _FREE and min(tied) > _TIED and abs(levels).max() < _TIED:
        inside = _votes(stream, first, factor, np.ones(factor))
        return LineCode({"repeat": factor}, f"each bit is sent {factor} times", first, factor, inside)
    if abs(free) < _FREE and factor == 2 and tied[0] < -_TIED and abs(levels).max() < _TIED:
        inside = _votes(stream, first, factor, np.array([1, -1]))
        return LineCode({"manchester": {"one": "10"}}, "the bits are Manchester-coded", first, factor, inside)
    first = int(np.argmin(abs(levels)))
    free, *tied = np.roll(levels, -first)
    if abs(free) < _FREE and (min(tied) > _TIED or max(tied) < -_TIED):
        value, inside = int(tied[0] < 0), _votes(stream, first, factor, np.arange(factor) == 0)
        words = f"each bit is padded to {factor} with {'ones' if value else 'zeros'}"
        return LineCode({"pad": {"factor": factor, "value": value}}, words, first, factor, inside)
    return None


def line_code_of(stream: Sample) -> LineCode | None:
    return next((found for factor in _FACTORS if (found := _with_factor(stream, factor))), None)
