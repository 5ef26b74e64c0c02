"""``plan``: every figure of a test's design, each marked with how far it can be trusted."""

from dataclasses import dataclass
from typing import Any

from .._support.inputs import InputError, error_probability, error_rates, probability, whole
from ..codes.code import Code
from ..definitions.loader import CodeSpec, load_code
from ..layers.stack import Stack
from . import gaussian, neyman_pearson, wald
from .law import Law
from .statistic import Statistic, lightest_check, statistic_of


@dataclass(frozen=True)
class Plan:
    """docs/theory.md describes the fields. Those that the other kind of question answers are None."""

    code: str
    p: float
    pfa: float
    pd: float
    statistic: str
    q0: list[float]
    q1: list[float]
    accuracy: dict[str, str]
    words_clt: float | None = None
    words_exact: int | None = None
    words_chabot: float | None = None
    wald_lower: float | None = None
    wald_upper: float | None = None
    wald_words_h0: float | None = None
    wald_words_h1: float | None = None
    wald_overshoot_words_h0: float | None = None
    wald_overshoot_words_h1: float | None = None
    words: int | None = None
    tau: int | None = None
    eta: float | None = None
    roc: list[tuple[float, float]] | None = None
    ebn0: float | None = None
    evidence_hard: float | None = None
    evidence_soft: float | None = None


Figures = dict[str, tuple[object, str]]  # field: (value, accuracy)


def _for_pd(statistic: Statistic, law: Law, p: float, pfa: float, pd: float) -> Figures:
    needed, exact = neyman_pearson.words_exact(law, pfa, pd)
    weight = lightest_check(statistic.code).bit_count()
    lower, upper = wald.thresholds(pfa, pd)
    formula, real = wald.words_formula(law, pfa, pd), wald.words_with_overshoot(law, pfa, pd)
    return {
        "words_clt": (neyman_pearson.words_clt(law, pfa, pd), "approximate"),
        "words_exact": (needed, law.q1_basis if exact else "approximate"),
        "words_chabot": (neyman_pearson.words_chabot(weight, p, pfa, pd), "approximate"),
        "wald_lower": (lower, "exact"),
        "wald_upper": (upper, "exact"),
        "wald_words_h0": (formula[0], "approximate"),
        "wald_words_h1": (formula[1], "approximate"),
        "wald_overshoot_words_h0": (real[0], "approximate"),
        "wald_overshoot_words_h1": (real[1], "approximate"),
    }


def _for_words(law: Law, pfa: float, words: int) -> Figures:
    test = neyman_pearson.design(law, pfa, words)
    fair, coded = (law.q0_basis, law.q1_basis) if test.exact else ("approximate", "approximate")
    return {
        "words": (words, "exact"),
        "tau": (test.tau, fair),
        "eta": (test.eta, fair),
        "pd": (test.pd, coded),
        "roc": (neyman_pearson.roc(law, words), coded),
    }


def _for_gaussian_noise(code: Code, law: Law, sigma: float) -> Figures:
    figures: Figures = {"evidence_hard": (law.drifts()[1], law.q1_basis)}
    if (soft := gaussian.soft_evidence(code, sigma)) is not None:
        figures["evidence_soft"] = (soft, "simulated")
    return figures


def channel_of(code: Code | Stack, p: float | None, ebn0: float | None) -> tuple[float, float | None]:
    """The error rate of the signs, and the deviation of the noise if it is Gaussian."""
    if (p is None) == (ebn0 is None):
        raise InputError("give either p or ebn0, and not both")
    if ebn0 is None:
        return error_probability(p), None
    sigma = gaussian.deviation(ebn0, code.k / code.n)
    return gaussian.sliced_error_rate(sigma), sigma


def plan(
    code: CodeSpec,
    p: float | None = None,
    pfa: float | None = None,
    pd: float | None = None,
    words: int | None = None,
    *,
    statistic: str = "auto",
    ebn0: float | None = None,
) -> Plan:
    """Design a test: the words that ``pd`` needs, or the threshold and ``pd`` that ``words`` give.

    The channel is ``p``, or else ``ebn0`` in decibels.

    >>> plan("bch-31-16", p=0.1, pfa=0.05, pd=0.997).words_exact
    11
    >>> design = plan("hamming-15-11", p=0.07, pfa=0.05, words=20)
    >>> design.tau, round(design.eta, 4), round(design.pd, 4)
    (17, 0.1828, 0.9561)
    """
    if (pd is None) == (words is None):
        raise InputError("give either pd or words, and not both")
    code = load_code(code)
    (p, sigma), pfa = channel_of(code, p, ebn0), probability("pfa", pfa)
    target = None if pd is None else error_rates(pfa, pd)[1]
    count = 0 if words is None else whole("words", words, 1)
    chosen = statistic_of(code, statistic)
    law = chosen.law(p)
    figures = _for_words(law, pfa, count) if target is None else _for_pd(chosen, law, p, pfa, target)
    figures = {"q0": (law.q0.tolist(), law.q0_basis), "q1": (law.q1.tolist(), law.q1_basis), **figures}
    figures |= {} if sigma is None else _for_gaussian_noise(chosen.code, law, sigma)
    values: dict[str, Any] = {"pd": target, "ebn0": ebn0}
    values |= {field: value for field, (value, _) in figures.items()}
    accuracy = {field: basis for field, (_, basis) in figures.items()}
    return Plan(code=chosen.code.name, p=p, pfa=pfa, statistic=chosen.name, accuracy=accuracy, **values)
