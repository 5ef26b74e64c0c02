"""What a test measures on each word, and the law of that number."""

import functools
import math
from abc import ABC, abstractmethod

import numpy as np

from .._support.inputs import Array, InputError, choice, error_probability
from ..codes.code import Code
from ..codes.cosets import cosets_of
from ..codes.light_checks import check_groups
from ..codes.table_decoder import TableDecoder
from ..definitions.loader import CodeSpec
from .law import Law
from .words import SymbolCode, WindowCode, words_of

STATISTICS = ("auto", "distance", "groups", "single-check")
_MAX_GROUPS = 16
_SIMULATED_WORDS = 100_000
_TINY = 1e-300  # stands in for a probability that a float cannot hold
_NEGLIGIBLE = 1e-9  # a chance of decoding to a wrong word that leaves a law exact in all figures shown


class Statistic(ABC):
    name: str
    description: str
    batch = 1 << 20  # the most words to measure at once, so that a block stays quick to stop

    def __init__(self, code: Code) -> None:
        self.code = code

    @abstractmethod
    def measure(self, words: Array) -> Array:
        """One int32 for each row of ``words``."""

    def law(self, p: float) -> Law:
        return self._law(error_probability(p))

    @abstractmethod
    def _law(self, p: float) -> Law: ...


class _Distance(Statistic):
    """The paper's statistic."""

    name = "distance"
    description = "distance to the nearest codeword"

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self._decoder = code.decoder
        if isinstance(code, WindowCode):
            self.description += f", in words of {code.n} bits that may start in any state"
        if not code.has_table:
            self.batch = max(1, (1 << 32 - code.k) // code.n)

    def measure(self, words: Array) -> Array:
        return self._decoder.distances(words)

    def _law(self, p: float) -> Law:
        if not self.code.has_table:
            return self._bounding_law(p)
        return Law.of(self.code.cosets.q0, *self.code.cosets.q1(p))

    def _bounding_law(self, p: float) -> Law:
        """Laws that make fair bits look no farther from the code, and codewords no nearer, than they are.

        At most 2^k C(n,d) words lie at distance d, and a word is at most its error count away. While
        the score falls with d, both error rates of any test on these laws are upper bounds.
        """
        from scipy.special import logsumexp, xlog1py, xlogy

        n, cosets = self.code.n, 1 << self.code.n - self.code.k
        ball = [1]
        for d in range(n):
            ball.append(ball[-1] * (n - d) // (d + 1))
        d_all = np.arange(n + 1)
        log_ball = np.array([math.log(size) for size in ball])
        log_q0 = log_ball - math.log(cosets)
        log_q1 = log_ball + xlogy(d_all, p) + xlog1py(n - d_all, -p)
        last, inside = 0, 0
        while inside + ball[last] < cosets:
            inside, last = inside + ball[last], last + 1
        while last:
            rest0 = math.log(cosets - inside) - math.log(cosets)
            rest1 = logsumexp(log_q1[last:]) if p else -math.inf
            if rest1 - rest0 <= log_q1[last - 1] - log_q0[last - 1]:
                log_q0, log_q1 = np.append(log_q0[:last], rest0), np.append(log_q1[:last], rest1)
                q0, q1 = np.exp(log_q0), np.exp(log_q1)
                return Law(q0, q1, q1 - q0, log_q1 - log_q0, "bound", "bound")
            last -= 1
            inside -= ball[last]
        raise InputError(
            f"p = {p} is too high to bound the distances of {self.code.name}; use the statistic 'groups'"
        )


class _Symbols(Statistic):
    """The symbols that a Reed-Solomon decoder corrects, or t + 1 where it cannot.

    The spheres around the codewords do not meet, so q0 is exact. A codeword with more than t wrong symbols
    is taken to fall in another's sphere as often as fair bits do.
    """

    name = "symbols"

    def __init__(self, code: SymbolCode) -> None:
        super().__init__(code)
        self._symbols, self.batch = code.symbols, max(1, (1 << 22) // code.n)
        self.description = f"symbols corrected, or {code.symbols.t + 1} for a word past correcting"

    def measure(self, words: Array) -> Array:
        symbols = self._symbols
        errors = symbols.correct_words(symbols.words_of(words, symbols.n))
        return np.where(errors < 0, symbols.t + 1, errors).astype(np.int32)

    def _law(self, p: float) -> Law:
        from scipy.stats import binom

        n, t = self._symbols.n, self._symbols.t
        within = np.exp([self._symbols.log_chance(errors) for errors in range(t + 1)])
        q0 = np.maximum(np.diff([0, *within, 1]), _TINY)
        wrong = -math.expm1(self._symbols.m * math.log1p(-p))
        q1 = np.append(binom.pmf(np.arange(t + 1), n, wrong), 0) + binom.sf(t, n, wrong) * q0
        return Law.of(q0, q1, q1_basis="exact" if within[-1] < _NEGLIGIBLE or p == 0 else "approximate")


class _Groups(Statistic):
    """The sum of the distances to larger codes, each defined by a group of this code's checks.

    The checks are independent, so on fair bits the terms are too, and q0 is an exact convolution.
    So is q1 when no two groups share a bit. Otherwise it is simulated.
    """

    def __init__(self, code: Code, name: str, groups: list[tuple[int, ...]]) -> None:
        super().__init__(code)
        self.name = name
        self._decoders = [TableDecoder(cosets_of(group, code.n)) for group in groups]
        count = sum(map(len, groups))
        self.description = (
            f"one parity check of weight {groups[0][0].bit_count()} (Chabot's test)"
            if name == "single-check"
            else f"summed distances of {count} light checks in {len(groups)} group(s); not maximum likelihood"
        )

    def measure(self, words: Array) -> Array:
        return functools.reduce(np.add, (decoder.distances(words) for decoder in self._decoders))

    def _law(self, p: float) -> Law:
        parts = [decoder.cosets for decoder in self._decoders]
        q0: Array = np.ones(1)
        q1, excess = q0, 0 * q0
        for part in parts:
            part_q1, part_excess = part.q1(p)
            excess = np.convolve(excess, part_q1) + np.convolve(q0, part_excess)
            q0, q1 = np.convolve(q0, part.q0), np.convolve(q1, part_q1)
        if p == 0 or np.count_nonzero([part.columns for part in parts], axis=0).max() == 1:
            return Law.of(q0, q1, excess)
        if Law.of(q0, q1, excess).drifts()[1] * _SIMULATED_WORDS < 100 * len(q0):
            return Law.of(q0, q1, excess, "approximate")  # too faint to simulate, and nearly independent
        # One word's worth of the independent law gives the values that never came up a sensible score.
        counts = self._simulated_counts(p, len(q0)) + q1
        return Law.of(q0, counts / (_SIMULATED_WORDS + 1), q1_basis="simulated")

    def _simulated_counts(self, p: float, size: int) -> Array:
        """The statistic ignores the codeword, so errors alone will do; a byte of them takes one draw."""
        rng = np.random.default_rng(0)
        ones = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).sum(axis=1).astype(int)
        patterns = p**ones * (1 - p) ** (8 - ones)
        tables = np.stack([decoder.tables for decoder in self._decoders], axis=-1).astype(np.uint16)
        syndromes = np.zeros((_SIMULATED_WORDS, len(self._decoders)), np.uint16)
        for table in tables[tables.any(axis=(1, 2))]:
            errors = np.repeat(np.arange(256), rng.multinomial(_SIMULATED_WORDS, patterns))
            syndromes ^= table.take(rng.permutation(errors), axis=0)
        terms = [
            decoder.cosets.weights[column]
            for decoder, column in zip(self._decoders, syndromes.T, strict=True)
        ]
        return np.bincount(np.sum(terms, axis=0, dtype=np.int64), minlength=size)


def lightest_check(code: Code) -> int:
    """The lightest there is where the code has a table, and otherwise the lightest found."""
    return code.cosets.lightest_check if code.has_table else check_groups(code, _MAX_GROUPS)[0][0]


def statistic_of(spec: CodeSpec, name: str = "auto") -> Statistic:
    """By default it is the distance wherever maximum-likelihood decoding is within reach."""
    code = words_of(spec)
    if choice("statistic", name, STATISTICS) == "single-check":
        return _Groups(code, name, [(lightest_check(code),)])
    if isinstance(code, SymbolCode) and name != "groups" and not code.has_table:
        return _Symbols(code)
    if name == "groups" or (name == "auto" and not code.has_ml):
        return _Groups(code, "groups", check_groups(code, _MAX_GROUPS))
    return _Distance(code)
