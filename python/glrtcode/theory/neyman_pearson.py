"""The test on a fixed number of words (Yardi and Vijayakumaran, section IV).

It decides H1 when the summed statistic is below tau, and with probability eta when it equals tau.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from .law import Law, moments
from .sums import Sum, is_tractable

_MOST_CORNERS, _ROC_POINTS = 400, 50  # of a curve: up to which all are given, and how many beyond that


class Design(NamedTuple):
    tau: int
    eta: float
    pd: float
    miss: float  # 1 - pd, without the rounding
    exact: bool  # False where the sum is so wide that its Gaussian limit stands in


def _gap(law: Law) -> float:
    """How much lower the mean is under H1."""
    return -float(law.excess @ np.arange(len(law.excess)))


def design(law: Law, pfa: float, words: int) -> Design:
    if not (is_tractable(law.q0, words) and is_tractable(law.q1, words)):
        (mean, spread0), spread1, root = moments(law.q0), moments(law.q1)[1], math.sqrt(words)
        cut = words * mean + ndtri(pfa) * spread0 * root + 0.5
        z = (_gap(law) * root + ndtri(pfa) * spread0) / max(spread1, 1e-300)
        return Design(math.floor(cut), float(cut % 1), float(ndtr(z)), float(ndtr(-z)), False)
    fair = Sum(law.q0, words)
    tau = fair.quantile(pfa)
    below, at, _ = fair.split(tau)
    eta = min(max((pfa - below) / at, 0.0), 1.0) if at else 0.0
    below, at, above = Sum(law.q1, words).split(tau)
    return Design(tau, eta, min(1.0, below + eta * at), above + (1 - eta) * at, True)


def gaussian_words(gap: float, spread0: float, spread1: float, pfa: float, pd: float) -> float:
    """M = ((sigma0 z(pfa) - sigma1 z(pd)) / (mu1 - mu0))^2, which is infinite past the range of a float."""
    root = max(0.0, float(spread1 * ndtri(pd) - spread0 * ndtri(pfa))) / gap if gap > 0 else math.inf
    return root * root


def words_clt(law: Law, pfa: float, pd: float) -> float:
    return gaussian_words(_gap(law), moments(law.q0)[1], moments(law.q1)[1], pfa, pd)


def words_chabot(weight: int, p: float, pfa: float, pd: float) -> float:
    """The same formula for one check of this weight, whose +-1 value has mean e = (1-2p)^weight."""
    e = (1 - 2 * p) ** weight
    return gaussian_words(e, 1, math.sqrt(1 - e * e), pfa, pd)


def words_exact(law: Law, pfa: float, pd: float) -> tuple[int | None, bool]:
    """The fewest words that reach ``pd``, and whether that is exact and not the Gaussian figure."""
    guess = words_clt(law, pfa, pd)
    if not math.isfinite(guess):
        return None, False
    if not is_tractable(law.q0, 2 * guess):
        return math.ceil(guess), False

    def enough(words: int) -> bool:
        return design(law, pfa, words).miss <= (1 - pd) * (1 + 1e-12)

    low, high = 0, max(1, math.ceil(guess))
    while not enough(high):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high, design(law, pfa, high).exact


def roc(law: Law, words: int) -> list[tuple[float, float]]:
    """(pfa, pd) pairs, between which the curve is straight. Every corner, where there are few enough."""
    largest = (len(law.q0) - 1) * words
    if largest > _MOST_CORNERS:
        rates = ndtr(np.linspace(-5, 4, _ROC_POINTS)).tolist()
        return [(0.0, 0.0), *((pfa, design(law, pfa, words).pd) for pfa in rates), (1.0, 1.0)]
    fair, coded = Sum(law.q0, words), Sum(law.q1, words)
    return [(fair.split(tau)[0], coded.split(tau)[0]) for tau in range(largest + 2)]
