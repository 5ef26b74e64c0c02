"""Binary signalling in Gaussian noise: the error rate of the signs, and what the soft symbols are worth."""

import math

import numpy as np
from scipy.special import logsumexp, ndtr

from .._support.inputs import Array, InputError, real
from ..algebra import gf2
from ..codes.code import Code

_LEAST_DB, _MOST_DB = -40, 40
_MOST_DIMENSION = 16  # of the code or its dual, whichever is smaller
_SIMULATED_TERMS, _SIMULATED_WORDS = 1 << 26, 20_000  # whichever limit comes first
_TERMS_AT_ONCE = 1 << 20
_LEAST_EVIDENCE = 1e-3  # nats a word; less is lost in the simulation's own noise


def deviation(ebn0: float, rate: float) -> float:
    """Of the noise on symbols of +-1, when each carries ``rate`` message bits and Eb/N0 is in decibels."""
    if not _LEAST_DB <= real("ebn0", ebn0) <= _MOST_DB:
        raise InputError(f"ebn0 must be from {_LEAST_DB} to {_MOST_DB} decibels, not {ebn0}")
    return 1 / math.sqrt(2 * rate * 10 ** (ebn0 / 10))


def sliced_error_rate(sigma: float) -> float:
    return float(ndtr(-1 / sigma))


def _log_ratios(ratios: Array, terms: Array, dual: bool) -> Array:
    """Of words against fair signs. ``ratios`` are positive for a 0, and ``terms`` has one word a column."""
    if dual:
        leanings = np.tanh(ratios / 2)
        signs = 1 - 2 * ((leanings < 0) @ terms % 2)
        total = (signs * np.exp(np.log(np.abs(leanings) + 1e-300) @ terms)).sum(axis=1)
        logs: Array = np.log(np.maximum(total, 1e-300))
        return logs
    zeros = (math.log(2) - np.logaddexp(0, -ratios)).sum(axis=1)
    return np.asarray(zeros + logsumexp(-ratios @ terms, axis=1) - math.log(terms.shape[1]))


def soft_evidence(code: Code, sigma: float) -> float | None:
    """The mean log-likelihood ratio of a noisy codeword, by simulation. None where that is out of reach.

    The ratio does not depend on the codeword, so the zero word will do.
    """
    dual = code.n - code.k < code.k
    basis = gf2.to_matrix(code.checks if dual else code.generator, code.n)
    if len(basis) > _MOST_DIMENSION or code.n << len(basis) > 8 * _TERMS_AT_ONCE:
        return None
    terms = gf2.all_sums(basis).T.astype(np.float64)
    words = min(_SIMULATED_WORDS, _SIMULATED_TERMS >> len(basis))
    batch, rng = min(words, _TERMS_AT_ONCE // max(terms.shape)), np.random.default_rng(0)
    logs = np.concatenate(
        [
            _log_ratios(2 * rng.normal(1, sigma, (batch, code.n)) / sigma**2, terms, dual)
            for _ in range(words // batch)
        ]
    )
    # The inverse ratio averages 1 on codewords. Where evidence is faint, adding it cancels most of the noise.
    evidence = float((logs + np.expm1(-logs) if logs.std() < 0.5 else logs).mean())
    return evidence if evidence >= _LEAST_EVIDENCE else None
