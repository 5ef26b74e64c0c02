"""Which parts of a stream are worth searching."""

import dataclasses

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import in_rows
from ...algebra.nats import best_stretch, failure_nats
from ..sample import Sample

_BLOCK = 1024  # bits that are judged idle or not together
_IDLE_LAGS = (2, 8)  # a bare carrier, a preamble and a fill byte all repeat after one of these
_IDLE_CHANGES = 0.1  # the share of bits that may differ from their repeat
_FAILURE_RATES = (0.02, 0.45)  # the range supposed, so that one row decides little and no row nothing
_EDGE_NATS = 12  # by which a stretch must beat all the rows, for the others to be left out


def clipped(sample: Sample, start: int, stop: int) -> Sample:
    spans = ((max(first, start), min(last, stop)) for first, last in sample.spans)
    return dataclasses.replace(sample, spans=tuple(span for span in spans if span[0] < span[1]))


def lively(sample: Sample) -> Sample:
    """Without the long idle stretches, on which every check holds."""
    spans = []
    for start, stop in sample.spans:
        blocks = in_rows(sample.bits[start:stop], _BLOCK)
        changes = np.min([np.count_nonzero(blocks[:, lag:] != blocks[:, :-lag], 1) for lag in _IDLE_LAGS], 0)
        busy = changes > _IDLE_CHANGES * _BLOCK
        busy = np.concatenate([[False], busy, busy[-1:] if len(busy) else [True], [False]])
        edges = np.minimum(start + _BLOCK * np.flatnonzero(busy[1:] != busy[:-1]), stop)
        spans += [(first, last) for first, last in edges.reshape(-1, 2).tolist() if first < last]
    return dataclasses.replace(sample, spans=tuple(spans))


def where_it_holds(sample: Sample, starts: Array, width: int, failures: Array, rate: float) -> Sample:
    """The stretch in which a check fails at about ``rate``, given its failures on the rows at ``starts``."""
    nats = failure_nats(1, float(np.clip(rate, *_FAILURE_RATES)))[failures]
    _, first, stop = best_stretch(nats)
    return clipped(
        sample,
        int(starts[first]) if nats[:first].sum() < -_EDGE_NATS else 0,
        int(starts[stop - 1]) + width if stop and nats[stop:].sum() < -_EDGE_NATS else len(sample.bits),
    )


def doubts(magnitudes: Array) -> Array:
    """For each row of soft symbols' magnitudes, about -ln of the probability that it has no error."""
    mean, variance = float(magnitudes.mean()), float(magnitudes.var())
    ratios = magnitudes * np.float32(2 * mean / (variance + 1e-3 * mean**2 + 1e-30))
    nats: Array = np.log1p(np.exp(-ratios)).sum(axis=1)
    return nats
