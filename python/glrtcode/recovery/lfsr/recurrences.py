"""The linear recurrence of a noisy sequence, from a short run of it that happens to be clean.

Berlekamp and Massey need 2 L clean bits for degree L. Every d-th bit of the sequence obeys a recurrence of
the same degree, so N bits offer about N^2 / 4 L runs and not N: enough for degree 32 with 15% of errors.
A recurrence is an int whose bit j says whether y[i - j] is in the sum that is always zero.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ..._support.jit import compiled
from ..._support.machine import item, popcount
from ...algebra import gf2, polynomials
from ...algebra.bits import in_rows

MAX_DEGREE = 32
RUN_STEP = 3  # between the runs tried; a clean run is seldom only just long enough
_FOLLOWED = 192  # bits after a run, at most, that its recurrence must foretell
_MISS, _GIVE_UP, _ENOUGH = 2, -8, 52  # scores, with 1 for a bit foretold: chance reaches _ENOUGH in 1e-11


class Run(NamedTuple):
    start: int
    stride: int
    recurrence: int  # of every stride-th bit
    first: int  # those bits from ``start`` on, the earliest at the bottom


def find_runs(bits: Array, stride: int, length: int) -> Iterator[Run]:
    """One for each recurrence that ``length`` bits give and the next bits bear out, the commonest first."""
    rows = len(bits) // stride
    lanes = np.ascontiguousarray(in_rows(bits, stride).T)
    found = np.zeros((stride, max(0, rows - length - _ENOUGH) // RUN_STEP), np.int64)
    _recurrences(lanes, length, _ENOUGH, found)
    places = np.flatnonzero(found)
    recurrences, firsts, counts = np.unique(found.ravel()[places], return_index=True, return_counts=True)
    for index in np.argsort(-counts, kind="stable"):
        lane, turn = divmod(int(places[firsts[index]]), found.shape[1])
        (first,) = gf2.to_rows(lanes[None, lane, turn * RUN_STEP :][:, :length])
        yield Run(turn * RUN_STEP * stride + lane, stride, int(recurrences[index]), first)


def undecimated(run: Run) -> Run | None:
    """The run of stride 1 that begins at the same bit, if there is only one that it can be.

    In the field that the recurrence makes, a step of the run multiplies by x, so a step of one bit multiplies
    by the stride-th root of x. Bit i of the run is a linear function of x^i, which its first bits give.
    """
    if run.stride == 1:
        return run
    degree = run.recurrence.bit_length() - 1
    modulus, order = gf2.reverse(run.recurrence, degree + 1), (1 << degree) - 1
    if np.gcd(run.stride, order) > 1 or not polynomials.is_irreducible(modulus):
        return None
    root, element, clean = polynomials.raised(2, pow(run.stride, -1, order), modulus), 1, []
    for _ in range(2 * MAX_DEGREE):
        clean.append((element & run.first).bit_count() & 1)
        element = polynomials.remainder(polynomials.product(element, root), modulus)
    lanes, found = np.array([clean], np.uint8), np.zeros((1, 1), np.int64)
    _recurrences(lanes, len(clean), 0, found)
    return Run(run.start, 1, int(found[0, 0]), gf2.to_rows(lanes)[0]) if found[0, 0] else None


@compiled
def _recurrences(lanes: Array, length: int, enough: int, found: Array) -> None:
    """Fill in the recurrence of each run whose next bits score ``enough``."""
    for row in range(len(lanes)):
        lane = lanes[row]
        for turn in range(found.shape[1]):
            start, recurrence, earlier, degree, recent = turn * RUN_STEP, 1, 2, 0, 0
            for done in range(length):
                recent = recent << 1 | item(lane, start + done)
                miss = -(popcount(recurrence & recent) & 1)
                grows = miss & (2 * degree - done - 1) >> 63  # all ones or zero, which spares a branch
                degree += grows & (done + 1 - 2 * degree)
                recurrence, earlier = (
                    recurrence ^ earlier & miss,
                    (earlier & ~grows | recurrence & grows) << 1,
                )
            if 2 * degree > length or recurrence >> degree != 1:
                continue
            score, at = 0, start + length
            while _GIVE_UP < score < enough and at < min(len(lane), start + length + _FOLLOWED):
                foretold = popcount(recurrence >> 1 & recent) & 1
                recent = recent << 1 | foretold
                score += 1 - (1 + _MISS) * (foretold ^ item(lane, at))
                at += 1
            if score >= enough:
                found[row, turn] = recurrence
