"""Any rule that is linear over GF(2), on packets of one length: each check bit is a parity of others."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2
from . import dullness
from .check import LINEAR_SHARE
from .evidence import Verdict, choice_price
from .places import Span
from .table import as_matrix

_FEWEST_INPUTS = 3  # a copy has one, and the second bits of two counters differ by a parity of two
_MOST_BITS = 2048  # in a packet
_MOST_ROWS = 4000
_TRIALS = 30
_SPARE_ROWS = 6  # beyond the rank, in a trial: a false parity survives them 1 time in 64
_CORRUPT_A_PARITY = 0.05  # a parity that fails in more of the packets is a correlation, and no check
_MOSTLY = 0.7  # of the packets keep a parity that a trial may build on


@dataclass(frozen=True)
class Parity:
    position: int
    inputs: int  # bit i stands for bit i of the packet
    constant: int


@dataclass(frozen=True)
class Linear:
    length: int
    parities: tuple[Parity, ...]
    unsettled: int  # bits before the field that were fixed, or followed from others, in these packets

    @property
    def field(self) -> Span:
        return self.parities[0].position, self.parities[-1].position + 1

    @property
    def covers(self) -> Span:
        used = [parity.inputs for parity in self.parities if parity.inputs]
        return min((inputs & -inputs).bit_length() for inputs in used) - 1, max(used).bit_length()

    def matrix(self) -> list[int]:
        """A mask for each check bit, over the covered bits read as one number."""
        start, stop = self.covers
        return [gf2.reverse(parity.inputs >> start, stop - start) for parity in self.parities]

    def failures(self, rows: Array) -> Array:
        """Entry [i, j] tells whether row i breaks parity j."""
        checks = [parity.inputs | 1 << parity.position for parity in self.parities]
        sums = gf2.syndromes(checks, rows)
        return np.asarray(sums != [parity.constant for parity in self.parities])


def _parities(rows: Array, usable: Array) -> tuple[list[Parity], list[int]]:
    """Each usable column that is a parity of earlier ones in these rows, and the columns that are not."""
    length = rows.shape[1]
    # A column is eliminated together with a record, in its low bits, of the columns that went into it.
    span, parities, free = gf2.Span([(1 << len(rows)) - 1 << length + 1 | 1 << length]), [], []
    for position, column in zip(to_list(usable), gf2.to_rows(rows[:, usable].T), strict=True):
        row = column << length + 1
        while row >> length + 1 and (pivot := span.rows.get(row.bit_length() - 1)):
            row ^= pivot
        if row >> length + 1:
            span.add(row | 1 << position)
            free.append(position)
        else:
            parities.append(Parity(position, row & (1 << length) - 1, row >> length))
    return parities, free


def _worth(parity: Parity, rows: Array, free: Sequence[int]) -> tuple[float, float]:
    """The bits that one parity saves, after its price: against fair bits, and against the dull codes."""
    inputs = [position for position in free if parity.inputs >> position & 1]
    if len(inputs) < _FEWEST_INPUTS:
        return 0.0, 0.0
    earlier, place = [position for position in free if position < parity.position], math.log2(rows.shape[1])
    price = 2 + place + min(len(earlier), place + len(earlier) - earlier.index(inputs[0]))
    packed = np.packbits(rows[:, inputs], axis=1)
    distinct = rows[sorted({row.tobytes(): number for number, row in enumerate(packed)}.values())]
    dull = dullness.copied_bits(distinct[:, parity.position], distinct[:, earlier])
    return len(rows) - price, dull - price


def _sound_rows(rows: Array, usable: Array) -> Iterator[Array]:
    """Guesses at the rows that are not corrupt: all, and those that keep the parities of a random few."""
    yield np.ones(len(rows), bool)
    rng, length = np.random.default_rng(0), rows.shape[1]
    free = _parities(rows, usable)[1]
    if len(rows) < 2 * len(free):
        return
    # Corrupt rows add to the rank, so trials are also made with fewer rows than it asks for.
    sound = np.ones(len(rows), bool)
    kept: dict[Parity, bool] = {}
    for trial in range(_TRIALS):
        pool = np.flatnonzero(sound)
        size = min(len(pool), len(free) * (4 - trial % 3) // 4 + _SPARE_ROWS)
        parities, basis = _parities(rows[rng.choice(pool, size, replace=False)], usable)
        heavy = [parity for parity in parities if parity.inputs.bit_count() >= _FEWEST_INPUTS]
        failures = Linear(length, tuple(heavy), 0).failures(rows) if heavy else np.zeros((len(rows), 0), bool)
        for parity, failed in zip(heavy, failures.T, strict=True):
            new = parity not in kept and failed.mean() < 1 - _MOSTLY and (failed & sound).any()
            if new and kept.setdefault(parity, _worth(parity, rows[~failed], basis)[1] > 0):
                sound = sound & ~failed
        if sound.mean() < _MOSTLY / 2:
            return
    if not sound.all():
        yield sound


def _fit(rows: Array, sound: Array, usable: Array) -> tuple[Linear, Verdict] | None:
    parities, free = _parities(rows[sound], usable)
    worths = {parity: _worth(parity, rows[sound], free) for parity in parities}
    inputs = gf2.Span()  # a parity that follows from the others earns nothing
    earning = [
        parity.position for parity, (_, dull) in worths.items() if dull > 0 and inputs.add(parity.inputs)
    ]
    if not earning or 1 - sound.mean() > _CORRUPT_A_PARITY * len(earning):
        return None
    # The field takes in the other parities in the same bytes, if their bits change.
    in_bytes = {position // 8 for position in earning}
    field = {parity.position for parity in parities if parity.inputs and parity.position // 8 in in_bytes}
    chosen = tuple(parity for parity in parities if parity.position in field)
    unsettled = sum(parity.position < max(field) and parity.position not in field for parity in parities)
    rule = Linear(rows.shape[1], chosen, unsettled)
    passed = ~rule.failures(rows).any(axis=1)
    price = choice_price(int(sound.sum()), len(rows)) + 1 - math.log2(LINEAR_SHARE)
    fair, dull = np.sum([worths[parity] for parity in chosen if parity.position in earning], axis=0) - price
    return rule, Verdict(tuple(to_list(passed)), fair, dull, dull)


def search(packets: Sequence[str], length: int, taken: Sequence[Span]) -> tuple[Linear, Verdict] | None:
    """The best rule for the packets of this length, which leaves alone the fields ``taken``."""
    same = np.array([len(packet) == length for packet in packets])
    if length > _MOST_BITS:
        return None
    every = as_matrix([packet for packet in packets if len(packet) == length], length)
    usable = np.ones(length, bool)
    for start, stop in taken:
        usable[start : stop or None] = False
    rows, columns = every[:_MOST_ROWS], np.flatnonzero(usable)
    fits = [fit for sound in _sound_rows(rows, columns) if (fit := _fit(rows, sound, columns))]
    if not fits:
        return None
    rule, verdict = max(fits, key=lambda fit: fit[1].evidence)
    same[same] = ~rule.failures(every).any(axis=1)
    return rule, Verdict(tuple(to_list(same)), verdict.fair, verdict.saving, verdict.evidence)
