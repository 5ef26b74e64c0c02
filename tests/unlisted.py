"""Seeded streams of codes that are in no catalogue, for the tests and the benchmark of the recovery."""

from dataclasses import dataclass

import numpy as np
from gnuradio.glrtcode.algebra import gf2

# Minimal polynomials come from field tables built here, so that the product's own are not trusted.
PRIMITIVE = {
    6: (0x43, 0x5B, 0x61, 0x67, 0x6D, 0x73),
    7: (0x83, 0x89, 0x8F, 0x9D, 0xA7, 0xE5),
    8: (0x11D, 0x12B, 0x15F, 0x187, 0x1A9, 0x1F5),
}


def random_code(rng, n, k):
    """A systematic generator matrix in which every bit is protected, and none is fixed or a repeat."""
    while True:
        parity = rng.integers(0, 2, (k, n - k), np.uint8)
        generator = np.hstack([np.eye(k, dtype=np.uint8), parity])
        columns = gf2.to_rows(generator.T)
        if parity.any(axis=1).all() and all(columns) and len(set(columns)) == n:
            return generator


def bch_checks(primitive, t, n):
    """The bits of alpha^(ij) over the first n positions i, for each odd j below 2t."""
    m, powers = primitive.bit_length() - 1, [1]
    while len(powers) < 2**m - 1:
        powers.append(powers[-1] << 1 ^ (primitive if powers[-1] >> m - 1 else 0))
    return [
        sum((powers[root * i % len(powers)] >> bit & 1) << i for i in range(n))
        for root in range(1, 2 * t, 2)
        for bit in range(m)
    ]


def bch_code(rng, m, t, shorten=0):
    """Any primitive polynomial, and either bit order."""
    n = 2**m - 1 - shorten
    checks = bch_checks(int(rng.choice(PRIMITIVE[m])), t, n)
    return gf2.to_matrix(gf2.null_space(checks, n), n)[:, :: rng.choice([1, -1])]


def sparse_code(rng, n):
    """Three checks on each bit and six bits in each check, but for the few that fall on the same bit."""
    checks = [0] * (n // 2)
    for socket, bit in enumerate(rng.permutation(3 * n) // 3):
        checks[socket // 6] ^= 1 << int(bit)
    return gf2.to_matrix(gf2.null_space(checks, n), n)


@dataclass
class Sent:
    bits: np.ndarray
    period: int
    first: int  # the first bit of some frame's first word
    frame: np.ndarray  # the generator matrix of all the words of a frame together
    shape: tuple  # n and k of one word

    def matches(self, result):
        """Whether the result's definition has exactly these words, in these places."""
        if (result.kind, result.period, (result.n, result.k)) != ("block", self.period, self.shape):
            return False
        code, rows = result.code, []
        for slot in code.layout.slots:
            places = (np.array(slot.positions) + result.offset - self.first) % self.period
            if places.max() >= self.frame.shape[1]:
                return False
            rows += [sum(1 << int(at) for at in places[row == 1]) for row in code.generator_matrix]
        return gf2.echelon(rows) == gf2.echelon(gf2.to_rows(self.frame))


def send(rng, generator, words, p, depth=1, form="plain", payload=None):
    """``form`` is plain, inverted, masked, framed (by a sync word and uncoded bits) or burst."""
    frame = np.kron(generator, np.eye(depth, dtype=np.uint8))
    size = (words // depth, len(frame))
    rows = gf2.multiply(rng.integers(0, 2, size) if payload is None else np.resize(payload, size), frame)
    first = 0
    if form == "inverted":
        rows ^= 1
    elif form == "masked":
        rows ^= rng.integers(0, 2, rows.shape[1], np.uint8)
    elif form == "framed":
        sync = np.tile(rng.integers(0, 2, 16, np.uint8), (len(rows), 1))
        rows, first = np.hstack([sync, rows, rng.integers(0, 2, (len(rows), 13), np.uint8)]), 16
    cut = int(rng.integers(rows.shape[1]))
    bits, first = rows.ravel()[cut:], first - cut
    if form == "burst":
        before = int(rng.integers(2 * len(bits)))
        noise = rng.integers(0, 2, 2 * len(bits), np.uint8)
        bits, first = np.concatenate([noise[:before], bits, noise[before:]]), first + before
    return Sent(bits ^ (rng.random(len(bits)) < p), rows.shape[1], first, frame, generator.shape[::-1])
