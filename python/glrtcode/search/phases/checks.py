"""The parity checks of a code's layer, by which the phase of a layer outside it is found."""

from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, InputError
from ...algebra import gf2
from ...codes.reed_solomon import ReedSolomon
from ...layers.block import Block
from ...layers.convolutional import Convolutional
from ...layers.reed_solomon import ReedSolomonLayer
from ..convolutional.listing import listed

CodeLayer = Block | Convolutional | ReedSolomonLayer


class CodeChecks(NamedTuple):
    period: int
    words: list[list[Array]]  # for each word of a period, each check's places, which may lie beyond it
    idle: Array  # one period of what is sent for a message of zeros


def checks_of(layer: CodeLayer) -> CodeChecks:
    if isinstance(layer, Convolutional):
        code = layer.codec
        return CodeChecks(code.n, [listed(code).checks], code.encode(np.zeros(code.k, np.uint8)))
    if isinstance(layer, ReedSolomonLayer):
        return CodeChecks(layer.bits_out, _binary_checks(layer.codec), np.zeros(layer.bits_out, np.uint8))
    if not layer.code.layout.is_plain:
        raise InputError(
            f"{layer.name} has a frame, so a layer outside it cannot be found without a sync word"
        )
    rows = gf2.to_matrix(layer.code.checks, layer.code.n)
    return CodeChecks(layer.code.n, [list(map(np.flatnonzero, rows))], np.zeros(layer.code.n, np.uint8))


def _binary_checks(code: ReedSolomon) -> list[list[Array]]:
    """Each bit of the word's value at each root."""
    field, m = code.arithmetic, code.m
    powers = field.alpha_to(np.outer(field.log[code.roots], np.arange(code.n)[::-1]))
    units = code.from_wire[1 << np.arange(m)[::-1]]
    effects = field.times[powers[:, :, None], units].reshape(len(powers), -1)
    checks = [np.flatnonzero(row >> bit & 1) for row in effects for bit in range(m)]
    return [[(at // m * code.depth + turn) * m + at % m for at in checks] for turn in range(code.depth)]


def sums_from_each_bit(bits: Array, places: Array, count: int) -> Array:
    """The check's sum, counted from each of the first ``count`` bits."""
    shifted = np.lib.stride_tricks.sliding_window_view(bits, count)
    sums: Array = np.bitwise_xor.reduce(shifted[places], axis=0)
    return sums
