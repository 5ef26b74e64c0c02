"""Seeded streams of codes that are in no catalogue, most of them near relatives of listed ones."""

import itertools
import math
import zlib

import numpy as np
from gnuradio import glrtcode
from gnuradio.glrtcode.algebra import gf2
from gnuradio.glrtcode.codes.code import Code
from gnuradio.glrtcode.codes.framing import cut_words, words_before
from gnuradio.glrtcode.definitions import catalogue
from streams import fair, lfsr, noisy
from unlisted import bch_checks

BITS = 40_000
PRIMITIVE = {4: (0x13, 0x19), 5: (0x29, 0x2F, 0x37, 0x3B, 0x3D), 6: (0x5B, 0x61, 0x67, 0x6D, 0x73)}


def _changed(rng, generator):
    """Yield (how, generator, bits appended to each word: 0 or 1, or None for a random one)."""
    k, n = generator.shape
    systematic = gf2.to_matrix(list(gf2.echelon(gf2.to_rows(generator[:, ::-1])).values()), n)[::-1, ::-1]
    for count in (1, 2, 3, 5):
        if count < k - 1:
            yield f"shortened by {count}", systematic[~systematic[:, :count].any(axis=1), count:], []
    for count in (1, 2):
        yield f"punctured by {count}", generator[:, :-count], []
    yield "extended", np.column_stack([generator, generator.sum(axis=1) % 2]).astype(np.uint8), []
    yield "extended at random", np.column_stack([generator, fair(rng, k)]), []
    yield "permuted", generator[:, rng.permutation(n)], []
    swapped, pair = np.arange(n), rng.choice(n, 2, replace=False)
    swapped[pair] = pair[::-1]
    yield "with two bits swapped", generator[:, swapped], []
    yield "and a fixed bit", generator, [1]
    yield "and five fixed bits", generator, fair(rng, 5).tolist()
    yield "and three free bits", generator, [None] * 3
    yield "and as many free bits", generator, [None] * n


def _bch(m, primitive, errors):
    n = 2**m - 1
    checks = [gf2.reverse(check, n) for check in bch_checks(primitive, errors, n)]
    return gf2.to_matrix(gf2.null_space(checks, n), n)


def _block_codes(rng):
    for code in catalogue.default_search():
        if isinstance(code, Code) and not code.name.endswith("-reversed"):
            for how, generator, padding in _changed(rng, code.generator_matrix):
                yield f"{code.name} {how}", generator, padding
    for m, primitives in PRIMITIVE.items():
        for primitive, errors in itertools.product(primitives, (1, 2, 3)):
            yield f"BCH of {primitive:#x} for {errors} errors", _bch(m, primitive, errors), []
    sizes = [(6, 3), (7, 4), (8, 4), (10, 5), (12, 8), (14, 7), (15, 11), (16, 8), (24, 12), (32, 16)]
    for (n, k), turn in itertools.product(sizes, range(3)):
        yield f"random ({n},{k}) {turn}", np.hstack([np.eye(k, dtype=np.uint8), fair(rng, (k, n - k))]), []
    for n, framing in itertools.product((4, 5, 6, 7, 8, 9, 16), ([], [1, 0])):
        generator = np.column_stack([np.eye(n - 1), np.ones(n - 1)]).astype(np.uint8)
        yield f"parity on {n - 1} bits, and {len(framing)} fixed", generator, framing
    for name in ("bch-63-51", "bch-63-45", "bch-63-39", "bch-32-16", "bch-16-7", "rm-64-22", "rm-64-42"):
        yield name, glrtcode.load_code(name).generator_matrix, []


def _words(rng, generator, padding):
    words = gf2.multiply(fair(rng, (BITS // generator.shape[1], len(generator))), generator)
    extra = [fair(rng, len(words)) if bit is None else np.full(len(words), bit, np.uint8) for bit in padding]
    return np.column_stack([words, *extra]).ravel()[:BITS]


def _convolved(rng, generators):
    message, length = fair(rng, BITS // len(generators)), max(generators).bit_length()
    taps = [[generator >> i & 1 for i in reversed(range(length))] for generator in generators]
    return np.column_stack([np.convolve(message, row) % 2 for row in taps]).astype(np.uint8).ravel()


def unlisted(seed=0):
    """Yield (name, clean bits)."""
    rng = np.random.default_rng(seed)
    for name, generator, padding in _block_codes(rng):
        yield name, _words(rng, generator, padding)
    for taps in ((6, 7), (5, 9), (9, 11), (14, 15), (12, 17), (3, 20), (18, 23), (28, 31), (11, 13, 14, 16)):
        yield f"PRBS {taps} from ones", lfsr(taps, BITS)
        yield f"PRBS {taps}", lfsr(taps, BITS, [1, *fair(rng, taps[-1] - 1).tolist()])
    for octal in ("3 1", "7 3", "13 15", "15 17", "53 75", "155 117", "247 371", "7 7 5", "13 15 17"):
        yield f"convolutional {octal}", _convolved(rng, [int(digits, 8) for digits in octal.split()])


def received(name, bits, p):
    return noisy(np.random.default_rng(zlib.crc32(name.encode())), bits, p)


def is_right(found, clean):
    """Whether the clean bits are words of the named code, and of no smaller one.

    Some relatives of a listed code are listed too, or have a family name. Dimensions are compared over
    two frames, to notice a longer code whose halves are words of this one.
    """
    if found.layers != [found.code] or not isinstance(code := glrtcode.load_code(found.code), Code):
        return False
    layout = code.layout
    count = words_before(layout, found.offset, len(clean))
    words = cut_words(code, layout, clean ^ bool(found.inverted), found.offset, 0, count)
    if gf2.syndromes(code.checks, words).any():
        return False
    ranks = [
        gf2.rank(gf2.to_rows(words[first : first + (count - 1) // 2 * 2].reshape(-1, 2 * code.n)))
        for first in (0, 1)
    ]
    return min(ranks) == 2 * code.k or (
        not layout.is_plain and math.isclose(min(ranks), 2 * code.k, abs_tol=2)
    )


def _fading(rng, bits):
    """Rayleigh fading that stays about the same for 1000 bits, at a mean SNR of 7 dB."""
    gain = np.convolve(rng.normal(size=(len(bits) // 250 + 8, 2)) @ [1, 1j], np.hanning(9), "valid")
    level = np.repeat(abs(gain) / np.sqrt(np.mean(abs(gain) ** 2)), 250)
    return bits ^ (rng.normal(size=len(bits)) > np.resize(level, len(bits)) * 10 ** (7 / 20))


def _bursts(rng, bits):
    ruined = np.convolve(rng.random(len(bits)) < 0.004, np.ones(30), "same") > 0
    return noisy(rng, bits, 0.005) ^ (ruined & (fair(rng, len(bits)) == 1))


def _pairs(rng, bits):
    errors = rng.random(len(bits)) < 0.04
    return bits ^ errors ^ np.roll(errors, 1)


CHANNELS = {
    "fades": _fading,
    "bursts": _bursts,
    "paired errors": _pairs,
    "4FSK": lambda rng, bits: bits ^ (rng.random(len(bits)) < np.resize([0.04, 0.14], len(bits))),
    "one-sided slicer": lambda rng, bits: bits & (rng.random(len(bits)) > 0.16),
}


def between_noise(name, bits, p):
    rng = np.random.default_rng(0)
    return np.concatenate([fair(rng, 300), received(name, bits, p), fair(rng, 300)])
