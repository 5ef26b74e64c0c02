"""The additive scrambler, also called a randomiser or whitening."""

import functools
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from .._support.inputs import Array, InputError
from ..algebra.bits import bits_of
from . import keys
from .feedback import MAX_TAP, checked_taps, divide
from .layer import Layer, Step
from .reading import Reading
from .soft import flipped

_OPENING = 1 << 15  # bits of the sequence that are kept, since every frame starts with them
_LONGEST_RESTART = 1 << 20


@dataclass(frozen=True)
class AdditiveScrambler(Layer):
    """XORs on the sequence s[i] = the sum of s[i - tap], which begins with ``seed``, or else with all ones.

    It starts again in each frame, and every ``restart`` bits if that is given. With ``lsb-first`` the
    sequence is packed into bytes from their low end, and the bytes go out from the top.

    >>> np.packbits(AdditiveScrambler((1, 3, 5, 8)).write(np.zeros(32, np.uint8))).tobytes().hex()
    'ff480ec0'
    """

    KIND = "additive_scrambler"
    KEYS: ClassVar = {
        "taps": keys.list_of(keys.number(1, MAX_TAP), MAX_TAP),
        "seed": keys.BITS,
        "inverted": keys.FLAG,
        "bit_order": keys.BIT_ORDER,
        "restart": keys.number(1, _LONGEST_RESTART),
    }
    SHORT = "taps"
    KEEPS_BITS = True

    taps: tuple[int, ...]
    seed: str = ""
    inverted: bool = False
    bit_order: str = "msb-first"
    restart: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "taps", checked_taps(self.taps))
        if self.seed and (len(self.seed) != max(self.taps) or "1" not in self.seed):
            raise InputError(f"seed must be the sequence's first {max(self.taps)} bits, and not all zeros")

    @property
    def name(self) -> str:
        return "-".join(["additive-scrambler", *map(str, self.taps)])

    def sender(self) -> Step:
        waiting = self._opening
        recent = self._as_sent(waiting)[-MAX_TAP:]

        def send(bits: Array) -> Array:
            nonlocal waiting, recent
            if (missing := len(bits) - len(waiting)) > 0 and self.restart:
                waiting = np.concatenate([waiting, np.tile(self._opening, missing // self.restart + 1)])
            elif missing > 0:
                more = divide(np.zeros(missing // 8 * 8 + _OPENING, np.uint8), self.taps, recent)
                waiting, recent = np.concatenate([waiting, self._as_sent(more)]), more[-MAX_TAP:]
            mask, waiting = waiting[: len(bits)], waiting[len(bits) :]
            return bits ^ mask

        return send

    def undo(self, ratios: Array) -> Array:
        if len(ratios) <= len(self._opening):
            return flipped(ratios, self._opening[: len(ratios)])
        return flipped(ratios, self.write(np.zeros(len(ratios), np.uint8)))

    def read(self, frame: Reading) -> Reading:
        return frame._replace(ratios=self.undo(frame.ratios), whitened=True)

    def _as_sent(self, sequence: Array) -> Array:
        """Its own inverse."""
        if self.bit_order == "lsb-first":
            sequence = np.unpackbits(np.packbits(sequence), bitorder="little")
        return sequence ^ np.uint8(self.inverted)

    @functools.cached_property
    def _opening(self) -> Array:
        seed = bits_of(self.seed or "1" * max(self.taps))
        rest = divide(np.zeros((self.restart or _OPENING) + 8, np.uint8), self.taps, seed)
        return self._as_sent(np.concatenate([seed, rest]))[: self.restart or _OPENING]
