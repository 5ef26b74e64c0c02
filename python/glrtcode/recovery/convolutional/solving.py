"""From parity checks to the shortest encoder that meets them.

With one polynomial for each output's bits in a check, the sum of their products with the generators is zero.
That is linear in the generators, whatever the puncturing.
"""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...algebra import gf2
from ...algebra.nats import count_cost
from ...codes.convolutional import ConvolutionalCode
from ..checks import Checks
from .peaks import Peak

LONGEST = 10  # constraint length; a differential code adds one to the usual 9
MOST_OUTPUTS = 4
_MOST_SINGLE = 5  # checks tried, each on its own, for a code that has only one
_RIVAL = 0.95  # of a check's bias
_SURE_NATS = 20

Pattern = tuple[str, ...]


class Guess(NamedTuple):
    code: ConvolutionalCode
    phase: int  # where a period of the code begins, counted like the checks' places
    checks: tuple[Peak, ...]

    @property
    def price(self) -> float:
        """The bits that state the generators, puncturing, inversions and phase, and a prior on the sizes."""
        code, outputs = self.code, len(self.code.generators)
        bits = outputs * (code.constraint_length + 1) + code.k
        return bits * math.log(2) + math.log(code.n * LONGEST * MOST_OUTPUTS) + count_cost(code.k - 1)


def independent(peaks: Sequence[Peak], period: int) -> tuple[Peak, ...]:
    """Those that do not follow from earlier ones."""
    rows = tuple(sum(1 << place for place in peak.places) for peak in peaks)
    return tuple(peaks[number] for number in Checks(period, 0, rows).independent())


def guesses(peaks: Sequence[Peak], period: int) -> Iterator[Guess]:
    """Codes of rate 1/period, then codes of rate 1/2 punctured to (period - 1)/period."""
    if 2 < period <= MOST_OUTPUTS and len(checks := independent(peaks, period)[: period - 1]) == period - 1:
        yield from _shortest(checks, period, [("1",) * period])
    for peak in peaks[:_MOST_SINGLE]:
        slides = peak.mask.bit_length() > period and len({place % period for place in peak.places}) == period
        if slides and _stands_alone(peak, peaks, period):
            yield from _shortest((peak,), period, _puncturings(period - 1))


def _stands_alone(peak: Peak, peaks: Sequence[Peak], period: int) -> bool:
    """A code with one check has no other as strong. Among peaks as weak as chance, that cannot be told."""
    rivals = [
        other for other in peaks if other.score > _SURE_NATS and abs(other.bias) > _RIVAL * abs(peak.bias)
    ]
    return len(independent([peak, *rivals], period)) == 1


def _puncturings(steps: int) -> list[Pattern]:
    """Those that send both bits of the first step; any other is one of these at another phase."""
    turns = ["".join(turn) for turn in itertools.product("01", repeat=steps - 1)]
    return [("1" + turn, "1" + turn.translate(str.maketrans("01", "10"))) for turn in turns]


def _shortest(checks: tuple[Peak, ...], period: int, patterns: list[Pattern]) -> Iterator[Guess]:
    found = [
        Guess(ConvolutionalCode(generators, puncture=pattern), phase, checks)
        for pattern in patterns
        for phase in range(period)
        if (generators := _generators(_by_output(checks, pattern, phase)))
    ]
    if found:
        yield from _with_inversions(min(found, key=lambda guess: _oddness(guess.code)))


def _oddness(code: ConvolutionalCode) -> tuple[int, int, bool]:
    """Designers choose short registers, tap both ends of them, and puncture in the usual ways."""
    ends = sum((generator & 1) + (generator >> code.memory) for generator in code.generators)
    return code.constraint_length, -ends, "keep" in code.name


def _by_output(checks: Sequence[Peak], pattern: Pattern, phase: int) -> list[int]:
    """For each output, the steps at which the checks sum it. The checks lie side by side in one integer."""
    steps = len(pattern[0])
    sent = [(step, output) for step in range(steps) for output, row in enumerate(pattern) if row[step] == "1"]
    polynomials, base = [0] * len(pattern), 0
    for check in checks:
        for place in check.places:
            turn, index = divmod(place - phase, len(sent))
            step, output = sent[index]
            polynomials[output] |= 1 << base + (turn + 1) * steps + step
        base = max(polynomials).bit_length() + LONGEST
    return polynomials


def _generators(polynomials: list[int]) -> tuple[int, ...] | None:
    """The first dependency among the shifted polynomials, unless it only copies bits."""
    outputs, span = len(polynomials), gf2.Span()
    unknowns = outputs * LONGEST
    for unknown in range(unknowns):
        tap, output = divmod(unknown, outputs)
        span.add(polynomials[output] << tap + unknowns | 1 << unknown)
        if taps := span.rows.get(unknown):
            generators = tuple(
                sum((taps >> at * outputs + which & 1) << at for at in range(LONGEST))
                for which in range(outputs)
            )
            return generators if all(generators) and max(map(int.bit_count, generators)) > 1 else None
    return None


def _with_inversions(guess: Guess) -> Iterator[Guess]:
    """The fewest inversions that give the checks their signs. Standards invert the smaller generator."""
    code = guess.code
    choices = itertools.product((False, True), repeat=len(code.generators))
    for flags in sorted(choices, key=lambda flags: (sum(flags), int(np.dot(flags, code.generators)))):
        idle = np.broadcast_to(flags, code.kept.shape)[code.kept]
        if all(
            idle[(np.array(check.places) - guess.phase) % code.n].sum() % 2 == (check.bias < 0)
            for check in guess.checks
        ):
            yield guess._replace(code=dataclasses.replace(code, inverted=flags))
            return
