"""The monitor's ports and soft input, and the blocks on stacks."""

import time

import numpy as np
import pmt
import pytest
from flowgraphs import run, source
from gnuradio import blocks, glrtcode, gr
from gnuradio.glrtcode.blocks.additions import spec_in
from gnuradio.glrtcode.blocks.messages import dictionary
from gnuradio.glrtcode.search.finder import Event
from streams import coded, fair

DEFINITION = "version: 1\nname: mine\nfamily: golay-23-12\n"
MESSAGES = {
    "symbol": pmt.intern(DEFINITION),
    "dictionary": dictionary({"kind": "block", "n": 23, "definition": DEFINITION, "same_as": None}),
    "pair": pmt.cons(pmt.intern("code"), pmt.intern(DEFINITION)),
    "pdu": pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(DEFINITION), list(DEFINITION.encode()))),
    "pdu with metadata": pmt.cons(
        dictionary({"from": "a file"}), pmt.init_u8vector(len(DEFINITION), list(DEFINITION.encode()))
    ),
}


@pytest.mark.parametrize("form", MESSAGES)
def test_each_form_of_message_gives_its_definition(form):
    assert spec_in(MESSAGES[form]) == DEFINITION


def test_bad_codes_are_logged_and_the_search_goes_on(rng, capfd):
    monitor = glrtcode.monitor("pocsag")
    for bad in (pmt.intern("pocsg\n"), pmt.from_long(3), pmt.PMT_NIL, dictionary({"code": "rds"})):
        monitor._post(pmt.intern("codes"), bad)
    run(source(coded(rng, "pocsag", 40)), monitor)
    log = "".join(capfd.readouterr())
    assert log.count("no code was added") == 4 and "did you mean pocsag" in log
    assert [found.code for found in monitor.detections()] == ["pocsag"] and monitor.error() is None


def test_a_code_sent_before_the_first_bit_applies_from_it(rng):
    monitor = glrtcode.monitor("pocsag")
    monitor._post(pmt.intern("codes"), MESSAGES["dictionary"])
    message = fair(rng, 12 * 50)
    [pdus] = run(source(coded(rng, DEFINITION, 50, payload=message)), monitor, ports=["pdus"])
    assert [(found.code, found.start) for found in monitor.detections()] == [("mine", 0)]
    assert np.array_equal(np.concatenate([data for _, data in pdus]), message)


def test_a_code_joins_a_running_search(rng):
    flowgraph, monitor = gr.top_block(), glrtcode.monitor("pocsag")
    bits = blocks.vector_source_b(coded(rng, DEFINITION, 2000).tolist(), True)
    flowgraph.connect(bits, monitor)
    flowgraph.start()
    while not monitor.nitems_read(0):
        time.sleep(0.005)
    monitor._post(pmt.intern("codes"), MESSAGES["symbol"])
    while not ((found := monitor.current()) and found.code == "mine"):  # pytest's timeout ends a failure
        time.sleep(0.005)
    flowgraph.stop()
    flowgraph.wait()
    assert found.start > 0 and found.offset == 0 and monitor.error() is None


@pytest.mark.parametrize("most", [None, 50])
def test_soft_symbols_pass_through_and_give_what_scan_gives(rng, most):
    bits = np.append(fair(rng, 500), glrtcode.load_code("conv-171-133").encode(fair(rng, 1500)))
    symbols = np.float32(0.01 * (2.0 * bits - 1 + rng.normal(0, 0.55, len(bits))))
    monitor = glrtcode.monitor("conv-171-133", soft=True)
    [passed] = run(source(symbols), monitor, sinks="f", most=most)
    assert passed.data() == symbols.tolist()
    [found], [hard] = monitor.detections(), glrtcode.scan(symbols > 0, "conv-171-133")
    assert [found] == glrtcode.scan(symbols, "conv-171-133", soft=True) and found.evidence > hard.evidence


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_symbol_that_is_not_finite_ends_the_stream(bad):
    monitor = glrtcode.monitor("golay-24-12", soft=True)
    [passed] = run(source([1.0, -1.0, bad, 1.0]), monitor, sinks="f")
    assert passed.data() == [1, -1] and monitor.error() == f"soft symbol 2 is {bad}"


def test_words_behind_a_line_code_are_placed_in_the_input(rng):
    bits = np.repeat(coded(rng, "golay-24-12", 200), 3)
    [pdus] = run(source(bits), glrtcode.monitor("golay-24-12", line_codes=True), ports=["pdus"])
    assert len(pdus) > 150 and {meta["start"] % 72 for meta, _ in pdus} == {0}
    assert pdus[-1][0]["start"] == len(bits) - 72


def test_a_frame_is_one_pdu_of_bytes(rng):
    stack = glrtcode.load_code("ax100-rs")
    frames = fair(rng, 3 * 8 * 40).reshape(3, -1)
    bits = np.concatenate([fair(rng, 300), stack.encode(frames), fair(rng, 3000)])
    [pdus] = run(source(bits), glrtcode.monitor(stack), ports=["pdus"])
    assert [data.tolist() for _, data in pdus] == np.packbits(frames, axis=1).tolist()
    assert {(meta["code"], meta["packed"], meta["errors"]) for meta, _ in pdus} == {("ax100-rs", True, 0)}


def test_a_decoded_stream_comes_in_pieces_of_bits(rng):
    message = fair(rng, 3000)
    bits = glrtcode.load_code("conv-171-133").encode(message)
    [pdus] = run(source(bits), glrtcode.monitor("conv-171-133"), ports=["pdus"])
    assert message[100:-100].tobytes() in np.concatenate([data for _, data in pdus]).tobytes()
    assert not any(meta["packed"] for meta, _ in pdus)


def test_a_misfit_goes_to_its_own_port_only(rng):
    monitor = glrtcode.monitor("pocsag")
    settings = {"reason": "some bits are never right", "word": 2**64 - 1}
    seen = glrtcode.Detection("pocsag", 3, 90, 3, None, 0.1, 50.0, ["nrzi", "pocsag"], settings)
    monitor._engine.feed = lambda bits, soft: [Event("misfit", 100, seen)]
    passed, events, [misfit] = run(source(fair(rng, 100)), monitor, sinks=[1], ports=["events", "misfits"])
    assert events == [] and list(passed.tags()) == [] and monitor.detections() == []
    assert (misfit["event"], misfit["code"], misfit["stop"]) == ("misfit", "pocsag", 90)
    assert misfit["reason"] == settings["reason"]
    assert (misfit["layers"], misfit["settings"]) == (["nrzi", "pocsag"], settings)


@pytest.mark.parametrize("most", [None, 3])
def test_the_encoder_sends_a_stack(most):
    [sent] = run(source([1, 0, 1, 1, 0, 0]), glrtcode.encoder("conv-7-5"), sinks=[1], most=most)
    assert sent.data() == [1, 1, 1, 0, 0, 0, 0, 1, 0, 1, 1, 1]  # worked by hand


def test_the_papers_chain_takes_a_convolutional_code(rng):
    code, test = "conv-171-133", glrtcode.wald_test("conv-171-133", 0.01, 1e-6, 0.999)
    run(
        source(fair(rng, 5000)),
        glrtcode.encoder(code),
        glrtcode.framer(code),
        glrtcode.syndrome_decoder(code),
        test,
    )
    random, found = test.counts()
    assert random == 0 and found > 0


def test_the_framer_refuses_a_stack_of_packets():
    with pytest.raises(ValueError, match="no exact law"):
        glrtcode.framer("ax25")
