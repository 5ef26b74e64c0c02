"""Write examples/mystery.txt: two noisy bursts of different codes among random bits."""

from pathlib import Path

import numpy as np
from gnuradio import glrtcode

rng = np.random.default_rng(1)
parts = []
for gap, name, words, p in ((700, "golay-23-12", 80, 0.06), (900, "pocsag", 50, 0.01)):
    code = glrtcode.load_code(name)
    sent = code.encode(rng.integers(0, 2, words * code.k))
    parts += [rng.integers(0, 2, gap), sent ^ (rng.random(len(sent)) < p)]
bits = np.concatenate([*parts, rng.integers(0, 2, 360)])
np.savetxt(Path(__file__).resolve().parents[1] / "examples" / "mystery.txt", bits.reshape(-1, 100), "%d", "")
