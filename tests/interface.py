"""Describe the public interface of whichever version is imported, using nothing but that interface.

released/interface.yml is what `python tests/interface.py CHECKOUT` prints with commit fe0f901 installed.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import sys
import tempfile
import zlib
from pathlib import Path
from unittest import mock

import numpy as np
import pmt
import yaml
from flowgraphs import run, source
from gnuradio import glrtcode
from gnuradio.glrtcode.cli.main import main

RELEASED = Path(__file__).with_name("released")
COMMANDS = ("scan", "codes", "plan", "simulate", "grc")
CODE = "hamming-7-4"
CODE_MEMBERS = (
    "name description n k encode decode correct distances coset_leader_counts coset_weight_distribution"
)
BLOCK_METHODS = "error set_p set_pfa set_pd set_false_alarm_rate counts decisions detections current is_ml"
CORRECTED = ("flex", "gps-lnav", "rds")  # their encoders departed from the standards


def parameters(function):
    """A keyword-only parameter has a star before it."""
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + ("" if p.default is p.empty else f"={p.default!r}")
        for p in inspect.signature(function).parameters.values()
    ]


def signatures():
    found = {}
    for name in glrtcode.__all__:
        member = getattr(glrtcode, name)
        found[name] = parameters(member)
        for method in set(BLOCK_METHODS.split()) & set(dir(member)):
            found[f"{name}.{method}"] = parameters(getattr(member, method))[1:]
    code = glrtcode.load_code(CODE)
    for name in CODE_MEMBERS.split():
        found[f"code.{name}"] = parameters(member) if callable(member := getattr(code, name)) else []
    return found


def command(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        assert main([str(argument) for argument in arguments]) == 0
    return output.getvalue()


def flag_facts(action):
    facts = {"takes": str(action.nargs)}
    if not action.required or action.nargs in ("*", "?"):
        facts["optional"] = True
    if action.choices:
        facts["choices"] = list(action.choices)
    if action.default not in (None, argparse.SUPPRESS):
        facts["default"] = action.default
    return facts


def flags(names=COMMANDS):
    found = {}
    for name in names:
        with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
            parse.side_effect = KeyboardInterrupt
            main([name])
        [commands] = parse.call_args.args[0]._subparsers._group_actions
        for action in commands.choices[name]._actions:
            for flag in action.option_strings or [action.dest]:
                found[f"{name} {flag}"] = flag_facts(action)
    # The command may apply this default after parsing, so ask it what it did.
    simulated = command("simulate", CODE, "--p", 0.01, "--pfa", 0.05, "--words", 1, "--json")
    found["simulate --trials"]["default"] = json.loads(simulated)["trials"]
    return found


def types(fields):
    """Each key's type, or nothing where it had no value."""
    return {key: {} if value is None else {"type": type(value).__name__} for key, value in fields.items()}


def message(size):
    return np.unpackbits(
        np.frombuffer(b"".join(zlib.crc32(bytes(i)).to_bytes(4, "big") for i in range(1, 400)), "u1")
    )[:size]


def keys():
    bits = glrtcode.load_code("pocsag").encode(message(21 * 40))
    design = (CODE, "--p", 0.01, "--pfa", 0.05, "--json")
    with tempfile.TemporaryDirectory() as folder:
        bits.tofile(path := Path(folder, "bits.u8"))
        scanned = command("scan", path, "--codes", "pocsag", "--json", "--bit-rate", 1200, "--sigmf")
        [annotation] = json.loads(next(Path(folder).glob("*.sigmf-meta")).read_text())["annotations"]
    found = {"scan --json": json.loads(scanned), "scan --sigmf": annotation}
    for question in (("--pd", 0.9), ("--words", 5)):
        found[f"plan {question[0]}"] = json.loads(command("plan", *design, *question))
        found[f"simulate {question[0]}"] = json.loads(command("simulate", *design, *question, "--trials", 10))
    found["plan()"] = dataclasses.asdict(glrtcode.plan(CODE, 0.01, 0.05, 0.9))
    passed, events, pdus = run(source(bits), glrtcode.monitor("pocsag"), sinks=[1], ports=["events", "pdus"])
    detector = glrtcode.detector("pocsag", 0.01, 0.05, 0.9)
    trace, decisions = run(source(bits), detector, sinks="f", ports=["decisions"])
    found |= {f"event {event['event']}": event for event in events}
    found |= {"pdu": pdus[0][0], "decision": decisions[0], "decisions()": detector.decisions()[0]}
    found |= {f"tag {tag.key}": pmt.to_python(tag.value) for tag in [passed.tags()[0], trace.tags()[0]]}
    return {name: types(fields) for name, fields in found.items()}


def by_default(value, block):
    """What a field of a GRC block comes to, with every parameter at its default."""
    defaults = {field["id"]: field.get("default") for field in block["parameters"]}
    return eval(value[2:-1].strip(), defaults) if value.startswith("${") else value


def grc_blocks(checkout):
    """Saved flowgraphs name a stream port by its number, and a message port by its id."""
    found = {}
    for path in sorted((checkout / "grc").glob("*.block.yml")):
        block = yaml.safe_load(path.read_text())
        facts = found[block["id"]] = {}
        for field in block["parameters"]:
            facts[field["id"]] = {key: field[key] for key in ("dtype", "default", "options") if key in field}
        for side in ("inputs", "outputs"):
            streams = [port for port in block.get(side, []) if port["domain"] == "stream"]
            facts[f"stream {side}"] = {i: by_default(port["dtype"], block) for i, port in enumerate(streams)}
            facts[f"message {side}"] = [port["id"] for port in block.get(side, []) if port not in streams]
    return found


def sent(spec, words=64):
    code = glrtcode.load_code(spec)
    [bits] = run(source(message(words * code.k)), glrtcode.encoder(code), sinks=[1])
    return {"name": code.name, "n": code.n, "k": code.k, "sends": zlib.crc32(bytes(bits.data()))}


def definitions():
    return {path.name: sent(path) for path in sorted((RELEASED / "definitions").iterdir())}


def names(listed):
    found = {name: sent(name) for name in listed}
    for name in CORRECTED:
        del found[name]["sends"]
    return found


def show(interface, script):
    print(f"# The released interface. Never edit it to make a test pass: see tests/{Path(script).name}.")
    print(yaml.safe_dump(interface, default_flow_style=None, width=110), end="")


if __name__ == "__main__":
    blocks = grc_blocks(Path(sys.argv[1]))
    catalogue = [name for name in blocks["glrtcode_encoder"]["code"]["options"] if name != "custom"]
    interface = {
        "signatures": signatures(),
        "flags": flags(),
        "keys": keys(),
        "grc_blocks": blocks,
        "definitions": definitions(),
        "names": names([*catalogue, "bch-63-45", "golay-23-12-reversed", "Golay(24,12)", "rm-64-42"]),
    }
    show(interface, __file__)
