"""Which of the biased sums of bits are a code's checks, and which are habits of its messages.

A check of w bits that the sender always keeps has the bias (1 - 2p)^w, with one p for all. A sum that is less
biased than that is a *habit*: the sender itself breaks it at times, as text does with most of its bits.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from ..._support.inputs import Array
from ...algebra import gf2
from ...algebra.bits import as_signs
from ...algebra.nats import mean_nats

_SIGNIFICANT = 12  # nats, for a sum to be looked at: about five standard deviations
_MOST_DECAY = 0.45  # of the log bias per bit, which is an error rate of 0.18
_DECAY_SLACK = 2  # between the best check and the worst: channels treat bits unequally
_CLEANER, _NO_DECAY = 3, 0.005  # a ratio and a difference of decays that no chance explains
_TYPICAL_SLACK, _NEARLY_ALL = 1.5, 0.9  # the same from the median check, if this share of them fits
_MOST_HABITS = 128
_SPARE_CHECKS = 64  # kept beside the basis, as redundant checks tell clean rows from others
_FEWEST_TRUSTED = 48  # rows that pass every check, for them to clear a habit


@dataclass
class Selection:
    basis: list[int] = field(default_factory=list)  # those that never fail first, and then the lightest
    spare: list[int] = field(default_factory=list)  # light sums of the basis
    habits: list[int] = field(default_factory=list)  # strongest first, no two differing by a check
    leads: list[int] = field(default_factory=list)  # sums that are worth measuring next time
    decay: float = _MOST_DECAY  # about -ln(1 - 2p), from above

    @property
    def core(self) -> list[int]:
        """The checks that say more than that a bit is fixed or repeated."""
        return [check for check in self.basis if check.bit_count() > 2]

    def is_cleaner(self, other: "Selection") -> bool:
        """Whether it shows that the other took habits for noisy checks."""
        return bool(self.core) and _CLEANER * self.decay + _NO_DECAY < other.decay

    def beats(self, other: "Selection") -> bool:
        return self.is_cleaner(other) or (len(self.core) > len(other.core) and not other.is_cleaner(self))


def against_majority(parities: Array) -> Array:
    """Where each check differs from its usual value."""
    failures: Array = parities ^ (2 * parities.sum(axis=1, keepdims=True) > parities.shape[1])
    return failures


def _fit_channel(checks: list[int], failed: Array, rows: int) -> tuple[float, Array]:
    """The decay that the best check shows, and which checks fail no more often than that explains."""
    weights = np.array([check.bit_count() for check in checks])
    at_most = np.minimum(failed + 2 * np.sqrt(failed * (1 - failed / rows) + 1), 0.499 * rows)
    decay = float((-np.log(1 - 2 * at_most / rows) / weights).min())

    def fitting(limit: float) -> Array:
        expected = rows * (1 - np.exp(-min(limit, _MOST_DECAY) * weights)) / 2
        fits: Array = (failed <= expected + 3 * np.sqrt(expected) + 1) & (decay <= _MOST_DECAY)
        return fits

    fits = fitting(_DECAY_SLACK * decay)
    # The best of many checks on few rows is lucky, so where nearly all fit, the typical one has a say too.
    # Among many habits it has none: heavy sums that hide them would pass for typical.
    if fits.mean() >= _NEARLY_ALL:
        typical = float(np.median(-np.log(1 - 2 * failed[fits] / rows) / weights[fits]))
        fits |= fitting(_TYPICAL_SLACK * typical)
    return decay, fits


def _span_avoiding(checks: Iterable[int], habits: list[int]) -> tuple[dict[int, int], list[int]]:
    """Take checks in turn, but none that would make a habit a sum of checks.

    Return those taken, by pivot and reduced, and what is left of each habit.
    """
    taken: dict[int, int] = {}
    for check in checks:
        for pivot, row in taken.items():
            if check & pivot:
                check ^= row
        if check and check not in habits:
            pivot = check & -check
            taken[pivot] = check
            habits = [habit ^ check if habit & pivot else habit for habit in habits]
    return taken, habits


def _choose(checks: list[int], failures: Array, fits: Array) -> Selection:
    rows, rates = failures.shape[1], failures.mean(axis=1)
    weights = np.array([check.bit_count() for check in checks])
    habits = [at for at in np.argsort(rates, kind="stable") if not fits[at]][:_MOST_HABITS]
    good, leads = np.flatnonzero(fits), []
    if habits and len(good):
        # A heavy check can hide a habit. Without it the check holds more often.
        signs = as_signs(failures)
        agreement = signs[good] @ signs[habits].T / rows
        hiding = agreement.max(axis=1) > 1 - 2 * rates[good] + 1 / rows
        partners = np.array(habits)[agreement.argmax(axis=1)]
        leads = [
            checks[one] ^ checks[other] for one, other in zip(good[hiding], partners[hiding], strict=True)
        ]
        good = good[~hiding]
    good = good[np.lexsort((-weights[good], -np.log(1 - 2 * rates[good]) / weights[good]))]
    taken, rests = _span_avoiding((checks[at] for at in good if habits), [checks[at] for at in habits])
    span = gf2.Span(taken.values())
    lightest_first = [
        checks[at]
        for at in good[np.lexsort((rates[good], weights[good], (rates[good] > 0) & (weights[good] > 2)))]
    ]
    members = [check for check in lightest_first if not habits or check in span]
    basis = gf2.independent(members)
    in_basis = set(basis)
    spare = [check for check in members if check not in in_basis][:_SPARE_CHECKS]
    strongest = {rest: checks[at] for rest, at in reversed(list(zip(rests, habits, strict=True)))}
    kept = set(strongest.values())
    return Selection(basis, spare, [checks[at] for at in habits if checks[at] in kept], leads)


def select(candidates: Iterable[int], parities: Callable[[list[int]], Array]) -> Selection:
    """``parities`` gives the sum of each check on each row."""
    checks = sorted(set(candidates) - {0})
    failures = against_majority(parities(checks))
    rows = failures.shape[1]
    if not rows:
        return Selection()
    significant = rows * mean_nats(failures.mean(axis=1)) >= _SIGNIFICANT
    checks, failures = [checks[at] for at in np.flatnonzero(significant)], failures[significant]
    if not checks:
        return Selection()
    failed = failures.sum(axis=1).astype(float)
    decay, fits = _fit_channel(checks, failed, rows)
    chosen = _choose(checks, failures, fits)
    # Fades and stray frames make light checks look like habits. Unlike habits, they fail with the others.
    trusted = ~failures[[checks.index(check) for check in chosen.core]].any(axis=0)
    if chosen.habits and trusted.sum() >= _FEWEST_TRUSTED:
        cleared = ~fits & (failures[:, trusted].mean(axis=1) < failed / rows / 4)
        if cleared.any():
            chosen = _choose(checks, failures, fits | cleared)
    chosen.decay = decay
    return chosen
