"""Design a code's gate: the cheapest probes that wake its lanes seldom on fair bits, and soon on its words.

A probe is a set of checks in systematic form. A word *hits* if at most a few of them fail, as they do when
its information bits are right and its check bits nearly so (error trapping; Kasami, 1964). A higher threshold
leaves the gate more words to go by, and so allows a cheaper one.
"""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2
from ...codes.code import Code
from .bursts import Bursts, peaks, steps_to_pass
from .misses import sources_of
from .records import GATE_SPAN, MOST_TRAPPED, PROBE_CHECKS
from .scores import Scoring

_MOST_PROBES = 4
_SIZES = (4, 6, 8, 10, 13, 17, PROBE_CHECKS)  # checks in a probe, if the code has so many
_MOST_CHECKS = 64  # of a code; a probe would see too little of a longer list
# What a design costs, in vector loads for 256 bits, as measured.
_COUNTING = 2  # for each check of a probe and each failure that it counts
_SCORING, _SCORED_BYTE = 8000, 3000  # to score every word of a lane one by one; and for each byte read then
_MOST_COST = 2000  # for each group and polarity, past which scoring every word in vectors is no slower
_WAKE_NATS = 9.0  # that the sums cover in one waking, reading back and then on until they are spent
_NEGLIGIBLE = 10  # for a gate's wakings, which no later level is worth saving
_TOP = 250  # steps that a tally holds in a byte
_TOP_NATS = 12.0
_LATENESS = 1.06  # the most that the gate may multiply the mean delay by, at any rate
_HALF = PROBE_CHECKS // 2
_ONES = np.array([value.bit_count() for value in range(1 << _HALF)], np.uint8)


class Design(NamedTuple):
    """A lane's tally gains ``reward`` for a hit and loses 1 for a miss. Above ``level`` it wakes the lane."""

    probes: list[Array]  # [check, bit of the word]
    trapped: int  # checks of a probe that may fail
    reward: int
    level: int


class _Choice(NamedTuple):
    probes: int
    checks: int
    trapped: int


def _probes(code: Code) -> list[Array]:
    """Each takes for its information bits those that the earlier ones have relied on least.

    Among equals it takes neighbours, which are read together.
    """
    checks, relied, probes = gf2.to_matrix(code.checks, code.n), np.zeros(code.n), []
    for _ in range(_MOST_PROBES):
        order = np.argsort(relied, kind="stable")
        rows = gf2.echelon(gf2.to_rows(checks[:, order]))
        lightest = sorted(rows.values(), key=int.bit_count)[:PROBE_CHECKS]
        probes.append(gf2.to_matrix(lightest, code.n)[:, np.argsort(order)])
        relied[np.delete(order, list(rows))] += 1
    return probes


def _wakings(chance: float, reward: int) -> Array:
    """How often a word takes the tally above each level, with hits at this chance.

    It falls a step at a time, and crosses each level as often down as up, which gives its stationary law.
    """
    below, rates = [0.0, 1 - chance * reward / (1 - chance)], []
    for level in range(_TOP):
        rates.append(chance * (below[-1] - below[max(0, level + 1 - reward)]))
        below.append(below[-1] + rates[-1] / (1 - chance))
    return np.maximum.accumulate(rates[::-1])[::-1]  # a level under the reward wakes no less often


class _Tally:
    """One choice of probes, on fair bits and on the bursts. ``hits`` says which words of each are hits."""

    def __init__(self, chance: float, bursts: Sequence[Bursts], hits: Sequence[Array]) -> None:
        seen, self.reward = float(hits[-1].mean()), 0  # it is tuned to the highest error rate
        if chance < seen < 1:
            step = max(math.log((1 - chance) / (1 - seen)), _TOP_NATS / _TOP)
            self.reward = min(max(1, round(math.log(seen / chance) / step)), _TOP // 2)
        is_sinking = self.reward and chance * self.reward < 1 - chance
        self.wakings = _wakings(chance, self.reward) if is_sinking else np.full(_TOP, math.inf)
        self._peaks = functools.cache(
            lambda rate: peaks(np.where(hits[rate], self.reward, -1)[bursts[rate].words])
        )

    def is_prompt(self, level: int, delays: Sequence[Array]) -> bool:
        return all(
            np.maximum(steps_to_pass(self._peaks(rate), level), own).sum() <= _LATENESS * own.sum()
            for rate, own in reversed(list(enumerate(delays)))
        )

    def level_for(self, most: float, enough: float, delays: Sequence[Array]) -> int | None:
        """A prompt level with at ``most`` so many wakings: the first with few ``enough``, or the highest."""
        low, high = (int(np.count_nonzero(self.wakings > rate)) for rate in (most, enough))
        if low == _TOP or not self.is_prompt(low, delays):
            return None
        high = min(high + 1, _TOP)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.is_prompt(middle, delays) else (low, middle)
        return low


class _Designer:
    def __init__(self, code: Code, scoring: Scoring, highest: float) -> None:
        slots = code.layout.slots
        self._bursts = [Bursts(code, scoring, rate, highest) for rate in range(len(scoring.rates))]
        self._probes, self._masks = _probes(code), sum(len(slot.masks) for slot in slots) / len(slots)
        columns = [np.array(gf2.to_rows(probe.T)) for probe in self._probes]
        self._syndromes = np.array([[bursts.syndromes(own) for own in columns] for bursts in self._bursts])
        self._polarities = 1 if code.holds_all_ones else 2
        scored, read = len(scoring.groups) * self._polarities, len({at // 8 for at in slots[0].positions})
        words = _WAKE_NATS / scoring.drift + 2 * len(slots)
        self._waking_cost = words * len(slots) * scored * (_SCORING + _SCORED_BYTE * read)
        self._most_cost = _MOST_COST * scored * math.sqrt(len(slots))
        places = np.array(slots[0].positions)
        reads = [[len(sources_of(places[check > 0].tolist())) for check in probe] for probe in self._probes]
        self._reads = np.cumsum(np.cumsum(reads, axis=0), axis=1)
        sizes = {min(size, len(self._probes[0])) for size in _SIZES}
        choices = itertools.product(range(1, _MOST_PROBES + 1), sizes, range(MOST_TRAPPED + 1))
        self._choices = sorted((self._cost(choice), choice) for choice in map(_Choice._make, choices))
        self._tally, self._failures = functools.cache(self._new_tally), functools.cache(self._fewest_failures)

    def cheapest(self, threshold: float) -> Design | None:
        best, least, delays = None, self._most_cost, [bursts.delays(threshold) for bursts in self._bursts]
        for cost, choice in self._choices:
            if cost >= least:
                break
            tally, wakings = self._tally(choice), np.array([least - cost, _NEGLIGIBLE]) / self._waking_cost
            if (level := tally.level_for(wakings[0], wakings[1], delays)) is not None:
                probes = [probe[: choice.checks] for probe in self._probes[: choice.probes]]
                best = Design(probes, choice.trapped, tally.reward, level)
                least = cost + tally.wakings[level] * self._waking_cost
        return best

    def _cost(self, choice: _Choice) -> float:
        counting = _COUNTING * (choice.trapped + 1) * choice.checks * self._polarities
        return int(self._reads[choice.probes - 1, choice.checks - 1]) + choice.probes * counting

    def _fewest_failures(self, checks: int) -> Array:
        """Entry [rate, p, word]: in any probe up to number p, among its first checks."""
        failed = self._syndromes & (1 << checks) - 1
        fewest: Array = np.minimum.accumulate(_ONES[failed >> _HALF] + _ONES[failed & (1 << _HALF) - 1], 1)
        return fewest

    def _new_tally(self, choice: _Choice) -> _Tally:
        patterns = sum(math.comb(choice.checks, count) for count in range(choice.trapped + 1))
        chance = self._masks * choice.probes * patterns / 2**choice.checks
        hits = self._failures(choice.checks)[:, choice.probes - 1] <= choice.trapped
        return _Tally(chance, self._bursts, list(hits))


def design_gates(code: Code, scoring: Scoring, thresholds: Sequence[float]) -> list[Design | None]:
    """One for each threshold: None where every word had better be scored."""
    if code.k == 1 or code.n - code.k > _MOST_CHECKS or code.layout.span > GATE_SPAN:
        return [None] * len(thresholds)
    return list(map(_Designer(code, scoring, max(thresholds)).cheapest, thresholds))
