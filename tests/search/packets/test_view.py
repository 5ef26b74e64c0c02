"""The views that the scans read."""

import numpy as np
import pytest
from gnuradio.glrtcode.search.packets.view import pack, packed_view
from streams import fair


@pytest.mark.parametrize("size", [130, 192, 1001])
@pytest.mark.parametrize("taps", [(), (1,), (12, 17), (63, 64, 65), (39, 58, 128)])
def test_a_packed_view_is_the_stream_times_its_polynomial(rng, taps, size):
    bits, polynomial = fair(rng, size), np.bincount([0, *taps])
    view = np.unpackbits(packed_view(pack(bits), taps), count=size, bitorder="little")
    assert np.array_equal(view, np.convolve(bits, polynomial)[:size] % 2)
