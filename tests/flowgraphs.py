"""Short ways to run blocks in the real scheduler."""

import numpy as np
import pmt
from gnuradio import blocks, gr

SINKS = {1: blocks.vector_sink_b, "f": blocks.vector_sink_f, "i": blocks.vector_sink_i}


def source(items, tags=()):
    make = blocks.vector_source_f if np.asarray(items).dtype.kind == "f" else blocks.vector_source_b
    marks = [
        gr.tag_utils.python_to_tag((at, pmt.intern("mark"), pmt.from_long(at), pmt.PMT_F)) for at in tags
    ]
    return make(np.asarray(items).tolist(), False, 1, marks)


def run(*chain, sinks=(), ports=(), most=None):
    """Return a sink for each kind in ``sinks``, then the messages of each port, all of the last block."""
    flowgraph, last = gr.top_block(), chain[-1]
    flowgraph.connect(*chain)
    made = [SINKS[kind]() for kind in sinks]
    stores = [blocks.message_debug() for _ in ports]
    for number, sink in enumerate(made):
        flowgraph.connect((last, number), sink)
    for port, store in zip(ports, stores, strict=True):
        flowgraph.msg_connect(last, port, store, "store")
    for block in chain[1:] if most else ():  # a source with tags sends all its items at once
        block.set_max_noutput_items(most)
    flowgraph.run()
    return *made, *([pmt.to_python(s.get_message(i)) for i in range(s.num_messages())] for s in stores)


def tags(sink, key):
    return [
        (tag.offset, pmt.to_python(tag.value)) for tag in sink.tags() if pmt.symbol_to_string(tag.key) == key
    ]
