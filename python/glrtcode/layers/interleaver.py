"""Layers that only change the order of the bits within a block."""

import functools
import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import in_rows
from . import keys
from .layer import Layer

MAX_BLOCK = 1 << 20  # bits


@dataclass(frozen=True)
class Permutation(Layer):
    KEEPS_BITS = True

    @property
    def places(self) -> Array:
        """Where each bit of a block is sent."""
        raise NotImplementedError

    @property
    def bits_in(self) -> int:
        return len(self.places)

    def write(self, bits: Array) -> Array:
        sent = np.empty_like(bits).reshape(-1, self.bits_in)
        sent[:, self.places] = bits.reshape(sent.shape)
        return sent.ravel()

    def undo(self, ratios: Array) -> Array:
        return in_rows(ratios, self.bits_in)[:, self.places].ravel()


@dataclass(frozen=True)
class Interleaver(Permutation):
    """Written by rows and sent by columns; or with bit a sent at ``step`` a modulo ``size``; or as listed.

    >>> Interleaver(rows=2, columns=3).write(np.arange(6)).tolist()
    [0, 3, 1, 4, 2, 5]
    """

    KIND = "interleaver"
    KEYS: ClassVar = {
        **dict.fromkeys(("rows", "columns", "size", "step"), keys.number(1, MAX_BLOCK)),
        "positions": keys.POSITIONS,
    }

    rows: int = 0
    columns: int = 0
    size: int = 0
    step: int = 0
    positions: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        given = [key for key in self.KEYS if getattr(self, key)]
        if given not in (["rows", "columns"], ["size", "step"], ["positions"]):
            raise InputError("needs rows and columns, or size and step, or positions")
        if self.rows * self.columns > MAX_BLOCK:
            raise InputError(f"{self.rows} x {self.columns} is past the limit of {MAX_BLOCK} bits in a block")
        if math.gcd(self.size, self.step) > 1:
            raise InputError(f"size {self.size} and step {self.step} share a factor, so bits would collide")
        if sorted(self.positions) != list(range(len(self.positions))):
            raise InputError(f"positions must hold each of 0 to {len(self.positions) - 1} once")

    @property
    def name(self) -> str:
        return f"interleaver-{self.rows}x{self.columns}" if self.rows else f"interleaver-{self.bits_in}"

    @functools.cached_property
    def places(self) -> Array:
        if self.rows:
            return np.arange(self.rows * self.columns).reshape(self.columns, self.rows).T.ravel()
        return np.arange(self.size) * self.step % self.size if self.size else np.array(self.positions)


@dataclass(frozen=True)
class LsbFirst(Permutation):
    """Each byte, or each group of ``bits``, is sent from its low end."""

    KIND = "lsb_first"
    KEYS: ClassVar = {"bits": keys.number(2, 64)}
    SHORT = "bits"

    bits: int = 8

    @functools.cached_property
    def places(self) -> Array:
        return np.arange(self.bits)[::-1]
