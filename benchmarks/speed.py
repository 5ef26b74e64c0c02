"""Each speed beside its baseline: the two take turns, and the medians are compared.

Arguments choose rows: `speed.py catalogue decode` runs those whose names hold either word.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, digital, glrtcode, gr

ROOT = Path(__file__).resolve().parents[1]
ROUNDS = 7
CHOSEN = sys.argv[1:]
Measure = Callable[[], float]  # gives a speed: higher is better

rng = np.random.default_rng(0)
FAIR = rng.integers(0, 2, 1 << 22, np.uint8)


class Nothing(gr.sync_block):
    def __init__(self) -> None:
        gr.sync_block.__init__(self, "nothing", [np.uint8], None)

    def work(self, inputs: Any, outputs: Any) -> int:
        return len(inputs[0])


def in_flowgraph(
    make: Callable[[], Any], size: float, bits: Any = FAIR, copies: int = 1, buffer: int = 0
) -> float:
    """The source is a file in the page cache: a repeating vector source would take a core by itself."""
    flowgraph, made = gr.top_block(), [make() for _ in range(copies)]
    with tempfile.NamedTemporaryFile() as file:
        np.resize(bits, int(size)).tofile(file.name)
        for block in made:
            source = blocks.file_source(1, file.name)
            for enlarged in (source, block) if buffer else ():
                enlarged.set_min_output_buffer(buffer)
            flowgraph.connect(source, block)
            if any(kind in block.name() for kind in ("monitor", "correlate", "descrambler")):
                flowgraph.connect(block, blocks.null_sink(1))
    begun = time.perf_counter()
    flowgraph.run()
    return copies * size / (time.perf_counter() - begun)


def of_call(call: Callable[[Any], Any], words: Any) -> float:
    call(words)
    begun = time.perf_counter()
    for _ in range(10):
        call(words)
    return float(10 * words.size / (time.perf_counter() - begun))


def medians(ours: Measure, baseline: Measure) -> tuple[float, float]:
    pairs = [(ours(), baseline()) for _ in range(ROUNDS)]
    return statistics.median(a for a, _ in pairs), statistics.median(b for _, b in pairs)


def is_chosen(work: str) -> bool:
    return not CHOSEN or any(word in work for word in CHOSEN)


def compare(
    work: str, ours: Measure, against: str, baseline: Measure, floor: float = 0, aim: float = 0
) -> None:
    if not is_chosen(work):
        return
    mine, theirs = medians(ours, baseline)
    speeds = [f"{speed / 1e6:.{0 if speed > 2e7 else 1}f}" for speed in (mine, theirs)]
    cells = [work, speeds[0], against, speeds[1], f"{mine / theirs:.2f}", floor or "", aim or ""]
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def structured() -> dict[str, Any]:
    """Text, a 16-bit counter, and 16-bit samples of two tones, of which one swells and fades."""
    t = np.arange(len(FAIR) // 16)
    samples = (
        3000 * np.sin(0.05 * t) * np.sin(0.0007 * t) + 1000 * np.sin(0.31 * t) + rng.normal(0, 30, len(t))
    )
    items = {
        "text": np.fromfile(ROOT / "LICENSE", np.uint8),
        "counter": t.astype(">u2"),
        "PCM": samples.astype("<i2"),
    }
    return {name: np.unpackbits(values.view(np.uint8)) for name, values in items.items()}


def flowgraphs() -> None:
    sync_word = f"{0x7CD215D8:032b}"
    correlator = partial(
        in_flowgraph, lambda: digital.correlate_access_code_tag_bb(sync_word, 0, "sync"), 4e7
    )
    pocsag = partial(in_flowgraph, lambda: glrtcode.monitor("pocsag"), 1e8)
    compare("monitor, pocsag, fair bits", pocsag, "C++ correlator", correlator, 1, 3)
    coded = glrtcode.load_code("pocsag").encode(FAIR[: 21 << 17])
    inputs = {
        "coded": coded,
        "coded at p 0.02": coded ^ (rng.random(len(coded)) < 0.02),
        "coded in batches": np.insert(coded.reshape(-1, 512), [0] * 32, list(map(int, sync_word)), 1).ravel(),
        "idle": 0 * FAIR,
        "biased, 10% ones": np.uint8(rng.random(len(FAIR)) < 0.1),
        "biased, 30% ones": np.uint8(rng.random(len(FAIR)) < 0.3),
    }
    for name, bits in inputs.items():
        floor = 0.6 if name.startswith("coded") else 0.33
        compare(f"monitor, pocsag, {name}", partial(pocsag, bits), "itself on fair bits", pocsag, floor, 1)
    catalogue = partial(in_flowgraph, glrtcode.monitor, 8e6)
    compare("monitor, whole catalogue, fair bits", catalogue, "C++ correlator", correlator, 0.13, 1)
    for name, bits in structured().items():
        ours = partial(catalogue, bits)
        compare(f"monitor, whole catalogue, {name}", ours, "itself on fair bits", catalogue, 0.25, 1)
    for code in ("hamming-15-11", "golay-24-12"):
        detector = partial(in_flowgraph, partial(glrtcode.detector, code, 0.05, 0.01, 0.99), 2e8)
        compare(
            f"detector, {code}", detector, "empty Python block", partial(in_flowgraph, Nothing, 2e8), 0.3, 0.8
        )
    compare("two monitors, pocsag", partial(pocsag, copies=2), "one", pocsag, 1.4, 1.9)
    roomy = partial(pocsag, buffer=1 << 20)
    compare("two monitors, pocsag, buffers of 1 MB", partial(roomy, copies=2), "one", roomy, 1.4, 1.9)
    compare("two monitors, whole catalogue", partial(catalogue, copies=2), "one", catalogue, 1.4, 1.9)
    descrambler = partial(in_flowgraph, partial(digital.descrambler_bb, 0x21, 0, 16), 2e8)
    compare("two C++ descramblers", partial(descrambler, copies=2), "one", descrambler)


def decoders() -> None:
    names = ("hamming-7-4", "golay-23-12", "bch-31-16", "rm-32-16")
    if not any(is_chosen(f"`{call}`, {name}") for call in ("decode", "distances") for name in names):
        return
    command = [ROOT / ".venv-komm/bin/python", ROOT / "benchmarks/komm_decoder.py"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as komm:

        def baseline(code: Any) -> float:
            assert komm.stdin and komm.stdout
            print(json.dumps(code.encode(np.eye(code.k)).tolist()), file=komm.stdin, flush=True)
            return float(komm.stdout.readline())

        for name in names:
            code = glrtcode.load_code(name)
            words = FAIR[: 4_000_000 // code.n * code.n].reshape(-1, code.n)
            for call in (code.decode, code.distances):
                compare(
                    f"`{call.__name__}`, {name}",
                    partial(of_call, call, words),
                    "komm",
                    partial(baseline, code),
                    10,
                    50,
                )


if __name__ == "__main__":
    gr.logging().set_default_level(gr.log_levels.warn)
    print("| work | Mbit/s | baseline | Mbit/s | ratio | floor | aim |\n|---|--:|---|--:|--:|--:|--:|")
    flowgraphs()
    decoders()
