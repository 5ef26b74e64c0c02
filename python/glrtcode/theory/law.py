"""The law of one word's statistic under both hypotheses."""

from dataclasses import dataclass

import numpy as np

from .._support.inputs import Array

_FAINT = 1e-5  # nats: the direct sums of smaller scores would cancel to rounding noise


@dataclass(frozen=True)
class Law:
    """Entry d is for the value d; the last entry also takes every larger value."""

    q0: Array  # on fair bits
    q1: Array  # on noisy codewords
    excess: Array  # q1 - q0, accurate even where the two round to the same float
    scores: Array  # ln(q1 / q0)
    q0_basis: str = "exact"  # or "bound"
    q1_basis: str = "exact"  # or "bound", "simulated"

    @staticmethod
    def of(q0: Array, q1: Array, excess: Array | None = None, q1_basis: str = "exact") -> "Law":
        excess = q1 - q0 if excess is None else excess
        with np.errstate(divide="ignore", invalid="ignore"):
            scores = np.where(abs(excess) < q0 / 2, np.log1p(excess / q0), np.log(q1) - np.log(q0))
        return Law(q0, q1, excess, scores, q1_basis=q1_basis)

    def drifts(self) -> tuple[float, float]:
        """The mean score of a word under H0 and H1. The second is the Kullback-Leibler divergence."""
        if abs(self.scores).max() < _FAINT:
            half_square = float(self.q0 @ self.scores**2) / 2
            return -half_square, half_square
        h0, h1 = (float(q[q > 0] @ self.scores[q > 0]) for q in (self.q0, self.q1))
        return h0, h1


def moments(q: Array) -> tuple[float, float]:
    """Mean and standard deviation."""
    values = np.arange(len(q))
    mean = float(q @ values)
    return mean, float(np.sqrt(q @ (values - mean) ** 2))
