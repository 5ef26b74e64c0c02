"""Rules that refuse a code whose sliding checks hold for a duller reason."""

from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ...algebra.bits import as_signs, in_rows
from ...algebra.nats import LN2, mean_nats
from ...algebra.polynomials import linear_complexity
from ...algebra.sliding import autocorrelation, sliding_sums, sliding_values
from ...codes.viterbi import viterbi
from ..confirming import error_rate
from ..stretches import FAR_TAIL, strongest_echo
from .likelihood import period_nats
from .solving import Guess

PROMISING_NATS = 20  # that a guess must earn beyond its price
_NOVEL_BITS = 60  # a window that has come before says nothing new
_CHUNK = 128  # periods that are lively or dull together
_FEWEST_CHUNKS = 3  # lively ones; a single packet's fields can meet some check for longer than one
_MOST_ECHO = 0.6  # random chunks stay below 0.5
_LEAST_COMPLEXITY = 55  # of 128 message bits; random ones fall this low once in 100,000
_PAST_CAPACITY = 1.3  # the most by which the error rate may exceed the highest that can be corrected
_MOST_UNEVEN = 3  # between the checks' error rates; 4FSK makes alternate bits that much worse
_RATE_SLACK = 0.01  # below which error rates are too small to compare
_MOST_RIVAL = 0.5  # of the check's own bias, or of its square for an echo
_LONGEST_LATTICE = 64  # periods
_IDLE_LAGS = range(1, 17)  # periods


class Witness(NamedTuple):
    """One check, on bits that begin with its first place."""

    bits: Array
    mask: int
    period: int
    counted: Array  # for each period, whether it is lively and new

    def signs(self, mask: int, shift: int = 0) -> Array:
        return as_signs(sliding_sums(self.bits[shift:], mask)[:: self.period][: len(self.counted)])

    def bias(self, mask: int, shift: int = 0) -> float:
        return abs(float(self.signs(mask, shift)[self.counted].mean()))


def fitting_error_rate(guess: Guess, bits: Array) -> float | None:
    """None unless these bits, which begin with a period, look like the code through a channel."""
    code = guess.code
    chunks = ((len(bits) - _NOVEL_BITS) // code.n - 2) // _CHUNK
    if chunks < _FEWEST_CHUNKS:
        return None
    counted = _lively(guess, bits, chunks)
    novel = np.unique(sliding_values(bits, _NOVEL_BITS)[:: code.n][: len(counted)], return_index=True)[1]
    counted &= np.bincount(novel, minlength=len(counted)) > 0
    if counted.sum() < _FEWEST_CHUNKS * _CHUNK:
        return None
    witnesses = [
        Witness(bits[(check.first - guess.phase) % code.n :], check.mask, code.n, counted)
        for check in guess.checks
    ]
    rates = [error_rate((1 - each.bias(each.mask)) / 2, (each.mask.bit_count(),)) for each in witnesses]
    rate = float(np.mean(rates))
    fits = (
        _is_one_channel(rates, code.k / code.n)
        and period_nats(code, bits, rate)[: len(counted)][counted].sum() > guess.price + PROMISING_NATS
        and all(rule(each, each.bias(each.mask)) for each in witnesses for rule in _RULES)
    )
    return rate if fits else None


def _lively(guess: Guess, bits: Array, chunks: int) -> Array:
    """For each period. An idle pattern meets many checks, and so does a register's sequence."""
    code, size = guess.code, _CHUNK * guess.code.n
    signs = as_signs(bits[: chunks * size])
    lags = np.arange(1, size * 5 // 8)
    sums = autocorrelation(signs.reshape(chunks, size), size)[:, lags]
    echoes = abs(sums / (size - lags)).max(axis=1)
    messages = viterbi(code, -signs).reshape(chunks, -1)[:, :_CHUNK]
    complexities = np.array([linear_complexity(message.tolist()) for message in messages])
    lively = (echoes < _MOST_ECHO) & (complexities > _LEAST_COMPLEXITY)
    inner = lively & np.append(lively[1:], True) & np.append(True, lively[:-1])  # an edge looks lively
    return np.repeat(inner, _CHUNK)


def _is_one_channel(error_rates: list[float], code_rate: float) -> bool:
    """The checks must agree on an error rate, and one at which such a code could be used."""
    capacity = float(mean_nats(float(np.mean(error_rates)) / _PAST_CAPACITY)) / LN2
    return code_rate < capacity and max(error_rates) < _MOST_UNEVEN * (min(error_rates) + _RATE_SLACK)


def _holds_at_one_phase(witness: Witness, bias: float) -> bool:
    """Biased or sticky bits, a shift register's sequence and a scrambler meet a check wherever it starts."""
    return all(witness.bias(witness.mask, shift) < _MOST_RIVAL * bias for shift in range(1, witness.period))


def _is_unforeseeable_elsewhere(witness: Witness, bias: float) -> bool:
    """On a scrambled idle pattern the check's sum is periodic at every phase, and constant at some."""
    limit = _MOST_RIVAL * bias**2 + FAR_TAIL / witness.counted.sum() ** 0.5
    for shift in range(1, witness.period):
        signs = witness.signs(witness.mask, shift)
        if any(abs((signs[lag:] * signs[:-lag])[witness.counted[lag:]].mean()) > limit for lag in _IDLE_LAGS):
            return False
    return True


def _has_no_halves(witness: Witness, bias: float) -> bool:
    """Checks on two words of a block code, or on fixed bits, sum to a check that seems to slide."""
    width = witness.mask.bit_length()
    for cut in range(1, width):
        head, tail = witness.mask >> cut, witness.mask & (1 << cut) - 1
        tail_shift = width - tail.bit_length()
        if head & 1 and witness.bias(head) * witness.bias(tail, tail_shift) > _MOST_RIVAL * bias:
            return False
    return True


def _holds_in_every_period(witness: Witness, bias: float) -> bool:
    """Words, bytes and samples meet a check in some of their places, and not in the others."""
    signs = witness.signs(witness.mask)
    mean, variance = float(signs.mean()), float(signs.var())
    for lattice in range(2, min(_LONGEST_LATTICE, len(signs) // 4) + 1):
        rows = in_rows(signs, lattice)
        by_chance = variance / len(rows) * (1 + FAR_TAIL * (2 / lattice) ** 0.5 + FAR_TAIL / lattice)
        if rows.mean(axis=0).var() > by_chance + (_MOST_RIVAL * mean) ** 2:
            return False
    return True


def _fails_afresh(witness: Witness, bias: float) -> bool:
    """A long pattern that repeats meets some check by luck, and fails it in the same places each time."""
    signs = witness.signs(witness.mask)
    return strongest_echo(signs - signs.mean(), _LONGEST_LATTICE) <= _MOST_RIVAL * float(signs.mean()) ** 2


_RULES = (
    _holds_at_one_phase,
    _is_unforeseeable_elsewhere,
    _holds_in_every_period,
    _has_no_halves,
    _fails_afresh,
)
