"""From one check to all those of a window. Each tells which rows are clean, so the next come faster."""

from collections.abc import Generator, Iterable
from typing import TypeVar

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2
from ...algebra.nats import mean_nats
from ...algebra.walsh import parity_sums
from ...codes.light_checks import lighten
from ..sample import Sample, windows
from . import columns, dense, spaces, sparse
from .selection import Selection, against_majority, select
from .stretches import doubts

T = TypeVar("T")
Work = Generator[float, None, T]  # yields nominal seconds, and returns its result

_MOST_ROWS, _MOST_BITS = 4096, 1 << 19  # of a window's rows, whichever allows more

_NEEDED = 25  # nats for a new check, which a billion sums tried reach by chance once in 10,000 times
_SHIFTED_CHECKS = 8  # tried at every other place, in one step
_WIDEST_ELIMINATED = 512  # bits
_WIDEST_TRANSFORMED, _MOST_TRANSFORMED = 16, 256  # bits, and sums taken
_TRANSFORM_MARGIN = 3  # nats, beyond the logarithm of the number of sums
_NARROW = 32  # bits in a window that elimination searches well enough alone
_SPARSE_TURNS = 3  # of which one goes to elimination
_OVERHEAD = 1.2e-3  # nominal seconds that a step spends outside the searches


class Study:
    """The rows of ``width`` bits from ``offset`` in each period, and what is known of their checks."""

    def __init__(
        self, sample: Sample, period: int, offset: int, known: Iterable[int] = (), width: int | None = None
    ) -> None:
        self.sample, self.period, self.offset, self.width = sample, period, offset % period, width or period
        self.starts = sample.starts(period, offset, self.width)[: max(_MOST_ROWS, _MOST_BITS // self.width)]
        self.rows = len(self.starts)
        self._matrix = columns.gather(sample.bits, self.starts, np.arange(self.width))
        self._rng, self._steps = np.random.default_rng([period, self.offset]), 0
        self._shifted: set[int] = set()
        self.found = Selection()
        self.consider([*known, *self._lightest(), *self.flawless(), *self._transformed()])

    @property
    def rank(self) -> int:
        return len(self.found.basis)

    @property
    def is_sparse(self) -> bool:
        return any(check.bit_count() <= sparse.HEAVIEST for check in self.found.core)

    def parities(self, checks: list[int]) -> Array:
        return columns.parities(self._matrix, self.rows, checks)

    def failures(self, checks: list[int]) -> Array:
        return against_majority(self.parities(checks))

    def consider(self, checks: Iterable[int]) -> None:
        old = self.found
        self.found = select([*old.basis, *old.spare, *old.habits, *old.leads, *checks], self.parities)

    def grow(self, patience: int) -> Work[None]:
        """Search until ``patience`` steps in a row, and a third of all, have found nothing."""
        idle = steps = 0
        best = self._progress()
        while idle < max(patience, steps // 3) and self.rows:
            yield self._step()
            steps, progress = steps + 1, self._progress()
            idle, best = (0, progress) if progress > best else (idle + 1, best)

    def _sparse_checks(self) -> list[int]:
        return [check for check in self.found.basis if check.bit_count() <= sparse.HEAVIEST]

    def _progress(self) -> tuple[int, int]:
        return self.rank, len(self._sparse_checks())

    def _lightest(self) -> list[int]:
        """Each bit alone, and with the earlier bit that it follows most closely."""
        singles = [1 << at for at in range(self.width)]
        signs = self.parities(singles)[:, : dense.JUDGING_ROWS].astype(np.float32)
        signs -= signs.sum(axis=1, keepdims=True) / max(1, signs.shape[1])
        partners = to_list(np.tril(abs(signs @ signs.T), -1).argmax(axis=1))
        return singles + [1 << at | 1 << partner for at, partner in enumerate(partners)]

    def _transformed(self) -> list[int]:
        """In a narrow window, the Walsh transform of the rows' histogram measures every sum at once."""
        if self.width > _WIDEST_TRANSFORMED or not self.rows:
            return []
        values = self.sample.rows(self.starts, self.width) @ (1 << np.arange(self.width))
        sums = parity_sums(values, self.width).astype(np.int64)
        standing = np.flatnonzero(sums**2 / (2 * self.rows) > self.width * np.log(2) + _TRANSFORM_MARGIN)
        return to_list(standing[np.argsort(-abs(sums[standing]), kind="stable")][:_MOST_TRANSFORMED])

    def flawless(self, chosen: Array | slice = slice(None)) -> list[int]:
        """The checks that never fail on the chosen rows, by plain elimination."""
        if self.width > _WIDEST_ELIMINATED:
            return []
        rows = self.sample.rows(self.starts[chosen], self.width)
        differences = gf2.independent(gf2.to_rows(rows[1 : 1 + self.width + dense.JUDGING_ROWS] ^ rows[:1]))
        is_telling = len(rows) - len(differences) > dense.FEWEST_SPARE_ROWS
        return gf2.null_space(differences, self.width) if is_telling else []

    def _step(self) -> float:
        self._steps += 1
        basis, core = self.found.basis, self.found.core
        is_sparse = self.is_sparse and self.rows >= sparse.FEWEST_ROWS
        if is_sparse and self.width > _NARROW and self._steps % _SPARSE_TURNS != 2:
            new, cost = self._search_sparse()
        else:
            new, cost = self._search_dense(np.arange(self.width))
        if core and len(focus := self._focus()) <= self.width // 2:
            near, more = self._search_dense(focus)
            new, cost = new + near, cost + more
        new += self._shifts()
        if new or self._steps <= 2:
            together = gf2.independent([*basis, *new])
            rounds = max(1, min(8, 20_000 // max(1, len(together)) ** 2))
            self.consider([*new, *(lighten(together, self.width, rounds, self._steps) if together else ())])
            cost += (len(new) + len(together)) * (self.rows * 1e-8 + len(together) * 3e-7 + 2e-5)
        return cost + _OVERHEAD + self.rank * (self.rows * 5e-9 + 1e-5)

    def _best_rows(self, places: Array, count: int) -> Array:
        """The starts of the rows that are most likely to be clean at these places, best first."""
        mask = sum(1 << int(at) for at in places)
        failures = self.failures([c for c in [*self.found.basis, *self.found.spare] if c & mask])
        rates = np.maximum(failures.mean(axis=1), 1e-3)
        weights = np.log((1 - rates) / rates).astype(np.float32)
        suspicion = weights @ failures + self._rng.gumbel(size=self.rows)
        if self.sample.reliability is not None:
            suspicion += doubts(windows(self.sample.reliability, self.starts, self.width)[:, places])
        best: Array = self.starts[np.argsort(suspicion)[:count]]
        return best

    def _focus(self) -> Array:
        """The bits around one check, at its spacing: those of one word, where a frame holds more."""
        core = self.found.core
        places = spaces.places_of(core[self._rng.integers(len(core))])
        stride = int(np.gcd.reduce(places - places[0]))
        before, after = self._rng.integers(2 + (places[-1] - places[0]) // stride, size=2) * stride
        before, after = (self.width * stride,) * 2 if stride > 1 and self._steps % 2 else (before, after)
        lattice = np.arange(places[0] - before, places[-1] + after + 1, stride)
        inside: Array = lattice[(lattice >= 0) & (lattice < self.width)]
        return inside

    def _search_dense(self, places: Array) -> tuple[list[int], float]:
        tags = spaces.tags(self.found.basis, self.width, self._rng)
        width = len(places)
        starts = self._best_rows(places, width + dense.JUDGING_ROWS)
        pool = min(len(starts), int(width * self._rng.uniform(1.2, 4)) + 16)
        rounds = int(np.clip(2e-3 / dense.cost(width, len(starts), 64) * 64, 4, 2 * width))
        finds, matrix = columns.Finds.empty(width), columns.gather(self.sample.bits, starts, places)
        dense.search(matrix, len(starts), pool, tags[places], rounds, self._seed(), _NEEDED, 1, finds)
        return finds.spread(places), dense.cost(width, len(starts), rounds)

    def _search_sparse(self) -> tuple[list[int], float]:
        """The checks still missing lie on the bits that have fewest so far, so those are preferred."""
        covering, tags = np.zeros(self.width), spaces.tags(self._sparse_checks(), self.width, self._rng)
        for check in self._sparse_checks():
            covering[spaces.places_of(check)] += 1
        wanted = int(self.width * (self._rng.uniform(0.2, 0.8) if self._steps % 2 == 0 else 1))
        order = np.argsort(covering + self._rng.random(self.width))
        places = np.sort(order[columns.informative(self._matrix, self.rows)[order]][:wanted])
        if (wanted := len(places)) < sparse.HEAVIEST:
            return [], 0
        starts = self._rng.permutation(self._best_rows(places, max(dense.JUDGING_ROWS, self.rows // 3)))
        rounds = int(np.clip(self.width * 4e-5 / sparse.cost(wanted, 1), 1, 200))
        finds, matrix = columns.Finds.empty(wanted), columns.gather(self.sample.bits, starts, places)
        sparse.search(matrix, len(starts), tags[places], rounds, self._seed(), _NEEDED, finds)
        return finds.spread(places), sparse.cost(wanted, rounds)

    def _shifts(self) -> list[int]:
        """Cyclic codes, interleavers and frames of several words all repeat a check at other places."""
        patterns = dict.fromkeys(check >> spaces.first_bit(check) for check in self.found.core)
        fresh = [pattern for pattern in patterns if pattern not in self._shifted][:_SHIFTED_CHECKS]
        self._shifted.update(fresh)
        moved = [pattern << by for pattern in fresh for by in range(self.width - pattern.bit_length() + 1)]
        nats = self.rows * mean_nats(self.parities(moved).mean(axis=1))
        return [moved[at] for at in np.flatnonzero(nats > _NEEDED / 2)]

    def _seed(self) -> int:
        return int(self._rng.integers(1 << 62))
