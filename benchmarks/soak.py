"""Run a monitor past 2^32 bits of bursts, with and without listeners, and check its memory and positions."""

import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, glrtcode, gr

TOTAL = 2**32 + 2**28
CYCLE, START, WORDS = 1_000_003, 400_000, 50  # one burst in each turn of the source


class Counter(gr.basic_block):
    def __init__(self) -> None:
        gr.basic_block.__init__(self, "counter", None, None)
        self.count = 0
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.hear)

    def hear(self, message: object) -> None:
        self.count += 1


def resident_megabytes() -> float:
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def soak(listening: bool) -> None:
    rng = np.random.default_rng(0)
    bits = rng.integers(0, 2, CYCLE, np.uint8)
    bits[START : START + 32 * WORDS] = glrtcode.load_code("pocsag").encode(rng.integers(0, 2, 21 * WORDS))
    flowgraph, monitor, counter = gr.top_block(), glrtcode.monitor("pocsag"), Counter()
    flowgraph.connect(
        blocks.vector_source_b(bits.tolist(), True), blocks.head(1, TOTAL), monitor, blocks.null_sink(1)
    )
    for port in ("events", "pdus") if listening else ():
        flowgraph.msg_connect(monitor, port, counter, "in")
    flowgraph.start()
    while monitor.nitems_read(0) < TOTAL // 10:
        time.sleep(0.05)
    early = resident_megabytes()
    flowgraph.wait()
    found, [first] = monitor.detections(), glrtcode.scan(bits, "pocsag")
    bursts = len(range(START, TOTAL, CYCLE))
    expected = [
        (first.start + i * CYCLE, first.stop + i * CYCLE, (START + i * CYCLE) % 32) for i in range(bursts)
    ]
    if [(d.start, d.stop, d.offset) for d in found] != expected:
        raise SystemExit("the detections are not where the bursts are")
    print(
        f"{TOTAL} bits {'with' if listening else 'without'} listeners: {bursts} bursts in place, "
        f"{counter.count} messages, {early:.0f} MB after a tenth and {resident_megabytes():.0f} MB at the end"
    )


if __name__ == "__main__":
    soak(False)
    soak(True)
