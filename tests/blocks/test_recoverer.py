"""The recoverer in the real scheduler."""

import time

import pytest
from flowgraphs import run, source
from gnuradio import blocks, glrtcode, gr
from streams import fair
from unlisted import random_code, send


def test_it_publishes_the_definition_with_the_stream_s_positions(rng):
    sent = send(rng, random_code(rng, 20, 9), 2000, 0.01)
    block = glrtcode.recoverer(window=9001)
    [[message]] = run(source(sent.bits), block, ports=["codes"])
    [result] = block.results()
    assert sent.matches(result)
    assert (message["definition"], message["offset"]) == (result.definition, result.offset)


def test_a_search_holds_up_neither_the_stream_nor_its_stop(rng):
    flowgraph, block = gr.top_block(), glrtcode.recoverer(seconds=3600)
    flowgraph.connect(bits := blocks.vector_source_b(fair(rng, 1 << 20).tolist(), True), block)
    flowgraph.start()
    while bits.nitems_written(0) < 1 << 23:
        time.sleep(0.01)
    flowgraph.stop()
    flowgraph.wait()
    assert (block.results(), block.error()) == ([], None)


@pytest.mark.parametrize("arguments", [{"seconds": 0}, {"window": 10}, {"false_alarm_rate": 2}])
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        glrtcode.recoverer(**arguments)
