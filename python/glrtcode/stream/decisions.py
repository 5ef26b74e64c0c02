"""The two tests as engines: each word's statistic in, decisions out."""

from abc import ABC, abstractmethod

import numpy as np

from .._support.inputs import Array, InputError, error_rates, probability, whole
from .._support.jit import compiled
from ..theory import neyman_pearson, wald
from ..theory.statistic import Statistic

KEPT = 1024  # the latest decisions that an engine remembers
DECISION = np.dtype([("hypothesis", "i8"), ("word", "i8"), ("words", "i8"), ("statistic", "f8")])
_IMPOSSIBLE = -1000.0  # the score of a value that H1 rules out; finite, so that it can be plotted


@compiled
def _run_wald(values: Array, scores: Array, limits: Array, state: Array, trace: Array, out: Array) -> int:
    """``limits`` is (lower, upper, the most decisions to make); ``state`` is (sum, words in it)."""
    lower, upper, most = limits[0], limits[1], limits[2]
    total, begun, count = state[0], -int(state[1]), 0
    for i in range(values.size):
        if count < most:
            total += scores[np.uint64(min(values[i], scores.size - 1))]
        if trace.size:
            trace[i] = total
        if (total >= upper or total <= lower) and count < most:
            decision = out[count]
            decision.hypothesis, decision.statistic = total >= upper, total
            decision.word, decision.words = i, i + 1 - begun
            count += 1
            if count < most:
                total, begun = 0.0, i + 1
    state[0], state[1] = total, values.size - begun
    return count


class Test(ABC):
    """Counts and remembers decisions. Settings are replaced whole, so another thread may change them."""

    def __init__(self, statistic: Statistic) -> None:
        self.statistic = statistic
        self.counts = (0, 0)
        self.words = 0
        self.recent: Array = np.zeros(0, DECISION)
        self.settings: dict[str, float] = {}
        law = statistic.law(0)
        self._largest = statistic.code.n if law.q0_basis == "bound" else len(law.q0) - 1

    def change(self, **settings: float) -> None:
        """Apply new settings, or raise and keep the old ones."""
        merged = self.settings | settings
        self._design(**merged)
        self.settings = merged

    def feed(self, values: Array, trace: Array) -> Array:
        """Return the decisions, and write the running statistic to ``trace`` unless that is empty."""
        if len(values) and values.view(np.uint32).max() > self._largest:
            raise InputError(
                f"a distance of {values[values.view(np.uint32).argmax()]} is impossible for "
                f"{self.statistic.code.name}: the decoder and the test need the same code and statistic"
            )
        made = self._decide(values, trace)
        made["word"] += self.words
        self.words += len(values)
        if len(made):
            coded = int(made["hypothesis"].sum())
            self.counts = (self.counts[0] + len(made) - coded, self.counts[1] + coded)
            self.recent = np.concatenate([self.recent, made[-KEPT:]], dtype=DECISION)[-KEPT:]
        return made

    @abstractmethod
    def _design(self, **settings: float) -> None: ...

    @abstractmethod
    def _decide(self, values: Array, trace: Array) -> Array: ...


class WaldTest(Test):
    def __init__(self, statistic: Statistic, p: float, pfa: float, pd: float, restart: bool = True) -> None:
        super().__init__(statistic)
        self._restart = restart
        self._state = np.zeros(2)
        self._made = np.zeros(0, DECISION)
        self.change(p=p, pfa=pfa, pd=pd)
        self._decide(np.zeros(0, np.int32), np.zeros(0, np.float32))  # compile now

    def _design(self, **settings: float) -> None:
        limits = wald.thresholds(*error_rates(settings["pfa"], settings["pd"]))
        scores = np.maximum(self.statistic.law(settings["p"]).scores, _IMPOSSIBLE)
        self.design = scores, limits

    def _decide(self, values: Array, trace: Array) -> Array:
        scores, limits = self.design
        if len(self._made) < len(values):
            self._made = np.zeros(len(values), DECISION)
        most = np.inf if self._restart else 1 - sum(self.counts)
        count = _run_wald(values, scores, np.array([*limits, most]), self._state, trace, self._made)
        return self._made[:count]


class FixedTest(Test):
    """The Neyman-Pearson test, on each run of ``words`` words in turn."""

    def __init__(self, statistic: Statistic, p: float, pfa: float, words: int, seed: int | None = 0) -> None:
        super().__init__(statistic)
        self._length = whole("words", words, 1)
        self._coin = np.random.default_rng(None if seed is None else whole("seed", seed))
        self._total = 0
        self.change(p=p, pfa=pfa)

    def _design(self, **settings: float) -> None:
        law = self.statistic.law(settings["p"])
        test = neyman_pearson.design(law, probability("pfa", settings["pfa"]), self._length)
        self.design = test, len(law.q0) - 1

    def _decide(self, values: Array, trace: Array) -> Array:
        test, ceiling = self.design
        sums = self._total + np.cumsum(np.minimum(values, ceiling), dtype=np.int64)
        ends = np.arange(self._length - 1 - self.words % self._length, len(values), self._length)
        bases = np.append(0, sums[ends])
        if len(trace):
            trace[: len(values)] = sums - bases[np.searchsorted(ends, np.arange(len(values)))]
        if len(values):
            self._total = int(sums[-1] - bases[-1])
        made, totals = np.zeros(len(ends), DECISION), np.diff(bases)
        made["word"], made["words"], made["statistic"] = ends, self._length, totals
        lucky = self._coin.random(len(ends)) < test.eta
        made["hypothesis"] = (totals < test.tau) | ((totals == test.tau) & lucky)
        return made
