"""The search for a first check, over every period.

Each visit to a lane tries another offset and another stretch of the stream.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array
from ..sample import Sample, windows
from . import columns, dense, spaces, sparse
from .lanes import DEEPEST, FEWEST_ROWS, SHORTEST, Lane, Way, plan, rows_of
from .stretches import doubts

_LIGHTEST = 3  # bits in a lead: fewer are a fixed or repeated bit
_NEEDED = 20  # nats for a lead. Fair bits give one in about ten seconds
_FIRST_ROUND, _ROUND_GROWTH = 0.03, 1.4  # nominal seconds
_OVERHEAD = 9e-5  # nominal seconds for a visit, outside its search
_MOST_ROUNDS = 40  # of exchanges in one visit, after which another offset is the better bet
_REGIONS = 60  # places in the stream from which a visit may take its rows
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, however many are taken


@dataclass(frozen=True)
class Lead:
    period: int
    offset: int  # of the check's first bit
    check: int
    starts: Array  # of the rows on which it stood out


class Scout:
    def __init__(self, sample: Sample, longest: int, hint: int | None) -> None:
        self._sample, self._rng = sample, np.random.default_rng(0)
        self._tags = self._rng.integers(1, 1 << 62, longest)
        self._starts = np.empty(2 * (longest + dense.JUDGING_ROWS) + 1, np.int64)
        self._regions = [self._spans_from(index * sample.size // _REGIONS) for index in range(_REGIONS)]
        self._lanes, self._shares = plan(sample, longest, hint)
        self._spent, self._visits = np.zeros(len(self._lanes)), np.zeros(len(self._lanes), int)
        self._next_cost = np.array([self._first_cost(lane) for lane in self._lanes])
        self._numbers = {lane: number for number, lane in enumerate(self._lanes)}
        self.longest = max((lane.period for lane in self._lanes), default=0)

    def visits(self, period: int) -> int:
        lane = Lane(Way.WHOLE, period)
        return int(self._visits[self._numbers[lane]]) if lane in self._numbers else 0

    @property
    def longest_visited(self) -> int:
        """The period up to which every one has had a visit."""
        return next(period for period in itertools.count(SHORTEST) if not self.visits(period)) - 1

    def rounds(self) -> Iterator[Iterator[float | Lead]]:
        """Ever longer rounds, each of nominal costs and leads. A period gives at most one lead a round."""
        for number in itertools.count() if self._lanes else ():
            yield self._round(_FIRST_ROUND * _ROUND_GROWTH**number)

    def _round(self, budget: float) -> Iterator[float | Lead]:
        due, led = budget * self._shares, set()
        for index in np.flatnonzero(self._spent + self._next_cost / 2 <= due):
            lane = self._lanes[index]
            while self._spent[index] + self._next_cost[index] / 2 <= due[index] and lane.period not in led:
                lead, cost = self._visit(lane, int(self._visits[index]))
                self._visits[index] += 1
                self._spent[index] += cost
                yield cost
                if lead:
                    led.add(lane.period)
                    yield lead

    def _spans_from(self, skipped: int) -> Array:
        """The spans, turned so as to begin with the one that holds this bit of the sample, or inside it."""
        spans = list(self._sample.spans)
        while spans and skipped >= spans[0][1] - spans[0][0]:
            skipped -= spans[0][1] - spans[0][0]
            spans.append(spans.pop(0))
        if spans and skipped > 4 * len(self._tags):
            (start, stop), *rest = spans
            spans = [(start + skipped, stop), *rest, (start, start + skipped)]
        return np.array(spans, np.int64).reshape(-1, 2)

    def _first_cost(self, lane: Lane) -> float:
        width = lane.period // (lane.stride or 8)
        return _OVERHEAD + (sparse.cost(width, 1) if lane.way == Way.SPARSE else dense.cost(width, 512, 2))

    def _places(self, lane: Lane, visit: int) -> Array:
        """Mostly the whole period. Fewer bits need fewer clean rows, and leave out what is not coded."""
        stride = lane.stride or int(self._rng.integers(2, max(3, min(DEEPEST, lane.period // 4)) + 1))
        count = lane.period // stride
        may_narrow = lane.way == Way.WHOLE or not lane.stride
        if may_narrow and count > 8 and visit % (2 if lane.hinted else 4) == 1:
            count = int(count * (7 / count) ** self._rng.random() ** 2)
        return np.arange(max(1, count)) * stride

    def _row_starts(self, lane: Lane, visit: int, places: Array, soft: Array | None) -> Array:
        """With soft symbols, the more reliable half of twice as many rows, best first."""
        offset, width = int((visit * _GOLDEN + lane.hinted / 2) % 1 * lane.period), int(places[-1]) + 1
        wanted = len(places) + dense.JUDGING_ROWS
        if visit % 3 == 2:  # few enough to lie inside a burst
            wanted = min(wanted, max(len(places) + 64, rows_of(self._sample, lane.period) // 4))
        # Interleaved words that lie side by side have the same checks, unless they are masked.
        abreast = (lane.stride + 1) // 2 if lane.stride > 1 and visit % 4 != 2 else 1
        region = self._regions[self._rng.integers(_REGIONS)]
        starts = self._starts[: (wanted if soft is None else 2 * wanted) // abreast + 1]
        starts = starts[: columns.list_starts(region, lane.period, offset, width + abreast - 1, starts)]
        starts = np.add.outer(starts, np.arange(abreast)).ravel()
        if soft is not None and len(starts):
            starts = starts[np.argsort(doubts(windows(soft, starts, width)[:, places]))[:wanted]]
        return starts

    def _visit(self, lane: Lane, visit: int) -> tuple[Lead | None, float]:
        places, soft = self._places(lane, visit), self._sample.reliability if visit % 2 else None
        starts = self._row_starts(lane, visit, places, soft)
        rows = len(starts)
        cost = _OVERHEAD + rows * len(places) * (1e-9 if soft is None else 2e-8)
        if rows < FEWEST_ROWS:
            return None, cost
        matrix = columns.gather(self._sample.bits, starts, places)
        if not (plain := columns.informative(matrix, rows)).all():
            matrix, places = np.ascontiguousarray(matrix[:, plain]), places[plain]
        count = len(places)
        finds, seed = columns.Finds.empty(count, 1), int(self._rng.integers(1 << 62))
        cost += count * count * 1e-9
        if count >= _LIGHTEST and lane.way == Way.SPARSE and rows >= sparse.FEWEST_ROWS:
            rounds = 1 + min(visit, 20_000 // count**2)
            sparse.search(matrix, rows, self._tags[:count], rounds, seed, _NEEDED + 3, finds)
            cost += sparse.cost(count, rounds)
        elif count >= _LIGHTEST:
            rounds = min(2 + visit, count, _MOST_ROUNDS) if rows > count else 1
            pool = rows if soft is None else min(rows, 2 * count + 16)
            dense.search(matrix, rows, pool, self._tags[:count], rounds, seed, _NEEDED, _LIGHTEST, finds)
            cost += dense.cost(count, rows, rounds)
        if not finds.nats[0]:
            return None, cost
        [check] = finds.spread(places)
        first = spaces.first_bit(check)
        return Lead(lane.period, int(starts[0] + first) % lane.period, check >> first, starts + first), cost
