"""Finding the word that opens each frame, in a stream or in rows that do not line up."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra.bits import bit_string
from ...algebra.sliding import sliding_values
from .masks import as_digits

WORD_BITS = 16
_SIZES = (24, WORD_BITS)  # the longer is rarely matched by chance, so it is tried first
_IDLE_PERIOD = 8  # a word that repeats within so many bits is a preamble or idling
_COMMONEST = 400  # words that are looked at
_FEWEST_FRAMES = 4
_CLEAR = 10.0  # bits of evidence that a word does not recur by chance, after paying for the word
_AGREEMENT = 0.8  # of the frames must share a bit for it to count as fixed
_ROW_BITS = 1024  # at the start of a row, in which the word is looked for
# Bits a row that lining up must save. Counters gain less; six rows with a sync word of 16 bits gain 3 to 8.
_LEAST_GAIN = 1.0
_LEAD = 64  # fixed bits before the word that may still belong to the frame


@dataclass(frozen=True)
class Sync:
    starts: Array  # of the frames: the first of the fixed bits around the word
    fixed: str  # those bits


def _is_idle(word: str) -> bool:
    return any(word[period:] == word[:-period] for period in range(1, _IDLE_PERIOD + 1))


def _fixed_around(bits: Array, places: Array, longest: int) -> tuple[int, str]:
    """How far the fixed bits reach back from ``places``, and all of them."""
    ones = bits.take(places[:_COMMONEST, None] + np.arange(-_LEAD, longest), mode="clip").mean(axis=0)
    changing = np.flatnonzero(np.maximum(ones, 1 - ones) < max(_AGREEMENT, 1 - 2 / len(places)) - 1e-9)
    first = int(changing[changing < _LEAD].max(initial=-1)) + 1
    stop = int(changing[changing >= _LEAD].min(initial=len(ones)))
    return _LEAD - first, bit_string(ones[first:stop] > 0.5)


def in_stream(bits: Array, longest: int) -> Sync | None:
    """The commonest word that is no idling, if it recurs far more often than in fair bits."""
    found: list[tuple[float, Array]] = []
    for size in _SIZES:
        values = sliding_values(np.pad(bits, (0, size)), size)[:-1].astype(np.int32)
        words, counts = np.unique(values, return_counts=True)
        for word in to_list(words[np.argsort(-counts, kind="stable")[:_COMMONEST]]):
            if not _is_idle(as_digits(word, size)):
                hits = np.flatnonzero(values == word)
                saving = len(hits) * (size - math.log2(math.e * len(bits) / len(hits))) - size
                found.append((saving, hits))
                break
    saving, places = max(found, key=lambda pair: pair[0], default=(0.0, np.zeros(0)))
    if saving < _CLEAR or len(places) < _FEWEST_FRAMES:
        return None
    lead, fixed = _fixed_around(bits, places, longest)
    return Sync(places[places >= lead] - lead, fixed)


def _likeness(packets: Sequence[str], shifts: Sequence[int]) -> float:
    """The bits saved by writing the rows column by column, each moved right by a shift that is paid for."""
    moved = [" " * shift + packet[:_ROW_BITS] for packet, shift in zip(packets, shifts, strict=True)]
    saving = sum(count * math.log2(count / len(shifts)) for count in Counter(shifts).values())
    for column in itertools.zip_longest(*moved):
        zeros, ones = column.count("0"), column.count("1")
        saving += max(0, zeros + ones - math.log2((zeros + ones + 1) * math.comb(zeros + ones, ones)))
    return saving


def in_rows(packets: Sequence[str]) -> str | None:
    """The earliest word that most rows have, if they are more alike when lined up on it.

    A counter's bits also recur at different places, but lining up on those scatters the fixed columns.
    """
    counts: Counter[str] = Counter()
    for packet in packets:
        starts = range(min(_ROW_BITS, len(packet) - WORD_BITS))
        counts.update({packet[at : at + WORD_BITS]: 1 for at in starts})
    most = max((count for word, count in counts.items() if not _is_idle(word)), default=0)
    if most < max(3, _AGREEMENT * len(packets)):
        return None
    word = next(word for word, count in counts.items() if count == most and not _is_idle(word))
    having = [packet for packet in packets if word in packet]
    places = [packet.find(word) for packet in having]
    shifts = [max(places) - place for place in places]
    gain = _likeness(having, shifts) - _likeness(having, [0] * len(having))
    return word if gain > _LEAST_GAIN * len(having) else None
