"""Proposes the sequence of a linear feedback shift register: a test pattern, or a scrambler with no data."""

import dataclasses
import itertools
import math
from collections.abc import Iterator

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2, polynomials
from ...algebra.bits import as_signs, bit_string
from ...algebra.nats import best_stretch, failure_nats
from ...layers.additive import AdditiveScrambler
from ...search.phases.free_running import sequence_about
from ..names import as_document, in_words, register_result
from ..proposal import Finding, Priced, Step, ruled_out
from ..sample import Sample
from ..stretches import pieces, self_likeness
from .recurrences import MAX_DEGREE, RUN_STEP, Run, find_runs, undecimated

_PIECE = 1 << 15  # bits
_AMPLE_BITS = 20_000  # on which benchmarks/recover_layers.py measures the reach
_MOST_PIECES = 32  # read at stride 1
_STRIDDEN_PIECES = 3  # read at every stride
_SHORTEST_LANE = 128  # bits at one stride
_RUNS = ((64, False), (64, True), (32, False), (48, False))  # (bits, inverted): short ones are oftener clean
_MOST_RUNS = 3  # tried for each stride
_REACH = 1 << 20  # bits on each side of a run to which its sequence is followed
_ERROR_RATES = (0.002, 0.03, 0.1, 0.2, 0.3)
_LONGEST_PATTERN = 64  # bits; a period this short is idling, unless the register could have no longer
_LOWEST_DEGREE = 4  # many patterns of 7 bits are a register's by chance
_SHORTEST_STRETCH = 256  # bits
_WHOLE_SHARE = 0.25  # of the stream; a shorter sequence may be only a scrambler's idle time
_MOST_ERRORS = 0.25  # more are a scrambler's data, which may hold a code that explains more
_MOST_LIKENESS = 0.25  # of the sequence to itself, over its agreement with the bits
_LEAST_DATA = 0.01  # the share of the bits that must differ from the sequence for a search among them


def propose(sample: Sample, max_length: int) -> Iterator[Step]:
    bits, best = sample.bits, 0.0
    seen: set[int] = set()
    for start, stop, stride in _readings(len(bits)):
        for length, inverted in _RUNS:
            for found in itertools.islice(find_runs(bits[start:stop] ^ inverted, stride, length), _MOST_RUNS):
                run = None if _is_pattern(found.recurrence) else undecimated(found)
                if not run or run.recurrence in seen or _is_pattern(run.recurrence):
                    continue
                seen.add(run.recurrence)
                priced = _described(run._replace(start=start + run.start), inverted, bits)
                if priced and priced.nats > best:
                    best = priced.nats
                    yield priced
                yield 0.002 + 1e-7 * min(len(bits), 2 * _REACH)
            yield 1e-4 + 5e-9 * length * (stop - start - stride * length) / RUN_STEP
    if not best:
        codes = f"LFSR sequences up to degree {MAX_DEGREE}, at error rates up to about 0.1"
        yield ruled_out(codes, sample, _AMPLE_BITS)


def _readings(length: int) -> Iterator[tuple[int, int, int]]:
    parts = list(itertools.islice(pieces(length, _PIECE), _MOST_PIECES))
    if length >= _SHORTEST_STRETCH:
        yield from ((start, stop, 1) for start, stop in parts)
    for stride in range(2, (parts[0][1] - parts[0][0]) // _SHORTEST_LANE):
        yield from ((start, stop, stride) for start, stop in parts[:_STRIDDEN_PIECES])


def _is_pattern(recurrence: int) -> bool:
    degree = recurrence.bit_length() - 1
    if degree < _LOWEST_DEGREE:
        return True
    return polynomials.cycle_length(recurrence, min(_LONGEST_PATTERN, (1 << degree) - 2)) is not None


def _described(run: Run, inverted: bool, bits: Array) -> Priced | None:
    recurrence, degree = run.recurrence, run.recurrence.bit_length() - 1
    low, high = max(0, run.start - _REACH), min(len(bits), run.start + _REACH)
    seed = gf2.to_matrix([run.first], 2 * MAX_DEGREE)[0, :degree]
    sequence = sequence_about(_taps(recurrence), seed, run.start - low, high - run.start) ^ np.uint8(inverted)
    wrong = sequence ^ bits[low:high]
    nats, start, stop = max(best_stretch(failure_nats(1, p)[wrong]) for p in _ERROR_RATES)
    if stop - start < _SHORTEST_STRETCH or not _is_lively(sequence[start:stop], wrong[start:stop], degree):
        return None
    if recurrence.bit_count() % 2 == 0 and (rest := polynomials.divide(recurrence, 3)[0]).bit_count() % 2:
        recurrence = rest  # a factor x + 1 only inverts
    taps, first = _taps(recurrence), sequence[start : start + recurrence.bit_length()]
    is_idle = len(taps) % 2 == 1
    inverted = inverted if is_idle else bool(first[[-1 - tap for tap in (0, *taps)]].sum() % 2)
    layer = AdditiveScrambler(taps, bit_string(first[:-1] ^ np.uint8(inverted)), inverted)
    ber = float(wrong[start:stop].mean())
    rule = f"degree {taps[-1]}: y[i] = {in_words(taps)}" + ", then inverted" * inverted
    result = register_result("lfsr", layer, low + start, low + stop, ber, (rule, f"y begins {layer.seed}"))
    result = dataclasses.replace(result, details={"seed": layer.seed, "inverted": inverted})
    inside = Sample.whole(wrong[start:stop]) if ber >= _LEAST_DATA else None
    complete = stop - start >= _WHOLE_SHARE * (high - low) and ber <= _MOST_ERRORS and not is_idle
    price = (2 * degree + 1) * math.log(2) + math.log(MAX_DEGREE * len(_ERROR_RATES))
    return Priced(Finding(result, (as_document(layer),), inside, complete), nats, price)


def _taps(recurrence: int) -> tuple[int, ...]:
    return tuple(tap for tap in range(1, recurrence.bit_length()) if recurrence >> tap & 1)


def _is_lively(sequence: Array, wrong: Array, degree: int) -> bool:
    """A sparse register can idle for hundreds of bits, and then resembles biased or periodic ones."""
    agreement = 1 - 2 * float(wrong.mean())
    return self_likeness(as_signs(sequence[: 1 << degree - 1])) < _MOST_LIKENESS * agreement
