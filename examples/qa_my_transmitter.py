"""A QA test to copy: assert that a transmitter emits a given code. Run it with Python or pytest."""

from typing import Any

import numpy as np
from gnuradio import blocks, glrtcode, gr, gr_unittest

CODE = "golay-24-12"


def my_transmitter() -> Any:
    """Put your own block here: message bits in, channel bits out, one a byte."""
    return glrtcode.encoder(CODE)


class TestMyTransmitter(gr_unittest.TestCase):
    def test_emits_the_code(self) -> None:
        message = np.random.default_rng(1).integers(0, 2, 12_000).tolist()
        detector = glrtcode.detector(CODE, p=0.001, pfa=1e-9, pd=1 - 1e-9)
        flowgraph = gr.top_block()
        flowgraph.connect(blocks.vector_source_b(message), my_transmitter(), detector)
        flowgraph.run()

        random, coded = detector.counts()
        self.assertIsNone(detector.error())
        self.assertEqual(random, 0)
        self.assertGreater(coded, 0)


if __name__ == "__main__":
    gr_unittest.run(TestMyTransmitter)
