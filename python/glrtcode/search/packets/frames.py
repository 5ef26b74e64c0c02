"""From a candidate's bits to a frame, through the layers of each variant that it may be."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import in_rows
from ...algebra.nats import LN2
from ...layers.layer import has_checks, undo_all
from ...layers.reading import IDLE_PERIOD, Reading, check_evidence
from ...layers.soft import faintest_flips, flipped, harden
from ...layers.variant import Variant
from .targets import Target

# A sync word says where to look, but a name needs the protocol's own checks, if it has any: at least this
# many nats of them, which one clean Golay word gives.
MIN_CHECK_NATS = 5.0
# At rate 1/2, noise needs 12.5% of its bits corrected, and this much evidence is left at 11.5%.
_SAMPLE_BITS, _NOISE_NATS = 640, -12.0
_IDLE_MISSES = 0.15  # of bits unlike those a period before; random ones give 0.5
# 15 tries let a wrong frame through a 16-bit CRC about once in 2000 frames that are past repair.
_REPAIRED_BITS, _REPAIR_SHARE = 4, 1 / 16  # and the share of the prior that repaired frames get


class Place(NamedTuple):
    start: int
    inverted: bool
    floor: int  # the bits before it are an earlier frame's


class Frame(NamedTuple):
    variant: Variant
    start: int  # with its preamble
    origin: int  # without
    stop: int
    inverted: bool | None
    evidence: float  # less the price of the choices that were open
    errors: float  # on the air
    checked: int
    message: Array
    intact: bool
    found_bytes: int


class Window:
    """A candidate's upright soft bits, from ``target.lead`` before its start, less the outer layers."""

    def __init__(self, target: Target, ratios: Array, place: Place) -> None:
        self._target = target
        self._start, self._inverted, self._floor = place
        self._sent = ratios
        self._undone = undo_all(target.variants[0].outer, ratios)
        self._first = target.lead * target.block[0] // target.block[1] + target.phase

    def best(self, variants: Iterable[Variant], usual_bytes: int) -> Frame | None:
        """The first that passes all its checks, or else the strongest."""
        damaged = []
        for variant in variants:
            if (frame := self._read(variant, usual_bytes)) and frame.intact:
                return frame
            damaged += [frame] if frame else []
        return max(damaged, key=lambda frame: frame.evidence, default=None)

    def _read(self, variant: Variant, usual_bytes: int) -> Frame | None:
        target, free = (
            self._target,
            max(0, min(self._start - self._floor, self._target.lead - self._target.settling)),
        )
        before = harden(self._undone[self._first - free : self._first])
        ratios, symbol_bits = self._undone[self._first :], target.stack.traits.symbol_bits
        read = variant.read(Reading(ratios, before=before, symbol_bits=symbol_bits, usual_bytes=usual_bytes))
        if not read or (read.checks < MIN_CHECK_NATS and has_checks(variant.framed)):
            return None
        if read.whitened and _is_nearly_idle(harden(ratios[: read.extent])):
            return None
        length = variant.on_air(target.phase + read.extent)
        shared = max(0, self._floor - self._start)
        choices = len(target.stack.variants) * target.block[0] * (1 if target.is_blind else 2)
        evidence = read.framing + read.checks - math.log(choices) - LN2 * shared
        errors, checked = self._errors(read, length)
        inverted = None if target.is_blind else self._inverted
        span = self._start - read.lead, self._start, self._start + length
        message = harden(read.ratios)
        return Frame(
            variant, *span, inverted, evidence, errors, checked, message, read.intact, read.found_bytes
        )

    def _errors(self, read: Reading, length: int) -> tuple[float, int]:
        """An outer code sees the channel's errors; a feedback layer multiplies them."""
        if not self._target.is_coded:
            return read.errors / (1 + len(self._target.view.taps)), read.checked
        return _corrections(self._target, self._sent, self._undone, length)


def read_frame(
    target: Target, ratios: Array, place: Place, variants: list[Variant], usual_bytes: int
) -> Frame | None:
    """``ratios`` begin ``target.lead`` bits before the frame."""
    frame = Window(target, ratios, place).best(variants, usual_bytes)
    return frame and frame._replace(evidence=frame.evidence + math.log(1 - _REPAIR_SHARE))


def repair_frame(
    target: Target, ratios: Array, place: Place, variants: list[Variant], usual_bytes: int
) -> Frame | None:
    """Flip the faintest bits of a frame that has only a CRC, until that holds."""
    ways = faintest_flips(ratios[target.lead :], _REPAIRED_BITS)
    for flips in np.pad(ways, ((0, 0), (target.lead, 0))):
        if frame := Window(target, flipped(ratios, flips), place).best(variants, usual_bytes):
            evidence = frame.evidence + math.log(_REPAIR_SHARE / len(ways))
            return frame._replace(evidence=evidence, errors=int(flips.sum()))
    return None


def upright(target: Target, ratios: Array, inverted: bool) -> Array:
    if inverted:
        ratios = ratios.copy()
        ratios[:: target.stack.traits.symbol_bits] *= -1
    return ratios


def is_plausible(target: Target, ratios: Array) -> bool:
    """Whether the outer code, if any, fits a frame's first bits better than it fits noise.

    This spares most false candidates the search through all the variants.
    """
    if not target.is_coded:
        return True
    sample = ratios[: target.lead + _SAMPLE_BITS + target.settling]
    errors, bits = _corrections(target, sample, undo_all(target.variants[0].outer, sample), _SAMPLE_BITS)
    return check_evidence(bits - bits * target.block[0] // target.block[1], bits, errors) > _NOISE_NATS


def _is_nearly_idle(bits: Array) -> bool:
    """No whitened frame is. But a whitening sequence may be a codeword, so that an idle line decodes."""
    misses = (np.count_nonzero(bits[lag:] != bits[:-lag]) for lag in range(1, IDLE_PERIOD + 1))
    return min(misses) < _IDLE_MISSES * len(bits)


def _corrections(target: Target, sent: Array, undone: Array, length: int) -> tuple[int, int]:
    """The bits that the outer layers changed among a frame's first ``length``, and how many there were."""
    resent = target.variants[0].send(harden(in_rows(undone, target.block[0]).ravel()))[target.lead :][:length]
    return int(np.count_nonzero(resent != harden(sent[target.lead :][: len(resent)]))), len(resent)
