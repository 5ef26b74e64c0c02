"""Viterbi decoding of soft values: positive for a 1, larger when surer, zero for an erased bit.

The algorithm is in Lin and Costello, Error Control Coding, chapter 12. It is written out here because
gr-fec's decoder takes only K = 7 at rate 1/2, in frames of a fixed length.
"""

import functools

import numpy as np
from numpy.typing import ArrayLike

from .._support.inputs import Array, InputError
from .._support.jit import compiled, inlined
from .._support.machine import skip
from .convolutional import ConvolutionalCode

_UNREACHED = np.float32(-1e30)  # the metric of a state that the path cannot start in
_LARGEST_VALUE = 1e20  # keeps every sum of float32 values far above _UNREACHED
_RENORMALISE_STEPS = 32  # often enough that float32 metrics keep the weak values
_STREAM_STEPS = 256  # message bits decided at a time in a stream
_BLOCK_CHOICES = 1 << 25  # bytes of survivors kept for one block; a longer block is decided in pieces
# Survivors merge within about 2.5 K / (1 - rate) steps; this has a margin of two.
_MERGE_FACTOR = 5


@functools.lru_cache(maxsize=64)
def _branch_outputs(code: ConvolutionalCode) -> Array:
    """Entry [generator, register]."""
    return np.ascontiguousarray(code.outputs.T, np.float32)


def depunctured(code: ConvolutionalCode, values: Array, step: int = 0) -> Array:
    """One row a step and one column a generator, with zeros for the bits not sent.

    ``values`` start at ``step``. Those of a last, incomplete step are dropped.
    """
    before = code.sent_bits(step)
    steps = code.steps_in(before + len(values)) - step
    used = values[: code.sent_bits(step + steps) - before]
    if not code.is_punctured:
        return np.ascontiguousarray(used, np.float32).reshape(steps, len(code.generators))
    rows = np.zeros((steps, len(code.generators)), np.float32)
    rows[code.kept_from(step, steps)] = used
    return rows


@inlined
def _weigh(values: Array, outputs: Array, gains: Array) -> None:
    """What each branch gains from one step's values. LLVM makes vectors of loops in this form."""
    first, second, one, other, at = outputs[0], outputs[1], values[0], values[1], 0
    while at < len(gains):
        gains[at], at = first[at] * one + second[at] * other, at + 1
    for output in range(2, len(values)):
        further, value, at = outputs[output], values[output], 0
        while at < len(gains):
            gains[at], at = gains[at] + further[at] * value, at + 1


@inlined
def _add_metrics(old: Array, gains: Array) -> None:
    """Branch b leaves state b modulo their number."""
    upper, state = skip(gains, len(old)), 0
    while state < len(old):
        metric = old[state]
        gains[state], upper[state], state = gains[state] + metric, upper[state] + metric, state + 1


@inlined
def _select(totals: Array, new: Array, chosen: Array) -> None:
    """And it enters state b // 2."""
    state = 0
    while state < len(new):
        pair = skip(totals, 2 * state)
        zero, one = pair[0], pair[1]
        chosen[state], new[state], state = one > zero, one if one > zero else zero, state + 1


@compiled
def _extend(rows: Array, outputs: Array, metrics: Array, spare: Array, gains: Array, choices: Array) -> None:
    """Add, compare and select for each row. ``choices`` gets the bit that each survivor dropped."""
    states, old, new = len(metrics), metrics, spare
    for step in range(len(rows)):
        _weigh(rows[step], outputs, gains)
        _add_metrics(old, gains)
        _select(gains, new, choices[step])
        old, new = new, old
        if step % _RENORMALISE_STEPS == _RENORMALISE_STEPS - 1 or step == len(rows) - 1:
            best = old[0]
            for state in range(states):
                best = old[state] if old[state] > best else best
            for state in range(states):
                metrics[state] = old[state] - best
            old, new = metrics, spare


@compiled
def _trace_back(choices: Array, state: int, bits: Array) -> int:
    """Fill in the message of the survivor that ends in ``state``, and return the state that it began in."""
    states = choices.shape[1]
    for step in range(len(choices) - 1, -1, -1):
        bits[step] = 2 * state >= states
        state = (2 * state + choices[step, state]) & (states - 1)
    return state


class ViterbiDecoder:
    """Soft values to message bits, the same however the stream is cut.

    It decides ``piece`` bits at a time, ``depth`` steps behind its input. ``start`` is the encoder's first
    state, if known; once bits have come out, it holds the state that the decoded path began in.
    """

    def __init__(self, code: ConvolutionalCode, start: int | None = None, piece: int = _STREAM_STEPS) -> None:
        self.code, self.start, self._piece = code, start, piece
        self.depth = _MERGE_FACTOR * code.constraint_length * code.n // (code.n - code.k)
        states = 1 << code.memory
        self._metrics = np.full(states, 0 if start is None else _UNREACHED, np.float32)
        self._metrics[_checked_state(code, start or 0)] = 0
        self._scratch = np.empty(states, np.float32), np.empty(2 * states, np.float32)
        self._choices: Array = np.empty((0, states), np.uint8)  # of the steps taken but not decided
        self._held: Array = np.zeros(0, np.float32)
        self._steps = 0  # taken so far

    def feed(self, values: ArrayLike) -> Array:
        held = np.concatenate([self._held, _checked_values(values)])
        rows, first = depunctured(self.code, held, self._steps), self._steps
        pieces: list[Array] = [np.zeros(0, np.uint8)]
        while len(rows) >= (needed := self._piece + self.depth - len(self._choices)):
            pieces.append(self._decide(rows[:needed], None, self._piece))
            rows = rows[needed:]
        self._held = held[self.code.sent_bits(self._steps) - self.code.sent_bits(first) :].copy()
        return np.concatenate(pieces)

    def finish(self, end: int | None = None) -> Array:
        """The remaining bits, given the encoder's last state if it is known."""
        rows, self._held = depunctured(self.code, self._held, self._steps), self._held[:0]
        return self._decide(rows, end, len(self._choices) + len(rows))

    def _decide(self, rows: Array, end: int | None, count: int) -> Array:
        waiting = len(self._choices)
        choices = np.empty((waiting + len(rows), len(self._metrics)), np.uint8)
        choices[:waiting] = self._choices
        _extend(rows, _branch_outputs(self.code), self._metrics, *self._scratch, choices[waiting:])
        bits = np.empty(len(choices), np.uint8)
        last = int(self._metrics.argmax()) if end is None else _checked_state(self.code, end)
        first = _trace_back(choices, last, bits)
        if self._steps == 0:
            self.start = first
        self._choices, self._steps = choices[count:], self._steps + len(rows)
        return bits[:count]


def viterbi(
    code: ConvolutionalCode, values: ArrayLike, start: int | None = None, end: int | None = None
) -> Array:
    """The likeliest message of a block, one bit a step, tail included. A state of None is unknown.

    >>> code = ConvolutionalCode((0o7, 0o5))
    >>> viterbi(code, [1, 1, 1, 0.2, -1, -1, 1, -1, 0, 1], start=0, end=0).tolist()
    [1, 0, 1, 0, 0]
    """
    decoder = ViterbiDecoder(code, start, _BLOCK_CHOICES >> code.memory)
    return np.concatenate([decoder.feed(values), decoder.finish(end)])


def _checked_state(code: ConvolutionalCode, state: int) -> int:
    if not 0 <= state < 1 << code.memory:
        raise InputError(f"a state of {code.name} must be from 0 to {(1 << code.memory) - 1}, not {state}")
    return int(state)


def _checked_values(values: ArrayLike) -> Array:
    array: Array = np.asarray(values).ravel()
    if array.dtype.kind not in "if":
        raise InputError("the Viterbi decoder takes signed soft values: give hard bits as 2.0 * bits - 1")
    array = array.astype(np.result_type(array, np.float32), copy=False)
    largest = np.abs(array).max(initial=0)
    if not np.isfinite(largest):
        raise InputError("soft values must be finite, and these hold NaN or infinity")
    if largest > _LARGEST_VALUE:
        array = array.clip(-_LARGEST_VALUE, _LARGEST_VALUE)
    return array.astype(np.float32, copy=False)
