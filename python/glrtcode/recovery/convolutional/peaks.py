"""The parity checks that slide along a stream, a period at a time.

One Walsh-Hadamard transform of the windows' histogram scores every check on a narrow window. A wide one is
first narrowed by adding rows whose last bits agree, which squares the bias (Blum, Kalai and Wasserman).
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra.bits import in_rows
from ...algebra.sliding import sliding_values
from ...algebra.walsh import parity_signs, parity_sums

DIRECT_BITS = 20  # the widest window that is transformed whole: about 10 ms
_KEPT_BITS = 19  # of a wider one; each bit fewer halves the pairs of rows that are left
_MOST_PEAKS = 512  # a weak check must not be crowded out by the multiples of a strong one
_MOST_COMPLETED = 6  # peaks of a narrowed window whose last bits are worked out
_LEAST_DEVIATIONS = 3.3
_PAIR_REACH = 3  # sorted neighbours that a row is added to


class Peak(NamedTuple):
    mask: int  # its top bit is the first that it sums
    first: int  # where that bit lies, within the first period
    bias: float  # the mean of +1 where it sums to zero and -1 elsewhere
    score: float  # about the nats that it earns, less those that describe it

    @property
    def places(self) -> list[int]:
        last = self.first + self.mask.bit_length() - 1
        return [last - bit for bit in reversed(range(self.mask.bit_length())) if self.mask >> bit & 1]


def find_peaks(bits: Array, period: int, width: int) -> list[Peak]:
    """The checks that begin in the first period of a window, best first."""
    rows = sliding_values(bits, width)[::period]
    if width <= DIRECT_BITS:
        masks, totals = _strongest(rows, width, period, _MOST_PEAKS)
        found = list(zip(masks, totals, strict=True))
    else:
        found = [(mask, parity_signs(rows, mask).sum()) for mask in _wide_checks(rows, width, period)]
    peaks = []
    for mask, total in found:
        trimmed = mask // (mask & -mask)
        score = total**2 / len(rows) / 2 - trimmed.bit_length() * math.log(2)
        peaks.append(Peak(trimmed, width - mask.bit_length(), total / len(rows), score))
    return sorted(peaks, key=lambda peak: -peak.score)


def pair_peaks(bits: Array, period: int) -> list[Peak]:
    """The best check on each two places of the period. At a low rate, some span too much for one window."""
    found = []
    for pair in itertools.combinations(range(period), 2):
        both = in_rows(bits, period)[:, pair].ravel()
        for peak in find_peaks(both, 2, DIRECT_BITS)[:1]:
            places = [place // 2 * period + pair[place % 2] for place in peak.places]
            found.append(
                peak._replace(mask=sum(1 << places[-1] - place for place in places), first=places[0])
            )
    return found


def cost_of_peaks(bits: int, period: int, width: int) -> float:
    """Nominal seconds."""
    rounds = 0 if width <= DIRECT_BITS else (width - _KEPT_BITS) / 12 + 1
    return 1e-8 * (1 << (_KEPT_BITS if rounds else width)) + 2e-8 * bits + 6e-7 * rounds * bits / period


def _strongest(rows: Array, width: int, period: int, most: int) -> tuple[list[int], list[float]]:
    lowest = 1 << width - period
    totals = parity_sums(rows, width)[lowest:]
    sizes = np.abs(totals)
    chosen = np.flatnonzero(sizes > max(_LEAST_DEVIATIONS * math.sqrt(len(rows)), sizes.max() / 32))
    masks = chosen + lowest
    spans = np.log2(masks // (masks & -masks))
    scores = totals[chosen] ** 2 / len(rows) / 2 - spans * math.log(2)
    best = np.argpartition(-scores, most)[:most] if len(scores) > most else np.arange(len(scores))
    return to_list(masks[best]), to_list(totals[chosen[best]])


def _wide_checks(rows: Array, width: int, period: int) -> list[int]:
    surplus = width - _KEPT_BITS
    rounds = -(-surplus // (len(rows).bit_length() + 1))
    stages = []
    for turn in range(rounds):
        dropped = (surplus + turn) // rounds
        stages.append((rows, dropped))
        rows = _narrowed(rows, dropped)
    masks = _strongest(rows, _KEPT_BITS, period, _MOST_COMPLETED)[0] if len(rows) else []
    for rows, dropped in reversed(stages):
        ends = rows & (1 << dropped) - 1
        masks = [
            mask << dropped
            | int(np.abs(parity_sums(ends, dropped, parity_signs(rows >> dropped, mask))).argmax())
            for mask in masks
        ]
    return masks


def _narrowed(rows: Array, dropped: int) -> Array:
    """Sums of two different rows that agree in their last bits, without those bits."""
    rows = np.unique(rows)
    rows = rows[np.argsort(rows & (1 << dropped) - 1, kind="stable")]
    sums = np.concatenate([rows[reach:] ^ rows[:-reach] for reach in range(1, _PAIR_REACH + 1)])
    narrowed: Array = sums[sums & (1 << dropped) - 1 == 0] >> dropped
    return narrowed[: 2 * len(rows)]
