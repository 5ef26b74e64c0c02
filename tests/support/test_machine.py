import numba
import numpy as np
from gnuradio.glrtcode._support.machine import VECTOR_BYTES, vector_choose, vector_load, vector_store


def test_each_flag_chooses_its_own_byte():
    @numba.njit
    def choose(flags, left, right, out):
        vector_store(out, 0, vector_choose(flags, vector_load(left, 0), vector_load(right, 0)))

    rng, places = np.random.default_rng(0), np.arange(VECTOR_BYTES)
    left, right, out = rng.integers(-128, 128, (3, VECTOR_BYTES), np.int8)
    for flags in [0, -1, *(1 << places), *rng.integers(0, 1 << 62, 50)]:
        choose(flags, left, right, out)
        assert np.array_equal(out, np.where(flags >> places & 1, left, right))
