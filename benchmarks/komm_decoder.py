"""Time komm's table decoder. Each line in is a generator matrix as JSON; each line out is bits per second."""

import functools
import json
import sys
import time
from typing import Any

import komm
import numpy as np


@functools.cache
def decoder_of(line: str) -> Any:
    return komm.SyndromeTableDecoder(komm.BlockCode(generator_matrix=json.loads(line)))


for request in sys.stdin:
    decoder = decoder_of(request)
    words = np.random.default_rng(0).integers(0, 2, (4_000_000 // decoder.code.length, decoder.code.length))
    decoder.decode(words[:2])
    begun = time.perf_counter()
    decoder.decode(words)
    print(words.size / (time.perf_counter() - begun), flush=True)
