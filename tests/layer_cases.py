"""Streams of random convolutional codes, Reed-Solomon codes, LFSRs and scramblers, with the answers."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from gnuradio.glrtcode.algebra import polynomials
from gnuradio.glrtcode.algebra.fields import primitive_polynomials
from gnuradio.glrtcode.codes.convolutional import USUAL_PUNCTURING, ConvolutionalCode
from gnuradio.glrtcode.codes.reed_solomon import ReedSolomon
from streams import fair, noisy


def is_recovered(results, expected):
    return bool(results) and all(getattr(results[0], key) == value for key, value in expected.items())


def random_generators(rng, outputs, length):
    """Both ends tapped, and not catastrophic."""
    while True:
        generators = (rng.integers(0, 1 << length, outputs) | 1 | 1 << length - 1).tolist()
        if functools.reduce(polynomials.gcd, generators) == 1:
            return generators


def convolved(rng, code, p, size=40_000):
    bits = code.encode(fair(rng, size))[rng.integers(100) :][:size]
    return noisy(rng, bits, p), {"kind": "convolutional", "generators": list(code.generators), "n": code.n}


def convolutional(rng, p, outputs, length):
    return convolved(rng, ConvolutionalCode(random_generators(rng, outputs, length)), p)


def punctured(rng, p, rate):
    order = rng.choice([1, -1])
    return convolved(rng, ConvolutionalCode((0o171, 0o133)[::order], (), USUAL_PUNCTURING[rate][::order]), p)


def reed_solomon(rng, clean, n, k, m, words=200, any_step=False):
    """``clean`` is the share of the words that have no error."""
    order = (1 << m) - 1
    field = int(rng.choice(primitive_polynomials(m)))
    step = (
        rng.choice([step for step in range(1, order // 2) if math.gcd(step, order) == 1]) if any_step else 1
    )
    code = ReedSolomon(n, k, field, rng.integers(order), step)
    bits = code.encode(fair(rng, words * code.bits_in))[rng.integers(code.bits_out) :]
    return noisy(rng, bits, 1 - clean ** (1 / code.bits_out)), {"kind": "reed-solomon", "n": n, "k": k}


def register(bits, taps, first):
    """y[i] = x[i] + the sum of y[i - tap], a bit at a time."""
    sent = [*first.tolist(), *bits.tolist()]
    for at in range(len(first), len(sent)):
        for tap in taps:
            sent[at] ^= sent[at - tap]
    return np.array(sent[len(first) :], np.uint8)


def random_taps(rng, degree, terms=None):
    """Of an irreducible polynomial."""
    while True:
        count = terms - 2 if terms else rng.binomial(degree - 1, 0.5)
        taps = [*sorted(rng.choice(np.arange(1, degree), count, replace=False).tolist()), degree]
        if polynomials.is_irreducible(sum(1 << tap for tap in taps) + 1):
            return taps


def lfsr(rng, p, degree):
    taps = random_taps(rng, degree)
    bits = register(np.zeros(20_000, np.uint8), taps, np.append(fair(rng, degree - 1), 1))
    return noisy(rng, bits, p), {"kind": "lfsr", "taps": taps}


def scrambler(rng, p, degree, terms):
    taps = random_taps(rng, degree, terms)
    bits = register(np.uint8(rng.random(40_000) < 0.2), taps, fair(rng, degree))
    return noisy(rng, bits, p), {"kind": "scrambler", "taps": taps}


class Row(NamedTuple):
    name: str
    levels: tuple[float, ...]
    make: Callable


def _row(name, levels, make, **options):
    return Row(name, levels, functools.partial(make, **options))


_CLEAN = (1 / 3, 1 / 20)
ROWS = [
    _row("rate 1/2, K = 3", (0.06, 0.12), convolutional, outputs=2, length=3),
    _row("rate 1/2, K = 7", (0.06, 0.12), convolutional, outputs=2, length=7),
    _row("rate 1/3, K = 7", (0.06, 0.12), convolutional, outputs=3, length=7),
    _row("rate 1/2, K = 9", (0.04, 0.08), convolutional, outputs=2, length=9),
    _row("rate 1/3, K = 9", (0.04, 0.08), convolutional, outputs=3, length=9),
    _row("rate 2/3, punctured", (0.01, 0.03), punctured, rate="2-3"),
    _row("rate 3/4, punctured", (0.01, 0.03), punctured, rate="3-4"),
    _row("rate 7/8, punctured", (0.001,), punctured, rate="7-8"),
    _row("RS(15,11)", _CLEAN, reed_solomon, n=15, k=11, m=4),
    _row("RS(63,55)", _CLEAN, reed_solomon, n=63, k=55, m=6),
    _row("RS(32,28) in bytes", _CLEAN, reed_solomon, n=32, k=28, m=8),
    _row("RS(204,188)", _CLEAN, reed_solomon, n=204, k=188, m=8),
    _row("RS(255,223), any step", _CLEAN, reed_solomon, n=255, k=223, m=8, any_step=True),
    _row("LFSR of degree 15", (0.03, 0.15), lfsr, degree=15),
    _row("LFSR of degree 32", (0.03, 0.15), lfsr, degree=32),
    _row("scrambler, 3 terms, degree 23", (0.01, 0.05), scrambler, degree=23, terms=3),
    _row("scrambler, 5 terms, degree 23", (0.01, 0.05), scrambler, degree=23, terms=5),
]
