import numpy as np
import pytest
from gnuradio.glrtcode.search.packets.sync_scan import MAX_PATTERN, Pattern, SyncScan
from gnuradio.glrtcode.search.packets.view import pack


def counted(pattern, bits, new):
    """Each start that the last ``new`` bits show, with its wrong bits counted one by one."""
    size, origin = len(pattern.bits), len(bits) - new
    starts = np.arange(new) + 1 - pattern.seen
    wrong = (bits[origin + starts[:, None] + pattern.places] != pattern.bits).sum(axis=1)
    errors = np.minimum(wrong, size - wrong)
    return np.column_stack([starts, errors, wrong > pattern.errors])[errors <= pattern.errors].tolist()


@pytest.mark.parametrize("new", [1, 63, 513, 8192, 20_001])
def test_every_size_of_word_is_found_within_its_errors_in_both_polarities(new):
    rng, patterns = np.random.default_rng(new), []
    for size in range(4, MAX_PATTERN + 1):
        places = np.sort(rng.choice(3 * size, size, replace=False))
        errors = int(rng.integers(size // 4, size // 2))  # so that fair bits often match
        patterns.append(Pattern(places, rng.integers(0, 2, size, np.uint8), errors, 1, (), 0.0))
    scan = SyncScan(patterns)
    bits = rng.integers(0, 2, scan.history + new, np.uint8)
    found = scan.hits(pack(bits), bits, new)
    assert len(found) > new
    for index, pattern in enumerate(patterns):
        assert found[found[:, 0] == index, 1:].tolist() == counted(pattern, bits, new)


@pytest.mark.parametrize("size", [8, 31, 32, 62, 63])
@pytest.mark.parametrize("bit", [0, 1])
def test_a_stream_that_matches_everywhere_loses_no_start(size, bit):
    pattern = Pattern(np.arange(size), np.zeros(size, np.uint8), 0, 1, (), 0.0)
    scan = SyncScan([pattern])
    bits = np.full(scan.history + 40_000, bit, np.uint8)
    assert scan.hits(pack(bits), bits, 40_000)[:, 1:].tolist() == counted(pattern, bits, 40_000)
