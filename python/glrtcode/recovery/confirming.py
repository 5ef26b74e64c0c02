"""The one step that can turn a proposal into an answer.

On fair bits that the proposer has not seen, every check fails with probability 1/2. A channel model gives a
likelihood ratio against that, whose running product from any one frame reaches e^t with probability at most
e^-t (Ville's inequality). The score is the best over models and first frames, less the logarithm of their
number. The i-th proposal pays ln(i (i + 1)) more, so a run's proposals share half the false-alarm rate.

The other half is for hypotheses from a fixed list, which need no unseen bits: the same inequality holds for
each, and each pays for its prior and for the choice of its first bit.
"""

import math
from dataclasses import dataclass

import numpy as np

from .._support.inputs import Array
from ..algebra.nats import LN2, best_stretch, count_cost, failure_nats
from .checks import Tally, Test
from .sample import Sample

# A model: a share of the frames fail each check at one rate, and the other frames are noise.
_FAILURE_RATES = (1e-4, 0.003, 0.02, 0.06, 0.12, 0.2, 0.28, 0.35, 0.4, 0.43, 0.455, 0.47, 0.48, 0.49)
_SHARES = (1.0, 0.9, 0.4, 0.05)
_MODELS = [(rate, share) for share in _SHARES for rate in _FAILURE_RATES]
_FIRST_FRAMES = 256  # places at which a burst may begin, when it is scored
_EDGE_NATS = 10  # by which a burst must beat the whole stream before its edges are believed


@dataclass(frozen=True)
class Confirmation:
    evidence: float  # nats against fair bits, on unseen bits, after paying for everything tried
    start: int  # the stretch of the whole stream in which the checks hold
    stop: int
    ber: float  # the error rate at which checks of these weights would fail as often as they do there


def _nats(checks: int, rate: float, share: float) -> Array:
    """Entry f is the log-likelihood ratio of a frame in which f checks fail."""
    nats = failure_nats(checks, rate)
    return nats if share == 1 else np.logaddexp(nats + math.log(share), math.log(1 - share))


def _score(tally: Tally) -> tuple[float, Array]:
    """The evidence, and the best model's nats for each number of failed checks."""
    frames = len(tally.failed)
    pieces = min(frames, _FIRST_FRAMES)
    counts = np.zeros((pieces, tally.checks + 1))
    np.add.at(counts, (np.arange(frames) * pieces // frames, tally.failed), 1)
    tables = [_nats(tally.checks, *model) for model in _MODELS]
    scores = [best_stretch(counts @ table)[0] for table in tables]
    return max(scores) - math.log(pieces * len(_MODELS)), tables[int(np.argmax(scores))]


def error_rate(failure_rate: float, weights: tuple[int, ...]) -> float:
    """The p at which checks of these weights fail at this rate on average."""
    low, high, powers = 0.0, 0.5, np.array(weights)
    for _ in range(40):
        middle = (low + high) / 2
        too_high = np.mean(1 - (1 - 2 * middle) ** powers) / 2 > failure_rate
        low, high = (low, middle) if too_high else (middle, high)
    return low


class Judge:
    """Confirms the proposals of one run, and counts them."""

    def __init__(self, false_alarm_rate: float, lists: int = 1) -> None:
        self._threshold, self._tried, self._lists = -math.log(false_alarm_rate), 0, lists

    def weigh(self, nats: float, price: float, whole: Sample) -> float | None:
        """The evidence for a listed hypothesis, if it is enough."""
        evidence = nats - price - math.log(2 * self._lists * len(whole.bits))
        return evidence if evidence >= self._threshold else None

    def confirm(self, test: Test, unseen: Sample, whole: Sample) -> Confirmation | None:
        price, self._tried = LN2 + count_cost(self._tried), self._tried + 1
        tally = test.tally(unseen)
        if not len(tally.failed) or not tally.checks:
            return None
        evidence, table = _score(tally)
        evidence -= price
        if evidence < self._threshold:
            return None
        tally = test.tally(whole)
        nats = table[tally.failed]
        best, first, stop = best_stretch(nats)
        first = 0 if nats[:first].sum() > -_EDGE_NATS or not best else first
        stop = len(nats) if nats[stop:].sum() > -_EDGE_NATS or not best else stop
        ber = error_rate(float(tally.failed[first:stop].mean()) / tally.checks, tally.weights)
        return Confirmation(evidence, int(tally.starts[first]), int(tally.stops[stop - 1]), ber)
