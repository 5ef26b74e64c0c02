"""From a guessed convolutional code to the bursts that carry it, and their messages."""

import dataclasses
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import as_signs
from ...algebra.nats import best_stretch
from ...codes.convolutional import ConvolutionalCode
from ...codes.viterbi import viterbi
from ...layers.convolutional import Convolutional
from ...search.convolutional.listing import default_codes
from ..confirming import error_rate
from ..names import as_document
from ..proposal import Finding, Priced
from ..result import Recovered
from ..sample import Sample
from ..stretches import Stretch, in_cells, label
from .fit import fitting_error_rate
from .likelihood import RATE_PRICE, period_nats
from .solving import Guess

MOST_BITS = 1 << 20  # about the piece that gave the guess, which are decoded and searched inside
_CELL_PERIODS = 16  # the edges of a burst are found to within so many


class Trial(NamedTuple):
    """A guess, scored on the piece of the stream that gave it."""

    guess: Guess
    start: int  # the guess's best stretch, in whole periods
    stop: int
    nats: float


def tried(guess: Guess, bits: Array, origin: int) -> Trial:
    bias = float(np.mean([abs(check.bias) for check in guess.checks]))
    rate = error_rate((1 - bias) / 2, tuple(check.mask.bit_count() for check in guess.checks))
    nats, first, stop = best_stretch(period_nats(guess.code, bits[guess.phase :], rate))
    start = origin + guess.phase
    return Trial(guess, start + first * guess.code.n, start + stop * guess.code.n, nats)


def polarities(code: ConvolutionalCode) -> list[ConvolutionalCode]:
    """Where every generator has odd weight, inverted bits are only the inverted message."""
    if all(generator.bit_count() % 2 for generator in code.generators):
        return [code]
    return [code, dataclasses.replace(code, inverted=tuple(not flag for flag in code.inverted))]


def _bursts(trial: Trial, bits: Array, rate: float) -> list[tuple[ConvolutionalCode, Stretch]]:
    """Each burst has its own phase and polarity."""
    n = trial.guess.code.n
    low = max(0, trial.start - MOST_BITS // 2)
    periods = (min(len(bits) - low, MOST_BITS) - n + 1) // n
    lanes = [(code, low + phase) for code in polarities(trial.guess.code) for phase in range(n)]
    nats = [
        in_cells(period_nats(code, bits[at : at + periods * n], rate), _CELL_PERIODS) for code, at in lanes
    ]
    found = []
    for stretch in label(np.array(nats)):
        code, at = lanes[stretch.lane]
        start, stop = (at + cell * _CELL_PERIODS * n for cell in (stretch.start, stretch.stop))
        if stretch.stop == len(nats[0]):
            stop = at + min(len(bits) - at, MOST_BITS) // n * n
        found.append((code, stretch._replace(start=start, stop=stop)))
    return found


def described(trial: Trial, rate: float, sample: Sample) -> Priced:
    guess, bits = trial.guess, sample.bits
    bursts = _bursts(trial, bits, rate) or [(guess.code, Stretch(0, trial.start, trial.stop, trial.nats))]
    code, best = max(bursts, key=lambda burst: burst[1].nats)
    values = -as_signs(bits) * (1 if sample.reliability is None else sample.reliability)
    messages = [viterbi(sent, values[burst.start : burst.stop]) for sent, burst in bursts]
    result = Recovered(
        kind="convolutional",
        n=code.n,
        k=code.k,
        period=code.n,
        offset=best.start % code.n,
        start=bursts[0][1].start,
        stop=bursts[-1][1].stop,
        ber=fitting_error_rate(guess._replace(code=code), bits[best.start : best.stop]) or rate,
        evidence=0.0,
        same_as=code.upright.name if code.upright in default_codes() else None,
        generators=list(code.generators),
        notes=_notes(code, len(bursts)),
        details={
            "name": code.name,
            "constraint_length": code.constraint_length,
            "inverted_outputs": list(code.inverted),
            "puncture": list(code.puncture),
        },
    )
    finding = Finding(
        result, (as_document(Convolutional(code.name)),), Sample.whole(np.concatenate(messages))
    )
    return Priced(finding, max(best.nats, trial.nats), guess.price + RATE_PRICE)


def _notes(code: ConvolutionalCode, bursts: int) -> tuple[str, ...]:
    octal = [f"{generator:o}" for generator in code.generators]
    notes = [
        f"{code.name}: K = {code.constraint_length}, generators {', '.join(octal)} (octal, in the order sent)"
    ]
    if code.k > 1:
        notes.append(f"punctured from rate 1/2 to {code.k}/{code.n}: they keep {' and '.join(code.puncture)}")
    if any(code.inverted):
        inverted = [name for name, flag in zip(octal, code.inverted, strict=True) if flag]
        notes.append(f"inverted outputs: {', '.join(inverted)}")
    if len(polarities(code)) == 1:
        notes.append("the code cannot tell the polarity, so the messages may be inverted")
    if bursts > 1:
        notes.append(f"{bursts} bursts, each with its own offset")
    return tuple(notes)
