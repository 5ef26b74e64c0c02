import numpy as np
import pytest
from gnuradio.glrtcode.algebra.products import product


@pytest.mark.parametrize(
    "shape",
    [(0, 3, 2), (3, 0, 2), (3, 2, 0), (5, 4, 3), (9001, 32, 11), (33, 5003, 31), (9001, 32, 1), (1, 9001, 7)],
)
def test_a_product_in_pieces_is_the_whole_product(shape):
    rng, (rows, inner, columns) = np.random.default_rng(0), shape
    left, right = rng.integers(-3, 4, (rows, inner)), rng.integers(-3, 4, (inner, columns))
    found = product(left.astype(np.float32), right.astype(np.float32))
    assert found.dtype == np.float32
    assert np.array_equal(found, left @ right)
