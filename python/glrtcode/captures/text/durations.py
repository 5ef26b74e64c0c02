"""Numbers that are the durations of pulses, or the times of edges. They are a waveform, not bits."""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, InputError, brief
from .timing import Timing, are_numbers


class Pulses(NamedTuple):
    words: str
    start: float  # seconds
    lengths: Iterator[Array]  # as ``durations`` gives them


def _numbers(batches: Iterable[list[str]], timing: Timing) -> Iterator[Array]:
    numbers = itertools.count(1)
    for lines in batches:
        values: list[str] = []
        for line, number in zip(lines, numbers, strict=False):
            label, fields = timing.split(line.lower())
            if number <= timing.header or not fields or label not in (timing.label, "", "pulse", "space"):
                continue
            if not are_numbers(fields) or len(fields) % timing.width:
                yield np.array(values, float)
                raise InputError(f"line {number}: expected numbers, found {brief(line)}")
            values += fields
        yield np.array(values, float)


def durations(batches: Iterable[list[str]], timing: Timing) -> Iterator[Array]:
    """In seconds: positive where the level is high, and negative where it is low."""
    count, held = 0, np.zeros(0)
    for values in _numbers(batches, timing):
        signs = None
        if timing.kind == "edges":
            edges = np.append(held, values).reshape(-1, timing.width)
            held, values = edges[-1:].ravel(), np.diff(edges[:, 0])
            signs = np.where(edges[:-1, 1] > 0, 1, -1) if timing.width == 2 else None
        if timing.kind != "signed":
            if (values < 0).any():
                raise InputError("has a time that goes backwards, or a duration below zero")
            values = values * (1 - 2 * ((count + np.arange(len(values))) % 2) if signs is None else signs)
        count += len(values)
        yield values * timing.unit
