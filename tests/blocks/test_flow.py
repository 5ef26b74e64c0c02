"""How much the blocks hold back, and what they do when a receiver is slower than they are."""

import threading
import time
import weakref

import numpy as np
import pmt
import pytest
from flowgraphs import run, source, tags
from gnuradio import blocks, glrtcode, gr, pdu
from gnuradio.glrtcode.blocks import gathering, outbox
from gnuradio.glrtcode.blocks.farewell import FarewellBlock
from streams import coded, fair

PASSING = {
    "bsc": lambda: glrtcode.bsc(0),
    "framer": lambda: glrtcode.framer("hamming-8-4"),
    "monitor": lambda: glrtcode.monitor("pocsag"),
}


class Stuck(gr.basic_block):
    """Reads neither items nor messages, as a throttle does between two bursts."""

    def __init__(self):
        gr.basic_block.__init__(self, "stuck", [np.uint8], None)
        self.message_port_register_in(pmt.intern("in"))

    def general_work(self, inputs, outputs):
        time.sleep(0.005)
        return 0


def settled(count):
    """The value of ``count()`` once it has stopped growing."""
    last = 0
    while not last or count() != last:
        last = count()
        time.sleep(0.15)
    return last


def held_back(block, limit=None):
    """How far a source gets ahead of a reader that takes nothing."""
    flowgraph, zeros, stuck = gr.top_block(), blocks.null_source(1), Stuck()
    for limited in (zeros, block) if limit else ():
        limited.set_max_output_buffer(limit)
    flowgraph.connect(zeros, block, stuck)
    flowgraph.start()
    ahead = settled(lambda: zeros.nitems_written(0))
    flowgraph.stop()
    flowgraph.wait()
    return ahead


@pytest.mark.parametrize("limit", [None, 4096])
@pytest.mark.parametrize("name", PASSING)
def test_a_slow_stream_is_delayed_no_more_than_by_a_stock_block(name, limit):
    word = 8  # the framer holds part of one
    assert held_back(PASSING[name](), limit) <= held_back(blocks.copy(1), limit) + word


@pytest.fixture
def gathers_at_once(monkeypatch):
    """Stands in for a fast machine, where batches grow whatever else the cores are doing."""
    monkeypatch.setattr(gathering.Gatherer, "_worth_gathering", lambda self: 200_000)
    monkeypatch.setattr(gathering, "_DELAY", 0.1)
    monkeypatch.setattr(gathering, "_STALL", 0.1)


def test_gathering_changes_no_item_tag_or_event(rng, gathers_at_once, monkeypatch):
    bits = np.concatenate([fair(rng, 300_000), coded(rng, "pocsag", 50), fair(rng, 250_001)])
    marks, sizes = [0, 32_767, 32_768, 200_000, 400_123, len(bits) - 1], []
    monitor = glrtcode.monitor("pocsag")
    process = monitor._process
    monitor._process = lambda items, connected: sizes.append(len(items)) or process(items, connected)
    flowgraph, sink, feeder = gr.top_block(), blocks.vector_sink_b(), source(bits, marks)
    feeder.set_min_output_buffer(2 * len(bits))  # with tags it sends all its items at once
    flowgraph.connect(feeder, glrtcode.bsc(0), monitor, sink)
    flowgraph.run()
    assert max(sizes) > 65_536 and sink.data() == bits.tolist()
    assert tags(sink, "mark") == [(at, at) for at in marks]
    [(at, event)] = tags(sink, "acquired")
    assert at == event["position"] - 1 and monitor.detections() == glrtcode.scan(bits, "pocsag")


def test_a_sink_counts_all_that_it_gathered_before_a_bad_item(gathers_at_once):
    test = glrtcode.detector("golay-24-12", 0.01, 0.1, 0.9)
    run(source(np.append(np.zeros(24 * 10_000, int), [0, 3, 1, 0])), test)
    assert test.counts() == (0, 10_000)
    assert "item 240001 is 3" in test.error() and "flag" in test.error()


def test_python_keeps_its_state_for_the_thread_of_a_block_until_that_stops(rng):
    channel, local, marks = glrtcode.bsc(0), threading.local(), []
    process = channel._process

    def marking(items, connected):
        marks.append(weakref.ref(vars(local).setdefault("mark", threading.Event())))
        assert marks[0]() is local.mark
        return process(items, connected)

    channel._process = marking
    channel.set_max_noutput_items(100)
    run(source(fair(rng, 1000)), channel, blocks.null_sink(1))
    assert len(marks) >= 10 and channel.error() is None
    assert marks[0]() is None


class Unpacker(gr.hier_block2):
    def __init__(self):
        gr.hier_block2.__init__(self, "unpacker", gr.io_signature(0, 0, 0), gr.io_signature(1, 1, 1))
        self.message_port_register_hier_in("pdus")
        self.inner = pdu.pdu_to_tagged_stream(gr.types.byte_t, "length")
        self.msg_connect(self, "pdus", self.inner, "pdus")
        self.connect(self.inner, self)


@pytest.fixture
def short_queues(monkeypatch):
    monkeypatch.setenv("GR_CONF_DEFAULT_MAX_MESSAGES", "100")


def through_pdus(rng, words, receiver, *after):
    message, sink = fair(rng, 21 * words), blocks.vector_sink_b()
    flowgraph, monitor = gr.top_block(), glrtcode.monitor("pocsag")
    flowgraph.connect(source(coded(rng, "pocsag", words, payload=message)), monitor)
    flowgraph.msg_connect(monitor, "pdus", receiver, "pdus")
    flowgraph.connect(receiver, *after, sink)
    flowgraph.run()
    return message.tolist(), sink.data()


def test_a_slow_receiver_gets_every_pdu(rng):
    receiver = pdu.pdu_to_tagged_stream(gr.types.byte_t, "length")
    sent, received = through_pdus(rng, 30_000, receiver, blocks.throttle(1, 2e5))
    assert received == sent


def test_so_does_one_with_a_short_queue_inside_a_hierarchical_block(rng, short_queues):
    sent, received = through_pdus(rng, 3000, Unpacker())
    assert received == sent


def test_a_receiver_that_has_finished_is_not_waited_for(rng, short_queues):
    receiver = pdu.pdu_to_tagged_stream(gr.types.byte_t, "length")
    sent, received = through_pdus(rng, 1000, receiver, blocks.head(1, 210))
    assert received == sent[:210]


class Counter(FarewellBlock):
    def __init__(self):
        super().__init__("counter", None, None)
        self.count = 0
        self._register_ports("total")
        self.message_port_register_in(pmt.intern("pdus"))
        self.set_msg_handler(pmt.intern("pdus"), self.hear)

    def hear(self, message):
        self.count += 1

    def _end_of_stream(self):
        self._publish("total", [pmt.from_long(self.count)])


def test_a_block_without_a_stream_can_have_a_last_word(rng):
    flowgraph, monitor, counter, store = (
        gr.top_block(),
        glrtcode.monitor("pocsag"),
        Counter(),
        blocks.message_debug(),
    )
    flowgraph.connect(source(coded(rng, "pocsag", 300)), monitor)
    flowgraph.msg_connect(monitor, "pdus", counter, "pdus")
    flowgraph.msg_connect(counter, "total", store, "store")
    flowgraph.run()
    assert pmt.to_long(store.get_message(0)) == 300 and counter.error() is None


def test_a_receiver_that_never_reads_is_named_and_given_up(rng, short_queues, monkeypatch, capfd):
    monkeypatch.setattr(outbox, "PATIENCE", 0.2)
    flowgraph, monitor, stuck = gr.top_block(), glrtcode.monitor("pocsag"), Stuck()
    flowgraph.connect(source(coded(rng, "pocsag", 300)), monitor)
    flowgraph.connect(blocks.null_source(1), stuck)
    flowgraph.msg_connect(monitor, "pdus", stuck, "in")
    flowgraph.start()
    while not monitor.detail().done():
        time.sleep(0.01)
    flowgraph.stop()
    flowgraph.wait()
    assert f"{stuck.alias()} has taken no message" in "".join(capfd.readouterr())
