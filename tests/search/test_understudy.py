"""The differential search and that for a code's sync word stand by beside a detection, and no longer."""

import numpy as np
import pytest
from gnuradio import glrtcode
from gnuradio.glrtcode.search.block.finder import BlockFinder
from gnuradio.glrtcode.search.monitoring import Monitor, ended
from gnuradio.glrtcode.search.packets.finder import PacketSearch
from streams import coded, fair, noisy


def differential(bits):
    return np.uint8(np.cumsum(bits) % 2)


def test_a_long_signal_is_judged_a_few_times(rng, monkeypatch):
    reviews, review = [], BlockFinder._review
    monkeypatch.setattr(BlockFinder, "_review", lambda *given: reviews.append(given[2]) or review(*given))
    [found] = glrtcode.scan(coded(rng, "golay-23-12", 8000, 0.01))
    assert (found.code, found.layers) == ("golay-23-12", ["golay-23-12"])
    assert sum(stop > 50_000 for stop in reviews) <= 4


def test_a_differential_signal_after_a_long_one_is_found_however_the_stream_is_cut(rng):
    later = noisy(rng, differential(coded(rng, "bch-31-16", 100)), 0.005)
    bits = np.concatenate([coded(rng, "golay-23-12", 1500, 0.01), fair(rng, 1000), later, fair(rng, 500)])
    results = []
    for cuts in ([], np.sort(rng.integers(0, len(bits), 40))):
        monitor = Monitor(None, 1e-9)
        results.append(
            [event for part in np.split(bits, cuts) for event in monitor.feed(part)] + monitor.finish()
        )
    assert results[0] == results[1]
    first, second = ended(results[0])
    assert (first.code, second.code, second.layers[0]) == ("golay-23-12", "bch-31-16", "differential")
    assert abs(second.start - 35_500) < 100


def batches(rng, count):
    sync = np.unpackbits(np.frombuffer(bytes.fromhex("7CD215D8"), np.uint8))
    words = coded(rng, "pocsag", 16 * count).reshape(count, -1)
    return np.hstack([np.tile(sync, (count, 1)), words]).ravel()


@pytest.mark.parametrize("codes", ["pocsag", None])
def test_each_long_page_gets_its_polarity_from_its_first_sync_words(rng, monkeypatch, codes):
    reads, read = [], PacketSearch._read
    monkeypatch.setattr(PacketSearch, "_read", lambda *given: reads.append(given[1]) or read(*given))
    bits = np.concatenate([batches(rng, 200) ^ 1, fair(rng, 700), batches(rng, 200), fair(rng, 700)])
    found = glrtcode.scan(noisy(rng, bits, 0.01), codes)
    assert [(one.code, one.inverted) for one in found] == [("pocsag", True), ("pocsag", False)]
    assert abs(found[0].stop - 108_800) < 100 and abs(found[1].start - 109_500) < 100
    assert len(reads) < 40
