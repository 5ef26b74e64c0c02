"""Where the frame begins and how long it is, once some checks are known."""

import numpy as np

from ...algebra import gf2
from . import spaces
from .study import Study, Work

QUICK, THOROUGH = 2, 8  # steps without a new check, after which a study ends
_NARROW_GAP = 8  # unchecked bits, of which each is tried as the first of the frame
_MULTIPLES = range(2, 9)
_LONGEST_MULTIPLE, _LONGEST_ALIGNED = 256, 64  # bits: to be tried at all, and at every alignment


def turned(checks: list[int], period: int, cut: int) -> list[int]:
    """The checks that do not straddle bit ``cut``, for a window that begins there."""
    return [
        check >> cut if spaces.first_bit(check) >= cut else check << period - cut
        for check in checks
        if not spaces.first_bit(check) < cut < check.bit_length()
    ]


def gaps(checks: list[int], period: int) -> list[tuple[int, int]]:
    """(start, length) of each stretch, perhaps empty, that no check reaches into or over. Widest first."""
    clusters: list[list[int]] = []
    extents = sorted((spaces.first_bit(part), part.bit_length()) for part in spaces.components(checks))
    for first, end in extents:
        if clusters and first < clusters[-1][1]:
            clusters[-1][1] = max(clusters[-1][1], end)
        else:
            clusters.append([first, end])
    found = [
        (clusters[at - 1][1], (clusters[at][0] - clusters[at - 1][1]) % period) for at in range(len(clusters))
    ]
    return sorted(found, key=lambda gap: -gap[1])


def _cuts(study: Study) -> list[int]:
    cuts = []
    for start, length in gaps(study.found.core, study.period)[:3]:
        cuts += [start, start + length, *(range(start, start + length) if length <= _NARROW_GAP else ())]
    return [cut for cut in dict.fromkeys(cut % study.period for cut in cuts) if cut]


def moved(study: Study, cut: int) -> Study:
    known = turned([*study.found.basis, *study.found.habits], study.period, cut)
    return Study(study.sample, study.period, study.offset + cut, known)


def settle(study: Study, patience: int = THOROUGH) -> Work[Study]:
    """Grow the checks, and move the window to wherever it holds most of them."""
    tried = {study.offset}
    yield from study.grow(QUICK)
    while True:
        for cut in _cuts(study):
            if (offset := (study.offset + cut) % study.period) not in tried:
                tried.add(offset)
                other = moved(study, cut)
                yield from other.grow(QUICK)
                if other.found.beats(study.found):
                    study = other
                    break
        else:
            before = len(study.found.core)
            yield from study.grow(patience if before else QUICK)
            if len(study.found.core) <= before:
                return study
            tried = {study.offset}


def repeated(checks: list[int], period: int, times: int) -> list[int]:
    return [check << period * slot for slot in range(times) for check in checks]


def multiples(study: Study) -> Work[list[Study]]:
    """The longer frames in which more checks hold. The parts of a Reed-Muller word are such words too."""
    richer = []
    for times in _MULTIPLES:
        period = study.period * times
        slots = times if period <= _LONGEST_ALIGNED else 1 if period <= _LONGEST_MULTIPLE else 0
        for slot in range(slots):
            known = repeated([*study.found.basis, *study.found.habits], study.period, times)
            longer = Study(study.sample, period, study.offset + slot * study.period, known)
            yield from longer.grow(1)
            if longer.rank > times * study.rank:
                richer.append((yield from settle(longer, QUICK)))
                break
    return richer


def common_checks(study: Study, length: int, first: int) -> tuple[list[int], int]:
    """The checks that hold in every word, if the frame is words of ``length`` bits from bit ``first`` on.

    Also return by how many dimensions the words' spaces overlap more than unrelated ones would.
    """
    generator = gf2.to_matrix(gf2.null_space(study.found.basis, study.period), study.period)
    slots = np.split(np.roll(generator, -first, axis=1), study.period // length, axis=1)
    bases = [gf2.independent(gf2.to_rows(slot)) for slot in slots]
    checks = gf2.null_space([row for basis in bases for row in basis], length)
    return checks, len(checks) - max(0, length - sum(map(len, bases)))
