"""Write grc/*.block.yml. The blocks share their parameters, and their list of codes is the catalogue's."""

from pathlib import Path
from typing import Any

import yaml
from gnuradio.glrtcode.definitions import catalogue

FOLDER = Path(__file__).resolve().parents[1] / "grc"
HEADER = "# Written by scripts/make_grc_blocks.py; change that file, not this one.\n"
Fields = dict[str, Any]


def parameter(key: str, label: str, dtype: str, default: str, **more: Any) -> Fields:
    return {"id": key, "label": label, "dtype": dtype, "default": default, **more}


def menu(key: str, label: str, options: dict[str, str], **more: Any) -> Fields:
    labels = {"options": list(options), "option_labels": list(options.values())}
    return parameter(key, label, "enum", more.pop("default", next(iter(options))), **labels, **more)


def switch(key: str, label: str, default: bool) -> Fields:
    return menu(key, label, {"False": "No", "True": "Yes"}, default=str(default), hide="part")


def stream(label: str, dtype: str, **more: Any) -> Fields:
    return {"label": label, "domain": "stream", "dtype": dtype, **more}


def port(key: str) -> Fields:
    return {"id": key, "domain": "message", "optional": True}


def code_parameters(block: str) -> list[Fields]:
    monitor, takes_stacks = block == "monitor", block in ("monitor", "encoder")
    names = {name: name for name in catalogue.stack_names() * takes_stacks + catalogue.names()}
    custom = "Names or Files" if monitor else "Name or File"
    options = {**({"all": "Whole catalogue"} if monitor else {}), **names, "custom": f"{custom}..."}
    return [
        menu("code", "Codes" if monitor else "Code", options, default="all" if monitor else "hamming-15-11"),
        parameter("custom", custom, "file_open", "", hide="${ 'none' if code == 'custom' else 'all' }"),
    ]


CODE = "${ custom if code == 'custom' else repr(str(code)) }"
P = parameter("p", "Bit Error Rate (p)", "real", "0.05")
PFA = parameter("pfa", "False Alarm (pfa)", "real", "0.01")
PD, OFFSET = parameter("pd", "Detection (pd)", "real", "0.99"), parameter("offset", "Offset", "int", "0")
STATISTIC = menu(
    "statistic",
    "Statistic",
    {
        "auto": "Automatic",
        "distance": "ML distance",
        "groups": "Check groups",
        "single-check": "One check (Chabot)",
    },
    hide="${ 'part' if statistic == 'auto' else 'none' }",
)
CHECKS = {
    "p": "0 <= p < 0.5",
    "pfa": "0 < pfa < 1",
    "pd": "pfa < pd < 1",
    "offset": "offset >= 0",
    "length": "length >= 1",
    "seed": "seed is None or (isinstance(seed, int) and seed >= 0)",
}
LIVE = ("p", "pfa", "pd")
CODE_HELP = (
    "The last entry of the list of codes takes any other name, such as bch-63-45, conv-171-133 or "
    "rs-255-223, or a YAML or alist file."
)
TEST_HELP = (
    "Each decision goes to the message port, and is a tag 'decision' on the optional output. It is a "
    "dictionary of hypothesis (0 random, 1 coded), word (the last word's index), words (how many it took) "
    "and statistic.",
    "After a run, counts() gives the numbers of (random, coded) decisions, and decisions() the latest ones.",
    "Statistic must be the same on the decoder and on the test.",
)
SYMBOLS = "${ 'float' if soft == 'True' else 'byte' }"
WALD = [P, PFA, PD]
RESTART = switch("restart", "Restart After Deciding", True)
WALD_HELP = "The false-alarm rate is at most pfa/pd, and the miss rate at most (1-pd)/(1-pfa)."

BLOCKS: dict[str, Fields] = {
    "encoder": {
        "label": "Code Encoder",
        "inputs": [stream("bits", "byte")],
        "outputs": [stream("bits", "byte")],
        "help": ["Message bits to codewords, one bit a byte. A protocol's words go out in its frames."],
    },
    "bsc": {
        "label": "Binary Symmetric Channel",
        "has_code": False,
        "parameters": [P, parameter("seed", "Seed", "raw", "None", hide="part")],
        "inputs": [stream("bits", "byte")],
        "outputs": [stream("bits", "byte")],
        "help": ["Flips each bit with probability p. A whole number as the seed makes it repeatable."],
    },
    "framer": {
        "label": "Word Framer",
        "parameters": [
            OFFSET,
            menu(
                "format",
                "Input",
                {
                    "bits": "Bits",
                    "packed": "Packed, MSB first",
                    "packed-lsb": "Packed, LSB first",
                    "soft": "Soft",
                },
            ),
            switch("invert", "Invert", False),
        ],
        "inputs": [stream("in", "${ 'float' if format == 'soft' else 'byte' }")],
        "outputs": [stream("words", "byte")],
        "help": [
            "Cuts the stream into words of n hard bits, one bit a byte, from bit Offset on. A protocol's "
            "words come out deinterleaved and unmasked. A positive soft symbol is a 1."
        ],
    },
    "syndrome_decoder": {
        "label": "Syndrome Decoder",
        "parameters": [
            switch("words", "Corrected Words", False),
            switch("messages", "Message Bits", False),
            STATISTIC,
        ],
        "inputs": [stream("words", "byte")],
        "outputs": [
            stream("dist", "int"),
            # GRC keeps a hidden port's number, so the second port is whichever output comes first.
            stream("out", "byte", hide="${ words != 'True' and messages != 'True' }"),
            stream("msgs", "byte", hide="${ words != 'True' or messages != 'True' }"),
        ],
        "help": [
            "Puts out each word's distance to the nearest codeword, and optionally that codeword or its "
            "message. With both, the codeword comes first.",
            "Decoding is maximum likelihood for n-k up to 24 or k up to 22. For a larger code the block "
            "says so, and puts out only the statistic of check groups.",
        ],
    },
    "wald_test": {
        "label": "Wald Test",
        "parameters": [*WALD, RESTART, STATISTIC],
        "inputs": [stream("dist", "int")],
        "outputs": [stream("llr", "float", optional=True), port("decisions")],
        "help": [
            "Adds up each distance's log-likelihood ratio until the sum crosses a threshold.",
            WALD_HELP,
            *TEST_HELP,
        ],
    },
    "np_test": {
        "label": "Neyman-Pearson Test",
        "parameters": [
            P,
            PFA,
            parameter("length", "Words", "int", "20"),
            parameter("seed", "Seed", "raw", "0", hide="part"),
            STATISTIC,
        ],
        "inputs": [stream("dist", "int")],
        "outputs": [stream("sum", "float", optional=True), port("decisions")],
        "help": [
            "Decides on the sum of each run of Words distances. The seed is for the coin that breaks a tie.",
            *TEST_HELP,
        ],
    },
    "detector": {
        "label": "Code Detector",
        "parameters": [*WALD, OFFSET, RESTART, STATISTIC],
        "inputs": [stream("bits", "byte")],
        "outputs": [stream("llr", "float", optional=True), port("decisions")],
        "help": [
            "The framer, the decoder and the Wald test in one, for a known Offset.",
            WALD_HELP,
            *TEST_HELP[:2],
        ],
    },
    "monitor": {
        "label": "Code Monitor",
        "asserts": ["1e-40 <= false_alarm_rate <= 0.1"],
        "live": ["false_alarm_rate"],
        "parameters": [
            parameter("false_alarm_rate", "False Alarms per Bit", "real", "1e-9"),
            menu(
                "payload",
                "PDU Payload",
                {"messages": "Message bits", "words": "Corrected words", "data": "Message bits, no overlap"},
                hide="part",
            ),
            menu("soft", "Input", {"False": "Bits", "True": "Soft"}),
            menu(
                "line_codes",
                "Line Codes",
                {"None": "Only with the whole catalogue", "True": "Yes", "False": "No"},
                hide="part",
            ),
        ],
        "inputs": [stream("bits", SYMBOLS), port("codes")],
        "outputs": [stream("bits", SYMBOLS, optional=True), port("events"), port("pdus"), port("misfits")],
        "help": [
            "Searches for the codes at every alignment and polarity. The bits pass through.",
            "Soft input takes the floats before the slicer, at any scale, positive for a 1, and finds "
            "weaker signals. Line Codes looks through differential, Manchester, repeated and padded bits.",
            "Events are dictionaries of event (acquired, lost or superseded), position, code, start, stop, "
            "offset, inverted, ber, evidence, layers and settings. Each is also a tag, keyed by its event.",
            "The port pdus gets one PDU for each word of the locked code, one bit a byte; for each piece "
            "of a decoded stream, likewise; and for each checked frame, as packed bytes.",
            "The port misfits tells of bits that resemble a code but do not fit it, with the reason.",
            "A message to the port codes adds a code while running: a name, a file, a definition's text, "
            "or a dictionary with the key definition.",
            "Several names or files are written with commas between them.",
        ],
    },
    "recoverer": {
        "label": "Code Recoverer",
        "has_code": False,
        "asserts": ["0 < false_alarm_rate < 1", "seconds > 0", "4096 <= window <= 2**26"],
        "parameters": [
            parameter("false_alarm_rate", "False Alarms per Search", "real", "1e-9"),
            parameter("seconds", "Seconds per Search", "real", "60"),
            parameter("window", "Window (bits)", "int", "1048576", hide="part"),
            switch("keep_looking", "Keep Looking", False),
        ],
        "inputs": [stream("bits", "byte")],
        "outputs": [port("codes")],
        "help": [
            "Works out a code that nobody listed, from bits that come one a byte. It searches the latest "
            "Window bits on a thread of its own, and never holds the stream up.",
            "The port codes gets a dictionary of kind, n, k, period, offset, start, stop, ber, evidence, "
            "same_as and definition. Connect it to the port codes of a Code Monitor, which then decodes "
            "the stream.",
            "After a result the block rests. With Keep Looking it goes on, and publishes each definition "
            "that is new.",
        ],
    },
    "packet_recoverer": {
        "label": "Packet Check Recoverer",
        "has_code": False,
        "asserts": ["0 < false_alarm_rate < 1", "2 <= window <= 2000"],
        "parameters": [
            parameter("false_alarm_rate", "False Alarm Rate", "real", "1e-3"),
            parameter("window", "Window (packets)", "int", "200", hide="part"),
        ],
        "inputs": [{"id": "pdus", "domain": "message"}],
        "outputs": [port("model")],
        "help": [
            "Works out the CRC or checksum of the PDUs that it is sent, which hold bytes or one bit a byte. "
            "It searches the latest Window different packets on a thread of its own.",
            "The port model gets a dictionary for each check, once it is confirmed: kind, width, rule, "
            "covers, field, packets, passed, evidence, same_as and python, and for a CRC poly, init, refin, "
            "refout and xorout.",
            "False Alarm Rate bounds the chance that random packets ever get a model, however long the "
            "block runs.",
        ],
    },
}


def _argument(field: Fields) -> str:
    key = field["id"]
    quoted = field["dtype"] == "enum" and "True" not in field["options"]
    return f"{'words' if key == 'length' else key}=" + (f"'${{{key}}}'" if quoted else f"${{{key}}}")


def _checking(name: str, inputs: list[Fields]) -> list[Fields]:
    """GRC hides why an assertion did not evaluate, but shows why a port's field did not."""
    check = f"${{ code == 'custom' and glrtcode.{name}._check(custom) }}"
    return [inputs[0] | {"optional": check}, *inputs[1:]]


def describe(name: str, block: Fields) -> str:
    own, has_code = block.get("parameters", []), block.get("has_code", True)
    keys = [field["id"] for field in own]
    checks = [CHECKS[key] for key in keys if key in CHECKS] + block.get("asserts", [])
    templates = {
        "imports": "from gnuradio import glrtcode",
        "make": f"glrtcode.{name}({', '.join([CODE] * has_code + [_argument(field) for field in own])})",
        "callbacks": [f"set_{key}(${{{key}}})" for key in keys if key in block.get("live", LIVE)],
    }
    document = {
        "id": f"glrtcode_{name}",
        "label": block["label"],
        "category": "[GLRT Code]",
        "flags": ["python"],
        "parameters": code_parameters(name) * has_code + own,
        "inputs": _checking(name, block["inputs"]) if has_code else block["inputs"],
        "outputs": block["outputs"],
        "asserts": [f"${{ {check} }}" for check in checks],
        "templates": templates,
        "documentation": "\n\n".join(block["help"] + [CODE_HELP] * has_code),
        "file_format": 1,
    }
    return HEADER + str(yaml.safe_dump(document, sort_keys=False, width=110, default_flow_style=None))


if __name__ == "__main__":
    for block_name, fields in BLOCKS.items():
        (FOLDER / f"glrtcode_{block_name}.block.yml").write_text(describe(block_name, fields))
