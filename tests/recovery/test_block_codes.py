"""A quick seeded subset of benchmarks/recover.py, and what must not pass for a code."""

import numpy as np
import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.algebra import gf2, polynomials
from gnuradio.glrtcode.algebra.bits import number_of
from gnuradio.glrtcode.algebra.fields import primitive_polynomials
from gnuradio.glrtcode.recovery.block import bch_fit, equivalence
from gnuradio.glrtcode.recovery.block.bch_generators import generator_of
from gnuradio.glrtcode.recovery.block.stretches import lively
from gnuradio.glrtcode.recovery.block.study import Study
from gnuradio.glrtcode.recovery.driver import Search
from gnuradio.glrtcode.recovery.proposers import PROPOSERS
from gnuradio.glrtcode.recovery.sample import Sample
from streams import coded, fair, manchester, noisy, prose, structured, unpacked
from unlisted import bch_code, random_code, send, sparse_code

BLOCK = [entry for entry in PROPOSERS if entry.module.startswith("block.")]


def search(bits, work=20, reliability=None):
    """Limited by nominal seconds, so that a slow machine gives the same answers."""
    run = Search(Sample.whole(bits, reliability), 1e-9, proposers=BLOCK)
    for cost in run.steps:
        if (work := work - cost) < 0:
            break
    return run


def generator(name):
    return glrtcode.load_code(name).generator_matrix


@pytest.mark.parametrize(
    ("make", "words", "p", "depth", "form"),
    [
        (lambda rng: random_code(rng, 12, 8), 2000, 0.1, 1, "inverted"),
        (lambda rng: random_code(rng, 32, 16), 2000, 0.06, 1, "masked"),
        (lambda rng: random_code(rng, 64, 48), 2000, 0.004, 1, "burst"),
        (lambda rng: random_code(rng, 128, 64), 2000, 0.002, 1, "framed"),
        (lambda rng: bch_code(rng, 7, 3), 1000, 0.01, 1, "masked"),
        (lambda rng: generator("hamming-7-4"), 4000, 0.02, 20, "masked"),
        (lambda rng: sparse_code(rng, 128), 2000, 0.02, 1, "plain"),
        (lambda rng: generator("rm-32-6"), 1000, 0.02, 1, "plain"),
    ],
)
def test_exactly_the_code_sent(rng, make, words, p, depth, form):
    sent = send(rng, make(rng), words, p, depth, form)
    [result] = search(sent.bits).results
    assert sent.matches(result)
    assert result.ber == pytest.approx(p, rel=0.25)


def test_the_habits_of_text_are_no_checks(rng):
    sent = send(
        rng, generator("golay-23-12"), 2000, 0.02, payload=unpacked(prose(rng, 3000)).reshape(-1, 8)[:, 3:]
    )
    [result] = search(sent.bits).results
    assert sent.matches(result)
    assert result.same_as == "golay-23-12"


def test_a_bit_that_only_capitals_change_is_not_fixed(rng):
    characters = unpacked(prose(rng, 600)).reshape(-1, 8)[:, 1:]
    sent = send(rng, generator("golay-23-12")[5:, 5:], 600, 0.018, payload=characters)
    [result] = search(sent.bits).results
    assert sent.matches(result)


def test_a_shortened_or_permuted_code_is_traced_to_the_listed_one(rng):
    [short] = search(send(rng, generator("bch-31-21")[5:, 5:], 1000, 0.01).bits).results
    assert short.same_as is None
    assert "a shortened form of bch-31-21" in short.notes
    assert "0x769" in short.definition
    [mixed] = search(send(rng, generator("golay-24-12")[:, rng.permutation(24)], 1000, 0.01).bits).results
    assert "a permuted form of golay-24-12" in mixed.notes
    assert mixed.details["distance"] == 8


@pytest.mark.parametrize(("name", "distance"), [("hamming-63-57", 3), ("bch-31-21", 5), ("rm-32-6", 16)])
def test_minimum_distances_are_the_textbook_s(name, distance):
    assert equivalence.minimum_distance(glrtcode.load_code(name)) == distance


def test_too_few_different_words_give_a_bound(rng):
    words = coded(rng, "bch-63-45", 50).reshape(50, 63)
    [result] = search(words[rng.integers(50, size=1000)].ravel()).results
    assert any(note.startswith(f"k is at least {result.k}") for note in result.notes)


@pytest.mark.parametrize(
    "line", [manchester, lambda bits: np.repeat(bits, 3), lambda bits: np.cumsum(bits) % 2]
)
def test_a_line_code_goes_into_the_definition(rng, line):
    messages = fair(rng, 12_000)
    bits = line(coded(rng, "golay-23-12", 1000, payload=messages)).astype(np.uint8)
    [result] = search(noisy(rng, bits, 0.005)).results
    assert result.same_as == "golay-23-12"
    assert (result.code.decode(bits) == messages).all()


def test_soft_symbols_reach_what_hard_ones_do_not(rng):
    sent = send(rng, random_code(rng, 64, 48), 3000, 0)
    faded = np.repeat(rng.random(len(sent.bits) // 200 + 1) < 0.7, 200)[: len(sent.bits)]
    soft = (2.0 * sent.bits - 1) * np.where(faded, 0.05, 1) + rng.normal(0, 0.2, len(sent.bits))
    [result] = search((soft > 0).astype(np.uint8), reliability=np.abs(soft).astype(np.float32)).results
    assert sent.matches(result)


@pytest.mark.parametrize(
    ("file", "name", "offset"),
    [
        ("rds_clean", "rds", 5),
        ("dstar", "dstar", 25),
        ("gps_parity", "gps-lnav", 28),
        ("mode_s_words", "mode-s", 0),
    ],
)
def test_real_captures(captures, file, name, offset):
    [result] = search(np.fromfile(captures / f"{file}.u8", np.uint8)).results
    true = glrtcode.load_code(name)
    assert (result.period, result.offset, result.n) == (true.layout.period, offset, true.n)
    assert len(gf2.Span([*result.code.checks, *true.checks]).rows) == result.n - result.k


def test_structure_is_no_code(rng):
    chosen = (
        "biased 0.1",
        "sticky 0.2",
        "oversampled 2.5",
        "ascii prose",
        "uart 7E1",
        "counter >u2",
        "prbs 7",
    )
    chosen += ("pcm <i2 20000 slow tone", "pcm <i2 20000 1 kHz tone", "one word of bch-63-16")
    streams = {name: bits for name, bits in structured(rng, 24_000) if name in chosen}
    assert {name: search(bits, 0.25).results for name, bits in streams.items()} == {
        name: [] for name in chosen
    }


def test_a_sync_word_is_a_remark(rng):
    frames = fair(rng, (400, 80))
    frames[:, 8:24] = unpacked(b"\x2d\xd4")
    run = search(frames.ravel(), 0.5)
    remarks = {remark.topic: remark.text for remark in run.remarks}
    assert run.results == []
    assert "every 80 bits: fixed bits 8-23 (0010110111010100" in remarks["fixed and repeated bits"]
    assert "at 16 bits" in remarks["ruled out"]


def test_a_long_bch_code_behind_a_sync_word_takes_in_none_of_it():
    rng = np.random.default_rng(2)
    words = gf2.multiply(fair(rng, (300, 216)), bch_code(rng, 8, 4, 7))
    stream = Sample.whole(noisy(rng, np.hstack([np.tile(fair(rng, 32), (300, 1)), words]).ravel(), 0.001))
    generators = (generator_of(primitive, 4) for primitive in primitive_polynomials(8))
    true = next(g for g in generators if not polynomials.remainder(number_of(words[0]), g))
    fitted, _, _ = bch_fit.fit(stream, bch_fit.Guess(true, 8, 251, 280, 30))
    assert (fitted.guess.n, fitted.guess.offset) == (248, 32)


def test_a_stretch_that_is_all_idle_has_no_checks():
    idle = lively(Sample.whole(np.zeros(5000, np.uint8)))
    assert Study(idle, 7, 0, [0b1011]).rank == 0
