"""The paper's test works on words whose syndromes are independent. This finds such words in a stack."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._support.inputs import InputError
from ..algebra import gf2
from ..codes.code import Code
from ..codes.convolutional import ConvolutionalCode
from ..codes.layout import Layout, Slot
from ..codes.limits import MAX_PERIOD
from ..codes.reed_solomon import ReedSolomon
from ..definitions.loader import CodeSpec, load_code
from ..layers.block import Block
from ..layers.convolutional import Convolutional
from ..layers.interleaver import Permutation
from ..layers.invert import Invert
from ..layers.layer import Layer, undo_all
from ..layers.reed_solomon import ReedSolomonLayer
from ..layers.stack import Stack

_WINDOW_CHECKS = 16  # in one window of a convolutional code: a table that is built in milliseconds


class NoExactLaw(InputError):
    """The stack has no words on which the test's error rates could be stated."""


class SymbolCode(Code):
    """The bits of a Reed-Solomon word, which are a binary code too."""

    def __init__(self, name: str, symbols: ReedSolomon) -> None:
        self.symbols = one = replace(symbols, depth=1)
        parity = one.encode(np.eye(one.bits_in, dtype=np.uint8))[:, one.bits_in :]
        checks = np.hstack([parity.T, np.eye(parity.shape[1], dtype=np.uint8)])
        super().__init__(name, one.bits_out, gf2.to_rows(checks))
        turns = np.arange(symbols.bits_out).reshape(symbols.n, symbols.depth, symbols.m)
        slots = (Slot(tuple(turns[:, turn].ravel().tolist())) for turn in range(symbols.depth))
        self.layout = Layout(symbols.bits_out, tuple(slots))


class WindowCode(Code):
    """Some periods of a convolutional code, from any state. The K-1 bits before them open its message."""

    def __init__(self, name: str, code: ConvolutionalCode) -> None:
        steps = code.k * max(1, (_WINDOW_CHECKS + code.memory) // (code.n - code.k))
        idle = np.zeros(steps, np.uint8)
        rows = [code.upright.encode(idle, 1 << bit) for bit in range(code.memory)]
        rows += [code.upright.encode(message) for message in np.eye(steps, dtype=np.uint8)]
        generator, n = gf2.to_rows(np.array(rows)), code.sent_bits(steps)
        independent = gf2.rank(generator) == len(generator)
        super().__init__(name, n, gf2.null_space(generator, n), generator if independent else None)
        self.layout = Layout(n, (Slot(tuple(range(n)), tuple(gf2.to_rows(code.encode(idle)[None]))),))


def _behind(outer: Sequence[Layer], code: Code) -> Layout:
    """Where a code's words lie once layers outside it have moved or inverted their bits."""
    layout = code.layout
    period = math.lcm(layout.period, *(layer.bits_out for layer in outer))
    if period > MAX_PERIOD or layout.span > layout.period:
        raise InputError(f"the words of {code.name} do not fit in a frame of up to {MAX_PERIOD} bits")
    places, slots = undo_all(outer, np.arange(1.0, period + 1)), []
    for start in range(0, period, layout.period):
        for slot in layout.slots:
            own = places[start + np.array(slot.positions)]
            flips = gf2.to_rows(np.array([own < 0], np.uint8))[0]
            slots.append(Slot(tuple(int(abs(at)) - 1 for at in own), tuple(m ^ flips for m in slot.masks)))
    return Layout(period, tuple(sorted(slots, key=lambda slot: slot.end)))


def _refusal(stack: Stack, reason: str) -> NoExactLaw:
    return NoExactLaw(
        f"the test has no exact law for {stack.name}, as {reason}; the monitor finds it, "
        "and 'glrtcode simulate' measures how well"
    )


@functools.lru_cache(maxsize=8)
def _words_in(stack: Stack) -> Code:
    if stack.is_framed:
        raise _refusal(stack, "its frames may come at any time")
    depth, layer = next(
        ((at, layer) for at, layer in enumerate(stack.layers) if not isinstance(layer, Invert | Permutation)),
        (0, None),
    )
    if isinstance(layer, Block):
        code = Code(stack.name, layer.code.n, layer.code.given_checks, layer.code.given_generator)
        code.layout = layer.code.layout
    elif isinstance(layer, Convolutional):
        code = WindowCode(stack.name, layer.codec)
    elif isinstance(layer, ReedSolomonLayer):
        code = SymbolCode(stack.name, layer.codec)
    elif layer and any(inner.CHECKS for inner in stack.layers):
        raise _refusal(stack, f"its code lies behind {layer.name}")
    else:
        raise NoExactLaw(f"the test has no exact law for {stack.name}, as there is no code in it")
    if depth:
        code.layout = _behind(stack.layers[:depth], code)
    return code


def words_of(spec: CodeSpec) -> Code:
    """A block code as it is, or the outermost code of a stack as one. What it carries does not matter."""
    code = load_code(spec)
    return _words_in(code) if isinstance(code, Stack) else code
