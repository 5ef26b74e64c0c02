"""The gate and the rests save time, and must lose next to nothing."""

import numpy as np
import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.definitions import catalogue
from gnuradio.glrtcode.layers.manchester import Manchester
from gnuradio.glrtcode.layers.stretch import Pad, Repeat
from gnuradio.glrtcode.search.block.engine import Engine
from gnuradio.glrtcode.search.block.records import ACQUIRED, BLOCK, LOST
from gnuradio.glrtcode.search.block.scores import threshold
from gnuradio.glrtcode.search.block.tables import prepare
from gnuradio.glrtcode.search.line_codes.finder import LineCodeFinder
from streams import burst, coded, fair, noisy, prose, unpacked

CATALOGUE = tuple(catalogue.default_search())


def engine_of(codes=CATALOGUE, is_gated=True):
    engine = Engine(prepare(codes))
    engine.set_thresholds([threshold(code, len(codes), 1e-9) for code in codes])
    if not is_gated:
        engine.screen.codes["is_gated"][:] = engine.state.clock[0].is_gated = False
    return engine


def events_of(engine, bits, cuts=()):
    return [event for part in np.split(bits, cuts) for event in engine.feed(part)] + engine.finish()


def text(rng, bits):
    return np.resize(unpacked(prose(rng, 9000)), bits)


def test_few_of_fair_bits_words_are_scored(rng):
    engine = engine_of()
    engine.feed(fair(rng, BLOCK - 1))
    assert engine.screen.codes["is_gated"].all()
    assert 0 < np.mean(engine.screen.codes["work"] / engine.tables.codes["period"]) < BLOCK / 25


@pytest.mark.parametrize(
    ("code", "p", "words"),
    [
        ("hamming-7-4", 0.1, 400),
        ("golay-23-12", 0.1, 150),
        ("rds", 0.05, 40),
        ("flex", 0.05, 12),
        ("mode-s", 0.01, 20),
    ],
)
def test_the_gate_adds_under_a_tenth_to_the_delay(rng, code, p, words):
    bursts = [burst(rng, code, words, p, 500) ^ np.uint8(turn % 2) for turn in range(10)]
    gated, plain = (
        sum(
            next(e.at for e in events_of(engine_of(is_gated=on), bits) if e.kind == ACQUIRED) - 500
            for bits in bursts
        )
        for on in (True, False)
    )
    assert gated < 1.1 * plain


@pytest.mark.parametrize(
    ("code", "is_differential"),
    [
        ("hamming-7-4", False),
        ("rm-8-4", False),
        ("golay-24-12", False),
        ("hamming-7-4", True),
        ("rm-32-16", True),
    ],
)
@pytest.mark.parametrize("seed", [0, 2, 3])  # whose text leaves the guard in debt
def test_a_short_burst_amid_long_text_is_found(seed, code, is_differential):
    rng = np.random.default_rng(seed)
    around = text(rng, 2 * BLOCK + 5000)
    around = around ^ np.roll(around, 1) if is_differential else around
    engine, sent = engine_of(), coded(rng, code, 2000 // glrtcode.load_code(code).n)
    assert not engine.feed(around)
    assert engine.screen.codes["resting"].sum() > 20
    [found] = [e for e in events_of(engine, np.append(sent, around[:3000])) if e.kind == LOST]
    assert (CATALOGUE[found.code].name, found.offset) == (code, len(around) % CATALOGUE[found.code].n)


@pytest.mark.parametrize("code", ["hamming-7-4", "pocsag"])
def test_a_short_burst_after_text_that_starts_no_rest_is_found(rng, code):
    sent = coded(rng, code, 1200 // glrtcode.load_code(code).n, 0.01)
    events = events_of(engine_of(), np.concatenate([text(rng, 20_000), sent, text(rng, 1000)]))
    assert [CATALOGUE[event.code].name for event in events if event.kind == LOST] == [code]


def test_a_resting_code_that_carries_text_is_found(rng):
    before = text(rng, 2 * BLOCK + 4000)
    sent = coded(rng, "rm-8-4", 3 * BLOCK // 8, 0.003, unpacked(prose(rng, 9000)))
    [found] = glrtcode.scan(np.append(before, sent))
    assert found.code == "rm-8-4"
    assert abs(found.start - len(before)) < 100


@pytest.mark.parametrize("codes", [CATALOGUE, (glrtcode.load_code("pocsag"),)], ids=["gated", "alone"])
def test_the_cut_changes_nothing(rng, codes):
    parts = [text(rng, 2 * BLOCK + 999), coded(rng, "rds", 30, 0.03), np.zeros(700, np.uint8)]
    parts += [coded(rng, "pocsag", 1500, 0.02), coded(rng, "pocsag", 200, 0.02)[1:], fair(rng, 3000)]
    bits = np.concatenate(parts)
    whole, cut = engine_of(codes), engine_of(codes)
    expected = [event.tolist() for event in events_of(whole, bits)]
    assert len(expected) >= 4
    assert [
        event.tolist() for event in events_of(cut, bits, np.sort(rng.integers(0, len(bits), 200)))
    ] == expected
    assert np.array_equal(whole.screen.lanes, cut.screen.lanes)


def test_a_slip_late_in_a_long_lock_is_followed(rng):
    before = coded(rng, "pocsag", 3 * BLOCK // 32)
    bits = np.concatenate([before, noisy(rng, coded(rng, "pocsag", 40), 0.01)[1:], fair(rng, 3000)])
    events = events_of(engine_of((glrtcode.load_code("pocsag"),)), bits)
    assert [(e.offset, abs(e.first - 3 * BLOCK // 32) < 8) for e in events if e.kind == LOST] == [
        (0, False),
        (31, True),
    ]


class Blind:
    def feed(self, bits, ratios):
        return []

    def finish(self):
        return []


def test_counters_start_few_searches_and_hide_no_line_code(rng):
    started = []
    layers = [Manchester(), Repeat(4), Repeat(16), Pad(2, 0), Pad(8, 0), Pad(16, 0)]
    finder = LineCodeFinder(layers, lambda layer, rate: started.append(layer) or Blind(), 1e-9)
    finder.feed(np.unpackbits(np.arange(1 << 15, dtype=">u2").view(np.uint8)))
    assert 0 < len(started) < 20
    finder.feed(noisy(rng, fair(rng, 1000).repeat(4), 0.05))
    assert started[-1] is layers[1]
