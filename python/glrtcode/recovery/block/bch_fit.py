"""From a remainder that recurs to the exact BCH code: its length, offset, mask and strength."""

import dataclasses
import functools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._support.inputs import Array, to_list
from ...algebra import gf2, polynomials
from ..checks import Tally
from ..confirming import Confirmation
from ..proposal import Finding
from ..sample import Sample
from . import spaces
from .description import describe
from .frame import Frame

_MOST_ROWS = 4000
_NEEDED = 40  # nats on the learning part
_LEAST_RANK = 12  # of the corrected words: fewer are a repeated frame or an LFSR
_LONGEST_PAIRED = 520  # bits in a word whose double errors are all listed
_FACTORED_WORDS, _DIVIDED_SHARE = 40, 0.8
# Bits by which the window's first bit, its end and the period move.
_MOVES = (
    *((0, by, 0) for by in (1, -1)), *((by, 0, 0) for by in (1, -1)),
    *((by, by, 0) for by in (1, -1, 2, -2, 4, -4)),
    *((0, 0, by) for by in (1, -1)), *((0, by, by) for by in (1, -1)),
)  # fmt: skip
_FIXED_SHARE = 0.85  # of the frames in which a bit outside the word has one value


@dataclass(frozen=True)
class Guess:
    generator: int
    m: int  # the degree of the field
    n: int
    period: int
    offset: int
    parity: str = ""  # an even parity bit "before" or "after" the word

    @functools.cached_property
    def checks(self) -> list[int]:
        rows = polynomials.checks_of_multiples(self.generator, self.n)
        overall = [(1 << self.width) - 1] if self.parity else []
        return [row << (self.parity == "before") for row in rows] + overall

    @property
    def width(self) -> int:
        return self.n + bool(self.parity)

    @property
    def start(self) -> int:
        return (self.offset - (self.parity == "before")) % self.period


class Fit:
    """A guess as a test: a word passes if it is within two errors of the code, or fewer for a weak code."""

    def __init__(self, guess: Guess, sample: Sample) -> None:
        self.guess, checks, n = guess, guess.checks, guess.width
        self._matrix = gf2.to_matrix(checks, n).T
        # A key is a random linear function of the syndrome, which fits a machine word however long that is.
        self._mixers = np.random.default_rng(0).integers(1 << 62, size=len(checks))
        self._singles = self._keys(np.eye(n, dtype=np.uint8))
        self._radius = min(len(checks) // guess.m - 1, 2 if n <= _LONGEST_PAIRED else 1)
        pairs: Array = self._singles[:0]
        if self._radius > 1:
            pairs = (self._singles[:, None] ^ self._singles)[np.triu_indices(n, 1)]
        self._patterns = [np.zeros(1, np.int64), np.sort(self._singles), np.sort(pairs)][: self._radius + 1]
        self._chances = np.array([len(patterns) for patterns in self._patterns]) * 0.5 ** len(checks)
        starts = sample.starts(guess.period, guess.start, n)[:_MOST_ROWS]
        firsts = dict(zip(gf2.to_rows(sample.rows(starts, n)), to_list(starts), strict=True))
        self.words, self.repeats = gf2.to_matrix(list(firsts), n), len(starts) - len(firsts)
        keys = self._keys(self.words)
        masks = [np.zeros(n, np.uint8), np.ones(n, np.uint8)]
        masks += [self.words[np.argmax(keys == key)] for key, _ in Counter(keys.tolist()).most_common(1)]
        scores = [self._nats(keys ^ self._keys(mask[None])) for mask in masks]
        self.mask, self.nats = masks[int(np.argmax(scores))], max(scores)
        nearest = np.argmin(self.distances(self.words)) if firsts else None
        self.anchor = guess.start if nearest is None else list(firsts.values())[nearest]  # of a clean word

    def _keys(self, words: Array) -> Array:
        keys: Array = np.bitwise_xor.reduce(gf2.multiply(words, self._matrix) * self._mixers, axis=1)
        return keys

    def _distances(self, keys: Array) -> Array:
        """One more than the radius stands for any greater distance."""
        distances = np.full(len(keys), self._radius + 1)
        for weight, patterns in reversed(list(enumerate(self._patterns))):
            distances[patterns[np.searchsorted(patterns, keys) % len(patterns)] == keys] = weight
        return distances

    def _nats(self, keys: Array) -> float:
        """Less the first clean word, which may be the mask itself."""
        counts = np.bincount(self._distances(keys), minlength=self._radius + 2).astype(float)
        counts[0] = max(0, counts[0] - 1)
        expected = np.append(self._chances, 1 - self._chances.sum()) * max(1, counts.sum())
        return float((counts * np.log(np.maximum(counts, 1e-9) / expected)).sum())

    def merit(self) -> float:
        """Nats for each word: where messages repeat, a window that is off sees more different words."""
        return self.nats / max(1, len(self.words))

    def distances(self, words: Array) -> Array:
        return self._distances(self._keys(words ^ self.mask))

    def corrected(self) -> list[int]:
        """The different codewords seen with at most one error."""
        keys = self._keys(self.words ^ self.mask)
        near = self._distances(keys) <= min(1, self._radius)
        return list(set(gf2.to_rows(self.words[near] ^ self.mask ^ (keys[near, None] == self._singles))))

    def tally(self, sample: Sample) -> Tally:
        """A fair word passes with probability at most 2^-b, as it would b checks. Others fail them all."""
        n, worth = self.guess.width, int(-math.log2(self._chances.sum()))
        starts = sample.starts(self.guess.period, self.guess.start, n)
        parts = np.array_split(starts, 1 + len(starts) // _MOST_ROWS)
        distances = np.concatenate([self.distances(sample.rows(part, n)) for part in parts])
        return Tally(starts, starts + n, worth * (distances > self._radius), worth, (n,))

    def error_rate(self, words: Array) -> float:
        """The p that best explains how many words are at each distance."""
        counts, n = np.bincount(self.distances(words), minlength=self._radius + 2), self.guess.width
        rates = np.concatenate([[0], np.geomspace(1e-6, 0.2, 500)])
        near = np.array(
            [math.comb(n, d) * rates**d * (1 - rates) ** (n - d) for d in range(self._radius + 1)]
        )
        shares = np.vstack([near, 1 - near.sum(axis=0)])
        return float(rates[np.argmax(counts @ np.log(np.maximum(shares, 1e-300)))])


def _common_factor(fitted: Fit) -> int:
    """The greatest polynomial that divides most of the corrected words, which finds a stronger code."""
    words = [gf2.reverse(word, fitted.guess.n) for word in sorted(fitted.corrected())[:_FACTORED_WORDS]]
    best = fitted.guess.generator
    for at in range(0, len(words) - 3, 2):
        factor = functools.reduce(polynomials.gcd, (word ^ words[at] for word in words[at + 1 : at + 4]))
        factor >>= spaces.first_bit(factor)
        if best < factor and factor.bit_length() + _LEAST_RANK <= fitted.guess.n:
            [(_, count)] = Counter(polynomials.remainder(word, factor) for word in words).most_common(1)
            best = factor if count > max(5, _DIVIDED_SHARE * len(words)) else best
    return best


def _neighbours(fitted: Fit) -> Iterator[Guess]:
    """A cyclic code's window that is a few bits off still passes now and then, even at a wrong period."""
    guess = fitted.guess
    yield dataclasses.replace(guess, generator=_common_factor(fitted))
    for left, right, longer in _MOVES:
        n, period = guess.n + right - left, guess.period + longer
        if guess.generator.bit_length() < n <= min((1 << guess.m) - 1, period):
            yield dataclasses.replace(guess, n=n, period=period, offset=(fitted.anchor + left) % period)


def _without_fixed_ends(fitted: Fit, sample: Sample) -> Fit:
    """A shortened code is also a longer one under a mask, so a window may take in bits of a sync word."""
    guess, words = fitted.guess, fitted.corrected()
    changing = spaces.union(word ^ words[0] for word in words)
    first, n = spaces.first_bit(changing), changing.bit_length() - spaces.first_bit(changing)
    if n == guess.n or guess.n == (1 << guess.m) - 1 or gf2.rank(words) < _LEAST_RANK:
        return fitted
    return Fit(dataclasses.replace(guess, n=n, offset=(guess.offset + first) % guess.period), sample)


def fit(sample: Sample, guess: Guess) -> tuple[Fit | None, bool, float]:
    """The best code near a guess if it holds, whether words recur, and the nominal seconds spent."""
    best, seen = Fit(guess, sample), {guess}
    cost = 1e-3 + (len(best.words) + 2 * guess.n) * guess.n * 2e-8
    if best.nats < _NEEDED / 4:
        return None, best.repeats > 0, cost
    while fresh := [other for other in _neighbours(best) if other not in seen]:
        seen.update(fresh)
        best = max([best, *(Fit(other, sample) for other in fresh)], key=Fit.merit)
    best = _without_fixed_ends(best, sample)
    places = ("after", "before") if best.guess.n < best.guess.period else ()
    extended = (Fit(dataclasses.replace(best.guess, parity=place), sample) for place in places)
    best = max([best, *extended], key=Fit.merit)
    holds = best.nats >= _NEEDED and gf2.rank(best.corrected()) >= _LEAST_RANK
    # A stream that repeats, as an LFSR's does, has such words at every offset.
    middle = (best.guess.offset + best.guess.n // 2) % best.guess.period
    astride = dataclasses.replace(best.guess, offset=middle)
    holds = holds and Fit(astride, sample).nats < best.nats / 4
    return best if holds else None, best.repeats > 0, cost * (len(seen) + 2)


def finding(fitted: Fit, stream: Sample, confirmed: Confirmation) -> Finding:
    guess, n = fitted.guess, fitted.guess.width
    starts = stream.starts(guess.period, guess.start)
    starts = starts[(starts >= confirmed.start) & (starts < confirmed.stop)]
    frames = stream.rows(starts[:_MOST_ROWS], guess.period)
    ones = frames.mean(axis=0)
    fixed = [at for at in range(n, guess.period) if max(ones[at], 1 - ones[at]) > _FIXED_SHARE]
    mask = gf2.to_rows(fitted.mask[None])[0] | sum(int(ones[at] > 0.5) << at for at in fixed)
    checks = [*(1 << at for at in fixed), *guess.checks]
    frame = Frame(
        guess.period, guess.start, checks, mask, [(1 << n) - 1], len(fitted.words), is_whole_word=True
    )
    return describe(frame, dataclasses.replace(confirmed, ber=fitted.error_rate(frames[:, :n])), True)
