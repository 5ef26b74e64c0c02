"""Describe what release 1.1.0 added to the public interface, as interface.py does for the first release.

released/1.1.0/interface.yml is what `python tests/interface_1_1.py CHECKOUT` prints with 1.1.0 installed.
"""

import itertools
import json
import sys
import tempfile
from pathlib import Path
from unittest import mock

import interface
import numpy as np
import pmt
import yaml
from flowgraphs import run, source
from gnuradio import blocks, glrtcode, gr, pdu
from gnuradio.glrtcode.recovery.driver import Search
from interface import command, parameters, sent, types

RELEASED = interface.RELEASED / "1.1.0"
COMMANDS = (*interface.COMMANDS, "recover", "prepare")
STACK_MEMBERS = "name description n k encode decode choose to_yaml"
RESULT_FIELDS = (
    "kind n k period offset start stop ber evidence same_as definition notes code generators field taps"
)
STACKS = {
    "block": "block: hamming-7-4",
    "convolutional": "convolutional: conv-7-5",
    "reed-solomon": "reed_solomon: rs-7-3",
    "lfsr": "additive_scrambler: prbs9",
    "scrambler": "scrambler: g3ruh",
    "crc": "sync: {word: 0xD391C5A7, length: 136}, crc: CRC-16/CMS",
}
ONES = {"lfsr": 0, "scrambler": 0.1}  # the share of the messages, where it is not a half
NAMES = "conv-171-133i conv-171-133-rate-3-4 conv-23-35-keep-11-01 rs-255-223 rs-15-11-x4"
WORDS = 8  # or frames, of each code: enough for a frame of flex
PACKET = b"123456789\x26\x39\xf4\xcb"  # with its CRC-32


def signatures():
    found = interface.signatures()
    for name in ("recoverer", "packet_recoverer"):
        found[f"{name}.results"] = parameters(getattr(glrtcode, name).results)[1:]
    stack = glrtcode.load_code("ax25")
    for name in STACK_MEMBERS.split():
        found[f"stack.{name}"] = parameters(member) if callable(member := getattr(stack, name)) else []
    return found


def stream_of(kind):
    stack = glrtcode.load_code(f"version: 2\nlayers: [{STACKS[kind]}]")
    return stack.encode(np.random.default_rng(0).random(3600) < ONES.get(kind, 0.5))


def first_answers_only():
    """The search inside an answer takes seconds, and adds no key. This is the one private name used here."""
    start = Search.__init__

    def begin(search, *arguments, **options):
        start(search, *arguments, **options)
        search.steps = itertools.takewhile(lambda cost: not search.findings, search.steps)

    return mock.patch.object(Search, "__init__", begin)


def recovered(folder):
    found, path = {}, folder / "bits.u8"
    with first_answers_only():
        for kind in STACKS:
            stream_of(kind).tofile(path)
            answer = json.loads(command("recover", path, "--json"))
            found[f"recover --json {answer['kind']}"] = answer
        [result] = glrtcode.recover(stream_of("lfsr"))
        [[found["recoverer codes"]]] = run(source(stream_of("lfsr")), glrtcode.recoverer(), ports=["codes"])
    return found | {
        "recover()": {name: getattr(result, name) for name in RESULT_FIELDS.split()} | {"code": None}
    }


def packet_checks(folder):
    (path := folder / "packets.txt").write_text(PACKET.hex())
    answer = json.loads(command("recover", "--packets", path, "--json"))
    [check] = glrtcode.recover_packets([PACKET])
    flowgraph, block, store = gr.top_block(), glrtcode.packet_recoverer(), blocks.message_debug()
    packets = pdu.tagged_stream_to_pdu(gr.types.byte_t, "size")
    flowgraph.connect(
        source(list(PACKET)), blocks.stream_to_tagged_stream(1, 1, len(PACKET), "size"), packets
    )
    flowgraph.msg_connect(packets, "pdus", block, "pdus")
    flowgraph.msg_connect(block, "model", store, "store")
    flowgraph.run()
    return {
        "recover --packets --json": answer,
        "recover_packets()": {key: getattr(check, key) for key in answer if key != "file"},
        "packet_recoverer model": pmt.to_python(store.get_message(0)),
    }


def monitored(folder):
    frame = glrtcode.load_code("ax25").encode(interface.message(400))
    np.repeat(np.int16(2000) * np.tile(frame, 4) - 1000, 8).astype("<i2").tofile(path := folder / "audio.s16")
    scanned = command("scan", path, "--codes", "ax25", "--sample-rate", 9600, "--baud", 1200, "--json")
    events, pdus = run(source(frame), glrtcode.monitor("ax25"), ports=["events", "pdus"])
    shortened = glrtcode.load_code("version: 1\nn: 22\ngenerator_polynomial: 0xC75").encode(
        interface.message(11 * 300)
    )
    [misfits] = run(source(shortened), glrtcode.monitor("golay-23-12"), ports=["misfits"])
    return {
        "scan --json": json.loads(scanned.splitlines()[0]),
        "event": events[0],
        "frame": pdus[0][0],
        "misfit": misfits[0],
    }


def keys():
    design = (interface.CODE, "--ebn0", 6, "--pfa", 0.05, "--words", 9, "--json")
    found = {
        "plan --ebn0": json.loads(command("plan", *design)),
        "simulate --search": json.loads(command("simulate", *design, "--search", "--trials", 1)),
    }
    with tempfile.TemporaryDirectory() as folder:
        for part in (recovered, packet_checks, monitored):
            found |= part(Path(folder))
    return {name: types(fields) for name, fields in found.items()}


def definitions():
    return {path.name: sent(path, WORDS) for path in sorted((RELEASED / "definitions").iterdir())}


def choices(name):
    code = glrtcode.load_code(name)
    return yaml.load(code.to_yaml(), yaml.CSafeLoader).get("choices", {}) if hasattr(code, "choose") else {}


def names(listed):
    return {name: sent(name, WORDS) | {"settings": choices(name)} for name in listed}


if __name__ == "__main__":
    grc_blocks = interface.grc_blocks(Path(sys.argv[1]))
    earlier = set(yaml.safe_load((interface.RELEASED / "interface.yml").read_text())["names"])
    catalogue = set(grc_blocks["glrtcode_encoder"]["code"]["options"]) - earlier - {"custom"}
    added = {
        "signatures": signatures(),
        "flags": interface.flags(COMMANDS),
        "keys": keys(),
        "grc_blocks": grc_blocks,
        "definitions": definitions(),
        "names": names([*catalogue, *interface.CORRECTED, *NAMES.split()]),
    }
    interface.show(added, __file__)
